package machine

import (
	"io"

	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/lcov"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// counters say how often each part of a routine was reached.
type counters struct{ entries, paragraphs, statements []uint64 }

func newCounters(r *routine) counters {
	return counters{make([]uint64, len(r.Entries)), make([]uint64, len(r.Paragraphs)), make([]uint64, len(r.Statements))}
}

// count emits the addition of one to a counter.
func (t *translator) count(counter *uint64) {
	t.emit(ir.Instr{Op: ir.AddKTo64, M: ir.Mem{Base: t.register(constant(int64(mem.To(counter))))}, K: 1})
}

func (m *Machine) writeCoverage(out io.Writer) error {
	var report lcov.Report
	for _, mod := range m.tools.modules {
		for i, counts := range mod.probes.counts {
			if r := mod.routines[i]; !r.Generated && len(r.Statements) > 0 {
				r.addCoverage(&report, counts)
			}
		}
	}
	return report.Write(out)
}

func (r *routine) addCoverage(report *lcov.Report, counts counters) {
	for i, e := range r.Entries {
		line := r.line(e.Start)
		report.AddFunction(line.Path, line.Number, r.entryTitle(i), counts.entries[i])
	}
	for i, p := range r.Paragraphs {
		if name, line := r.paragraphTitle(i), r.line(p.Start); name != "" {
			report.AddFunction(line.Path, line.Number, name+" in "+r.title(), counts.paragraphs[i])
		}
	}
	var previous Line
	ordinal := 0
	for i := range r.Statements {
		line := r.module.lineOf(&r.Statements[i])
		if ordinal++; line != previous {
			ordinal, previous = 0, line
		}
		report.AddStatement(line.Path, line.Number, ordinal, counts.statements[i])
	}
}
