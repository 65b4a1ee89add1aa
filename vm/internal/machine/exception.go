package machine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/exception"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/ir"
)

// fault is an exception condition on its way to being handled.
type fault struct {
	condition, detail string

	file   *file // for an I-O condition
	status string

	// For a failed bounds check: the item, and the Place that it lies in, if any.
	item  string
	place int32
}

// throw raises a fatal condition at the current instruction. It does not return.
func throw(condition, format string, args ...any) {
	panic(&fault{condition: condition, detail: fmt.Sprintf(format, args...)})
}

// objectCondition is what EXCEPTION-STATUS gives for an exception object.
const objectCondition = "EXCEPTION-OBJECT"

// lastException is the last exception status.
type lastException struct {
	fault   fault
	routine *routine
	pc      int
	object  gc.Ref // EXCEPTION-OBJECT
}

// exceptions is the state of exception handling.
type exceptions struct {
	lastException
	// causes says why each running declarative runs; a Range holds the index.
	causes     []cause
	causeIndex map[cause]uint32
	globalLink *link
}

type cause struct {
	handler *bytecode.Handler
	fatal   string // the condition, if the run may not go on when the declarative ends
}

func (e *exceptions) intern(c cause) uint32 {
	index, ok := e.causeIndex[c]
	if !ok {
		if e.causeIndex == nil {
			e.causeIndex = map[cause]uint32{}
		}
		index = uint32(len(e.causes))
		e.causes, e.causeIndex[c] = append(e.causes, c), index
	}
	return index
}

// note makes f the last exception.
func (m *Machine) note(f *fault) {
	m.exceptions.lastException = lastException{fault: *f}
	if m.fp != 0 {
		m.exceptions.routine, m.exceptions.pc = m.routineOf(m.fp), int(m.ip.PC)
	}
}

func (f *fault) String() string {
	if f.detail == "" {
		return f.condition
	}
	return f.condition + ": " + f.detail
}

// raise handles a condition that the current instruction has met, and leaves
// the machine where the run goes on.
func (m *Machine) raise(f *fault) {
	if m.fp == 0 {
		m.abort("%s", f)
	}
	m.note(f)
	m.dispatch(f, exception.Fatal(f.condition))
}

// dispatch is raise once the last exception status is set.
func (m *Machine) dispatch(f *fault, fatal bool) {
	why := cause{}
	if fatal {
		why.fatal = f.condition
	}
	switch {
	case m.runDeclarative(why, f.handlerRank):
	case !fatal:
		m.ip = m.ip.Next()
	case m.propagates():
		m.popFrame()
		m.dispatch(f, fatal)
	default:
		m.abort("%s", f)
	}
}

// propagates reports whether what the current routine does not handle passes to its caller.
func (m *Machine) propagates() bool {
	return m.routineOf(m.fp).Propagate && m.linkOf(m.fp).returned == nil
}

// handlerRank says how closely a USE AFTER EXCEPTION CONDITION fits, or 0 if it does not.
func (f *fault) handlerRank(r *routine, h *bytecode.Handler) int {
	if h.Trigger != bytecode.OnCondition || !exception.Covers(h.Name, f.condition) {
		return 0
	}
	rank := 2
	switch h.Name {
	case exception.All:
		rank = 1
	case f.condition:
		rank = 3
	}
	switch {
	case h.File == bytecode.None:
		return rank
	case f.file != nil && f.file.is(r.module.files[h.File]):
		return rank + 3
	}
	return 0
}

// runDeclarative starts the declarative that ranks highest, and reports whether
// there is one. The current routine's go before the GLOBAL ones around it.
func (m *Machine) runDeclarative(why cause, rank func(*routine, *bytecode.Handler) int) bool {
	current := m.routineOf(m.fp)
	for r := current; r != nil; r = r.parent {
		best := 0
		for i := range r.Handlers {
			if h := &r.Handlers[i]; r == current || h.Global {
				if n := rank(r, h); n > best {
					best, why.handler = n, h
				}
			}
		}
		if best > 0 && (r == current || m.enterGlobal(r)) {
			m.startDeclarative(why)
			return true
		}
	}
	return false
}

func (m *Machine) startDeclarative(why cause) {
	for _, r := range m.ranges(m.fp) {
		if r.End&(ir.Declarative|ir.Abandoned) == ir.Declarative && endOf(r) == why.handler.End {
			m.abort("EC-FLOW-USE: a declarative met the exception that it is handling (%s)", &m.exceptions.fault)
		}
	}
	m.prepareToPerform()
	header := ir.HeaderAt(m.fp)
	if header.Top+ir.RangeSize > m.state.StackLimit+stackMargin/2 && !m.stack.grow(header.Top) {
		m.abort("%s", &m.exceptions.fault)
	}
	*ir.RangeAt(header.Top) = ir.Range{End: uint32(why.handler.End) + 1 | ir.Declarative, Cause: m.exceptions.intern(why), Source: m.ip.Addr()}
	header.Top += ir.RangeSize
	header.Flags |= ir.Irregular
	m.ip = m.codeOf(m.fp).at(why.handler.Start)
}

