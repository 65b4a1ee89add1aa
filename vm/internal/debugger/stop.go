package debugger

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/google/go-dap"

	"github.com/cobvm/cobvm/vm/internal/inspect"
	"github.com/cobvm/cobvm/vm/internal/machine"
)

// mostListed bounds the frames or variables in one response.
const mostListed = 10_000

// stop is what the client may ask of a stopped program. Frames and opened are numbered from 1.
type stop struct {
	view    machine.View
	failure string // the fatal exception, if that is why
	frames  []machine.Frame
	opened  []inspect.Value // those whose children the client may ask for
}

func (p *stop) stack() []machine.Frame {
	if p.frames == nil {
		p.frames = p.view.Stack(mostListed)
	}
	return p.frames
}

// page returns the part of a list that a request asks for. A count of 0 means the rest.
func page(start, count, length int) (from, to int) {
	if count <= 0 || count > mostListed {
		count = mostListed
	}
	from = min(max(start, 0), length)
	return from, min(from+count, length)
}

func (s *session) stackTrace(arguments *dap.StackTraceArguments) dap.ResponseMessage {
	stack := s.stop.stack()
	body := dap.StackTraceResponseBody{StackFrames: []dap.StackFrame{}, TotalFrames: len(stack)}
	for i, end := page(arguments.StartFrame, arguments.Levels, len(stack)); i < end; i++ {
		frame := dap.StackFrame{Id: i + 1, Name: stack[i].Name}
		if line := stack[i].Line; line.Path != "" {
			frame.Source = &dap.Source{Name: filepath.Base(line.Path), Path: line.Path}
			frame.Line, frame.Column = line.Number-1+s.firstLine, 1
		}
		body.StackFrames = append(body.StackFrames, frame)
	}
	return &dap.StackTraceResponse{Body: body}
}

func (p *stop) scopesOf(frame int) ([]inspect.Scope, error) {
	if frame < 1 || frame > len(p.stack()) {
		return nil, fmt.Errorf("there is no frame %d", frame)
	}
	return p.stack()[frame-1].Scopes(), nil
}

func (p *stop) scopes(frame int) (dap.ResponseMessage, error) {
	scopes, err := p.scopesOf(frame)
	body := dap.ScopesResponseBody{Scopes: []dap.Scope{}}
	for _, scope := range scopes {
		body.Scopes = append(body.Scopes, dap.Scope{Name: scope.Name, VariablesReference: p.open(inspect.List(scope.Values))})
	}
	return &dap.ScopesResponse{Body: body}, err
}

// open returns the number by which the client asks for a value's children, or 0 if it has none.
func (p *stop) open(v inspect.Value) int {
	if v.Shape != inspect.Object && v.Len == 0 {
		return 0
	}
	p.opened = append(p.opened, v)
	return len(p.opened)
}

func (p *stop) variable(v inspect.Value) dap.Variable {
	variable := dap.Variable{Name: v.Title(), Value: v.Text, Type: v.Type, VariablesReference: p.open(v)}
	if v.Shape == inspect.Table {
		variable.IndexedVariables = v.Len
	}
	return variable
}

func (p *stop) variables(arguments *dap.VariablesArguments) (dap.ResponseMessage, error) {
	number := arguments.VariablesReference
	if number < 1 || number > len(p.opened) {
		return nil, fmt.Errorf("there is no variable %d", number)
	}
	parent := p.opened[number-1]
	if parent.Shape == inspect.Object {
		parent = inspect.List(parent.Open())
	}
	indexed := parent.Shape == inspect.Table
	body := dap.VariablesResponseBody{Variables: []dap.Variable{}}
	if arguments.Filter != "" && indexed != (arguments.Filter == "indexed") {
		return &dap.VariablesResponse{Body: body}, nil
	}
	// Clients tell variables apart by name, and FILLER repeats.
	seen := map[string]int{}
	for i, end := page(arguments.Start, arguments.Count, parent.Len); i < end; i++ {
		child := p.variable(parent.Child(i))
		if seen[child.Name]++; indexed {
			child.Name = fmt.Sprintf("(%d)", i+1)
		} else if n := seen[child.Name]; n > 1 {
			child.Name += fmt.Sprintf(" #%d", n)
		}
		body.Variables = append(body.Variables, child)
	}
	return &dap.VariablesResponse{Body: body}, nil
}

func (p *stop) evaluate(arguments *dap.EvaluateArguments) (dap.ResponseMessage, error) {
	scopes, err := p.scopesOf(max(arguments.FrameId, 1))
	if err != nil {
		return nil, err
	}
	value, err := inspect.Find(scopes, arguments.Expression)
	if err != nil {
		return nil, err
	}
	v := p.variable(value)
	return &dap.EvaluateResponse{Body: dap.EvaluateResponseBody{
		Result: v.Value, Type: v.Type, VariablesReference: v.VariablesReference, IndexedVariables: v.IndexedVariables,
	}}, nil
}

func (p *stop) exceptionInfo() (dap.ResponseMessage, error) {
	if p.failure == "" {
		return nil, errors.New("the program did not stop for an exception")
	}
	body := dap.ExceptionInfoResponseBody{ExceptionId: "abnormal termination", Description: p.failure, BreakMode: "unhandled"}
	if strings.HasPrefix(p.failure, "EC-") {
		body.ExceptionId = strings.TrimSuffix(strings.Fields(p.failure)[0], ":")
	}
	return &dap.ExceptionInfoResponse{Body: body}, nil
}
