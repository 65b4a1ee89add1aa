package machine

import (
	"unicode/utf8"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/vm/internal/text"
)

// The library keeps national text packed: with no trailing spaces, and each
// UTF-16 code unit encoded as UTF-8 would encode it. That halves most keys,
// spares ASCII any conversion, and keeps the order of national text.

// appendPacked appends the text that an item sends.
func appendPacked(dst, item []byte, t *bytecode.Type) []byte {
	if !isNational(t) {
		if !isNumeric(t) && isASCII(item) {
			return append(dst, text.TrimRight(item, 1)...)
		}
		item = appendTextAs(nil, item, t, true)
	}
	for item = text.TrimRight(item, 2); len(item) >= 2; item = item[2:] {
		switch unit := uint(item[0])<<8 | uint(item[1]); {
		case unit < 0x80:
			dst = append(dst, byte(unit))
		case unit < 0x800:
			dst = append(dst, 0xC0|byte(unit>>6), 0x80|byte(unit&0x3F))
		default:
			dst = append(dst, 0xE0|byte(unit>>12), 0x80|byte(unit>>6&0x3F), 0x80|byte(unit&0x3F))
		}
	}
	return dst
}

func isASCII(item []byte) bool {
	var all byte
	for _, c := range item {
		all |= c
	}
	return all < utf8.RuneSelf
}

// appendUnpacked appends packed text as UTF-16.
func appendUnpacked(dst, packed []byte) []byte {
	for len(packed) > 0 {
		unit, size := uint(packed[0]), 1
		switch {
		case unit >= 0xE0:
			unit, size = unit&0x0F, 3
		case unit >= 0xC0:
			unit, size = unit&0x1F, 2
		}
		for _, c := range packed[1:size] {
			unit = unit<<6 | uint(c&0x3F)
		}
		dst, packed = append(dst, byte(unit>>8), byte(unit)), packed[size:]
	}
	return dst
}

func packString(s string) []byte {
	return appendPacked(nil, []byte(s), &bytecode.Type{Category: bytecode.Alphanumeric})
}

func unpackString(packed []byte) string {
	return string(text.AppendUTF8(nil, appendUnpacked(nil, packed)))
}

// appendTextAs appends the text that an item sends, as national or alphanumeric.
func appendTextAs(dst, item []byte, t *bytecode.Type, national bool) []byte {
	if isNumeric(t) && len(item) == t.Size {
		item = t.Format.AppendDigits(nil, item)
	}
	switch {
	case national == isNational(t):
		return append(dst, item...)
	case national:
		return text.AppendNational(dst, item)
	}
	return text.AppendUTF8(dst, item)
}
