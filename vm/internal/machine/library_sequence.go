package machine

import (
	"bytes"
	"slices"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/library"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// This file runs sequencing methods. Each is a frame above the invoking
// statement, and its link leads back to the library's method.

type sequencer struct {
	link    *link
	waiting []waitingCall // the newest last
	value   []byte        // the latest sequence value

	// The method that was found last, and what for.
	found     *method
	foundKind *kind
	foundName []byte
}

// sequenceStep is the rest of a method, given a packed sequence value.
type sequenceStep func(m *Machine, c *libraryCall, value []byte) error

// waitingCall is a call whose sequencing method is running.
type waitingCall struct {
	libraryCall
	frame  mem.Addr
	callee *entry
	then   sequenceStep
}

// askSequence gets a member's sequence value. Unless that is known at once, or
// there is an error, a frame has been pushed and then will get the value.
func (m *Machine) askSequence(c *libraryCall, member gc.Ref, name []byte, then sequenceStep) (value []byte, known bool, err error) {
	s, k := &m.library.sequencer, m.kindOf(member)
	if k != s.foundKind || !bytes.Equal(name, s.foundName) {
		found, err := k.sequencingMethod(strings.TrimSpace(unpackString(name)))
		if err != nil {
			return nil, false, err
		}
		s.found, s.foundKind, s.foundName = found, k, append(s.foundName[:0], name...)
	}
	if s.found.entry == nil {
		s.value = append(s.value[:0], m.builtInText(s.found, member)...)
		return s.value, true, nil
	}
	if s.link == nil {
		s.link = m.newLink(&link{returned: m.sequenceReturned})
	}
	s.found.entry.routine.prepare()
	m.enter(s.found.entry, s.link, member, mem.Addr(member).Plus(s.found.segment))
	s.dropFrom(m.fp)
	s.waiting = append(s.waiting, waitingCall{*c, m.fp, s.found.entry, then})
	return nil, false, nil
}

// sequencingMethod finds the method, or else the property, of that name.
func (k *kind) sequencingMethod(name string) (*method, error) {
	if name == "" {
		return nil, errNeedsSequencing
	}
	candidates := k.byName[strings.ToUpper(name)]
	if len(candidates) == 0 {
		return nil, failuref(sequencingCode, "%s has no sequencing method %q", k.title(), name)
	}
	for _, accessor := range [...]bytecode.Accessor{bytecode.NotAccessor, bytecode.Getter} {
		for _, candidate := range candidates {
			if candidate.Accessor == accessor && candidate.canSequence() {
				return candidate, nil
			}
		}
	}
	return nil, failuref(sequencingCode, "sequencing method %q of %s must have no parameters, and return national or alphanumeric text of a fixed length", name, k.title())
}

func (f *method) canSequence() bool {
	signature := &f.Signature
	if f.entry != nil {
		signature = &f.entry.Signature
	}
	switch result := signature.Result; {
	case len(signature.Params) > 0 || result == nil:
		return false
	case f.entry == nil:
		return f.owner.module == nil && result.Category == bytecode.National && f.owner.Name != library.KeyedCollection
	default:
		return !result.AnyLength && (result.Category <= bytecode.AlphanumericEdited || isNational(result))
	}
}

// builtInText returns the packed result of a built-in method that can sequence.
func (m *Machine) builtInText(f *method, receiver gc.Ref) []byte {
	if f.Selector == library.ClassName {
		return packString(m.kindOf(receiver).class.sourceName())
	}
	return textIn(m.builtInSlot(receiver, library.ExceptionInformation, propertySlot(f.Name)))
}

// sequenceReturned goes on with the call that waited for the frame just popped.
func (m *Machine) sequenceReturned() {
	s, frame := &m.library.sequencer, ir.HeaderAt(m.fp).Top
	s.dropFrom(frame + 1)
	w := &s.waiting[len(s.waiting)-1]
	c, then, result := &m.library.call, w.then, w.callee.Signature.Result
	*c = w.libraryCall
	defer m.endLibraryCall()
	s.value = appendPacked(s.value[:0], frame.Plus(w.callee.routine.module.records[w.callee.Result].offset).Bytes(result.Size), result)
	s.dropFrom(frame)
	if err := then(m, c, s.value); err != nil {
		m.raiseFailure(c, err)
	}
}

// inSequencingMethod reports whether the current frame was pushed by askSequence.
func (m *Machine) inSequencingMethod() bool { return m.linkOf(m.fp) == m.library.link }

// leaveSequencingMethod gives up the call that waits for the current frame, so
// that the last exception can be raised in its statement.
func (m *Machine) leaveSequencingMethod() {
	m.popFrame()
	m.exceptions.fault.abandons = true
}

// sequencingMethodRaises is GOBACK RAISING in a sequencing method. If the
// invoking statement ignores the condition, the last exception is as before.
func (m *Machine) sequencingMethodRaises(before lastException) {
	m.holdToRaisingPhrase()
	m.leaveSequencingMethod()
	if m.callerChecks(m.ip) {
		m.dispatchLast()
		return
	}
	m.exceptions.lastException = before
	m.sequenceReturned()
}

// dropFrom forgets the calls whose frames lay at or above an address.
func (s *sequencer) dropFrom(frame mem.Addr) {
	for last := len(s.waiting) - 1; last >= 0 && s.waiting[last].frame >= frame; last-- {
		s.waiting[last].survey = nil
		s.waiting = s.waiting[:last]
	}
}

// dropAbandonedCalls forgets the calls whose frames were unwound, so that they keep nothing alive.
func (m *Machine) dropAbandonedCalls() {
	s, fp := &m.library.sequencer, m.fp
	for i := len(s.waiting) - 1; i >= 0; i-- {
		for fp > s.waiting[i].frame {
			fp = ir.HeaderAt(fp).Caller
		}
		if fp != s.waiting[i].frame || m.linkOf(fp) != s.link {
			s.waiting = slices.Delete(s.waiting, i, i+1)
		}
	}
}
