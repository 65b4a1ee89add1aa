package machine

import (
	"fmt"
	"sync/atomic"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// maxTerminationRounds stops finalizers that keep making new objects to finalize.
const maxTerminationRounds = 10_000

// finalization is the state of the round in progress. Each finalizer is a frame
// above the interrupted statement, whose link leads to nextFinalizer.
type finalization struct {
	link     *link
	object   gc.Ref    // whose finalizers are running
	waiting  []*method // those of them that have yet to start
	entering bool      // the first of those is being started
	saved    lastException
	// returnCodes are those of the RECURSIVE programs, which a finalizer can call while they are interrupted.
	returnCodes []keptWord

	terminating bool
	rounds      int // since termination began
}

// keptWord is a register that a round puts back as it found it.
type keptWord struct {
	at    mem.Addr
	value uint32
}

// keepReturnCode has rounds restore a static record, if it is a RECURSIVE program's RETURN-CODE.
func (f *finalization) keepReturnCode(mod *module, r *record) {
	if r.Storage == bytecode.Static && r.Name == "RETURN-CODE" && r.Size == 4 && mod.Routines[r.Owner].Recursive {
		f.returnCodes = append(f.returnCodes, keptWord{at: mod.static.Plus(r.offset)})
	}
}

// invokeFinalizers is BASE's InvokeFinalizers.
func (m *Machine) invokeFinalizers() {
	if !m.heap.InRound() {
		m.heap.Collect()
	}
	m.beginRound()
}

// reserveFile closes the files of dead objects before descriptors run out.
func (m *Machine) reserveFile() {
	if m.heap.ResourcePressure() {
		m.invokeFinalizers()
		return
	}
	m.ip = m.ip.Next()
}

// beginRound runs a round if one is due, and then goes on after the current instruction.
func (m *Machine) beginRound() {
	m.state.Pending = false
	if !m.heap.BeginRound() {
		m.roundsEnded()
		return
	}
	f := &m.finalizing
	f.saved = m.exceptions.lastException
	for i, code := range f.returnCodes {
		f.returnCodes[i].value = *code.at.U32()
	}
	m.nextFinalizer()
}

// nextFinalizer enters the round's next finalizer, or ends the round.
func (m *Machine) nextFinalizer() {
	f := &m.finalizing
	for len(f.waiting) == 0 {
		if f.object = m.heap.NextFinalizable(); f.object != 0 {
			f.waiting = m.kindOf(f.object).finalizers
		} else if !m.endRound() {
			m.roundsEnded()
			return
		}
	}
	next := f.waiting[0]
	if m.exceptions.fault.condition != "" {
		m.exceptions.lastException = lastException{}
	}
	f.entering = true
	m.enter(next.entry, f.link, f.object, mem.Addr(f.object).Plus(next.segment))
	f.entering, f.waiting = false, f.waiting[1:]
	// A round need not pass a jump, where signals are otherwise seen.
	if atomic.LoadUint32(&m.state.Attention) != 0 {
		m.attend()
	}
}

// abortAt ends the run for a cause that lies with a finalizer that is not running.
func (m *Machine) abortAt(finalizer *method, message string) {
	if m.fp != 0 {
		m.abort("%s", message)
	}
	m.stopWith(fmt.Errorf("%s: error: %s", finalizer.entry.routine.position(finalizer.entry.Start), message))
}

// endRound closes the files of unreachable objects, and reports whether another round has begun.
func (m *Machine) endRound() bool {
	f := &m.finalizing
	m.exceptions.lastException, f.saved = f.saved, lastException{}
	for _, code := range f.returnCodes {
		*code.at.U32() = code.value
	}
	for _, resource := range m.heap.EndRound() {
		m.closeOrphan(resource.Token)
	}
	if !f.terminating || !m.heap.Pending() {
		return false
	}
	if f.rounds++; f.rounds >= maxTerminationRounds {
		k := m.kindOf(m.heap.FirstQueued())
		m.abortAt(k.finalizers[0], fmt.Sprintf("finalization did not end after %d rounds: finalizers keep creating objects of class %s", f.rounds, k.title()))
	}
	return m.heap.BeginRound()
}

func (m *Machine) roundsEnded() {
	if m.fp == 0 {
		m.ip = &m.halt
	} else {
		m.ip = m.ip.Next()
	}
}

// stopRun is STOP RUN.
func (m *Machine) stopRun(status int64) {
	if m.heap.InRound() {
		m.abort("STOP RUN is not allowed during finalization")
	}
	for m.fp != 0 {
		m.abandonFrame()
	}
	m.terminate(status)
}

// terminate finalizes every object, once no frame is left.
func (m *Machine) terminate(status int64) {
	if m.startExitProcedure(status) {
		return
	}
	m.status, m.finalizing.terminating = int(status), true
	m.exceptions.lastException = lastException{}
	m.takeCensus()
	m.heap.DoomAll()
	m.beginRound()
}
