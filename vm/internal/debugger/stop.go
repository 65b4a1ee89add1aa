package debugger

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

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

func (s *session) stackTrace(args *arguments) body {
	stack := s.stop.stack()
	response := body{StackFrames: []stackFrame{}, TotalFrames: len(stack)}
	for i, end := page(args.StartFrame, args.Levels, len(stack)); i < end; i++ {
		frame := stackFrame{ID: i + 1, Name: stack[i].Name}
		if line := stack[i].Line; line.Path != "" {
			frame.Source = sourceName{Name: filepath.Base(line.Path), Path: line.Path}
			frame.Line, frame.Column = line.Number-1+s.firstLine, 1
		}
		response.StackFrames = append(response.StackFrames, frame)
	}
	return response
}

func (p *stop) scopesOf(frame int) ([]inspect.Scope, error) {
	if frame < 1 || frame > len(p.stack()) {
		return nil, fmt.Errorf("there is no frame %d", frame)
	}
	return p.stack()[frame-1].Scopes(), nil
}

func (p *stop) scopes(frame int) (body, error) {
	scopes, err := p.scopesOf(frame)
	response := body{Scopes: []scope{}}
	for _, each := range scopes {
		response.Scopes = append(response.Scopes, scope{Name: each.Name, Reference: p.open(inspect.List(each.Values))})
	}
	return response, err
}

// open returns the number by which the client asks for a value's children, or 0 if it has none.
func (p *stop) open(v inspect.Value) int {
	if v.Shape != inspect.Object && v.Len == 0 {
		return 0
	}
	p.opened = append(p.opened, v)
	return len(p.opened)
}

func (p *stop) variable(v inspect.Value) variable {
	shown := variable{Name: v.Title(), Value: v.Text, details: details{Type: v.Type, Reference: p.open(v)}}
	if v.Shape == inspect.Table {
		shown.Indexed = v.Len
	}
	return shown
}

func (p *stop) variables(args *arguments) (body, error) {
	number := args.VariablesReference
	if number < 1 || number > len(p.opened) {
		return body{}, fmt.Errorf("there is no variable %d", number)
	}
	parent := p.opened[number-1]
	if parent.Shape == inspect.Object {
		parent = inspect.List(parent.Open())
	}
	indexed := parent.Shape == inspect.Table
	response := body{Variables: []variable{}}
	if args.Filter != "" && indexed != (args.Filter == "indexed") {
		return response, nil
	}
	// Clients tell variables apart by name, and FILLER repeats.
	seen := map[string]int{}
	for i, end := page(args.Start, args.Count, parent.Len); i < end; i++ {
		child := p.variable(parent.Child(i))
		if seen[child.Name]++; indexed {
			child.Name = fmt.Sprintf("(%d)", i+1)
		} else if n := seen[child.Name]; n > 1 {
			child.Name += fmt.Sprintf(" #%d", n)
		}
		response.Variables = append(response.Variables, child)
	}
	return response, nil
}

func (p *stop) evaluate(args *arguments) (body, error) {
	scopes, err := p.scopesOf(max(args.FrameID, 1))
	if err != nil {
		return body{}, err
	}
	value, err := inspect.Find(scopes, args.Expression)
	if err != nil {
		return body{}, err
	}
	v := p.variable(value)
	return body{Result: &v.Value, details: &v.details}, nil
}

func (p *stop) exceptionInfo() (body, error) {
	if p.failure == "" {
		return body{}, errors.New("the program did not stop for an exception")
	}
	response := body{ExceptionID: "abnormal termination", Description: p.failure, BreakMode: "unhandled"}
	if strings.HasPrefix(p.failure, "EC-") {
		response.ExceptionID = strings.TrimSuffix(strings.Fields(p.failure)[0], ":")
	}
	return response, nil
}
