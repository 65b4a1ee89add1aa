package machine

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sort"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// This file connects the tools to a run. They work through probes, which the
// translator emits only when a tool is on, and which both engines run.

// Tools says how a run is watched. Package vm documents the fields.
type Tools struct {
	Profile, Coverage io.Writer
	Trace, Dump       bool
	SourceDirs        []string

	Debugger Debugger
}

// toolState is what the tools keep during a run.
type toolState struct {
	modules  []*module
	profiler *profiler
	objects  map[uint32]int // the numbers of those that have been shown, by identity hash
	latest   activation     // the last statement that the debugger was told of
}

// moduleProbes is what the probes in one module's code work with.
type moduleProbes struct {
	paths   []string   // of each source
	counts  []counters // for each routine
	stretch int32      // the static word that holds the pc being profiled
}

func (t *Tools) probes() bool {
	return t.Profile != nil || t.Coverage != nil || t.Trace || t.Debugger != nil
}

// startTools returns a function that stops them.
func (m *Machine) startTools() (stop func()) {
	if m.config.Tools.Profile == nil {
		return func() {}
	}
	m.tools.profiler = newProfiler()
	return m.tools.profiler.stop
}

// watchModule readies the tools for a module that is being linked.
func (m *Machine) watchModule(mod *module, static *layout) {
	tools := &m.config.Tools
	if !tools.probes() {
		return
	}
	if p := m.tools.profiler; p != nil && p.wanted == nil {
		p.start(m.mapStorage(4))
	}
	m.tools.modules = append(m.tools.modules, mod)
	mod.probes.stretch = static.take(4)
	folders := append([]string{".", filepath.Dir(mod.path)}, tools.SourceDirs...)
	for _, source := range mod.Sources {
		mod.probes.paths = append(mod.probes.paths, findSource(filepath.FromSlash(source.Name), folders))
	}
	if tools.Coverage != nil {
		for _, r := range mod.routines {
			mod.probes.counts = append(mod.probes.counts, newCounters(r))
		}
	}
	if tools.Debugger != nil {
		tools.Debugger.Load(mod.lines())
	}
}

// findSource returns the absolute path of a source, or its name if no folder has it.
func findSource(name string, folders []string) string {
	for _, tail := range [...]string{name, filepath.Base(name)} {
		for _, folder := range folders {
			path, err := filepath.Abs(filepath.Join(folder, tail))
			if info, missing := os.Stat(path); err == nil && missing == nil && info.Mode().IsRegular() {
				return path
			}
		}
	}
	return name
}

// reportTools writes the profile and the coverage.
func (m *Machine) reportTools() (err error) {
	if out := m.config.Tools.Profile; out != nil {
		if failed := m.tools.profiler.write(out, m.config.Path); failed != nil {
			err = fmt.Errorf("error: cannot write the profile: %w", failed)
		}
	}
	if out := m.config.Tools.Coverage; out != nil {
		if failed := m.writeCoverage(out); failed != nil {
			err = errors.Join(err, fmt.Errorf("error: cannot write the coverage: %w", failed))
		}
	}
	return err
}

// examineFailure lets the tools see the frames of a run that is ending abnormally.
func (m *Machine) examineFailure(err error) error {
	if m.fp == 0 {
		return err
	}
	if debugger := m.config.Tools.Debugger; debugger != nil && m.context.Err() == nil {
		debugger.Fail(err.Error(), View{m})
	}
	if m.config.Tools.Dump {
		return fmt.Errorf("%w\n%s", err, m.dump())
	}
	return err
}

