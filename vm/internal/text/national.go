package text

import (
	"unicode/utf16"
	"unicode/utf8"
)

// AppendNational appends UTF-8 text to dst as UTF-16BE. Bytes that are not UTF-8 are read as Latin-1.
func AppendNational(dst, src []byte) []byte {
	for len(src) > 0 {
		r, size := rune(src[0]), 1
		if r >= utf8.RuneSelf {
			if decoded, n := utf8.DecodeRune(src); n > 1 {
				r, size = decoded, n
			}
		}
		if r > 0xFFFF {
			var high rune
			high, r = utf16.EncodeRune(r)
			dst = append(dst, byte(high>>8), byte(high))
		}
		dst, src = append(dst, byte(r>>8), byte(r)), src[size:]
	}
	return dst
}

// AppendUTF8 appends UTF-16BE text to dst as UTF-8. Half a surrogate pair
// becomes U+FFFD, and an odd last byte is dropped.
func AppendUTF8(dst, src []byte) []byte {
	for len(src) >= 2 {
		r, size := DecodeNational(src)
		dst, src = utf8.AppendRune(dst, r), src[size:]
	}
	return dst
}

// DecodeNational gives the first code point of UTF-16BE text and its size in
// bytes. Half a surrogate pair is returned as it is.
func DecodeNational(b []byte) (r rune, size int) {
	if len(b) < 2 {
		return utf8.RuneError, len(b)
	}
	r = rune(b[0])<<8 | rune(b[1])
	if utf16.IsSurrogate(r) && len(b) >= 4 {
		if pair := utf16.DecodeRune(r, rune(b[2])<<8|rune(b[3])); pair != utf8.RuneError {
			return pair, 4
		}
	}
	return r, 2
}
