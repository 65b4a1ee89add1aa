package machine

import (
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// maxTerminationRounds stops finalizers that keep making new objects to finalize.
const maxTerminationRounds = 10_000

// finalization is the state of the round in progress. Each finalizer is a frame
// above the interrupted statement, whose link leads to nextFinalizer.
type finalization struct {
	link    *link
	object  gc.Ref    // whose finalizers are running
	waiting []*method // those of them that have yet to start
	saved   lastException

	terminating bool
	rounds      int // since termination began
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
	m.finalizing.saved = m.exceptions.lastException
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
	f.waiting = f.waiting[1:]
	if m.exceptions.fault.condition != "" {
		m.exceptions.lastException = lastException{}
	}
	// Nothing of the interrupted statement's may handle a failure to start.
	if failed := m.tryToEnter(next); failed != nil {
		m.abort("%s", failed)
	}
}

func (m *Machine) tryToEnter(finalizer *method) *fault {
	f := &m.finalizing
	return catch(func() { m.enter(finalizer.entry, f.link, f.object, mem.Addr(f.object).Plus(finalizer.segment)) })
}

// endRound closes the files of unreachable objects, and reports whether another round has begun.
func (m *Machine) endRound() bool {
	f := &m.finalizing
	m.exceptions.lastException, f.saved = f.saved, lastException{}
	for _, resource := range m.heap.EndRound() {
		m.closeOrphan(resource.Token)
	}
	if !f.terminating || !m.heap.Pending() {
		return false
	}
	if f.rounds++; f.rounds >= maxTerminationRounds {
		m.abort("finalization did not end after %d rounds: finalizers keep creating objects of class %s", f.rounds, m.kindOf(m.heap.FirstQueued()).title())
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
