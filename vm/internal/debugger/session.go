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

	"github.com/google/go-dap"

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

	type received struct {
		content []byte
		err     error
	}
	for reader := bufio.NewReader(in); ; {
		next := make(chan received, 1)
		go func() {
			content, err := dap.ReadBaseMessage(reader)
			next <- received{content, err}
		}()
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case r := <-next:
			if errors.Is(r.err, io.EOF) {
				return nil
			} else if r.err != nil {
				return fmt.Errorf("the input is not the Debug Adapter Protocol: %w", r.err)
			}
			if over, err := s.receive(r.content); over || err != nil {
				return err
			}
		}
	}
}

func (s *session) endProgram() {
	s.cancel(errEnded)
	if s.ended != nil {
		<-s.ended
	}
}

// receive answers one message, and reports whether the session is over.
func (s *session) receive(content []byte) (over bool, err error) {
	var request dap.Request
	if err := json.Unmarshal(content, &request); err != nil {
		return true, fmt.Errorf("the input is not the Debug Adapter Protocol: %w", err)
	}
	if request.Type != "request" {
		return false, nil
	}
	if request.Command == "disconnect" {
		s.endProgram()
		s.respond(&request, &dap.DisconnectResponse{}, nil)
		return true, nil
	}
	// The lock is held until the response is out, so that it comes before the events that the request causes.
	s.lock.Lock()
	defer s.lock.Unlock()
	var response dap.ResponseMessage
	message, err := dap.DecodeProtocolMessage(content)
	if err == nil {
		response, err = s.answer(message)
	}
	s.respond(&request, response, err)
	return false, s.failure()
}

func (s *session) answer(message dap.Message) (dap.ResponseMessage, error) {
	switch request := message.(type) {
	case *dap.InitializeRequest:
		if !request.Arguments.LinesStartAt1 {
			s.firstLine = 0
		}
		return capabilities(), nil
	case *dap.LaunchRequest:
		return &dap.LaunchResponse{}, s.launch(request.Arguments)
	case *dap.SetBreakpointsRequest:
		return s.setBreakpoints(&request.Arguments), nil
	case *dap.SetExceptionBreakpointsRequest:
		s.stopOnFatal = slices.Contains(request.Arguments.Filters, fatalFilter)
		return &dap.SetExceptionBreakpointsResponse{}, nil
	case *dap.ConfigurationDoneRequest:
		s.configured = true
		s.changed.Broadcast()
		return &dap.ConfigurationDoneResponse{}, nil
	case *dap.ThreadsRequest:
		return &dap.ThreadsResponse{Body: dap.ThreadsResponseBody{Threads: []dap.Thread{{Id: threadID, Name: "run unit"}}}}, nil
	case *dap.TerminateRequest:
		s.cancel(errEnded)
		return &dap.TerminateResponse{}, nil
	case *dap.PauseRequest:
		if s.stop == nil {
			s.step = step{reason: "pause"}
		}
		return &dap.PauseResponse{}, nil
	}
	if handle := s.whileStopped(message); handle != nil {
		if s.stop == nil {
			return nil, errors.New("the program is not stopped")
		}
		return handle()
	}
	return nil, fmt.Errorf("the request %q is not supported", message.(dap.RequestMessage).GetRequest().Command)
}

// whileStopped returns the answer to a request that needs a stopped program, or nil for any other.
func (s *session) whileStopped(message dap.Message) func() (dap.ResponseMessage, error) {
	resume := func(response dap.ResponseMessage, how func() step) func() (dap.ResponseMessage, error) {
		return func() (dap.ResponseMessage, error) {
			s.step, s.stop = how(), nil
			s.changed.Broadcast()
			return response, nil
		}
	}
	switch request := message.(type) {
	case *dap.ContinueRequest:
		return resume(&dap.ContinueResponse{Body: dap.ContinueResponseBody{AllThreadsContinued: true}}, func() step { return step{} })
	case *dap.StepInRequest:
		return resume(&dap.StepInResponse{}, func() step { return step{reason: "step"} })
	case *dap.NextRequest:
		return resume(&dap.NextResponse{}, func() step { return step{"step", s.stop.view.Depth(0) + 1} })
	case *dap.StepOutRequest:
		return resume(&dap.StepOutResponse{}, func() step { return step{"step", s.stop.view.Depth(0)} })
	case *dap.StackTraceRequest:
		return func() (dap.ResponseMessage, error) { return s.stackTrace(&request.Arguments), nil }
	case *dap.ScopesRequest:
		return func() (dap.ResponseMessage, error) { return s.stop.scopes(request.Arguments.FrameId) }
	case *dap.VariablesRequest:
		return func() (dap.ResponseMessage, error) { return s.stop.variables(&request.Arguments) }
	case *dap.EvaluateRequest:
		return func() (dap.ResponseMessage, error) { return s.stop.evaluate(&request.Arguments) }
	case *dap.ExceptionInfoRequest:
		return func() (dap.ResponseMessage, error) { return s.stop.exceptionInfo() }
	}
	return nil
}

func capabilities() dap.ResponseMessage {
	return &dap.InitializeResponse{Body: dap.Capabilities{
		SupportsConfigurationDoneRequest: true, SupportsConditionalBreakpoints: true, SupportsEvaluateForHovers: true,
		SupportsExceptionInfoRequest: true, SupportsTerminateRequest: true, SupportsDelayedStackTraceLoading: true,
		ExceptionBreakpointFilters: []dap.ExceptionBreakpointsFilter{{Filter: fatalFilter, Label: "Fatal exceptions", Default: true}},
	}}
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
	s.announce("exited", &dap.ExitedEvent{Body: dap.ExitedEventBody{ExitCode: status}})
	s.announce("terminated", &dap.TerminatedEvent{})
}
