package generate

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cobvm/cobvm/bytecode/field"
)

// The model works out what MOVE and arithmetic leave in their receivers, by ISO
// and docs/data.md. It calls none of cobvm's code, so it can judge the cases in
// which GnuCOBOL cannot.

func zero() *big.Rat { return new(big.Rat) }

// apply does exact arithmetic, in which nil stands for no value.
func apply(a *big.Rat, operator string, b *big.Rat) *big.Rat {
	switch {
	case a == nil || b == nil || operator == "/" && b.Sign() == 0:
		return nil
	case operator == "+":
		return zero().Add(a, b)
	case operator == "-":
		return zero().Sub(a, b)
	case operator == "*":
		return zero().Mul(a, b)
	}
	return zero().Quo(a, b)
}

// rounded returns x in units of the last place of a scale, and whether that is exact.
func rounded(x *big.Rat, scale int, mode string) (n *big.Int, exact bool) {
	x = shifted(x, scale)
	n, rest := new(big.Int).QuoRem(x.Num(), x.Denom(), new(big.Int))
	if rest.Sign() == 0 {
		return n, true
	}
	half := rest.Lsh(rest, 1).CmpAbs(x.Denom())
	if map[string]bool{
		"AWAY-FROM-ZERO":      true,
		defaultMode:           half >= 0,
		"NEAREST-EVEN":        half > 0 || half == 0 && n.Bit(0) == 1,
		"NEAREST-TOWARD-ZERO": half > 0,
		"TOWARD-GREATER":      x.Sign() > 0,
		"TOWARD-LESSER":       x.Sign() < 0,
	}[mode] {
		n.Add(n, big.NewInt(int64(x.Sign())))
	}
	return n, false
}

func truncated(x *big.Rat, scale int) *big.Rat {
	if x == nil {
		return nil
	}
	n, _ := rounded(x, scale, "")
	return shifted(zero().SetInt(n), -scale)
}

func (it *item) fits(n *big.Int) bool {
	low, high := limits(it.format)
	if !it.isSigned() {
		return n.CmpAbs(high) <= 0
	}
	return n.Cmp(low) >= 0 && n.Cmp(high) <= 0
}

// bytes returns the item as it is once n, which may not fit, is stored in it.
func (it *item) bytes(n *big.Int) []byte {
	f := it.format
	negative := n.Sign() < 0 && it.isSigned()
	kept := new(big.Int).Abs(n)
	if !f.FullRange {
		kept.Mod(kept, power10(f.Digits))
	}
	digits := fmt.Sprintf("%0*d", f.Digits, kept)
	switch {
	case it.category == numericEdited:
		return it.edited(digits, negative && kept.Sign() != 0)
	case it.isBinary():
		if negative {
			kept.Neg(kept)
		}
		b := kept.Mod(kept, new(big.Int).Lsh(big.NewInt(1), uint(8*f.Size))).FillBytes(make([]byte, f.Size))
		if f.Encoding == field.LittleEndian {
			slices.Reverse(b)
		}
		return b
	case f.Encoding == field.Zoned:
		return zonedBytes([]byte(digits), f.Sign, negative)
	case f.Encoding == field.Packed && negative:
		digits += "D"
	case f.Encoding == field.Packed && it.isSigned():
		digits += "C"
	case f.Encoding == field.Packed:
		digits += "F"
	}
	kept.SetString(digits, 16)
	return kept.FillBytes(make([]byte, f.Size))
}

func zonedBytes(digits []byte, where field.Sign, negative bool) []byte {
	sign, zone := byte('+'), byte(0)
	if negative {
		sign, zone = '-', 'p'-'0'
	}
	switch where {
	case field.LeadingSeparate:
		return append([]byte{sign}, digits...)
	case field.TrailingSeparate:
		return append(digits, sign)
	case field.Leading:
		digits[0] += zone
	default:
		digits[len(digits)-1] += zone
	}
	return digits
}

// floating returns the symbol of the picture's floating insertion, or 0.
func (it *item) floating() byte {
	for _, symbol := range []byte("$+-") {
		if strings.Count(it.picture, string(symbol)) > 1 {
			return symbol
		}
	}
	return 0
}

func (it *item) edited(digits string, negative bool) []byte {
	shown := strings.NewReplacer("+", "+", "-", " ", "CR", "  ", "DB", "  ", "B", " ")
	if negative {
		shown = strings.NewReplacer("+", "-", "DB", "DB", "B", " ")
	}
	fixed, floating, fill := shown.Replace(it.picture), it.floating(), byte(' ')
	if strings.Contains(it.picture, "*") {
		fill = '*'
	}
	empty := strings.Trim(digits, "0") == "" && (it.blank || !strings.Contains(it.picture, "9"))
	var out []byte
	suppressing, significant := false, false
	endSuppression := func() {
		if suppressing && floating != 0 {
			out[len(out)-1] = shown.Replace(string(floating))[0]
		}
		suppressing, significant = false, true
	}
	for i, symbol := range []byte(it.picture) {
		c := fixed[i]
		switch {
		case empty:
			if symbol != '.' || fill == ' ' {
				c = fill
			}
		case symbol == floating && !suppressing && !significant:
			c, suppressing = fill, true
		case symbol == floating || symbol == 'Z' || symbol == '*' || symbol == '9':
			if c, digits = digits[0], digits[1:]; c == '0' && symbol != '9' && !significant {
				c, suppressing = fill, true
			} else {
				endSuppression()
			}
		case symbol == '.' || symbol == 'V':
			endSuppression()
		case suppressing:
			c = fill
		}
		if symbol != 'V' {
			out = append(out, c)
		}
	}
	return out
}

