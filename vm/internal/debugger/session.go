// Package debugger serves the Debug Adapter Protocol for one run.
//
// One goroutine answers requests and another runs the program, which has one
// thread. They share a session under its lock. A stopped program waits in a
// method of machine.Debugger, and only then do requests look at its data.
package debugger

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/cobvm/cobvm/vm/internal/machine"
)

// Launcher readies the program that a launch request's arguments describe.
type Launcher func(arguments json.RawMessage) (Program, error)

// Program runs to its end. The debugger is nil for a run without debugging.
type Program func(ctx context.Context, debugger machine.Debugger, stdout, stderr io.Writer) (status int, err error)

const (
	threadID    = 1
	fatalFilter = "fatal"
)

type session struct {
	client
	launcher  Launcher
	context   context.Context
	cancel    context.CancelCauseFunc
	ended     chan struct{} // nil until the program is launched
	firstLine int           // what the client calls line 1

	lock    sync.Mutex
	changed *sync.Cond // the program may be able to go on
	control
	breakpoints
}

var errEnded = errors.New("the debugger ended the run")

// Serve answers requests until the client disconnects, and then ends the program.
func Serve(ctx context.Context, in io.Reader, out io.Writer, launcher Launcher) error {
	s := &session{client: client{out: out}, launcher: launcher, firstLine: 1, control: control{stopOnFatal: true}}
	s.changed = sync.NewCond(&s.lock)
	s.context, s.cancel = context.WithCancelCause(ctx)
	context.AfterFunc(s.context, func() {
		s.lock.Lock()
		defer s.lock.Unlock()
		s.changed.Broadcast()
	})
	defer s.endProgram()

	for reader := bufio.NewReader(in); s.failure() == nil; {
		var r request
		read := make(chan error, 1)
		go func() {
			var err error
			r, err = readRequest(reader)
			read <- err
		}()
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case err := <-read:
			if err == io.EOF {
				return nil
			} else if err != nil {
				return fmt.Errorf("the input is not the Debug Adapter Protocol: %w", err)
			}
		}
		if r.Command == "disconnect" {
			s.endProgram()
			s.respond(&r, body{}, nil)
			return nil
		} else if r.Type == "request" {
			s.receive(&r)
		}
	}
	return s.failure()
}

func (s *session) endProgram() {
	s.cancel(errEnded)
	if s.ended != nil {
		<-s.ended
	}
}

// receive holds the lock until its response is out, which so comes before the events that the request causes.
func (s *session) receive(r *request) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if r.Command == "launch" {
		s.respond(r, body{}, s.launch(r.Arguments))
		return
	}
	var args arguments
	if err := json.Unmarshal(r.Arguments, &args); err != nil && r.Arguments != nil {
		s.respond(r, body{}, fmt.Errorf("the arguments are wrong: %w", err))
		return
	}
	response, err := s.answer(r.Command, &args)
	s.respond(r, response, err)
}

func (s *session) answer(command string, args *arguments) (response body, err error) {
	switch command {
	case "initialize":
		if args.LinesStartAt1 != nil && !*args.LinesStartAt1 {
			s.firstLine = 0
		}
		response.capabilities = &capabilities{
			ConfigurationDone: true, ConditionalBreakpoints: true, Hovers: true, ExceptionInfo: true, Terminate: true, StackPaging: true,
			ExceptionFilters: []exceptionFilter{{Filter: fatalFilter, Label: "Fatal exceptions", Default: true}},
		}
	case "setBreakpoints":
		response.Breakpoints = s.setBreakpoints(args)
	case "setExceptionBreakpoints":
		s.stopOnFatal = slices.Contains(args.Filters, fatalFilter)
	case "configurationDone":
		s.configured = true
		s.changed.Broadcast()
	case "threads":
		response.Threads = []thread{{ID: threadID, Name: "run unit"}}
	case "terminate":
		s.cancel(errEnded)
	case "pause":
		if s.stop == nil {
			s.step = step{reason: "pause"}
		}
	case "continue", "stepIn", "next", "stepOut", "stackTrace", "scopes", "variables", "evaluate", "exceptionInfo":
		if s.stop == nil {
			return response, errors.New("the program is not stopped")
		}
		return s.answerStopped(command, args)
	default:
		err = fmt.Errorf("the request %q is not supported", command)
	}
	return response, err
}

func (s *session) answerStopped(command string, args *arguments) (response body, err error) {
	switch command {
	case "stackTrace":
		return s.stackTrace(args), nil
	case "scopes":
		return s.stop.scopes(args.FrameID)
	case "variables":
		return s.stop.variables(args)
	case "evaluate":
		return s.stop.evaluate(args)
	case "exceptionInfo":
		return s.stop.exceptionInfo()
	case "continue":
		response.AllThreadsContinued = true
	case "stepIn":
		s.step = step{reason: "step"}
	case "next":
		s.step = step{reason: "step", below: s.stop.view.Depth(0) + 1}
	case "stepOut":
		s.step = step{reason: "step", below: s.stop.view.Depth(0)}
	}
	s.stop = nil
	s.changed.Broadcast()
	return response, nil
}

func (s *session) launch(arguments json.RawMessage) error {
	if s.ended != nil {
		return errors.New("a program has already been launched")
	}
	var options struct{ NoDebug, StopOnEntry bool }
	if err := json.Unmarshal(arguments, &options); err != nil {
		return fmt.Errorf("the launch configuration is wrong: %w", err)
	}
	program, err := s.launcher(arguments)
	if err != nil {
		return err
	}
	var debugger machine.Debugger
	if !options.NoDebug {
		debugger = s
	}
	if options.StopOnEntry {
		s.step = step{reason: "entry"}
	}
	s.ended = make(chan struct{})
	go func() {
		defer close(s.ended)
		if debugger == nil {
			s.Load(nil)
		}
		s.run(program, debugger)
	}()
	return nil
}

func (s *session) run(program Program, debugger machine.Debugger) {
	stdout, stderr := &output{client: &s.client, category: "stdout"}, &output{client: &s.client, category: "stderr"}
	status, err := program(s.context, debugger, stdout, stderr)
	if err != nil && !errors.Is(err, errEnded) {
		fmt.Fprintln(stderr, err)
	}
	stdout.send(len(stdout.waiting))
	stderr.send(len(stderr.waiting))
	s.lock.Lock()
	defer s.lock.Unlock()
	s.announce("exited", body{ExitCode: &status})
	s.announce("terminated", body{})
}
