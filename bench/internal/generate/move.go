package generate

import (
	"fmt"
	"strings"

	"github.com/cobvm/cobvm/bytecode/field"
)

func (g *generator) figurative() *item {
	constant := pick(g, [][2]string{
		{"SPACE", " "}, {"ZERO", "0"}, {"HIGH-VALUE", "\xff"}, {"LOW-VALUE", "\x00"}, {"QUOTE", `"`}, {`ALL "AB"`, "AB"}, {`ALL "7"`, "7"}, {`ALL "123"`, "123"},
	}...)
	return &item{category: alphanumeric, name: constant[0], text: constant[1], repeats: true}
}

// anyText returns an item of any category that is not a number.
func (g *generator) anyText() *item {
	switch g.IntN(8) {
	case 0:
		return g.operand(alphabetic, g.newAlphabetic)
	case 1:
		return g.operand(alphanumericEdited, g.newAlphanumericEdited)
	case 2:
		return g.operand(group, g.newGroup)
	}
	return g.text()
}

// textReceiver returns an item that takes digits as text.
func (g *generator) textReceiver() *item {
	switch g.IntN(6) {
	case 0:
		return g.operand(alphanumericEdited, g.newAlphanumericEdited)
	case 1:
		return g.operand(group, g.newGroup)
	}
	return g.text()
}

func (g *generator) textSender() *item {
	if g.oneIn(4) {
		return textLiteral(g.letters(g.length(), anyLetters))
	}
	return g.anyText()
}

// wholeNumber returns a fixed-point item with no fraction.
func (g *generator) wholeNumber() *item {
	return g.operand(numeric, func() *item {
		for {
			if it := g.newFixed(); it.format.Scale <= 0 {
				return it
			}
		}
	})
}

// zoned returns an item of USAGE DISPLAY with no P in its picture.
func (g *generator) zoned() *item {
	return g.operand(numeric, func() *item {
		for {
			if it := g.newFixed(); it.format.Encoding == field.Zoned && !it.hasP() && it.format.Digits <= 18 {
				return it
			}
		}
	})
}

// moveDamaged puts other bytes than digits in a zoned item, and then sends it.
func (g *generator) moveDamaged() string {
	from := g.zoned()
	to := pick(g, g.zoned, g.zoned, g.fixed)()
	if from.format.Scale == 0 && g.oneIn(4) {
		to = g.textHolding(strings.Repeat("#", g.length()))
	}
	alphabet := pick(g, " ", " 123", "  0123456789", "0123456789 AI")
	digits := []byte(g.letters(from.format.Digits, alphabet))
	if g.pool != nil {
		return fmt.Sprintf("MOVE %s TO %s", from, to)
	}
	if from.format.Sign == field.Leading {
		digits[0] = '1'
	} else if from.format.Sign == field.Trailing {
		digits[len(digits)-1] = '1'
	}
	g.modelDamaged(from, string(digits), to)
	return fmt.Sprintf("MOVE %s TO %s(1:)\nMOVE %[2]s TO %s", quoted(string(zonedBytes(digits, from.format.Sign, false))), from, to)
}

func (g *generator) move() string {
	var from, to *item
	switch g.IntN(20) {
	case 0, 1:
		from, to = g.textSender(), g.anyText()
	case 2:
		from, to = g.figurative(), g.textReceiver()
	case 3, 4:
		from, to = g.wholeNumber(), g.textReceiver()
	case 5:
		digits := g.letters(g.length(), decimalDigits)
		from, to = pick(g, textLiteral, g.textHolding)(digits), pick(g, g.fixed, g.fixed, g.edited)()
		from.value, _ = zero().SetString(digits + ".")
	case 6:
		from, to = g.operand(group, g.newGroup), pick(g, g.fixed, g.edited)()
	case 7:
		from, to = &item{name: "ZERO", value: zero()}, pick(g, g.number, g.edited)()
	case 8:
		return g.moveDamaged()
	case 9, 10:
		from, to = g.numberLiteral(), g.number()
	default:
		g.modelled = true
		from, to = g.number(), g.number()
	}
	if g.pool == nil && from.format.Scale > from.format.Digits && to.isBinary() && to.format.Scale < from.format.Scale-from.format.Digits {
		return g.move() // GnuCOBOL never finishes that one
	}
	g.modelMove(from, to)
	return fmt.Sprintf("MOVE %s TO %s", from, to)
}

