package debugger

import (
	"fmt"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/cobvm/cobvm/vm/internal/inspect"
	"github.com/cobvm/cobvm/vm/internal/machine"
)

// breakpoints knows the sources, under any of their names.
type breakpoints struct {
	sources map[string]*source
	lastID  int
}

type source struct {
	statements  map[int]bool // the lines that have one, in the modules loaded so far
	breakpoints []*breakpoint
}

type breakpoint struct {
	id, wanted int
	line       int // the first from wanted on that has a statement, or 0
	condition  *inspect.Condition
	problem    error // with the condition
}

func (b *breakpoints) source(path string) *source {
	if found := b.sources[path]; found != nil {
		return found
	}
	canonical := filepath.Clean(path)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		canonical = resolved
	}
	if runtime.GOOS == "windows" {
		canonical = strings.ToLower(canonical)
	}
	if b.sources == nil {
		b.sources = map[string]*source{}
	}
	if b.sources[canonical] == nil {
		b.sources[canonical] = &source{statements: map[int]bool{}}
	}
	b.sources[path] = b.sources[canonical]
	return b.sources[path]
}

// place moves a breakpoint to a statement, and reports whether that changed it.
func (f *source) place(b *breakpoint) bool {
	before, lines := b.line, slices.Sorted(maps.Keys(f.statements))
	if i, _ := slices.BinarySearch(lines, b.wanted); i < len(lines) && b.problem == nil {
		b.line = lines[i]
	}
	return b.line != before
}

func (s *session) describe(b *breakpoint) breakpointState {
	switch {
	case b.problem != nil:
		return breakpointState{ID: b.id, Message: b.problem.Error()}
	case b.line == 0:
		return breakpointState{ID: b.id, Message: "no module loaded so far has a statement at or after this line"}
	}
	return breakpointState{ID: b.id, Verified: true, Line: new(b.line - 1 + s.firstLine)}
}

func (s *session) setBreakpoints(args *arguments) []breakpointState {
	f, described := s.source(args.Source.Path), []breakpointState{}
	f.breakpoints = nil
	for _, asked := range args.Breakpoints {
		s.lastID++
		b := &breakpoint{id: s.lastID, wanted: asked.Line + 1 - s.firstLine}
		if asked.Condition != "" {
			b.condition, b.problem = inspect.ParseCondition(asked.Condition)
		}
		f.place(b)
		f.breakpoints, described = append(f.breakpoints, b), append(described, s.describe(b))
	}
	return described
}

// addLines takes in a module, and tells the client of the breakpoints that it gives a place.
func (s *session) addLines(lines []machine.Line) {
	grown := map[*source]bool{}
	for _, line := range lines {
		f := s.source(line.Path)
		f.statements[line.Number], grown[f] = true, true
	}
	for f := range grown {
		for _, b := range f.breakpoints {
			if f.place(b) {
				s.announce("breakpoint", body{Reason: "changed", Breakpoint: new(s.describe(b))})
			}
		}
	}
}

// hit returns the breakpoints that stop the program at a line. One whose condition cannot be tested does.
func (s *session) hit(at machine.Line, view machine.View) (ids []int) {
	for _, b := range s.source(at.Path).breakpoints {
		if b.line != at.Number {
			continue
		}
		if b.condition != nil {
			holds, err := b.condition.Holds(view.Stack(1)[0].Scopes())
			if err != nil {
				s.print("console", fmt.Sprintf("The breakpoint's condition cannot be tested: %v\n", err))
			} else if !holds {
				continue
			}
		}
		ids = append(ids, b.id)
	}
	return ids
}
