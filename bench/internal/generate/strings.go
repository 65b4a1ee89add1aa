package generate

import (
	"fmt"
	"strings"
)

// pattern returns a literal or an item of n characters that a subject may well hold.
func (g *generator) pattern(n int) *item {
	s := g.letters(n, fewLetters)
	if g.pool == nil && g.oneIn(3) {
		return g.textHolding(s)
	}
	it := textLiteral(s)
	if figurative := map[string]string{" ": "SPACE", "0": "ZERO"}[s]; figurative != "" && g.oneIn(2) {
		it.name = figurative
	}
	return it
}

func (g *generator) patternLength() int { return pick(g, 1, 1, 1, 2, 2, 3) }

func (g *generator) subject() *item { return g.textHolding(g.letters(g.between(1, 24), fewLetters)) }

func (g *generator) counter() *item {
	if g.pool != nil {
		return pick(g, g.pool.counters...)
	}
	return g.integer(g.between(10, 19))
}

func (g *generator) pointer(limit int) string {
	switch {
	case g.oneIn(2):
		return ""
	case g.pool != nil:
		return " WITH POINTER " + g.counter().name
	}
	it := g.newNumberOf(g.between(3, 9), 0, g.oneIn(2))
	it.initial = fmt.Sprint(pick(g, 1, g.between(0, limit+1)))
	return " WITH POINTER " + g.declare(it).name
}

func (g *generator) overflow() string {
	return fmt.Sprintf("\n  ON OVERFLOW MOVE \"O\" TO %s NOT ON OVERFLOW MOVE \"N\" TO %[1]s", g.flag())
}

func (g *generator) stringStatement() string {
	sources := g.repeat(1, 3, func() string {
		delimiter := "SIZE"
		if !g.oneIn(3) {
			delimiter = g.pattern(g.patternLength()).name
		}
		return g.repeat(1, 2, func() string {
			if g.oneIn(2) {
				return g.subject().name
			}
			return g.pattern(g.patternLength()).name
		}) + " DELIMITED " + delimiter
	})
	into := g.textHolding(strings.Repeat("#", g.between(1, 40)))
	for g.pool != nil && into.isJustified() {
		into = g.text()
	}
	return fmt.Sprintf("STRING %s INTO %s%s%s END-STRING", sources, into, g.pointer(into.size), g.overflow())
}

func (g *generator) unstring() string {
	source := g.subject()
	numbers := g.oneIn(5)
	if numbers {
		source = g.textHolding(g.letters(g.between(1, 24), "0123456,,"))
	}
	var delimiters []string
	for range pick(g, 0, 1, 1, 1, 2, 3) {
		delimiters = append(delimiters, g.maybe(3, "ALL ")+g.pattern(g.patternLength()).name)
	}
	if numbers {
		delimiters = []string{`","`}
	}
	statement := "UNSTRING " + source.name
	if delimiters != nil {
		statement += " DELIMITED " + strings.Join(delimiters, " OR ")
	}
	statement += " INTO " + g.repeat(1, 4, func() string {
		var into string
		if numbers {
			into = g.counter().name
		} else {
			into = g.text().name
		}
		if delimiters != nil && g.oneIn(3) {
			into += " DELIMITER " + g.textHolding("##").name
		}
		if delimiters != nil && g.oneIn(3) {
			into += " COUNT " + g.counter().name
		}
		return into
	}) + g.pointer(source.size)
	if g.oneIn(2) {
		statement += " TALLYING " + g.counter().name
	}
	return statement + g.overflow() + " END-UNSTRING"
}
