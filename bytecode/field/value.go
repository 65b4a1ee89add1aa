package field

import (
	"encoding/binary"
	"math"

	"github.com/cobvm/cobvm/bytecode/decimal"
)

// Load sets v to the item's value, at the item's scale.
func (f *Format) Load(b []byte, v *decimal.Value) {
	b = b[:f.Size]
	switch {
	case f.Interchange != HardwareFloat:
		f.loadInterchange(b, v)
	case f.Encoding == Float:
		v.SetFloat(finite(loadFloat(b)))
	case f.binary() && f.Sign == Unsigned:
		v.SetUint(uint64(f.LoadInt(b)), f.Scale)
	case f.binary() || f.Digits <= int64Digits:
		v.SetInt(f.LoadInt(b), f.Scale)
	default:
		hi, lo, neg := f.loadDecimal(b)
		if v.SetUint128(hi, lo, f.Scale); neg {
			v.Neg(v)
		}
	}
}

// Store rounds v to the item's scale, stores it, and reports a size error.
// When v has too many digits the item takes the low ones, as in StoreInt, unless
// keepOnOverflow is set. An undefined v, or an inexact one whose rounding is
// Prohibited, always leaves the item alone. An unsigned item takes the magnitude,
// which is no error.
func (f *Format) Store(b []byte, v *decimal.Value, mode decimal.Rounding, keepOnOverflow bool) (overflow bool) {
	b = b[:f.Size]
	if f.Encoding == Float {
		if f.Interchange != HardwareFloat {
			return f.storeInterchange(b, v, mode, keepOnOverflow)
		}
		return storeFloatValue(b, v, keepOnOverflow)
	}
	var rounded decimal.Value
	inexact := rounded.Round(v, f.Scale, mode)
	if !rounded.Defined() || inexact && mode == decimal.Prohibited {
		return true
	}
	neg := rounded.Sign() < 0
	hi, lo, whole := rounded.Uint128()
	switch {
	case f.FullRange:
		limit := f.binaryMax()
		if neg && f.Sign != Unsigned {
			limit++
		}
		overflow = !whole || hi != 0 || lo > limit
	case !whole || hi != 0 || f.Digits < len(pow10) && lo >= pow10[f.Digits]:
		overflow = rounded.KeepLow(f.Digits)
		hi, lo, _ = rounded.Uint128()
	}
	if !overflow || !keepOnOverflow {
		f.store(b, hi, lo, neg)
	}
	return overflow
}

// Highest sets v to the greatest value that the item can hold.
func (f *Format) Highest(v *decimal.Value) {
	switch {
	case f.Interchange != HardwareFloat:
		f.Precision().Largest(v)
	case f.Encoding == Float && f.Size == 4:
		v.SetFloat(math.MaxFloat32)
	case f.Encoding == Float:
		v.SetFloat(math.MaxFloat64)
	case f.FullRange:
		v.SetUint(f.binaryMax(), f.Scale)
	default:
		var unit decimal.Value
		v.Sub(v.SetInt(1, f.Scale-f.Digits), unit.SetInt(1, f.Scale))
	}
}

// Lowest sets v to the least value that the item can hold.
func (f *Format) Lowest(v *decimal.Value) {
	switch {
	case f.Encoding != Float && f.Sign == Unsigned:
		v.SetInt(0, f.Scale)
	case f.Encoding != Float && f.FullRange:
		v.SetInt(-int64(f.binaryMax())-1, f.Scale)
	default:
		f.Highest(v)
		v.Neg(v)
	}
}

// Valid is the NUMERIC class test: whether the bytes are a proper
// representation of a value within the item's range.
func (f *Format) Valid(b []byte) bool {
	b = b[:f.Size]
	switch f.Encoding {
	case Zoned:
		return f.validZoned(b)
	case NationalZoned:
		var narrow digitText
		for i := range len(b) / 2 {
			if b[2*i] != 0 {
				return false
			}
			narrow[i] = b[2*i+1]
		}
		return f.validZoned(narrow[:len(b)/2])
	case Packed, PackedNoSign:
		var text digitText
		digits, neg := f.read(&text, b)
		return allDigits(digits) && (f.Encoding == PackedNoSign || uint64(b[len(b)-1]&0xF) == f.signNibble(neg))
	case Float:
		if f.Interchange != HardwareFloat {
			class, _ := f.Class(b)
			return class == Finite
		}
		x := loadFloat(b)
		return finite(x) == x
	}
	m, _ := f.loadBinary(b)
	return f.FullRange || m < pow10[f.Digits]
}

func (f *Format) validZoned(b []byte) bool {
	var sign byte
	switch f.Sign {
	case Unsigned:
		return allDigits(b)
	case Leading, LeadingSeparate:
		sign, b = b[0], b[1:]
	default:
		sign, b = b[len(b)-1], b[:len(b)-1]
	}
	if f.Sign >= TrailingSeparate {
		return (sign == '+' || sign == '-') && allDigits(b)
	}
	return (sign-'0' <= 9 || sign-'p' <= 9) && allDigits(b)
}

func allDigits(b []byte) bool {
	for _, c := range b {
		if c-'0' > 9 {
			return false
		}
	}
	return true
}

func loadFloat(b []byte) float64 {
	if len(b) == 4 {
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(b)))
	}
	return math.Float64frombits(binary.LittleEndian.Uint64(b))
}

func storeFloat(b []byte, x float64) {
	if len(b) == 4 {
		binary.LittleEndian.PutUint32(b, math.Float32bits(float32(x)))
		return
	}
	binary.LittleEndian.PutUint64(b, math.Float64bits(x))
}

func storeFloatValue(b []byte, v *decimal.Value, keepOnOverflow bool) (overflow bool) {
	if !v.Defined() {
		return true
	}
	// From here on, a float64 rounds to a float32's infinity.
	const float32Limit = 1<<128 - 1<<103
	x := v.Float64()
	if len(b) == 4 && math.Abs(x) >= float32Limit {
		x = math.Inf(v.Sign())
	}
	overflow = math.IsInf(x, 0)
	if !overflow || !keepOnOverflow {
		storeFloat(b, x)
	}
	return overflow
}

func finite(x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0
	}
	return x
}
