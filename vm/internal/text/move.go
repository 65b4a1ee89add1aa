package text

import "encoding/binary"

// Move copies src to the start of dst, cutting it or padding it with spaces on the right.
// The two may overlap.
func Move(dst, src []byte, width int) {
	if n := copy(dst, src); n < len(dst) {
		FillSpaces(dst[n:], width)
	}
}

// MoveJustified copies src to the end of dst, cutting it or padding it with spaces on the left.
// The two may overlap.
func MoveJustified(dst, src []byte, width int) {
	gap := len(dst) - len(src)
	if gap <= 0 {
		copy(dst, src[-gap:])
		return
	}
	copy(dst[gap:], src)
	FillSpaces(dst[:gap], width)
}

// FillSpaces sets dst to spaces.
func FillSpaces(dst []byte, width int) { fillWord(dst, spaceWord(width)) }

// FillByte sets every byte of dst to c.
func FillByte(dst []byte, c byte) { fillWord(dst, uint64(c)*0x0101010101010101) }

// Fill repeats pattern over dst, cutting the last repeat. An empty pattern changes nothing.
func Fill(dst, pattern []byte) {
	switch len(pattern) {
	case 0:
	case 1:
		FillByte(dst, pattern[0])
	default:
		repeatPrefix(dst, copy(dst, pattern))
	}
}

// fillWord repeats a big-endian word over dst.
func fillWord(dst []byte, word uint64) {
	// Past this size, doubling with memmove beats a loop of stores.
	const loopLimit = 128
	head := dst[:min(len(dst), loopLimit)]
	for ; len(head) >= 8; head = head[8:] {
		binary.BigEndian.PutUint64(head, word)
	}
	for i := range head {
		head[i] = byte(word >> 56)
		word <<= 8
	}
	if len(dst) > loopLimit {
		repeatPrefix(dst, loopLimit)
	}
}

// repeatPrefix repeats the first n bytes of dst over the rest.
func repeatPrefix(dst []byte, n int) {
	for n < len(dst) {
		n += copy(dst[n:], dst[:n])
	}
}
