package generate

import (
	"fmt"
	"math/big"
)

// comparison records the truth of a condition or, more often, the order of two operands.
func (g *generator) comparison() string {
	flag := g.flag()
	if g.oneIn(3) {
		return fmt.Sprintf("IF %s MOVE \"T\" TO %s ELSE MOVE \"F\" TO %[2]s END-IF", g.condition(), flag)
	}
	left, right := g.comparands()
	return fmt.Sprintf("EVALUATE TRUE\n  WHEN %s < %s MOVE \"<\" TO %s\n  WHEN %[1]s = %[2]s MOVE \"=\" TO %[3]s\nEND-EVALUATE", left, right, flag)
}

func (g *generator) condition() string {
	switch g.IntN(8) {
	case 0:
		return fmt.Sprintf("%s IS %s%s", g.number(), g.maybe(3, "NOT "), pick(g, "POSITIVE", "NEGATIVE", "ZERO", "NUMERIC"))
	case 1:
		return fmt.Sprintf("%s IS %s%s", g.text(), g.maybe(3, "NOT "), pick(g, "NUMERIC", "ALPHABETIC", "ALPHABETIC-UPPER", "ALPHABETIC-LOWER"))
	case 2:
		return fmt.Sprintf("%s(%s %s %s)", g.maybe(3, "NOT "), g.condition(), pick(g, "AND", "OR"), g.condition())
	}
	left, right := g.comparands()
	return left + pick(g, " = ", " NOT = ", " < ", " <= ", " > ", " >= ") + right
}

func (g *generator) comparands() (left, right string) {
	switch g.IntN(10) {
	case 0:
		return g.anyText().name, g.textSender().name
	case 1:
		a := g.text()
		return a.name, pick(g, textLiteral, g.textHolding)(a.text + pick(g, "", " ", "  ", " A", "!")).name
	case 2:
		return g.anyText().name, g.figurative().name
	case 3:
		a := g.integer(g.IntN(100))
		if g.pool != nil {
			return a.name, g.sender().name
		}
		return a.name, g.textHolding(fmt.Sprintf("%0*d", a.format.Digits, a.value.Num().Int64()+int64(g.IntN(2)))).name
	case 4:
		var operands []*item
		return g.expression(1, &operands).text, g.fixed().name
	case 5, 6:
		return g.number().name, g.sender().name
	}
	a := g.fixed()
	return a.name, g.near(a).name
}

// near returns an operand whose value is that of a number, or nearly.
func (g *generator) near(a *item) *item {
	if g.pool != nil {
		return g.sender()
	}
	extra := g.IntN(3)
	scale := max(a.format.Scale, 0) + extra
	digits := max(a.format.Digits-a.format.Scale, 0) + scale + g.between(1, 3)
	b := g.newNumberOf(min(digits, 38), min(scale, 38), a.isSigned() || g.oneIn(2))
	stored := new(big.Int).Add(shifted(a.value, scale).Num(), big.NewInt(int64(g.between(-1, 1))))
	if low, high := limits(b.format); stored.Cmp(low) < 0 || stored.Cmp(high) > 0 {
		stored = high
	}
	b.setValue(stored)
	if g.oneIn(3) {
		b.name, b.clauses = b.initial, ""
		return b
	}
	return g.declare(b)
}
