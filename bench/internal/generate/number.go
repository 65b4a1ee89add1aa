package generate

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cobvm/cobvm/bytecode/field"
)

func power10(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// shifted returns x times ten to the power of n.
func shifted(x *big.Rat, n int) *big.Rat {
	if n < 0 {
		return new(big.Rat).Quo(x, new(big.Rat).SetInt(power10(-n)))
	}
	return new(big.Rat).Mul(x, new(big.Rat).SetInt(power10(n)))
}

// limits returns the least and greatest integers that an item stores.
func limits(f field.Format) (low, high *big.Int) {
	one := big.NewInt(1)
	high = power10(f.Digits)
	if f.FullRange {
		high.Lsh(one, uint(8*f.Size))
	}
	switch {
	case f.Sign == field.Unsigned:
		low = new(big.Int)
	case f.FullRange:
		low = new(big.Int).Neg(high.Rsh(high, 1))
	default:
		low = new(big.Int).Sub(one, high)
	}
	return low, high.Sub(high, one)
}

func (it *item) setValue(stored *big.Int) {
	it.value = shifted(new(big.Rat).SetInt(stored), -it.format.Scale)
	it.initial = it.value.FloatString(max(it.format.Scale, 0))
	if it.format.Digits <= it.format.Scale {
		it.initial = strings.Replace(it.initial, "0.", ".", 1)
	}
}

// stored returns an integer that fits a format, and is often at an edge.
func (g *generator) stored(f field.Format) *big.Int {
	low, high := limits(f)
	for {
		n := new(big.Int)
		switch g.IntN(12) {
		case 0:
			n.SetInt64(int64(g.IntN(3)))
		case 1:
			return pick(g, low, high, high)
		case 2, 3:
			n.Lsh(big.NewInt(1), pick[uint](g, 7, 8, 15, 16, 31, 31, 32, 32, 62, 63, 63, 64))
			n.Add(n, big.NewInt(int64(g.between(-2, 1))))
		case 4:
			n.Mul(power10(g.IntN(f.Digits)), big.NewInt(pick[int64](g, 1, 5, 15, 25)))
		case 5:
			n.SetString(g.letters(g.between(1, f.Digits), "0599"), 10)
		case 6, 7:
			n.SetString(g.letters(f.Digits, decimalDigits), 10)
		default:
			n.SetString(g.letters(g.between(1, f.Digits), decimalDigits), 10)
		}
		if g.oneIn(3) {
			n.Neg(n)
		}
		if n.Cmp(low) >= 0 && n.Cmp(high) <= 0 {
			return n
		}
	}
}

func (g *generator) digits() int {
	return pick(g, g.between(1, 4), g.between(1, 9), g.between(3, 9), g.between(5, 12), g.between(8, 11), g.between(9, 18), g.between(15, 20), g.between(1, 38))
}

func (g *generator) scale(digits int) int {
	switch {
	case digits < 30 && g.oneIn(25):
		return pick(g, -g.between(1, 4), digits+g.between(1, 4))
	case g.oneIn(2):
		return 0
	}
	return min(digits, pick(g, 2, g.between(1, 4), g.between(1, digits)))
}

func (g *generator) newNumber() *item {
	if g.oneIn(25) {
		return g.newFloat()
	}
	return g.newFixed()
}

func (g *generator) newFloat() *item {
	// Sixteenths of this size are exact in either float.
	it := &item{format: field.Format{Encoding: field.Float, Sign: field.Trailing, Size: pick(g, 4, 8)}}
	it.size, it.clauses = it.format.Size, fmt.Sprintf("COMP-%d", it.format.Size/4)
	it.value = big.NewRat(int64(g.between(-9999, 9999)), pick[int64](g, 1, 2, 16))
	it.initial = it.value.FloatString(4)
	return it
}

func (g *generator) newFixed() *item {
	digits := g.digits()
	it := g.newNumberOf(digits, g.scale(digits), !g.oneIn(3))
	it.setValue(g.stored(it.format))
	return it
}

// newNumberOf returns a fixed-point item of some usage, with no value yet.
func (g *generator) newNumberOf(digits, scale int, signed bool) *item {
	f := field.Format{Digits: digits, Scale: scale}
	picture := "PIC "
	if signed {
		f.Sign, picture = field.Trailing, "PIC S"
	}
	switch {
	case scale < 0:
		picture += counted("9", digits) + counted("P", -scale)
	case scale > digits:
		picture += "V" + counted("P", scale-digits) + counted("9", digits)
	case scale > 0:
		picture += counted("9", digits-scale) + "V" + counted("9", scale)
	default:
		picture += counted("9", digits)
	}
	usage := ""
	switch n, small := g.IntN(20), digits <= 18; {
	case (scale < 0 || scale > digits) && (!g.modelled || g.oneIn(2)):
	case n < 5:
		f.Encoding, usage = field.Packed, " COMP-3"
	case n < 8 && small:
		f.Encoding, usage = field.BigEndian, " COMP"
	case n < 10 && small:
		f.Encoding, f.FullRange, usage = field.LittleEndian, true, " COMP-5"
	case n == 10 && small && scale == 0:
		f.Encoding, f.FullRange = field.LittleEndian, true
		picture = map[int]string{1: "BINARY-CHAR", 2: "BINARY-SHORT", 4: "BINARY-LONG", 8: "BINARY-DOUBLE"}[field.SizeOf(f.Encoding, f.Sign, digits)]
		f.Digits = field.CompXDigits(field.SizeOf(f.Encoding, f.Sign, digits))
		if !signed {
			usage = " UNSIGNED"
		}
	case n == 11 && !signed:
		f.Encoding, usage = field.PackedNoSign, " COMP-6"
	case n == 12 && !signed && small && scale == 0:
		f.Encoding, f.FullRange, f.Size, usage = field.BigEndian, true, field.CompXSize(digits), " COMP-X"
	case n > 16 && signed:
		f.Sign = pick(g, field.Leading, field.LeadingSeparate, field.TrailingSeparate)
		usage = map[field.Sign]string{field.Leading: " SIGN LEADING", field.LeadingSeparate: " SIGN LEADING SEPARATE", field.TrailingSeparate: " SIGN TRAILING SEPARATE"}[f.Sign]
	}
	if f.Size == 0 {
		f.Size = field.SizeOf(f.Encoding, f.Sign, digits)
	}
	return &item{clauses: picture + usage, format: f, size: f.Size}
}

func (g *generator) numberLiteral() *item {
	it := &item{format: field.Format{Sign: field.Trailing, Digits: pick(g, 1, 2, 3, g.digits())}}
	if g.oneIn(3) {
		it.format.Scale = g.between(1, min(it.format.Digits, 6))
	}
	it.setValue(g.stored(it.format))
	return it.asLiteral()
}

func (it *item) asLiteral() *item {
	it.name, it.clauses = it.initial, ""
	return it
}

// sender returns a fixed-point item or a literal.
func (g *generator) sender() *item {
	if g.oneIn(4) {
		return g.numberLiteral()
	}
	return g.fixed()
}

// newEdited returns a numeric-edited item.
func (g *generator) newEdited() *item {
	whole, fraction := pick(g, g.between(1, 7), g.between(1, 7), g.between(1, 20)), pick(g, 0, 2, g.between(1, 5))
	symbol := pick(g, "9", "Z", "Z", "*", "$", "+", "-")
	floats := strings.Contains("$+-", symbol)
	suppressed := pick(g, whole, whole-1, g.between(1, whole))
	if suppressed == 0 {
		symbol, floats = "9", false
	}
	var picture string
	insertion := pick(g, "", "", ",", ",", ",", "B", "/", "0")
	if !g.modelled {
		insertion = ","
	}
	for i := range whole {
		if i < suppressed {
			picture += symbol
		} else {
			picture += "9"
		}
		if left := whole - i - 1; left > 0 && left%3 == 0 {
			picture += insertion
		}
	}
	if fraction > 0 {
		last := "9"
		if suppressed == whole && g.oneIn(2) && (symbol != "$" || g.modelled) {
			last = symbol
		}
		picture += pick(g, ".", ".", ".", ".", ".", ".", "V") + strings.Repeat(last, fraction)
	}
	if floats {
		picture = symbol + picture
	}
	if !floats && g.modelled && g.oneIn(5) {
		picture = "$" + picture
	}
	// GnuCOBOL refuses some signs after a floating currency symbol.
	if symbol != "+" && symbol != "-" && (symbol != "$" || g.modelled && (fraction == 0 || strings.HasSuffix(picture, "9"))) {
		picture = fmt.Sprintf(pick(g, "%s", "%s", "+%s", "-%s", "%s+", "%s-", "%sCR", "%sDB", "%sBCR"), picture)
	}
	if strings.Trim(picture, "9V") == "" {
		picture += "B"
	}
	it := &item{category: numericEdited, clauses: "PIC " + picture, picture: picture, format: field.Format{Digits: whole + fraction, Scale: fraction}}
	it.size = len(picture) - strings.Count(picture, "V")
	if strings.ContainsAny(picture, "+-CD") {
		it.format.Sign = field.Trailing
	}
	if it.blank = symbol != "*" && !strings.Contains(picture, "V") && g.oneIn(8); it.blank {
		it.clauses += " BLANK WHEN ZERO"
	}
	it.initial = `ALL "#"`
	return it
}