// enterGlobal pushes a copy of a containing program's frame, to run one of its
// declaratives in. It reports false if that program is not active.
func (m *Machine) enterGlobal(r *routine) bool {
	for outer := range m.frames() {
		if m.routineOf(outer) != r {
			continue
		}
		size, fp := m.codeOf(outer).size, ir.HeaderAt(m.fp).Top
		if end := fp.Plus(size); end > m.state.StackLimit && !m.stack.grow(end) {
			m.abort("%s", &m.exceptions.fault)
		}
		copy(fp.Bytes(int(size)), outer.Bytes(int(size)))
		ir.HeaderAt(m.fp).Resume = m.ip.Addr()
		header := ir.HeaderAt(fp)
		header.Frame, header.Caller, header.Top, header.Link, header.Flags = fp, m.fp, fp.Plus(size), m.exceptions.globalLink.id, 0
		m.fp = fp
		return true
	}
	return false
}

// declarativeEnded goes on after a declarative has run to its end.
func (m *Machine) declarativeEnded(r ir.Range, outermost bool) {
	if outermost && m.linkOf(m.fp).global {
		m.popFrame()
	} else {
		m.ip = ir.InstrAt(r.Source)
	}
	if fatal := m.exceptions.causes[r.Cause].fatal; fatal != "" {
		last := m.exceptions.fault
		if last.condition != fatal {
			last = fault{condition: fatal}
		}
		m.abort("%s (the condition is fatal, and its declarative did not RESUME)", &last)
	}
	m.ip = m.ip.Next()
}

// globalDeclarativeEnded goes on after a global declarative has left by EXIT PROGRAM or GOBACK.
func (m *Machine) globalDeclarativeEnded() { m.resumeAt(bytecode.None) }

// resume is RESUME, at a pc or, given None, at the next statement.
func (m *Machine) resume(pc int) {
	for i, r := range slices.Backward(m.ranges(m.fp)) {
		if r.End&ir.Declarative == 0 {
			continue
		}
		m.keepRanges(i)
		if i == 0 && m.linkOf(m.fp).global {
			m.popFrame()
			pc = bytecode.None
		} else {
			m.ip = ir.InstrAt(r.Source)
		}
		m.resumeAt(pc)
		return
	}
	if pc == bytecode.None {
		// The declarative was PERFORMed, so no statement is waiting.
		m.ip = m.ip.Next()
		return
	}
	m.resumeAt(pc)
}

// resumeAt abandons the statement of the current instruction.
func (m *Machine) resumeAt(pc int) {
	c := m.codeOf(m.fp)
	r := c.routine
	clear(m.fp.Plus(r.slots).Refs(r.slotCount)[r.slotCount-r.temporarySlots:])
	if pc != bytecode.None {
		m.leaveRanges(pc)
	} else if s := r.statementAt(int(m.ip.PC)); s != nil {
		pc = s.End
	} else {
		m.abort("%s", &m.exceptions.fault)
	}
	m.ip = c.at(pc)
}

// raiseObject is RAISE with an object.
func (m *Machine) raiseObject(object gc.Ref) {
	m.noteObject(object)
	if !m.runObjectDeclarative() {
		m.ip = m.ip.Next()
	}
}

func (m *Machine) noteObject(object gc.Ref) {
	if object == 0 {
		throw("EC-OO-NULL", "a NULL reference is raised")
	}
	m.note(&fault{condition: objectCondition})
	m.exceptions.object = object
}

// runObjectDeclarative starts the first declarative that takes EXCEPTION-OBJECT,
// preferring one that names a class to one that names an interface.
func (m *Machine) runObjectDeclarative() bool {
	k := m.kindOf(m.exceptions.object)
	return m.runDeclarative(cause{}, func(_ *routine, h *bytecode.Handler) int {
		if h.Trigger != bytecode.OnObject {
			return 0
		}
		if h.Name == "" {
			return 1
		}
		if named := m.classes[strings.ToUpper(h.Name)]; named != nil && k.is(named) {
			return 3 - int(truth(named.Interface))
		}
		return 0
	})
}

// returnRaising is GOBACK or EXIT with RAISING a condition, or else LAST EXCEPTION.
func (m *Machine) returnRaising(returnCode int64, condition string) {
	f := &fault{condition: condition}
	if condition == "" {
		if m.exceptions.object != 0 {
			m.returnRaisingObject(returnCode, m.exceptions.object)
			return
		}
		*f = m.exceptions.fault
	} else {
		f.detail = "raised by " + m.routineOf(m.fp).title()
		m.note(f)
	}
	if !m.returnToRaise(returnCode) || f.condition == "" {
		return
	}
	if call := m.ip.Previous(); m.routineOf(m.fp).checksAt(int(call.PC)).Enabled(f.condition) || exception.AlwaysChecked(f.condition) {
		m.ip = call
		m.dispatch(f, exception.Fatal(f.condition))
	}
}

// returnToRaise returns, and reports whether there is a calling statement to raise something in.
func (m *Machine) returnToRaise(returnCode int64) bool {
	called := m.linkOf(m.fp).returned == nil
	m.leave(returnCode)
	return called
}

func (m *Machine) returnRaisingObject(returnCode int64, object gc.Ref) {
	m.noteObject(object)
	if m.returnToRaise(returnCode) {
		m.ip = m.ip.Previous()
		m.objectArrived()
	}
}

// objectArrived handles an exception object that the current instruction's callee raised.
func (m *Machine) objectArrived() {
	for !m.runObjectDeclarative() {
		if !m.propagates() {
			m.raise(&fault{condition: "EC-OO-EXCEPTION", detail: m.describe(m.exceptions.object) + " was raised, and no declarative takes it"})
			return
		}
		m.popFrame()
	}
}
