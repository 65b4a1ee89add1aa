package decimal

import "math/bits"

// quotientPlaces is how many decimal places a division adds.
const quotientPlaces = 38

// Add sets z to x + y, at the greater of their scales.
func (z *Value) Add(x, y *Value) *Value { return z.add(x, y, y.neg) }

// Sub sets z to x - y, at the greater of their scales.
func (z *Value) Sub(x, y *Value) *Value { return z.add(x, y, !y.neg) }

func (z *Value) add(x, y *Value, yNeg bool) *Value {
	if x.extra|y.extra != 0 {
		return z.addWide(x, y, yNeg)
	}
	// a is the operand with fewer places, brought to the scale of b.
	a, aNeg, b, bNeg := x.inline[0], x.neg, y.inline[0], yNeg
	scale, gap := y.scale, y.scale-x.scale
	if gap < 0 {
		a, aNeg, b, bNeg, scale, gap = b, bNeg, a, aNeg, x.scale, -gap
	}
	if gap > wordDigitsMax {
		return z.addWide(x, y, yNeg)
	}
	hi, lo := bits.Mul64(a, pow10[gap])
	var c uint64
	switch {
	case aNeg == bNeg:
		lo, c = bits.Add64(lo, b, 0)
		hi += c
	case hi == 0 && lo < b:
		lo, aNeg = b-lo, bNeg
	default:
		lo, c = bits.Sub64(lo, b, 0)
		hi -= c
	}
	z.inline[0], z.inline[1], z.scale = lo, hi, scale
	z.extra, z.neg = uint16(min(hi, 1)), aNeg && hi|lo != 0
	return z
}

func (z *Value) addWide(x, y *Value, yNeg bool) *Value {
	if z.inherit(x, y) {
		return z
	}
	xNeg := x.neg
	if x.scale > y.scale {
		x, xNeg, y, yNeg = y, yNeg, x, xNeg
	}
	var buf scratch
	a, b := buf.copyOf(x.words()).mulPow10(int(y.scale-x.scale)), y.words()
	switch {
	case xNeg == yNeg:
		a = a.add(b)
	case a.cmp(b) >= 0:
		a = a.sub(a, b)
	default:
		a, xNeg = a.sub(b, a), yNeg
	}
	return z.setNat(a, xNeg, int(y.scale))
}

// Mul sets z to x × y, at the sum of their scales.
func (z *Value) Mul(x, y *Value) *Value {
	if x.extra|y.extra != 0 {
		return z.mulWide(x, y)
	}
	hi, lo := bits.Mul64(x.inline[0], y.inline[0])
	return z.setDouble(hi, lo, x.neg != y.neg, int(x.scale+y.scale))
}

func (z *Value) mulWide(x, y *Value) *Value {
	if z.inherit(x, y) {
		return z
	}
	var buf scratch
	return z.setNat(nat(buf[:]).mul(x.words(), y.words()), x.neg != y.neg, int(x.scale+y.scale))
}

// Quo sets z to x / y, truncated as in GnuCOBOL: to 38 decimal places, and as
// many more as x has more places than y. A zero quotient of a zero x has scale 0.
func (z *Value) Quo(x, y *Value) *Value { return z.quo(x, y, quotientPlaces) }

func (z *Value) quo(x, y *Value, places int) *Value {
	switch {
	case z.inherit(x, y):
		return z
	case y.isZero():
		return z.SetUndefined(DivisionByZero)
	case x.isZero():
		return z.setWord(0, false, 0)
	}
	scale := int(x.scale - y.scale)
	shift := places + max(-scale, 0)
	var buf scratch
	q := buf.copyOf(x.words()).mulPow10(shift).div(y.words())
	return z.setNat(q, x.neg != y.neg, scale+shift)
}

// Cmp returns -1, 0 or +1 as x is less than, equal to or greater than y.
// An undefined Value compares as zero.
func (x *Value) Cmp(y *Value) int {
	xSign, ySign := x.Sign(), y.Sign()
	switch {
	case xSign != ySign:
		return order(xSign < ySign)
	case xSign == 0:
		return 0
	case x.scale > y.scale:
		x, y, xSign = y, x, -xSign
	}
	gap := int(y.scale - x.scale)
	if x.extra|y.extra != 0 || gap > wordDigitsMax {
		var buf scratch
		return xSign * buf.copyOf(x.words()).mulPow10(gap).cmp(y.words())
	}
	hi, lo := bits.Mul64(x.inline[0], pow10[gap])
	if hi == 0 && lo == y.inline[0] {
		return 0
	}
	return xSign * order(hi == 0 && lo < y.inline[0])
}
