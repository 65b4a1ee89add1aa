package generate

import (
	"math"
	"math/big"
	"regexp"
	"strings"

	"github.com/cobvm/cobvm/bytecode/field"
)

// This file holds the rules that say where GnuCOBOL may differ. They look only
// at a statement and its operands, never at results. docs/data.md explains each.

// departs puts the case under a rule if the condition holds. The first rule counts.
func (g *generator) departs(rule string, condition bool) {
	if condition && g.departure == "" {
		g.departure = rule
	}
}

func (g *generator) judgeOperands() {
	for _, it := range g.items {
		g.departs("scaled-computational", it.hasP() && it.format.Encoding != field.Zoned)
	}
}

func (g *generator) judgeMove(from, to *item) {
	g.departs("justified-number", from.value != nil && from.category == numeric && to.isJustified())
	g.departs("figurative-edited", from.repeats && to.category == alphanumericEdited)
	if from.value == nil || to.category != numeric && to.category != numericEdited {
		return
	}
	n, _ := rounded(from.value, to.format.Scale, "")
	g.departs("negative-zero", from.value.Sign() < 0 && n.Sign() == 0 && to.isSigned() && !to.isBinary() && !to.isFloat())
	g.departs("negative-zero", from.isLiteral() && n.Sign() < 0 && to.isSigned() && to.format.Encoding == field.Zoned &&
		shifted(new(big.Rat).SetInt(n), -to.format.Digits).IsInt())
	g.departs("de-editing", from.value.Sign() < 0 && strings.Contains(from.picture, "DB") || strings.ContainsAny(from.picture, "0V"))
	g.departs("wide-to-binary", to.isBinary() && n.BitLen() > 63)
	g.departs("scaled-computational", from.hasP() && to.isPacked())
}

// judgeFraction applies the rules for a MOVE of FRACTION-PART of the statement's first item.
func (g *generator) judgeFraction(to *item) {
	if len(g.items) > 1 && g.items[0].value != nil {
		value := g.items[0].value
		g.judgeMove(&item{clauses: "FUNCTION", value: apply(value, "-", truncated(value, 0))}, to)
	}
}

func (g *generator) judgeDamaged(digits string, to *item) (departs bool) {
	departs = to.isBinary() && strings.Trim(digits, decimalDigits) != "" || to.isPacked() && strings.Trim(digits, decimalDigits+" ") != ""
	g.departs("invalid-digits", departs)
	return departs
}

func (g *generator) judgeStore(to *item, n *big.Int) {
	if to.category != numericEdited {
		return
	}
	has := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(to.picture) }
	g.departs("insertion", has(`[Z*$+-][/0]`))
	g.departs("currency", has(`^[+-]\$|\$[+-]$|[.V]\$`))
	g.departs("edited-overflow", !to.fits(n))
}

func (g *generator) judgeResult(c calculation, r receiver, n *big.Int, exact bool) {
	g.judgeStore(r.item, n)
	g.departs("lowest-binary", c.flag != nil && r.isBinary() && r.isSigned() && r.fits(n) && !r.fits(new(big.Int).Neg(n)))
	g.departs("lowest-binary", c.operator == "-" && c.value != nil && c.value.Cmp(big.NewRat(math.MinInt32, 1)) == 0)
	g.departs("packed-overflow", (c.operator == "+" || c.operator == "-") && c.flag == nil && len(c.receivers) > 1 &&
		r.isPacked() && r.format.Digits%2 == 0 && !r.fits(n))
	g.departs("scaled-sum", r.format.Scale < 0 && r.mode == "" && (c.operator == "+" || c.operator == "-"))
	if c.value == nil {
		return
	}
	literals, whole, fraction := 0, 0, 0
	for _, it := range c.operands {
		if it.isLiteral() {
			literals, whole, fraction = literals+1, max(whole, len(truncated(it.value, 0).Num().String())), max(fraction, it.format.Scale)
		}
	}
	g.departs("constant-folding", literals > 1 && (whole+fraction > 18 || shifted(c.value, fraction).Num().BitLen() > 63))
	g.departs("prohibited", r.mode == "PROHIBITED" && (!exact || c.flag != nil))
}

// mixesSigns reports whether a comparison has an unsigned 64-bit item on one side and a negative number on the other.
func mixesSigns(a, b *item) bool {
	mixes := func(a, b *item) bool {
		return !a.isLiteral() && a.isBinary() && a.size == 8 && !a.isSigned() && b.value != nil && b.value.Sign() < 0
	}
	return mixes(a, b) || mixes(b, a)
}

// judgeRelation applies the rules for comparing two numbers.
func (g *generator) judgeRelation(a, b *item) {
	exceeds := func(literal, it *item) bool {
		return literal.isLiteral() && !it.isLiteral() && shifted(literal.value, it.format.Scale-it.format.Digits).Cmp(big.NewRat(-1, 1)) <= 0
	}
	g.departs("unsigned-compare", mixesSigns(a, b))
	g.departs("literal-range", exceeds(a, b) || exceeds(b, a))
}
