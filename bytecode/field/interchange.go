package field

import (
	"bytes"
	"math/big"
	"slices"
	"strconv"

	"github.com/cobvm/cobvm/bytecode/decimal"
)

// Interchange says which of IEEE 754's formats a Float item has.
type Interchange uint8

const (
	HardwareFloat  Interchange = iota // FLOAT-SHORT and FLOAT-LONG, converted as GnuCOBOL does
	BinaryFloat                       // FLOAT-BINARY-n: 4, 8 or 16 bytes
	BinaryEncoded                     // FLOAT-DECIMAL-n with BINARY-ENCODING: 8 or 16 bytes
	DecimalEncoded                    // FLOAT-DECIMAL-n with DECIMAL-ENCODING, in declets
)

// Class is the kind of thing that a Float item holds.
type Class uint8

const (
	Finite Class = iota
	Infinite
	QuietNaN
	SignalingNaN
)

// The five bits after the sign of a decimal float that is not finite.
const decimalInfinity, decimalNaN = 0b11110, 0b11111

// Precision returns the numbers that a Float item can hold.
func (f *Format) Precision() decimal.Precision {
	if f.Interchange >= BinaryEncoded {
		return [...]decimal.Precision{8: decimal.Digits16, 16: decimal.Digits34}[f.Size]
	}
	return [...]decimal.Precision{4: decimal.Bits24, 8: decimal.Bits53, 16: decimal.Bits113}[f.Size]
}

// trailingBits returns how many low bits belong to the significand alone.
func (f *Format) trailingBits() int {
	width, _, _ := f.Precision().Limits()
	if f.Interchange >= BinaryEncoded {
		return (width - 1) / 3 * 10
	}
	return width - 1
}

// floatBits is a float's bits, as one number.
type floatBits struct{ *big.Int }

func (w floatBits) low(n int) *big.Int {
	high := new(big.Int).Rsh(w.Int, uint(n))
	return high.Sub(w.Int, high.Lsh(high, uint(n)))
}

func (w floatBits) get(at, n int) (value int) {
	for i := range n {
		value |= int(w.Bit(at+i)) << i
	}
	return value
}

func (w floatBits) put(at, value int) {
	w.Or(w.Int, new(big.Int).Lsh(big.NewInt(int64(value)), uint(at)))
}

func (f *Format) readBits(b []byte) floatBits {
	if b = b[:f.Size]; !f.HighOrderLeft {
		b = bytes.Clone(b)
		slices.Reverse(b)
	}
	return floatBits{new(big.Int).SetBytes(b)}
}

func (f *Format) writeBits(b []byte, w floatBits, neg bool) {
	if w.FillBytes(b[:f.Size]); neg {
		b[0] |= 0x80
	}
	if !f.HighOrderLeft {
		slices.Reverse(b[:f.Size])
	}
}

// Class returns what a Float item holds, and its sign.
func (f *Format) Class(b []byte) (class Class, neg bool) {
	w, sign, t := f.readBits(b), 8*f.Size-1, f.trailingBits()
	switch top := w.get(sign-5, 5); {
	case f.Interchange < BinaryEncoded && w.get(t, sign-t) != 1<<(sign-t)-1, top < decimalInfinity:
	case top == decimalInfinity, f.Interchange < BinaryEncoded && w.low(t).Sign() == 0:
		class = Infinite
	case f.Interchange < BinaryEncoded:
		class = SignalingNaN - Class(w.Bit(t-1))
	default:
		class = QuietNaN + Class(w.Bit(sign-6))
	}
	return class, w.Bit(sign) != 0
}

// StoreClass gives a Float item a content that is not Finite.
func (f *Format) StoreClass(b []byte, class Class, neg bool) {
	w, sign, t := floatBits{new(big.Int)}, 8*f.Size-1, f.trailingBits()
	if f.Interchange >= BinaryEncoded {
		w.put(sign-6, [...]int{Infinite: decimalInfinity << 1, QuietNaN: decimalNaN << 1, SignalingNaN: decimalNaN<<1 | 1}[class])
	} else {
		w.put(t, 1<<(sign-t)-1)
		w.put(t-2, [...]int{QuietNaN: 2, SignalingNaN: 1}[class])
	}
	f.writeBits(b, w, neg)
}

func (f *Format) loadInterchange(b []byte, v *decimal.Value) {
	class, neg := f.Class(b)
	if class != Finite {
		v.SetInt(0, 0)
		return
	}
	w, sign, t := f.readBits(b), 8*f.Size-1, f.trailingBits()
	width, least, _ := f.Precision().Limits()
	var m *big.Int
	var exponent int
	switch large := w.get(sign-2, 2) == 3; {
	case f.Interchange == BinaryFloat:
		if m, exponent = w.low(t), w.get(t, sign-t); exponent > 0 {
			m, exponent = m.SetBit(m, t, 1), exponent-1
		}
	case f.Interchange == DecimalEncoded:
		first, high := w.get(sign-5, 3), w.get(sign-2, 2)
		if large {
			first, high = 8+first&1, w.get(sign-4, 2)
		}
		m, exponent = big.NewInt(int64(first)), high<<(sign-5-t)|w.get(t, sign-5-t)
		for at := t - 10; at >= 0; at -= 10 {
			m.Add(m.Mul(m, big.NewInt(1000)), big.NewInt(int64(fromDeclet(w.get(at, 10)))))
		}
	case large:
		m, exponent = w.low(t+1), w.get(t+1, sign-t-3)
		m.SetBit(m, t+3, 1)
	default:
		m, exponent = w.low(t+3), w.get(t+3, sign-t-3)
	}
	if f.Precision().Join(v, m, exponent+least); m.Sign() == 0 || f.Interchange == BinaryEncoded && v.Digits() > width {
		v.SetInt(0, 0) // IEEE 754 counts too long a significand as 0
	} else if neg {
		v.Neg(v)
	}
}

