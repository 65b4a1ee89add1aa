package machine

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/vm/internal/inspect"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// Debugger is told how a run goes. The program stands still until a method
// returns, and until then the View may be used, by one goroutine at a time.
type Debugger interface {
	// Load gives the lines on which a new module has statements.
	Load(lines []Line)
	// Arrive comes before each statement, unless that only goes on along a line.
	Arrive(at Line, view View)
	// Fail comes before an abnormal end.
	Fail(report string, view View)
}

// View is a look into a program that stands still.
type View struct{ m *Machine }

// Frame is a call, a PERFORM or a declarative in progress.
type Frame struct {
	Name   string
	Line   Line
	Scopes func() []inspect.Scope
}

// Depth returns how many Frames there are, up to a limit unless that is 0.
func (v View) Depth(limit int) (depth int) {
	for range v.m.activations {
		if depth++; depth == limit {
			break
		}
	}
	return depth
}

// Stack returns the innermost Frames, up to a limit.
func (v View) Stack(limit int) (stack []Frame) {
	for _, a := range v.m.callStack(limit) {
		stack = append(stack, Frame{a.routine.where(a.pc), a.routine.line(a.pc), func() []inspect.Scope { return v.m.scopes(a.frame) }})
	}
	return stack
}

// Flush sends out what the program has displayed.
func (v View) Flush() {
	_ = v.m.console.Flush() // the buffer keeps the error for its own next use
}

func (mod *module) lines() (lines []Line) {
	for _, r := range mod.routines {
		for i := range r.Statements {
			if !r.Generated {
				lines = append(lines, mod.lineOf(&r.Statements[i]))
			}
		}
	}
	return lines
}

func (t *translator) offerToDebugger(s *bytecode.Statement) {
	m, r, line := t.m, t.routine, t.module.lineOf(s)
	t.run(func(fp mem.Addr) int64 {
		previous := m.tools.latest
		m.tools.latest = activation{r, s.Start, fp}
		if previous.routine != r || previous.frame != fp || previous.pc >= s.Start || r.line(previous.pc) != line {
			m.config.Tools.Debugger.Arrive(line, View{m})
			m.checkCancelled()
		}
		return 0
	})
}
