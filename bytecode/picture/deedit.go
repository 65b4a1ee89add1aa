package picture

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
)

// DeEdit sets v to the number that the item shows. Text that does not line up
// with the picture, as when a user typed it, is read by its own digits, point
// and sign, as in GnuCOBOL. An item that is not numeric shows 0.
func (e *Editor) DeEdit(src []byte, v *decimal.Value) {
	src = src[:e.Size()]
	if len(e.places) == 0 {
		v.SetInt(0, 0)
		return
	}
	if e.national {
		var buf [64]byte
		src = narrow(buf[:0], src)
	}
	if e.significand != nil {
		e.deEditFloating(src, v)
		return
	}
	if !e.readAligned(src, v) {
		e.readUnaligned(src, v)
	}
	if bytes.IndexByte(src, '-') >= 0 || e.creditAt >= 0 && (src[e.creditAt] == 'C' || src[e.creditAt] == 'D') {
		v.Neg(v)
	}
}

func (e *Editor) point() byte {
	if e.decimalComma {
		return ','
	}
	return '.'
}

// readAligned reads the digit positions, unless the text does not line up with them.
func (e *Editor) readAligned(src []byte, v *decimal.Value) bool {
	if e.pointAt >= 0 && src[e.pointAt] != e.point() {
		return false
	}
	var hi, lo uint64
	for _, at := range slices.Backward(e.places) {
		digit := uint64(src[at] - '0')
		if digit > 9 {
			if hi|lo != 0 || src[at] == e.point() {
				return false
			}
			continue
		}
		carry, product := bits.Mul64(lo, 10)
		product, c := bits.Add64(product, digit, 0)
		hi, lo = 10*hi+carry+c, product
	}
	v.SetUint128(hi, lo, e.scale)
	return true
}

func (e *Editor) readUnaligned(src []byte, v *decimal.Value) {
	var buf [64]byte
	number, pointSeen := buf[:0], false
	for _, c := range src {
		if c-'0' <= 9 {
			number = append(number, c)
		} else if c == e.point() && !pointSeen {
			number, pointSeen = append(number, '.'), true
		}
	}
	field.ParseAlphanumeric(number, v)
	if !pointSeen && e.pointAt < 0 {
		v.Shift(v, -e.scale)
	}
}

// narrow appends the ASCII characters of UTF-16BE text, and "?" for any other.
func narrow(dst, text []byte) []byte {
	for ; len(text) >= 2; text = text[2:] {
		c := text[1]
		if text[0] != 0 || c >= 0x80 {
			c = '?'
		}
		dst = append(dst, c)
	}
	return dst
}
