package generate

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A phrase is one operand of TALLYING or REPLACING.
type phrase struct {
	adjective string
	pattern   *item // nil for CHARACTERS
	counter   *item
	by        string
	limits    []limit
}

type limit struct {
	word      string // BEFORE or AFTER
	delimiter *item
}

func (l limit) String() string { return l.word + " " + l.delimiter.name }

func (p phrase) String() string {
	words := p.adjective
	if p.pattern != nil {
		words += " " + p.pattern.name
	}
	if p.counter != nil {
		words = p.counter.name + " FOR " + words
	} else {
		words += " BY " + quoted(p.by)
	}
	return strings.TrimSpace(words + " " + list(p.limits))
}

func (g *generator) limits() (limits []limit) {
	for _, word := range pick(g, nil, nil, nil, []string{"BEFORE"}, []string{"AFTER"}, []string{"BEFORE", "AFTER"}, []string{"AFTER", "BEFORE"}) {
		limits = append(limits, limit{word, g.pattern(pick(g, 1, 1, 2))})
	}
	return limits
}

func (g *generator) phrases(adjectives ...string) []phrase {
	phrases := make([]phrase, pick(g, 1, 1, 1, 2, 3))
	for i := range phrases {
		p := phrase{adjective: pick(g, adjectives...), by: "5", limits: g.limits()}
		if p.adjective != "CHARACTERS" {
			p.pattern = g.pattern(g.patternLength())
			p.by = g.letters(p.pattern.size, "789")
		}
		phrases[i] = p
	}
	return phrases
}

func (g *generator) inspect() string {
	var subject *item
	if g.pool == nil && g.oneIn(10) {
		subject = g.zoned()
	} else {
		subject = g.subject()
	}
	statement, form := "INSPECT "+subject.name, g.IntN(6)
	if form == 0 {
		from := pick(g, "A", "AB", "B0,", " A", decimalDigits)
		return fmt.Sprintf("%s CONVERTING %s TO %s %s", statement, quoted(from), quoted(g.letters(len(from), "0123")), list(g.limits()))
	}
	if form <= 3 {
		phrases := g.phrases("CHARACTERS", "ALL", "ALL", "LEADING")
		for i := range phrases {
			phrases[i].counter = g.counter()
		}
		g.modelInspect(subject, phrases)
		statement += " TALLYING " + list(phrases)
	}
	if form >= 3 {
		phrases := g.phrases("CHARACTERS", "ALL", "ALL", "LEADING", "FIRST")
		g.modelInspect(subject, phrases)
		statement += " REPLACING " + list(phrases)
	}
	return statement
}

// region returns the part of a subject in which the phrase can match.
func (p phrase) region(subject string) (start, end int) {
	end = len(subject)
	for _, l := range p.limits {
		switch at := strings.Index(subject[start:end], l.delimiter.text); {
		case l.word == "AFTER" && at < 0:
			start = end
		case l.word == "AFTER":
			start += at + l.delimiter.size
		case at >= 0:
			end = start + at
		}
	}
	return start, end
}

// modelInspect follows ISO's comparison cycle: at each position, the first phrase that matches wins.
func (g *generator) modelInspect(subject *item, phrases []phrase) {
	if g.pool != nil {
		return
	}
	g.departs("inspect-cycle", len(phrases) > 1 && slices.ContainsFunc(phrases, func(p phrase) bool {
		return p.adjective == "LEADING" || len(p.by) > 1
	}))
	text := subject.text
	if subject.category == numeric {
		text = fmt.Sprintf("%0*d", subject.format.Digits, new(big.Int).Abs(shifted(subject.value, subject.format.Scale).Num()))
	}
	replaced, counts := []byte(text), make([]int64, len(phrases))
	run := slices.Repeat([]int{-1}, len(phrases)) // where a LEADING phrase must match next
	for at := 0; at < len(text); {
		step := 0
		for i, p := range phrases {
			start, end := p.region(text)
			if at < start || at >= end {
				continue
			}
			if run[i] < 0 {
				run[i] = at
			}
			if step > 0 || p.pattern != nil && !strings.HasPrefix(text[at:end], p.pattern.text) ||
				p.adjective == "LEADING" && run[i] != at || p.adjective == "FIRST" && counts[i] > 0 {
				continue
			}
			step = copy(replaced[at:], p.by)
			counts[i], run[i] = counts[i]+1, at+step
		}
		at += max(step, 1)
	}
	switch {
	case phrases[0].counter != nil:
		for i, p := range phrases {
			g.store(p.counter, big.NewInt(p.counter.value.Num().Int64()+counts[i]))
		}
	case subject.category == numeric:
		g.expect(subject, zonedBytes(replaced, subject.format.Sign, subject.value.Sign() < 0))
	default:
		g.expect(subject, replaced)
	}
}
