package check

import (
	"slices"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/declare"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// pushed is the state that a >>PUSH saved for one directive.
type pushed struct {
	name  string
	state directives
}

// followSetting follows any directive but >>TURN.
func (all *compilation) followSetting(d *ast.Directive) {
	switch d.Kind {
	case ast.Propagate:
		all.propagate = d.On
	case ast.LeapSecond:
		all.leapSecond = d.On
	case ast.RefModZeroLength:
		all.emptyRefMod = d.On
	case ast.Flag02:
		all.flags = slices.DeleteFunc(slices.Clone(all.flags), func(option string) bool { return slices.Contains(d.Words, option) })
		if d.On {
			all.flags = append(all.flags, d.Words...)
		}
	case ast.Push:
		all.saved = append(slices.Clip(all.saved), pushed{d.Words[0], all.directives})
	case ast.Pop:
		all.pop(d.Words[0])
	}
}

func (all *compilation) pop(name string) {
	for i, p := range slices.Backward(all.saved) {
		if p.name != name {
			continue
		}
		switch all.saved = slices.Delete(slices.Clone(all.saved), i, i+1); name {
		case "TURN":
			all.checks = p.state.checks
		case "PROPAGATE":
			all.propagate = p.state.propagate
		case "LEAP-SECOND":
			all.leapSecond = p.state.leapSecond
		case "REF-MOD-ZERO-LENGTH":
			all.emptyRefMod = p.state.emptyRefMod
		case "FLAG-02":
			all.flags = p.state.flags
		}
		return
	}
}

// flag warns of something whose meaning changed after ISO 2002, if >>FLAG-02 asks for that.
func (all *compilation) flag(option string, at ast.Node, what string) {
	if slices.Contains(all.flags, option) {
		all.diags.Warnf(at.Position(), "%s may act differently than in COBOL 2002 (FLAG-02 %s)", what, option)
	}
}

// flagStatement applies >>FLAG-02 to a statement that has been checked.
func (c *checker) flagStatement(s ast.Stmt, calls bool) {
	if _, invokes := s.(*ast.Invoke); (calls || invokes) && c.programTurn != nil {
		c.flag("EC-PROGRAM-EXCEPTIONS", c.programTurn, "this >>TURN, where a function or a method is called,")
	}
	switch s := s.(type) {
	case *ast.Close:
		if slices.ContainsFunc(s.Files, func(f *ast.CloseFile) bool { return f.Reel || f.NoRewind }) {
			c.flag("I-O-STATUS-07", s, "CLOSE with UNIT or NO REWIND")
		}
	case *ast.Set:
		if c.checks.Enabled("EC-RANGE-INDEX") && slices.ContainsFunc(s.Targets, func(e ast.Expr) bool { return c.names(e, declare.IndexName) != nil }) {
			c.flag("RANGE-EXCEPTION-FOR-INDEX", s, "SET of an index under EC-RANGE-INDEX")
		}
	case *ast.Terminate:
		for _, report := range c.syntax.Data.Reports {
			if slices.ContainsFunc(s.Reports, func(name ast.Name) bool { return strings.EqualFold(name.Text, report.Name.Text) }) &&
				slices.ContainsFunc(report.Entries, func(e *ast.ReportEntry) bool { return len(e.Varying) > 0 }) {
				c.flag("TERMINATE-WITH-VARYING", s, "TERMINATE of a report with a VARYING clause")
			}
		}
	case *ast.Move:
		from := c.names(s.From, declare.DataName)
		if from == nil || from.Broken || !slices.ContainsFunc(s.To, func(e ast.Expr) bool { return c.names(e, declare.DataName) == from }) {
			return
		}
		if item := from.Item; item.Category == bytecode.AlphanumericEdited ||
			slices.ContainsFunc(item.Counters(), func(counter *tree.Item) bool { return within(counter, item) }) {
			c.flag("MOVE-TO-SAME-NAME", s, "MOVE of "+item.Name+" to itself")
		}
	}
}
