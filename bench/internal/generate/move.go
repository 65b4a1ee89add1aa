package generate

import "fmt"

func (g *generator) figurative() *item {
	return &item{category: alphanumeric, name: pick(g, "SPACE", "ZERO", "HIGH-VALUE", "LOW-VALUE", "QUOTE", `ALL "AB"`, `ALL "7"`, `ALL "123"`)}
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

// damaged returns a zoned item, and a statement that puts other bytes than digits in it.
func (g *generator) damaged() (*item, string) {
	it := g.operand(numeric, func() *item {
		for {
			if it := g.newFixed(); it.format.Encoding == zoned && !it.hasP() && it.format.Digits <= 18 {
				return it
			}
		}
	})
	it.text = g.letters(it.size, pick(g, " ", " 123", "  0123456789", "0123456789 A*"))
	if g.pool != nil {
		return it, ""
	}
	it.value = nil
	return it, fmt.Sprintf("MOVE %s TO %s(1:)\n", quoted(it.text), it)
}

func (g *generator) move() string {
	var from, to *item
	var before string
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
	case 6:
		from, to = g.operand(group, g.newGroup), pick(g, g.fixed, g.edited)()
	case 7:
		from, to = &item{name: "ZERO", value: zero()}, pick(g, g.number, g.edited)()
	case 8:
		from, before = g.damaged()
		to = pick(g, g.fixed, g.fixed, g.text)()
	case 9, 10:
		from, to = g.numberLiteral(), g.number()
	default:
		from, to = g.number(), g.number()
	}
	g.modelMove(from, to)
	return fmt.Sprintf("%sMOVE %s TO %s", before, from, to)
}

// edit moves a number to an edited item, and sometimes from there on.
func (g *generator) edit() string {
	to := g.edited()
	from := g.sender()
	if g.pool == nil && !g.oneIn(4) {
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
	return fmt.Sprintf("INITIALIZE %s%s%s", target, g.maybe(4, " WITH FILLER"), replacing)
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
