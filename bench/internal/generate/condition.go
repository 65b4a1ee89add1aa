package generate

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cobvm/cobvm/bytecode/field"
)

// comparison records the truth of a condition or, more often, the order of two operands.
func (g *generator) comparison() string {
	flag := g.flag()
	if g.oneIn(3) {
		condition, truth := g.judgedCondition()
		if truth == unknown {
			g.departure = "" // a rule needs the model
		} else {
			g.expect(flag, []byte{"F?T"[truth]})
		}
		return fmt.Sprintf("IF %s MOVE \"T\" TO %s ELSE MOVE \"F\" TO %[2]s END-IF", condition, flag)
	}
	if g.pool == nil && g.oneIn(8) {
		left := g.integer(g.IntN(100))
		right := g.textHolding(fmt.Sprintf("%0*d", left.format.Digits, g.between(-1, 1)+int(left.value.Num().Int64())))
		g.expect(flag, []byte{"<=-"[1+strings.Compare(left.sentDigits(), right.text)]})
		g.departs("separate-sign", left.format.Sign >= field.TrailingSeparate)
		return ordering(left, right, flag)
	}
	left, right := g.comparands()
	if g.areExact(left, right) {
		g.expect(flag, []byte{"<=-"[1+left.value.Cmp(right.value)]})
		g.judgeRelation(left, right)
	}
	return ordering(left, right, flag)
}

func ordering(left, right, flag *item) string {
	return fmt.Sprintf("EVALUATE TRUE\n  WHEN %s < %s MOVE \"<\" TO %s\n  WHEN %[1]s = %[2]s MOVE \"=\" TO %[3]s\nEND-EVALUATE", left, right, flag)
}

// The truth of a condition, ordered so that AND is min and OR is max.
const (
	no = iota
	unknown
	yes
)

func (g *generator) areExact(a, b *item) bool {
	return g.pool == nil && a.value != nil && b.value != nil && !a.isFloat() && !b.isFloat()
}

func (g *generator) condition() string {
	text, _ := g.judgedCondition()
	return text
}

func (g *generator) judgedCondition() (text string, truth int) {
	switch g.IntN(8) {
	case 0:
		return fmt.Sprintf("%s IS %s%s", g.fixed(), g.maybe(3, "NOT "), pick(g, "POSITIVE", "NEGATIVE", "NUMERIC")), unknown
	case 1:
		return fmt.Sprintf("%s IS %s%s", g.text(), g.maybe(3, "NOT "), pick(g, "NUMERIC", "ALPHABETIC", "ALPHABETIC-UPPER", "ALPHABETIC-LOWER")), unknown
	case 2:
		not := g.maybe(3, "NOT ")
		first, a := g.judgedCondition()
		word := pick(g, "AND", "OR")
		second, b := g.judgedCondition()
		if truth = max(a, b); word == "AND" {
			truth = min(a, b)
		}
		if not != "" {
			truth = yes - truth
		}
		return fmt.Sprintf("%s(%s %s %s)", not, first, word, second), truth
	}
	left, right := g.comparands()
	for g.pool == nil && mixesSigns(left, right) { // the model may not know the whole condition
		left, right = g.comparands()
	}
	relation := pick(g, "=", "NOT =", "<", "<=", ">", ">=")
	truth = unknown
	if g.areExact(left, right) {
		g.judgeRelation(left, right)
		truth = no
		if strings.ContainsRune(strings.Replace(relation, "NOT =", "<>", 1), rune("<=>"[1+left.value.Cmp(right.value)])) {
			truth = yes
		}
	}
	return fmt.Sprintf("%s %s %s", left, relation, right), truth
}

func (g *generator) comparands() (left, right *item) {
	switch g.IntN(10) {
	case 0:
		return g.anyText(), g.textSender()
	case 1:
		a := g.text()
		return a, pick(g, textLiteral, g.textHolding)(a.text + pick(g, "", " ", "  ", " A", "!"))
	case 2:
		return g.anyText(), g.figurative()
	case 3, 4:
		// What follows a division by zero in a condition is undefined, and GnuCOBOL
		// misjudges a negative value that it works out from literals.
		for {
			var operands []*item
			e := g.expression(1, &operands)
			folds := len(operands) == 2 && operands[0].isLiteral() && operands[1].isLiteral() && e.value != nil && e.value.Sign() < 0
			if e.value != nil && !folds || g.pool != nil {
				g.departs("constant-folding", len(operands) == 2 && operands[0].isLiteral() && operands[1].isLiteral() && e.value != nil && e.value.Num().BitLen() > 63)
				return &item{name: e.text, value: e.value}, g.fixed()
			}
		}
	case 5:
		a := g.operand(numeric, g.newFloat)
		if g.pool != nil {
			return a, g.sender()
		}
		b := g.newNumberOf(18, 13, true)
		stored, _ := rounded(apply(a.value, "*", big.NewRat(1e9+pick[int64](g, 0, 10, -50, 500, -2000), 1e9)), 13, "")
		if b.setValue(stored); g.oneIn(2) {
			return a, b.asLiteral()
		}
		return g.declare(b), a
	case 6:
		return g.number(), g.sender()
	}
	a := g.fixed()
	return a, g.near(a)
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
		return b.asLiteral()
	}
	return g.declare(b)
}
