package picture

import (
	"math/bits"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
)

var pow10 = [20]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10,
	1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// EditInt edits v, which is already at the picture's scale, dropping excess
// high digits. An item that is not numeric takes no digits.
func (e *Editor) EditInt(dst []byte, v int64) {
	if e.significand != nil {
		e.Edit(dst, new(decimal.Value).SetInt(v, e.scale))
		return
	}
	if v < 0 {
		e.editWord(dst, -uint64(v), 1)
	} else {
		e.editWord(dst, uint64(v), 0)
	}
}

// editWord edits a magnitude; negative is 0 or 1.
func (e *Editor) editWord(dst []byte, m uint64, negative int) {
	places := e.places
	if len(places) == 0 {
		e.insert(dst, nil)
		return
	}
	if len(places) < len(pow10) && m >= pow10[len(places)] {
		m %= pow10[len(places)]
	}
	digits := bits.Len64(m) * 1233 >> 12 // 1233/4096 is just under log10(2)
	if m >= pow10[digits] {
		digits++
	}
	copy(dst[:e.width], e.templates[(2*digits+negative)*e.width:])
	for _, at := range places[:digits] {
		rest := m / 10
		dst[at] = '0' + byte(m-10*rest)
		m = rest
	}
	if e.national {
		e.widen(dst)
	}
}

// Edit edits v as MOVE does, dropping excess digits at both ends. An undefined
// v leaves dst alone.
func (e *Editor) Edit(dst []byte, v *decimal.Value) { e.Store(dst, v, decimal.Truncation, false) }

// Store edits v as an arithmetic statement does, and reports a size error, by
// the rules of field.Format.Store.
func (e *Editor) Store(dst []byte, v *decimal.Value, mode decimal.Rounding, keepOnOverflow bool) (overflow bool) {
	if e.significand != nil {
		return e.storeFloating(dst, v, mode, keepOnOverflow)
	}
	var rounded decimal.Value
	inexact := rounded.Round(v, e.scale, mode)
	if !rounded.Defined() || inexact && mode == decimal.Prohibited {
		return true
	}
	if overflow = rounded.KeepLow(len(e.places)); overflow && keepOnOverflow {
		return true
	}
	negative := 0
	if rounded.Sign() < 0 {
		negative = 1
	}
	if hi, lo, _ := rounded.Uint128(); hi == 0 {
		e.editWord(dst, lo, negative)
		return overflow
	}
	var buf [field.MaxDigits]byte
	digits := rounded.AppendCoefficient(buf[:0], 0)
	copy(dst[:e.width], e.templates[(2*len(digits)+negative)*e.width:])
	for i, c := range digits {
		dst[e.places[len(digits)-1-i]] = c
	}
	if e.national {
		e.widen(dst)
	}
	return overflow
}

// widen turns the edited text at the start of dst into UTF-16BE.
func (e *Editor) widen(dst []byte) {
	for i := e.width - 1; i >= 0; i-- {
		unit := uint16(dst[i])
		if unit >= currencyByte {
			unit = e.currency[unit-currencyByte]
		}
		dst[2*i], dst[2*i+1] = byte(unit>>8), byte(unit)
	}
}

// EditText moves text into the item: UTF-16BE for a national item, otherwise
// bytes. A numeric-edited item takes the number that field.ParseAlphanumeric
// finds in the text.
func (e *Editor) EditText(dst, src []byte) {
	if len(e.places) == 0 {
		e.insert(dst, src)
		return
	}
	if e.national {
		var buf [64]byte
		src = narrow(buf[:0], src)
	}
	var v decimal.Value
	if e.decimalComma {
		field.ParseAlphanumericComma(src, &v)
	} else {
		field.ParseAlphanumeric(src, &v)
	}
	e.Edit(dst, &v)
}

// insert does simple insertion editing.
func (e *Editor) insert(dst, src []byte) {
	unit := 1
	if e.national {
		unit, src = 2, src[:len(src)&^1]
	}
	for i := range e.runs {
		r := &e.runs[i]
		part, pad := dst[:r.count*unit], byte(' ')
		dst = dst[len(part):]
		if r.role != insertion {
			n := copy(part, src)
			part, src = part[n:], src[n:]
		} else if r.symbol != 'B' {
			pad = r.symbol
		}
		for j := 0; j < len(part); j += unit {
			part[j] = 0
			part[j+unit-1] = pad
		}
	}
}
