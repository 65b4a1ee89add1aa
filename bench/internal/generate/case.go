package generate

import (
	"bytes"
	"fmt"
	"strings"
)

// A Case is one statement with a record of its own, whose bytes it shows afterwards.
type Case struct {
	Number int
	Kind   string
	// Departure names the rule under which GnuCOBOL may give another result, or is "".
	Departure string
	// Want is what the record must hold, by a model that shares no arithmetic
	// with cobvm. Not every kind of case has one.
	Want []Span

	data, statement string
}

// A Span is some bytes of a case's record.
type Span struct {
	Offset int
	Bytes  []byte
}

// NewCase returns the case with that number in the series of a seed.
func NewCase(seed uint64, number int) Case {
	g := &generator{Rand: newRand(seed, uint64(number)), prefix: fmt.Sprintf("C%d-", number)}
	k := g.kind()
	statement := k.write(g)
	g.judgeOperands()
	data := fmt.Sprintf("01 C%d.\n", number)
	for _, it := range g.items {
		data += fmt.Sprintf("   05 %s %s.\n", it.name, it.description())
	}
	return Case{Number: number, Kind: k.name, Departure: g.departure, Want: g.want, data: data, statement: statement}
}

// Meets reports whether a record holds what the model wants.
func (c Case) Meets(record []byte) bool {
	for _, s := range c.Want {
		if s.Offset > len(record) || !bytes.HasPrefix(record[s.Offset:], s.Bytes) {
			return false
		}
	}
	return true
}

func (c Case) label() string { return fmt.Sprintf("case %d: ", c.Number) }

// Program returns a program, in free format, that runs the cases in turn.
func Program(cases ...Case) string {
	var out strings.Builder
	out.WriteString(header("CASES"))
	for _, c := range cases {
		out.WriteString(c.data)
	}
	out.WriteString("PROCEDURE DIVISION.\n")
	for _, c := range cases {
		out.WriteString(folded(fmt.Sprintf("%s.\nDISPLAY %q C%d.", c.statement, c.label(), c.Number)))
	}
	return out.String()
}

// Records splits the output of Program. It returns fewer records than cases if
// the run stopped early.
func Records(output []byte, cases []Case) (records [][]byte) {
	for i, c := range cases {
		rest, found := bytes.CutPrefix(output, []byte(c.label()))
		if !found {
			break
		}
		end := -1
		if i+1 < len(cases) {
			end = bytes.Index(rest, []byte("\n"+cases[i+1].label()))
		}
		if end < 0 {
			return append(records, bytes.TrimSuffix(rest, []byte("\n")))
		}
		records, output = append(records, rest[:end]), rest[end+1:]
	}
	return records
}
