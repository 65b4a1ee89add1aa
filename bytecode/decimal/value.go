// Package decimal is the exact arithmetic behind COBOL's numbers.
//
// A Value is a signed integer coefficient times ten to the power of -scale.
// Coefficients of one machine word take a fast path, and those of up to 77
// digits, enough for a quotient or for a product of two items, lie within the
// Value. Longer ones spill to storage that the Value keeps and reuses; only
// intermediate results of more than about 380 digits allocate every time.
//
// Methods follow math/big: the receiver is the result and may be an operand.
// Operands are only read, and no operation panics.
package decimal

// Cause is why a Value is undefined.
type Cause uint8

const (
	NoCause           Cause = iota // the Value is defined
	DivisionByZero                 // EC-SIZE-ZERO-DIVIDE
	BadExponentiation              // EC-SIZE-EXPONENTIATION
	TooLarge                       // EC-SIZE-OVERFLOW
	TooSmall                       // EC-SIZE-UNDERFLOW
	Inexact                        // EC-SIZE-TRUNCATION, where rounding is Prohibited
)

const (
	inlineWords = 4
	maxWords    = 4096  // about 78,000 digits
	maxScale    = 30000 // in either direction
	undefined   = 0xFFFF
)

// Value is a decimal number, or is undefined. An operation on an undefined
// Value gives an undefined Value with the same Cause. The zero Value is 0.
//
// Assignment may leave two Values sharing storage; copy with Set.
type Value struct {
	inline [inlineWords]uint64 // the magnitude, low word first, when it fits
	scale  int32
	extra  uint16 // words in the magnitude beyond the first, or undefined
	neg    bool   // never set for zero
	cause  Cause  // meaningful only when extra is undefined
	spill  *nat   // the magnitude when it does not fit inline
}

// SetInt sets z to coef × 10^-scale.
func (z *Value) SetInt(coef int64, scale int) *Value {
	return z.setWord(magnitude(coef), coef < 0, scale)
}

// SetUint sets z to coef × 10^-scale.
func (z *Value) SetUint(coef uint64, scale int) *Value {
	return z.setWord(coef, false, scale)
}

// SetUint128 sets z to (hi × 2^64 + lo) × 10^-scale.
func (z *Value) SetUint128(hi, lo uint64, scale int) *Value {
	return z.setDouble(hi, lo, false, scale)
}

// SetUndefined makes z undefined. NoCause counts as TooLarge.
func (z *Value) SetUndefined(cause Cause) *Value {
	if cause == NoCause {
		cause = TooLarge
	}
	z.inline[0], z.scale, z.extra, z.neg, z.cause = 0, 0, undefined, false, cause
	return z
}

// Set sets z to x.
func (z *Value) Set(x *Value) *Value {
	if x.extra >= inlineWords && x.extra != undefined {
		return z.setNat(x.words(), x.neg, int(x.scale))
	}
	z.inline, z.scale, z.extra, z.neg, z.cause = x.inline, x.scale, x.extra, x.neg, x.cause
	return z
}

// Neg sets z to -x.
func (z *Value) Neg(x *Value) *Value {
	neg := x.Sign() > 0
	z.Set(x).neg = neg
	return z
}

// Abs sets z to the absolute value of x.
func (z *Value) Abs(x *Value) *Value {
	z.Set(x).neg = false
	return z
}

// Shift sets z to x × 10^n by changing the scale alone.
func (z *Value) Shift(x *Value, n int) *Value {
	if !z.Set(x).Defined() {
		return z
	}
	return z.setScale(int(z.scale) - clampScale(n))
}

// Defined reports whether x is a number.
func (x *Value) Defined() bool { return x.extra != undefined }

// Cause returns why x is undefined, or NoCause.
func (x *Value) Cause() Cause {
	if x.Defined() {
		return NoCause
	}
	return x.cause
}

// Sign returns -1, 0 or +1. It is 0 for an undefined x.
func (x *Value) Sign() int {
	switch {
	case x.neg:
		return -1
	case x.isZero() || !x.Defined():
		return 0
	}
	return 1
}

// Scale returns the number of decimal places in x, which may be negative.
func (x *Value) Scale() int { return int(x.scale) }

// Digits returns the number of digits in x's coefficient: 0 for zero or an
// undefined x.
func (x *Value) Digits() int {
	if x.extra == 0 {
		return wordDigits(x.inline[0])
	}
	return x.words().digits()
}

