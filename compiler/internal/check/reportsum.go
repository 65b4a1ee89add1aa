package check

import (
	"slices"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/compiler/internal/declare"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// occurrence refers to the element of a sum's table at a cell's Index.
func (w *reportWriter) occurrence(item *tree.Item, index []int) *tree.Ref {
	ref := w.refTo(item)
	for _, i := range index {
		ref.Subscripts = append(ref.Subscripts, tree.Int(i+1))
	}
	return ref
}

func (w *reportWriter) compute(to *tree.Ref, op tree.Operator, value tree.Expr, rounding decimal.Rounding) *tree.Arithmetic {
	return &tree.Arithmetic{Steps: []tree.Step{{Value: value, Receivers: []tree.Receiver{{Ref: to, Op: op, Rounding: rounding}}}}}
}

func (w *reportWriter) markOverflowed(e *declare.ReportEntry, index []int) tree.Op {
	return &tree.Move{From: tree.Int(1), To: w.occurrence(e.Sum.Overflowed, index)}
}

func (w *reportWriter) addTo(e *declare.ReportEntry, index []int, value tree.Expr) {
	add := w.compute(w.occurrence(e.Sum.Counter, index), tree.Add, value, w.rounding(e.Rounded))
	add.SizeError.On = append([]tree.Op{w.markOverflowed(e, index)}, w.raising("EC-REPORT-SUM-SIZE", "a sum does not fit its PICTURE")...)
	w.emit(add)
}

func (w *reportWriter) resetSum(cell *declare.Cell) {
	for _, item := range []*tree.Item{cell.Entry.Sum.Counter, cell.Entry.Sum.Overflowed} {
		w.emit(&tree.Move{From: tree.Int(0), To: w.occurrence(item, cell.Index)})
	}
}

// resetSums clears the counters of the chosen entries, present or not.
func (w *reportWriter) resetSums(chosen func(*declare.ReportEntry) bool) {
	for _, group := range w.report.Groups {
		w.groupWriter(group).each(func(cell *declare.Cell) bool { return cell.Entry.Sum != nil && chosen(cell.Entry) }, w.resetSum)
	}
}

func (g *groupWriter) resetOwnSums() {
	g.each(func(cell *declare.Cell) bool { return cell.Entry.Sum != nil && cell.Entry.Sum.Reset < 0 }, g.resetSum)
}

// subtotal adds the operands from outside the report section, for a GENERATE of a detail or of none.
func (w *reportWriter) subtotal(detail *declare.ReportGroup) {
	for _, report := range w.report.Siblings() {
		times := func(s declare.Subtotal) int {
			if len(s.Upon) == 0 && report == w.report {
				return 1
			}
			return len(slices.DeleteFunc(slices.Clone(s.Upon), func(upon *declare.ReportGroup) bool { return upon != detail }))
		}
		for _, group := range report.Groups {
			w.groupWriter(group).each(func(cell *declare.Cell) bool { return cell.Entry.Sum != nil }, func(cell *declare.Cell) {
				for _, s := range cell.Entry.Sum.Subtotals {
					for range times(s) {
						w.inEntry(cell.Entry, func() { w.addTo(cell.Entry, cell.Index, w.number(s.Addend).expr) })
					}
				}
			})
		}
	}
}

// addUp adds the group's entries to the counters that name them: its own first, then those of other groups.
func (g *groupWriter) addUp() {
	var own, others []*declare.ReportEntry
	for _, report := range g.report.Siblings() {
		for _, e := range report.Sums {
			if e.Owner == g.group {
				own = append(own, e)
			} else {
				others = append(others, e)
			}
		}
	}
	if len(own) > 0 {
		g.decidePresence()
	}
	for _, e := range append(own, others...) {
		for _, from := range e.Sum.Entries {
			if from.Owner == g.group {
				g.decidePresence()
				g.each(func(cell *declare.Cell) bool { return cell.Entry == from }, func(cell *declare.Cell) { g.addCell(e, cell) })
			}
		}
	}
}

func (g *groupWriter) addCell(e *declare.ReportEntry, cell *declare.Cell) {
	from := cell.Entry
	for _, index := range e.Receivers(cell) {
		g.inEntry(from, func() {
			switch {
			case from.Sum != nil:
				// A total of a total that overflowed would be wrong too.
				g.emit(when(isSet(g.occurrence(from.Sum.Overflowed, cell.Index)), g.markOverflowed(e, index)))
				g.addTo(e, index, g.occurrence(from.Sum.Counter, cell.Index))
			case cell.Operand != nil:
				g.addTo(e, index, g.number(cell.Operand).expr)
			default:
				g.addTo(e, index, g.asNumber(operandFor(g.refTo(cell.Item), from.Name.Spelling)).expr)
			}
		})
	}
}
