package machine

import (
	"encoding/binary"
	"errors"
	"slices"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// This file holds the calls that the machine itself makes to programs: to the
// main one, and to those that CBL_ERROR_PROC and CBL_EXIT_PROC install.

type hooks struct {
	onError, onExit []*entry // the last runs first
	ending          bool     // they have begun to run, so no more are installed
	arguments       [][]byte // kept from Go's collector
}

// enterWithText starts a program with text as its first argument, unless that is nil, and no others.
func (m *Machine) enterWithText(e *entry, text []byte, returned func()) {
	e.routine.prepare()
	l := &link{entry: e, returned: returned}
	if text != nil && len(e.Params) > 0 && e.Signature.Params[0].Passing == bytecode.ByReference {
		formal := e.routine.module.records[e.Params[0]]
		size := max(len(text), formal.Size)
		room := make([]byte, size+2*mem.Slack)
		m.hooks.arguments = append(m.hooks.arguments, room)
		bytecode.Fill{Offset: mem.Slack, Size: size, Pattern: " "}.Apply(room)
		copy(room[mem.Slack:], text)
		l.conversions = append(l.conversions, func(_, callee mem.Addr) {
			start := mem.Of(room) + mem.Slack
			*ir.PlaceAt(callee.Plus(formal.offset)) = ir.Place{Addr: start, Limit: start + mem.Addr(size), Size: int32(size)}
		})
	}
	m.enter(e, m.newLink(l), 0, 0)
}

// parm returns the command line as z/OS passes PARM, after a length of two
// bytes, if the main program's first parameter starts with such a length.
func (m *Machine) parm(main *entry) []byte {
	if len(main.Params) == 0 {
		return nil
	}
	items := main.routine.module.records[main.Params[0]].Items
	first := slices.IndexFunc(items, func(item bytecode.Item) bool { return item.Type.Category != bytecode.Group })
	if first < 1 || items[first].Offset != 0 || items[first].Type.Size != 2 {
		return nil
	}
	line := m.commandLine[:min(len(m.commandLine), 1<<15-1)]
	switch items[first].Type.Format.Encoding {
	case field.BigEndian:
		return append(binary.BigEndian.AppendUint16(nil, uint16(len(line))), line...)
	case field.LittleEndian:
		return append(binary.LittleEndian.AppendUint16(nil, uint16(len(line))), line...)
	}
	return nil
}

func isHookRoutine(name string) bool {
	return strings.EqualFold(name, "CBL_ERROR_PROC") || strings.EqualFold(name, "CBL_EXIT_PROC")
}

// installHook takes a flag, which is 1 to remove and otherwise installs, and a program pointer.
func (m *Machine) installHook(s *site, name string) {
	if len(s.args) < 2 || s.args[0].text == nil || s.args[1].text == nil || len(s.args[1].text.bytes(m.fp)) < 8 {
		throw("EC-PROGRAM-ARG-MISMATCH", "%s takes a flag and a program pointer", name)
	}
	list := &m.hooks.onExit
	if strings.EqualFold(name, "CBL_ERROR_PROC") {
		list = &m.hooks.onError
	}
	var returnCode int64
	if e := m.regions.program(int64(binary.LittleEndian.Uint64(s.args[1].text.bytes(m.fp)))); e == nil || m.hooks.ending {
		returnCode = -1
	} else {
		*list = slices.DeleteFunc(*list, func(installed *entry) bool { return installed == e })
		if !slices.Contains(s.args[0].text.bytes(m.fp), 1) {
			*list = append(*list, e)
		}
	}
	*m.fp.Int(s.status) = returnCode
	if s.result != nil {
		s.storeNumber(m.fp, returnCode)
	}
	m.ip = m.ip.Next()
}

// startExitProcedure reports whether the end of the run is in its hands: an
// exit procedure has started, or the run has failed and must finalize nothing.
func (m *Machine) startExitProcedure(status int64) bool {
	h := &m.hooks
	h.ending = true
	if n := len(h.onExit); n > 0 {
		next := h.onExit[n-1]
		h.onExit = h.onExit[:n-1]
		m.enterWithText(next, nil, func() { m.terminate(status) })
		return true
	}
	if m.failure != nil {
		m.ip = &m.halt
	}
	return m.failure != nil
}

// runAfterFailure gives the error procedures the first line of the report,
// until one returns 0, and then runs the exit procedures.
func (m *Machine) runAfterFailure() {
	h, failure := &m.hooks, m.failure
	if failure == nil || len(h.onError)+len(h.onExit) == 0 || h.ending || m.finalizing.object != 0 || m.context.Err() != nil {
		return
	}
	h.ending = true
	for m.fp != 0 {
		m.abandonFrame()
	}
	message, _, _ := strings.Cut(failure.Error(), "\n")
	var step func()
	step = func() {
		n := len(h.onError)
		if n == 0 || m.returnCode == 0 {
			m.terminate(1)
			return
		}
		next := h.onError[n-1]
		h.onError = h.onError[:n-1]
		m.enterWithText(next, []byte(message+"\x00"), step)
	}
	m.returnCode = 1
	m.guard(step)
	m.runToHalt()
	if m.failure != failure {
		m.failure = errors.Join(failure, m.failure)
	}
}