// IsInteger reports whether x is defined and has no fraction.
func (x *Value) IsInteger() bool {
	if x.scale <= 0 {
		return x.Defined()
	}
	var whole Value
	return !whole.Round(x, 0, Truncation)
}

// Int64 returns the integer part of x, and whether x is defined and that part
// fits. If not, it returns 0.
func (x *Value) Int64() (int64, bool) {
	if x.scale == 0 {
		return x.Coefficient()
	}
	var whole Value
	whole.Round(x, 0, Truncation)
	return whole.Coefficient()
}

// Coefficient returns x's signed coefficient, and whether x is defined and the
// coefficient fits. If not, it returns 0.
func (x *Value) Coefficient() (int64, bool) {
	m := x.inline[0]
	switch {
	case x.extra != 0:
		return 0, false
	case x.neg && m <= 1<<63:
		return -int64(m), true
	case m < 1<<63:
		return int64(m), true
	}
	return 0, false
}

// Uint128 returns the low 128 bits of the magnitude of x's coefficient, and
// whether x is defined and those are all its bits.
func (x *Value) Uint128() (hi, lo uint64, ok bool) {
	switch x.extra {
	case 0:
		return 0, x.inline[0], true
	case undefined:
		return 0, 0, false
	}
	w := x.words()
	return w[1], w[0], x.extra == 1
}

func (x *Value) isZero() bool { return x.extra == 0 && x.inline[0] == 0 }

// words returns x's magnitude without copying it; it is empty for an undefined x.
func (x *Value) words() nat {
	switch {
	case x.isZero() || !x.Defined():
		return nil
	case x.extra < inlineWords:
		return x.inline[:x.extra+1]
	}
	return (*x.spill)[:x.extra+1]
}

func (z *Value) setWord(m uint64, neg bool, scale int) *Value {
	z.inline[0], z.extra, z.neg = m, 0, neg && m != 0
	return z.setScale(scale)
}

func (z *Value) setDouble(hi, lo uint64, neg bool, scale int) *Value {
	if hi == 0 {
		return z.setWord(lo, neg, scale)
	}
	z.inline[0], z.inline[1], z.extra, z.neg = lo, hi, 1, neg
	return z.setScale(scale)
}

// setNat copies m into z.
func (z *Value) setNat(m nat, neg bool, scale int) *Value {
	switch {
	case len(m) == 0:
		return z.setWord(0, false, scale)
	case len(m) <= inlineWords:
		copy(z.inline[:], m)
	case len(m) > maxWords:
		return z.SetUndefined(TooLarge)
	default:
		if z.spill == nil {
			z.spill = new(nat)
		}
		if len(*z.spill) < len(m) {
			*z.spill = make(nat, 2*len(m))
		}
		copy(*z.spill, m)
	}
	z.extra, z.neg = uint16(len(m)-1), neg
	return z.setScale(scale)
}

func (z *Value) setScale(scale int) *Value {
	z.scale = int32(scale)
	if uint(scale+maxScale) > 2*maxScale {
		z.setExtremeScale(scale)
	}
	return z
}

// setExtremeScale drops the digits that lie beyond the greatest scale, and
// makes a number beyond the least undefined.
func (z *Value) setExtremeScale(scale int) {
	switch {
	case z.isZero():
		z.scale = 0
	case scale < 0:
		z.SetUndefined(TooLarge)
	default:
		// Not through Round: recursion would move callers' Values to the heap.
		m := z.words().divPow10(scale - maxScale)
		z.inline[0], z.inline[1], z.inline[2], z.inline[3] = m.word(0), m.word(1), m.word(2), m.word(3)
		z.scale, z.extra, z.neg = maxScale, uint16(max(len(m)-1, 0)), z.neg && len(m) > 0
	}
}

// clampScale keeps arithmetic on a caller's scale from overflowing. It changes
// no result, since no coefficient has so many digits.
func clampScale(scale int) int { return max(-1<<20, min(scale, 1<<20)) }

// inherit makes z undefined if x or y is, and reports whether it did.
func (z *Value) inherit(x, y *Value) bool {
	switch {
	case !x.Defined():
		z.SetUndefined(x.cause)
	case !y.Defined():
		z.SetUndefined(y.cause)
	default:
		return false
	}
	return true
}

func magnitude(v int64) uint64 {
	if v < 0 {
		return -uint64(v)
	}
	return uint64(v)
}