// edit moves a number to an edited item, and sometimes from there on.
func (g *generator) edit() string {
	g.modelled = true
	to := g.edited()
	var from *item
	if g.pool != nil || g.oneIn(5) {
		from = g.sender()
	} else {
		from = g.newNumberOf(to.format.Digits, to.format.Scale, true)
		from.setValue(g.stored(to.format))
		g.declare(from)
	}
	g.modelMove(from, to)
	statement := fmt.Sprintf("MOVE %s TO %s", from, to)
	if g.oneIn(4) {
		last := pick(g, g.fixed, g.fixed, g.edited, g.text)()
		g.modelMove(to, last)
		statement += fmt.Sprintf("\nMOVE %s TO %s", to, last)
	}
	return statement
}

func (g *generator) initialize() string {
	target := pick(g, g.anyText, g.number, g.edited)()
	if !g.oneIn(4) {
		target = g.operand(group, g.newGroup)
	}
	replacing := pick(g, "", "", " ALL TO VALUE", " REPLACING NUMERIC BY 7", ` REPLACING ALPHANUMERIC BY "pq" NUMERIC-EDITED BY 1`,
		` REPLACING ALPHABETIC BY "Q" ALPHANUMERIC-EDITED BY "rst"`, " REPLACING NUMERIC BY 3 THEN TO DEFAULT")
	withFiller := g.maybe(4, " WITH FILLER")
	for _, part := range target.parts {
		if g.pool == nil && withFiller == "" && part.name == "FILLER" && part.category == numeric {
			g.want = append(g.want, Span{target.offset + part.offset, part.unchanged()})
			g.departs("filler-sign", part.format.Sign >= field.TrailingSeparate)
		}
	}
	return fmt.Sprintf("INITIALIZE %s%s%s", target, withFiller, replacing)
}

// position returns a subscript or an offset with the value n.
func (g *generator) position(n int) string {
	switch step := g.between(1, 3); g.IntN(5) {
	case 0:
		if g.pool == nil {
			return fmt.Sprint(n)
		}
	case 1:
		if g.pool == nil {
			return fmt.Sprintf("%s - %d", g.integer(n+step), step)
		}
	case 2:
		return fmt.Sprintf("%s + %d", g.integer(n-step), step)
	}
	return g.integer(n).name
}

// slice returns a reference modification of an item.
func (g *generator) slice(it *item) string {
	start := g.between(1, it.size)
	if g.pool != nil {
		return fmt.Sprintf("%s(%s:%s)", it, g.position(start), pick(g, "1", g.position(1)))
	}
	if g.oneIn(4) {
		return fmt.Sprintf("%s(%s:)", it, g.position(start))
	}
	return fmt.Sprintf("%s(%s:%s)", it, g.position(start), g.position(g.between(1, it.size-start+1)))
}

// table moves by subscripts or reference modification.
func (g *generator) table() string {
	if g.pool != nil || g.oneIn(2) {
		from := g.slice(g.text())
		if g.oneIn(4) {
			from = g.figurative().name
		}
		return fmt.Sprintf("MOVE %s TO %s", from, g.slice(g.text()))
	}
	rows, columns := g.between(1, 4), g.between(1, 3)
	cell := pick(g, g.newFixed, g.newText)()
	name := g.prefix + "CELL"
	g.declare(&item{
		clauses: fmt.Sprintf("OCCURS %d.\n      10 FILLER PIC X VALUE \"|\".\n      10 %s OCCURS %d %s", rows, name, columns, cell.description()),
		size:    rows * (1 + columns*cell.size),
	})
	element := fmt.Sprintf("%s(%s, %s)", name, g.position(g.between(1, rows)), g.position(g.between(1, columns)))
	if cell.category == numeric {
		return fmt.Sprintf("MOVE ZERO TO %s", element)
	}
	cell.name = element
	return fmt.Sprintf("MOVE %s TO %s", g.text(), g.slice(cell))
}