// prober returns a function that emits the probes for the current pc, or nil if no tool needs any.
func (t *translator) prober(targets []bool) func() {
	tools, r := &t.m.config.Tools, t.routine
	if !tools.probes() || r.Generated {
		return nil
	}
	probes := map[int][]func(){}
	add := func(on bool, pc int, emit func()) {
		if on {
			probes[pc] = append(probes[pc], emit)
		}
	}
	covering := tools.Coverage != nil
	var counts counters
	if covering {
		counts = t.module.probes.counts[r.index]
	}
	for i := range r.Entries {
		e := &r.Entries[i]
		add(covering, e.Start, func() { t.count(&counts.entries[i]) })
		add(tools.Trace, e.Start, func() { t.trace(r.entryTitle(i), 1) })
	}
	for i, p := range r.Paragraphs {
		if name := r.paragraphTitle(i); name != "" {
			add(covering, p.Start, func() { t.count(&counts.paragraphs[i]) })
			add(tools.Trace, p.Start, func() { t.trace(name, 0) })
		}
	}
	for i, s := range r.Statements {
		add(covering, s.Start, func() { t.count(&counts.statements[i]) })
		add(tools.Debugger != nil, s.Start, func() { t.offerToDebugger(&r.Statements[i]) })
	}
	var profile func()
	if tools.Profile != nil {
		profile = t.profileProber(targets)
	}
	return func() {
		if len(t.stack) > 0 {
			return
		}
		if profile != nil {
			profile()
		}
		for _, emit := range probes[t.pc] {
			emit()
			t.endProbe()
		}
	}
}

// endProbe gives back a probe's registers.
func (t *translator) endProbe() {
	clear(t.known)
	t.nextRegister, t.midStatement = t.routine.registers, false
}

// traceDepth is where a trace's indentation stops growing.
const traceDepth = 40

// trace emits a line of the trace, indented by the depth of the call stack less outdent.
func (t *translator) trace(name string, outdent int) {
	m, r := t.m, t.routine
	if s := r.statementFrom(t.pc); s != nil {
		name += " (" + r.position(s.Start) + ")"
	}
	t.run(func(mem.Addr) int64 {
		// A frame takes two steps: one for its heading, and one for its paragraphs.
		depth, frame := 0, mem.Addr(0)
		for _, a := range m.callStack(traceDepth) {
			depth, frame = depth+1+int(truth(a.frame != frame)), a.frame
		}
		m.tracef("trace: %s%s", strings.Repeat("  ", min(depth, traceDepth)-1-outdent), name)
		return 0
	})
}

// statementFrom returns the first statement that starts at or after pc, or nil.
func (r *routine) statementFrom(pc int) *bytecode.Statement {
	if i := sort.Search(len(r.Statements), func(i int) bool { return r.Statements[i].Start >= pc }); i < len(r.Statements) {
		return &r.Statements[i]
	}
	return nil
}

// entryTitle names an entry, with its kind.
func (r *routine) entryTitle(i int) string {
	switch {
	case i > 0:
		return "entry " + r.Entries[i].Name + " in " + r.title()
	case r.Factory:
		return "factory method " + r.title()
	}
	return [...]string{"program ", "function ", "method ", "finalizer "}[r.Kind] + r.title()
}

// paragraphTitle names a paragraph or a section's header. It is empty for code that the compiler added.
func (r *routine) paragraphTitle(i int) string {
	p, next := r.Paragraphs[i], bytecode.Paragraph{}
	if i+1 < len(r.Paragraphs) {
		next = r.Paragraphs[i+1]
	}
	switch {
	case p.Name != "" && p.Section != "":
		return p.Name + " OF " + p.Section
	case p.Name != "":
		return p.Name
	// What runs as control falls into a procedure stands just before it, under the section's name.
	case p.Section == "" || next.Name == "" && next.Section == p.Section,
		i > 0 && r.Paragraphs[i-1].Section == p.Section && r.Paragraphs[i-1].Name != "",
		i > 0 && r.Paragraphs[i-1].Section == p.Section && r.paragraphTitle(i-1) != "":
		return ""
	}
	return p.Section + " SECTION"
}

// where names the code at a pc, as a call stack does.
func (r *routine) where(pc int) string {
	if procedure := r.procedure(pc); procedure != "" {
		return procedure + " in " + r.title()
	}
	return r.title()
}

// line returns the place in the source of a pc. Code outside any statement counts to the next.
func (r *routine) line(pc int) Line {
	s := r.statementAt(pc)
	if s == nil {
		s = r.statementFrom(pc)
	}
	if s == nil && len(r.Statements) > 0 {
		s = &r.Statements[len(r.Statements)-1]
	}
	if s == nil {
		return Line{}
	}
	return r.module.lineOf(s)
}

// Line is a line of a source, whose path is absolute if the file was found.
type Line struct {
	Path   string
	Number int
}

func (mod *module) lineOf(s *bytecode.Statement) Line {
	return Line{mod.probes.paths[s.Source], s.Line}
}
