package debugger

import (
	"strings"

	"github.com/cobvm/cobvm/vm/internal/machine"
)

// This file is the program's side of a session: it decides where to stop, and waits there.

type control struct {
	started, configured bool
	stopOnFatal         bool
	step                step
	stop                *stop // nil while the program runs
}

// step says where to stop, apart from breakpoints. The zero value is nowhere.
type step struct {
	reason string
	below  int // unless 0, the stack must have fewer frames than this
}

// Load holds the main module back until the client has set its breakpoints.
func (s *session) Load(lines []machine.Line) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.addLines(lines)
	if !s.started {
		s.started = true
		s.announce("initialized", body{})
	}
	for !s.configured && s.context.Err() == nil {
		s.changed.Wait()
	}
}

func (s *session) Arrive(at machine.Line, view machine.View) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if hit := s.hit(at, view); len(hit) > 0 {
		s.wait(&stop{view: view}, body{Reason: "breakpoint", HitBreakpointIDs: hit})
	} else if s.step.reason != "" && (s.step.below == 0 || view.Depth(s.step.below) < s.step.below) {
		s.wait(&stop{view: view}, body{Reason: s.step.reason})
	}
}

func (s *session) Fail(report string, view machine.View) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.stopOnFatal {
		message, _, _ := strings.Cut(report, "\n")
		if _, cause, placed := strings.Cut(message, "error: "); placed {
			message = cause
		}
		s.wait(&stop{view: view, failure: message}, body{Reason: "exception", Text: message})
	}
}

func (s *session) wait(at *stop, why body) {
	if s.context.Err() != nil {
		return
	}
	at.view.Flush()
	s.stop, s.step, why.ThreadID, why.AllThreadsStopped = at, step{}, threadID, true
	s.announce("stopped", why)
	for s.stop != nil && s.context.Err() == nil {
		s.changed.Wait()
	}
	s.stop = nil
}