// expect notes what an item must hold at the end.
func (g *generator) expect(it *item, bytes []byte) {
	g.want = append(g.want, Span{it.offset, bytes})
}

// store expects n in an item, and gives the item that value.
func (g *generator) store(to *item, n *big.Int) {
	g.judgeStore(to, n)
	bytes := to.bytes(n)
	g.expect(to, bytes)
	kept := new(big.Int).Rem(n, power10(to.format.Digits))
	if !to.isSigned() {
		kept.Abs(kept)
	}
	to.text, to.value = string(bytes), shifted(zero().SetInt(kept), -to.format.Scale)
}

func (g *generator) modelMove(from, to *item) {
	if g.pool != nil {
		return
	}
	g.judgeMove(from, to)
	switch {
	case to.category == alphanumericEdited && from.repeats:
		g.expect(to, to.inserted(strings.Repeat(from.text, to.size)))
	case to.category == alphanumeric && from.category == numericEdited:
		g.expect(to, to.padded(from.text))
	case from.value == nil || to.isFloat():
	case to.category == numeric || to.category == numericEdited:
		n, _ := rounded(from.value, to.format.Scale, "")
		g.store(to, n)
	case to.category == alphanumeric:
		g.expect(to, to.padded(from.sentDigits()))
	}
}

// modelDamaged expects the low four bits of each digit to count, where GnuCOBOL differs from that.
func (g *generator) modelDamaged(from *item, digits string, to *item) {
	if to.category != numeric || !g.judgeDamaged(digits, to) {
		return
	}
	n, _ := new(big.Int).SetString(strings.Map(func(c rune) rune { return '0' + c&0xF }, digits), 10)
	from.setValue(n)
	g.modelMove(from, to)
}

// sentDigits returns an integer item as text.
func (it *item) sentDigits() string {
	digits := it.format.Digits - it.format.Scale
	return fmt.Sprintf("%0*d", digits, new(big.Int).Rem(new(big.Int).Abs(it.value.Num()), power10(digits)))
}

// inserted returns an alphanumeric-edited item as it is once enough text is moved to it.
func (it *item) inserted(text string) []byte {
	out := []byte(strings.ReplaceAll(it.picture, "B", " "))
	for i, symbol := range out {
		if strings.ContainsRune("AX9", rune(symbol)) {
			out[i], text = text[0], text[1:]
		}
	}
	return out
}

// padded returns the item as it is once text is moved to it.
func (it *item) padded(text string) []byte {
	spaces := strings.Repeat(" ", it.size)
	if it.isJustified() {
		return []byte((spaces + text)[len(text):])
	}
	return []byte((text + spaces)[:it.size])
}

func (g *generator) modelCalculation(c calculation) {
	if g.pool != nil {
		return
	}
	failed := false
	result := func(r receiver, value *big.Rat) {
		if value != nil {
			n, exact := rounded(value, r.format.Scale, r.mode)
			g.judgeResult(c, r, n, exact)
			if c.wraps(r) {
				n.Mod(n, new(big.Int).Lsh(big.NewInt(1), uint(8*r.size)))
			}
			if (exact || r.mode != "PROHIBITED") && (c.flag == nil || r.fits(n)) {
				g.store(r.item, n)
				return
			}
		}
		failed = true
		g.expect(r.item, r.unchanged())
	}
	for _, r := range c.receivers {
		if c.operator == "" {
			result(r, c.value)
		} else {
			result(r, apply(r.value, c.operator, c.value))
		}
	}
	if c.remainder != nil {
		divisor, dividend := c.operands[0].value, c.operands[1].value
		rest := apply(dividend, "-", apply(truncated(c.value, c.receivers[0].format.Scale), "*", divisor))
		if failed && c.flag != nil {
			g.departs("remainder", c.value != nil)
			rest = nil
		}
		result(receiver{item: c.remainder}, rest)
	}
	if c.flag != nil {
		g.expect(c.flag, []byte(map[bool]string{true: "E", false: "N"}[failed]))
	}
}

func (it *item) unchanged() []byte {
	if it.category == numericEdited {
		return []byte(strings.Repeat("#", it.size))
	}
	return it.bytes(shifted(it.value, it.format.Scale).Num())
}

// wraps reports whether a result is taken modulo the range of an unsigned receiver.
func (c calculation) wraps(r receiver) bool {
	amount := c.operands[0]
	return (c.operator == "+" || c.operator == "-") && c.flag == nil && r.mode == "" && len(c.operands) == 1 &&
		r.format.FullRange && !r.isSigned() && r.format.Scale == 0 && amount.isSmallInteger()
}

func (it *item) isSmallInteger() bool {
	if it.isLiteral() {
		return it.value.IsInt() && it.value.Num().CmpAbs(big.NewInt(1<<31)) < 0
	}
	return !it.isFloat() && it.format.Scale <= 0 && (it.isBinary() && it.size <= 4 && it.format.Scale == 0 || it.format.Digits-it.format.Scale <= 9)
}
