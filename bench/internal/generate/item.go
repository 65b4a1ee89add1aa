package generate

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cobvm/cobvm/bytecode/field"
)

type category int

const (
	numeric category = iota
	numericEdited
	alphanumeric
	alphabetic
	alphanumericEdited
	group
)

// An item is an operand: a data item or, with no clauses, a literal.
type item struct {
	name     string // as a statement refers to it
	clauses  string
	initial  string // the VALUE clause's literal
	category category
	offset   int
	size     int

	format  field.Format // of a number; its digits, scale and sign if it is edited
	value   *big.Rat     // of a number
	text    string       // of anything else
	picture string       // of an edited item, with no repetition counts
	parts   []*item      // of a group, with offsets within it
	repeats bool         // a figurative constant
	blank   bool         // BLANK WHEN ZERO
}

func (it *item) String() string { return it.name }

func (it *item) isLiteral() bool { return it.clauses == "" }

func (it *item) isSigned() bool { return it.format.Sign != field.Unsigned }

func (it *item) isFloat() bool { return it.format.Encoding == field.Float }

func (it *item) isBinary() bool {
	return it.format.Encoding == field.BigEndian || it.format.Encoding == field.LittleEndian
}

func (it *item) isJustified() bool {
	return it.category != group && strings.Contains(it.clauses, "JUSTIFIED")
}

func (it *item) isPacked() bool {
	return it.format.Encoding == field.Packed || it.format.Encoding == field.PackedNoSign
}

func (it *item) hasP() bool { return it.format.Scale < 0 || it.format.Scale > it.format.Digits }

func (it *item) description() string {
	if it.initial == "" {
		return it.clauses
	}
	return it.clauses + " VALUE " + it.initial
}

// declare names an item and adds it to the record.
func (g *generator) declare(it *item) *item {
	if n := len(g.items); n > 0 {
		it.offset = g.items[n-1].offset + g.items[n-1].size
	}
	it.name = g.prefix + strconv.Itoa(len(g.items)+1)
	g.items = append(g.items, it)
	return it
}

// operand returns an item from the pool, or else declares a new one.
func (g *generator) operand(c category, create func() *item) *item {
	if g.pool != nil {
		return g.pooled(c)
	}
	return g.declare(create())
}

func (g *generator) number() *item { return g.operand(numeric, g.newNumber) }

// fixed returns a numeric item that is not a float.
func (g *generator) fixed() *item { return g.operand(numeric, g.newFixed) }

func (g *generator) edited() *item { return g.operand(numericEdited, g.newEdited) }

func (g *generator) text() *item { return g.operand(alphanumeric, g.newText) }

// textHolding returns an alphanumeric item, which outside a pool holds s.
func (g *generator) textHolding(s string) *item {
	return g.operand(alphanumeric, func() *item { return textItem(s) })
}

// flag returns an item that a conditional phrase can mark.
func (g *generator) flag() *item { return g.textHolding("-") }

// integer returns an integer item of any usage, which outside a pool holds n.
func (g *generator) integer(n int) *item {
	if g.pool != nil {
		return pick(g, g.pool.subscripts...)
	}
	it := g.newNumberOf(len(strconv.Itoa(n))+g.between(1, 3), 0, n < 0 || g.oneIn(2))
	it.setValue(big.NewInt(int64(n)))
	return g.declare(it)
}

func textItem(s string) *item {
	return &item{category: alphanumeric, clauses: fmt.Sprintf("PIC X(%d)", len(s)), initial: quoted(s), text: s, size: len(s)}
}

func textLiteral(s string) *item {
	return &item{category: alphanumeric, name: quoted(s), text: s, size: len(s)}
}

func quoted(s string) string { return `"` + s + `"` }

// letters returns n characters of an alphabet.
func (g *generator) letters(n int, alphabet string) string {
	s := make([]byte, n)
	for i := range s {
		s[i] = alphabet[g.IntN(len(alphabet))]
	}
	return string(s)
}

const (
	decimalDigits = "0123456789"
	fewLetters    = "AAB ,0" // so that patterns often match
	anyLetters    = "ABCxyz  019.-"
)

func (g *generator) length() int {
	return pick(g, 1, 2, g.between(1, 9), g.between(1, 9), g.between(7, 34))
}

func (g *generator) newText() *item {
	it := textItem(g.letters(g.length(), pick(g, fewLetters, anyLetters, anyLetters, decimalDigits)))
	it.clauses += g.maybe(8, " JUSTIFIED")
	return it
}

func (g *generator) newAlphabetic() *item {
	it := textItem(g.letters(g.length(), "ABCxyz "))
	it.category, it.clauses = alphabetic, fmt.Sprintf("PIC A(%d)", it.size)+g.maybe(8, " JUSTIFIED")
	return it
}

func (g *generator) newAlphanumericEdited() *item {
	picture := g.letters(g.IntN(4), "XXX9B0/") + pick(g, "XB", "/X", "X0") + g.letters(g.IntN(5), "XXXAB0/")
	it := textItem(g.letters(len(picture), anyLetters))
	it.category, it.clauses, it.picture = alphanumericEdited, "PIC "+picture, picture
	return it
}

// newGroup returns a group, whose subordinate entries follow in its clauses.
func (g *generator) newGroup() *item {
	parts := []*item{g.newText(), g.newFixed(), pick(g, g.newEdited, g.newAlphabetic, g.newAlphanumericEdited, g.newFixed)()}
	it := &item{category: group}
	for i, n := range g.Perm(len(parts))[:g.between(1, 3)] {
		times, occurs := 1, ""
		if g.oneIn(4) {
			times = g.between(2, 3)
			occurs = fmt.Sprintf("OCCURS %d ", times)
		}
		part := parts[n]
		part.name, part.offset = pick(g, "FILLER", "F"+strconv.Itoa(i), "G"+strconv.Itoa(i)), it.size
		it.clauses += fmt.Sprintf(".\n      10 %s %s%s", part, occurs, part.description())
		it.parts = append(it.parts, part)
		it.size += times * parts[n].size
	}
	return it
}

// counted writes n of a picture symbol.
func counted(symbol string, n int) string {
	if n <= 3 {
		return strings.Repeat(symbol, n)
	}
	return fmt.Sprintf("%s(%d)", symbol, n)
}
