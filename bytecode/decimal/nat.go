package decimal

import "math/bits"

// nat is a natural number, low word first, with no high zero word.
//
// math/big would do the same work, but it moves its operands to the heap; these
// routines work in a scratch array on the caller's stack and leave it only when
// they outgrow it.
type nat []uint64

type scratch [20]uint64

// wordDigitsMax is the greatest n for which 10^n fits a word.
const wordDigitsMax = 19

var pow10 = [wordDigitsMax + 1]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10,
	1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

func wordDigits(m uint64) int {
	n := bits.Len64(m) * 1233 >> 12 // 1233/4096 is just under log10(2)
	if m >= pow10[n] {
		n++
	}
	return n
}

func (x nat) word(i int) uint64 {
	if i < len(x) {
		return x[i]
	}
	return 0
}

func (x nat) bitLen() int {
	if len(x) == 0 {
		return 0
	}
	return 64*(len(x)-1) + bits.Len64(x[len(x)-1])
}

func (x nat) digits() int {
	if len(x) == 0 {
		return 0
	}
	// The bit length leaves two candidates, which one comparison tells apart.
	const log10of2 = 0.30102999566398120
	n := int(float64(x.bitLen()) * log10of2)
	if int(float64(x.bitLen()-1)*log10of2) == n {
		return n + 1
	}
	var buf scratch
	if x.cmp(append(nat(buf[:0]), 1).mulPow10(n)) >= 0 {
		n++
	}
	return n
}

func (z nat) trim() nat {
	for len(z) > 0 && z[len(z)-1] == 0 {
		z = z[:len(z)-1]
	}
	return z
}

// sized returns n words of z, or new ones if z has no room.
func (z nat) sized(n int) nat {
	if n <= cap(z) {
		return z[:n]
	}
	return make(nat, n, n+4)
}

func (s *scratch) copyOf(x nat) nat {
	z := nat(s[:]).sized(len(x))
	copy(z, x)
	return z
}

func (x nat) cmp(y nat) int {
	if len(x) != len(y) {
		return order(len(x) < len(y))
	}
	for i := len(x) - 1; i >= 0; i-- {
		if x[i] != y[i] {
			return order(x[i] < y[i])
		}
	}
	return 0
}

func order(less bool) int {
	if less {
		return -1
	}
	return 1
}

// add adds y to z in place.
func (z nat) add(y nat) nat {
	for len(z) < len(y) {
		z = append(z, 0)
	}
	var carry uint64
	for i, w := range y {
		z[i], carry = bits.Add64(z[i], w, carry)
	}
	for i := len(y); i < len(z) && carry != 0; i++ {
		z[i], carry = bits.Add64(z[i], 0, carry)
	}
	if carry != 0 {
		z = append(z, carry)
	}
	return z
}

// sub sets z to x - y, where x >= y. z may be either operand.
func (z nat) sub(x, y nat) nat {
	z = z.sized(len(x))
	var borrow uint64
	for i, w := range y {
		z[i], borrow = bits.Sub64(x[i], w, borrow)
	}
	for i := len(y); i < len(x); i++ {
		z[i], borrow = bits.Sub64(x[i], 0, borrow)
	}
	return z.trim()
}

// mulAdd sets z to z × m + carry in place; m is not zero.
func (z nat) mulAdd(m, carry uint64) nat {
	for i, w := range z {
		hi, lo := bits.Mul64(w, m)
		lo, c := bits.Add64(lo, carry, 0)
		z[i], carry = lo, hi+c
	}
	if carry != 0 {
		z = append(z, carry)
	}
	return z
}

// mulPow10 multiplies z by 10^n in place, if n is positive.
func (z nat) mulPow10(n int) nat {
	for ; n > 0; n -= wordDigitsMax {
		z = z.mulAdd(pow10[min(n, wordDigitsMax)], 0)
	}
	return z
}

// mul sets z, which is neither operand, to x × y.
func (z nat) mul(x, y nat) nat {
	z = z.sized(len(x) + len(y))
	clear(z[:len(x)])
	for j, m := range y {
		row := z[j : j+len(x)]
		var carry uint64
		for i, w := range x {
			hi, lo := bits.Mul64(w, m)
			lo, c := bits.Add64(lo, row[i], 0)
			hi, _ = bits.Add64(hi, 0, c)
			row[i], c = bits.Add64(lo, carry, 0)
			carry, _ = bits.Add64(hi, 0, c)
		}
		z[j+len(x)] = carry
	}
	return z.trim()
}

// divWord divides z by d in place and also returns the remainder.
func (z nat) divWord(d uint64) (nat, uint64) {
	var rem uint64
	if top := len(z) - 1; top >= 0 && z[top] < d {
		z, rem = z[:top], z[top]
	}
	for i := len(z) - 1; i >= 0; i-- {
		z[i], rem = bits.Div64(rem, z[i], d)
	}
	return z, rem
}

// divPow10 divides z by 10^n in place, if n is positive.
func (z nat) divPow10(n int) nat {
	for ; n > 0 && len(z) > 0; n -= wordDigitsMax {
		z, _ = z.divWord(pow10[min(n, wordDigitsMax)])
	}
	return z
}

// shiftLeft shifts z by fewer than 64 bits in place and returns those shifted out.
func (z nat) shiftLeft(n uint) (out uint64) {
	for i, w := range z {
		z[i], out = w<<n|out, w>>(64-n)
	}
	return out
}

// div divides u by a divisor other than zero, in place. It is Knuth's algorithm
// D, with each quotient word stored in the dividend word that it frees.
func (u nat) div(divisor nat) nat {
	n := len(divisor)
	if n == 1 {
		u, _ = u.divWord(divisor[0])
		return u
	}
	if len(u) < n {
		return u[:0]
	}
	var buf scratch
	v := buf.copyOf(divisor)
	shift := uint(bits.LeadingZeros64(v[n-1]))
	v.shiftLeft(shift)
	out := u.shiftLeft(shift)
	u = append(u, out)
	for j := len(u) - n - 1; j >= 0; j-- {
		window, top := u[j:j+n], u[j+n]
		q := ^uint64(0)
		if top < v[n-1] {
			q, _ = bits.Div64(top, window[n-1], v[n-1])
		}
		// q is at most two too large; top stays below zero until it is right.
		for top -= window.subMul(v, q); top != 0; q-- {
			var carry uint64
			for i, w := range v {
				window[i], carry = bits.Add64(window[i], w, carry)
			}
			top += carry
		}
		u[j+n] = q
	}
	return u[n:].trim()
}

// subMul subtracts v × m from the equally long z and returns the borrow.
func (z nat) subMul(v nat, m uint64) (borrow uint64) {
	for i, w := range v {
		hi, lo := bits.Mul64(w, m)
		lo, c := bits.Add64(lo, borrow, 0)
		d, b := bits.Sub64(z[i], lo, 0)
		z[i], borrow = d, hi+c+b
	}
	return borrow
}
