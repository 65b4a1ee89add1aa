package main

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/cobvm/cobvm/bench/internal/generate"
)

type counts struct{ cases, modelled, differing int }

// A tally judges cases and counts them.
type tally struct {
	out          io.Writer
	shown        int
	kinds, rules map[string]*counts
	faults       map[string]int // by kind
	repeated     int            // cases on which GnuCOBOL agrees only in a program of their own
	compared     int
}

func newTally(out io.Writer, shown int) *tally {
	return &tally{out: out, shown: shown, kinds: map[string]*counts{}, rules: map[string]*counts{}, faults: map[string]int{}}
}

// add judges a case. A rule excuses a difference from GnuCOBOL, but never one from the model.
func (t *tally) add(c generate.Case, ours, theirs result) {
	table, name := t.rules, c.Departure
	if name == "" {
		table, name = t.kinds, c.Kind
		t.compared++
	}
	if table[name] == nil {
		table[name] = new(counts)
	}
	table[name].cases++
	if c.Want != nil {
		table[name].modelled++
	}
	differs := !ours.same(theirs)
	if differs {
		table[name].differing++
	}
	switch {
	case ours.failure != "":
		t.report(c, "cobvm fails", ours, theirs)
	case !c.Meets(ours.record):
		t.report(c, "cobvm differs from the model", ours, theirs)
	case differs && c.Departure == "":
		t.report(c, "cobvm differs from GnuCOBOL", ours, theirs)
	}
}

func (t *tally) report(c generate.Case, verdict string, ours, theirs result) {
	if t.faults[c.Kind]++; t.faults[c.Kind] > t.shown {
		return
	}
	fmt.Fprintf(t.out, "*> %s, case %d: %s\n%s", c.Kind, c.Number, verdict, generate.Program(c))
	fmt.Fprintf(t.out, "*> cobvm    %s\n*> GnuCOBOL %s\n", ours, theirs)
	for _, span := range c.Want {
		if !bytes.HasPrefix(ours.record[min(span.Offset, len(ours.record)):], span.Bytes) {
			fmt.Fprintf(t.out, "*> model    %s at offset %d\n", result{record: span.Bytes}, span.Offset)
		}
	}
	fmt.Fprintln(t.out)
}

// String shows each byte as two hexadecimal digits, unless all are printable.
func (r result) String() string {
	switch {
	case r.failure != "":
		return r.failure
	case slices.ContainsFunc(r.record, func(c byte) bool { return c < ' ' || c > '~' }):
		return fmt.Sprintf(`X"%X"`, r.record)
	}
	return fmt.Sprintf("%q", r.record)
}

// summarize prints the counts, and reports whether there was no fault.
func (t *tally) summarize() bool {
	print := func(heading string, table map[string]*counts) {
		fmt.Fprintf(t.out, "%-24s %10s %10s %10s\n", heading, "statements", "modelled", "differ")
		for _, name := range slices.Sorted(maps.Keys(table)) {
			c := table[name]
			fmt.Fprintf(t.out, "%-24s %10d %10d %10d\n", name, c.cases, c.modelled, c.differing)
		}
		fmt.Fprintln(t.out)
	}
	print("Compared", t.kinds)
	print("Under a rule", t.rules)
	faults := 0
	for _, n := range t.faults {
		faults += n
	}
	fmt.Fprintf(t.out, "%d statements compared (%d agree only when GnuCOBOL runs them alone), %d disagreements\n", t.compared, t.repeated, faults)
	return faults == 0
}