// storeInterchange fails for a value that is too large, which may store an
// infinity, and for one that vanishes, which may store 0.
func (f *Format) storeInterchange(b []byte, v *decimal.Value, mode decimal.Rounding, keep bool) (failed bool) {
	if !v.Defined() {
		return true
	}
	m, exponent, cause := decimal.Context{Precision: f.Precision(), Rounding: mode}.Split(v)
	switch {
	case cause == decimal.Inexact, cause != decimal.NoCause && keep:
		return true
	case cause == decimal.TooLarge:
		f.StoreClass(b, Infinite, v.Sign() < 0)
		return true
	}
	w, sign, t := floatBits{m}, 8*f.Size-1, f.trailingBits()
	_, least, _ := f.Precision().Limits()
	neg := v.Sign() < 0 && m.Sign() != 0
	switch exponent -= least; {
	case f.Interchange == BinaryFloat:
		if m.BitLen() > t {
			m.SetBit(m, t, 0)
			w.put(t, exponent+1)
		}
	case f.Interchange == DecimalEncoded:
		w = floatBits{new(big.Int)}
		for at, group := 0, new(big.Int); at < t; at += 10 {
			m.QuoRem(m, big.NewInt(1000), group)
			w.put(at, toDeclet(int(group.Int64())))
		}
		first, high := int(m.Int64()), exponent>>(sign-5-t)
		if w.put(t, exponent&(1<<(sign-5-t)-1)); first < 8 {
			w.put(sign-5, high<<3|first)
		} else {
			w.put(sign-5, 3<<3|high<<1|first&1)
		}
	case m.BitLen() > t+3:
		m.SetBit(m, t+3, 0)
		w.put(t+1, 3<<(sign-t-3)|exponent)
	default:
		w.put(t+3, exponent)
	}
	f.writeBits(b, w, neg)
	return cause != decimal.NoCause
}

// A declet holds three digits in ten bits. Each digit's lowest bit has a fixed
// place, and a digit below 8 has two more bits. Which digits are 8 or 9 selects
// the marker bits, their mask, and where the other digits' pairs lie.
var declets = [8]struct {
	mask, marker int
	pairs        [3]int
}{
	0b000: {0x08, 0x00, [3]int{8, 5, 1}}, 0b001: {0x0E, 0x08, [3]int{8, 5, 0}},
	0b010: {0x0E, 0x0A, [3]int{8, 0, 5}}, 0b100: {0x0E, 0x0C, [3]int{0, 5, 8}},
	0b110: {0x6E, 0x0E, [3]int{0, 0, 8}}, 0b101: {0x6E, 0x2E, [3]int{0, 8, 0}},
	0b011: {0x6E, 0x4E, [3]int{8, 0, 0}}, 0b111: {0x6E, 0x6E, [3]int{}},
}

var decletLowBits = [3]int{7, 4, 0}

func toDeclet(n int) int {
	digits := [3]int{n / 100, n / 10 % 10, n % 10}
	form := &declets[digits[0]/8<<2|digits[1]/8<<1|digits[2]/8]
	declet := form.marker
	for i, digit := range digits {
		declet |= digit&1<<decletLowBits[i] | digit>>1&3<<form.pairs[i]
	}
	return declet
}

func fromDeclet(declet int) (n int) {
	form := 0
	for declet&declets[form].mask != declets[form].marker {
		form++
	}
	for i, at := range declets[form].pairs {
		high := 4
		if at != 0 {
			high = declet >> at & 3
		}
		n = n*10 + high<<1 + declet>>decletLowBits[i]&1
	}
	return n
}

// appendInterchange shows a number as appendFloat does, to the digits that its size holds.
func (f *Format) appendInterchange(dst, b []byte, point byte) []byte {
	var v decimal.Value
	f.loadInterchange(b, &v)
	class, neg := f.Class(b)
	switch {
	case class >= QuietNaN:
		return append(dst, "NaN"...)
	case class == Finite && v.Sign() == 0:
		return append(dst, '0')
	case neg:
		dst = append(dst, '-')
	}
	if class == Infinite {
		return append(dst, "INF"...)
	}
	precision := [...]int{4: 8, 8: 16, 16: 34}[f.Size]
	v.Rescale(v.Scale()-v.Digits()+precision, decimal.NearestEven)
	power, suffix := v.Digits()-v.Scale()-1, ""
	if power < -4 || power >= precision {
		v.Shift(&v, -power)
		if suffix = "E" + strconv.Itoa(power); power > 0 {
			suffix = "E+" + suffix[1:]
		}
	}
	number := bytes.Replace([]byte(v.Abs(&v).Reduce(&v).String()), []byte("."), []byte{point}, 1)
	return append(append(dst, number...), suffix...)
}

func (f *Format) loadInterchangeInt(b []byte) int64 {
	var v decimal.Value
	f.loadInterchange(b, &v)
	n, _ := v.Int64()
	return n
}

func (f *Format) storeFloatInt(b []byte, n int64) {
	if f.Interchange == HardwareFloat {
		storeFloat(b, float64(n))
	} else {
		f.storeInterchange(b, new(decimal.Value).SetInt(n, 0), decimal.Truncation, false)
	}
}
