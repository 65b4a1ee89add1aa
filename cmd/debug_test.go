package cmd

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-dap"
)

// editor is a client of a `cobvm debug` process.
type editor struct {
	*testing.T
	folder  string
	server  *exec.Cmd
	in      *bufio.Reader
	out     io.Writer
	sent    int
	events  []dap.EventMessage // received, and not yet awaited
	printed string
}

// startEditor copies the sample programs, and starts the server elsewhere.
func startEditor(t *testing.T) *editor {
	t.Parallel()
	e := &editor{T: t, folder: unpack(t, "")}
	e.must(os.CopyFS(e.folder, os.DirFS(filepath.Join("dapclient", "testdata"))))
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	t.Cleanup(cancel)
	e.server = exec.CommandContext(ctx, "cobvm", "debug")
	in, err := e.server.StdoutPipe()
	e.must(err)
	e.out, err = e.server.StdinPipe()
	e.must(err)
	e.in, e.server.Stderr = bufio.NewReader(in), os.Stderr
	e.must(e.server.Start())
	t.Cleanup(func() {
		if !t.Failed() {
			ask[*dap.DisconnectResponse](e, "disconnect", `{}`)
			e.must(e.server.Wait())
		}
	})
	ask[*dap.InitializeResponse](e, "initialize", `{"adapterID": "cobvm"}`)
	return e
}

func (e *editor) must(err error) {
	e.Helper()
	if err != nil {
		e.Fatal(err)
	}
}

func (e *editor) expect(got, want string) {
	e.Helper()
	if got != want {
		e.Fatalf("\n got %s\nwant %s", got, want)
	}
}

// receive reads a message, and returns it if it is a response.
func (e *editor) receive() dap.ResponseMessage {
	e.Helper()
	message, err := dap.ReadProtocolMessage(e.in)
	e.must(err)
	switch message := message.(type) {
	case *dap.OutputEvent:
		e.printed += message.Body.Output
	case dap.EventMessage:
		e.events = append(e.events, message)
	case dap.ResponseMessage:
		return message
	}
	return nil
}

func ask[Response dap.ResponseMessage](e *editor, command, arguments string) Response {
	e.Helper()
	e.sent++
	e.must(dap.WriteBaseMessage(e.out, fmt.Appendf(nil, `{"seq": %d, "type": "request", "command": %q, "arguments": %s}`, e.sent, command, arguments)))
	for {
		if message := e.receive(); message != nil {
			response, ok := message.(Response)
			if !ok || message.GetResponse().RequestSeq != e.sent {
				e.Fatalf("%s: got %+v", command, message)
			}
			return response
		}
	}
}

func await[Event dap.EventMessage](e *editor) Event {
	e.Helper()
	for len(e.events) == 0 {
		e.receive()
	}
	event, ok := e.events[0].(Event)
	if !ok {
		e.Fatalf("got %+v, want a %T; the program printed %q", e.events[0], event, e.printed)
	}
	e.events = e.events[1:]
	return event
}

func (e *editor) path(name string) string {
	quoted, err := json.Marshal(filepath.Join(e.folder, name))
	e.must(err)
	return string(quoted)
}

func (e *editor) launch(program, more string) {
	e.Helper()
	ask[*dap.LaunchResponse](e, "launch", fmt.Sprintf(`{"program": %s, "flags": ["-I", %s]%s}`, e.path(program), e.path("copy"), more))
	await[*dap.InitializedEvent](e)
}

// breakAt returns the line that each breakpoint got, or 0.
func (e *editor) breakAt(file, breakpoints string) string {
	e.Helper()
	var lines []int
	arguments := fmt.Sprintf(`{"source": {"path": %s}, "breakpoints": [%s]}`, e.path(file), breakpoints)
	for _, b := range ask[*dap.SetBreakpointsResponse](e, "setBreakpoints", arguments).Body.Breakpoints {
		lines = append(lines, b.Line)
	}
	return fmt.Sprint(lines)
}

// moves makes a request, and checks why and where the program then stops.
func (e *editor) moves(command, want string) {
	e.Helper()
	if response := ask[dap.ResponseMessage](e, command, `{"threadId": 1}`).GetResponse(); !response.Success {
		e.Fatal(response.Message)
	}
	got := await[*dap.StoppedEvent](e).Body.Reason + ":"
	for _, frame := range ask[*dap.StackTraceResponse](e, "stackTrace", `{"threadId": 1}`).Body.StackFrames {
		path := filepath.ToSlash(strings.TrimPrefix(frame.Source.Path, e.folder+string(filepath.Separator)))
		got += fmt.Sprintf(" %s %s:%d;", frame.Name, path, frame.Line)
	}
	e.expect(got, want)
}

func (e *editor) ends(command string, status int) {
	e.Helper()
	ask[dap.ResponseMessage](e, command, `{"threadId": 1}`)
	e.expect(fmt.Sprint(await[*dap.ExitedEvent](e).Body.ExitCode), fmt.Sprint(status))
	await[*dap.TerminatedEvent](e)
}

// evaluate returns the value of an expression, or else the error.
func (e *editor) evaluate(frame int, expression string) (text string, children int) {
	e.Helper()
	response := ask[dap.ResponseMessage](e, "evaluate", fmt.Sprintf(`{"frameId": %d, "expression": %q}`, frame, expression))
	if value, ok := response.(*dap.EvaluateResponse); ok {
		return value.Body.Result, value.Body.VariablesReference
	}
	return response.GetResponse().Message, 0
}

func (e *editor) shows(frame int, expression, want string) (children int) {
	e.Helper()
	got, children := e.evaluate(frame, expression)
	e.expect(got, want)
	return children
}

func (e *editor) lists(reference int, paging, want string) []dap.Variable {
	e.Helper()
	variables := ask[*dap.VariablesResponse](e, "variables", fmt.Sprintf(`{"variablesReference": %d%s}`, reference, paging)).Body.Variables
	var got []string
	for _, v := range variables {
		got = append(got, v.Name+"="+v.Value)
	}
	e.expect(strings.Join(got, " "), want)
	return variables
}

func TestDebugSteps(t *testing.T) {
	e := startEditor(t)
	e.launch("pay.cob", `, "stopOnEntry": true`)
	e.moves("configurationDone", "entry: begin in pay pay.cob:14;")
	e.moves("next", "step: begin in pay pay.cob:15;")
	e.expect(e.printed, "start\n")
	e.moves("stepIn", "step: fill-row in pay pay.cob:21; begin in pay pay.cob:15;")
	e.moves("next", "step: fill-row in pay copy/sum.cpy:2; begin in pay pay.cob:15;")
	e.moves("stepOut", "step: begin in pay pay.cob:16;")
	e.moves("next", "step: begin in pay pay.cob:17;")
	e.moves("stepIn", "step: double pay.cob:30; begin in pay pay.cob:17;")
	e.shows(1, "amount", "+0009.00")
	e.shows(1, "i", "i is not defined here")
	e.shows(2, "i", "4")
	e.moves("stepOut", "step: begin in pay pay.cob:18;")
	e.ends("continue", 3)
	e.expect(e.printed, "start\nlarge\n+0018.00\n")
}

func TestDebugBreakpointsAndData(t *testing.T) {
	e := startEditor(t)
	e.launch("pay.cob", "")
	e.expect(e.breakAt("copy/sum.cpy", `{"line": 1, "condition": "price (i) >= 3"}, {"line": 9}, {"line": 2, "condition": "i"}`), "[2 0 0]")
	e.expect(e.breakAt("pay.cob", `{"line": 16}`), "[16]")
	e.moves("configurationDone", "breakpoint: fill-row in pay copy/sum.cpy:2; begin in pay pay.cob:15;")

	scopes := ask[*dap.ScopesResponse](e, "scopes", `{"frameId": 1}`).Body.Scopes
	records := e.lists(scopes[0].VariablesReference, `, "count": 2`, `i=2 total=+0001.50`)
	e.expect(records[1].Type, "numeric, 4 bytes")
	table := e.lists(e.shows(1, "sheet", `"a0150b0300c0000"`), "", "row-of=OCCURS 3")[0]
	rows := e.lists(table.VariablesReference, `, "filter": "indexed", "start": 1, "count": 5`, `(2)="b0300" (3)="c0000"`)
	e.lists(rows[0].VariablesReference, "", `tag="b" price=03.00`)
	e.shows(1, "PRICE of sheet (1)", "01.50")
	e.shows(1, "price", "row-of needs a subscript")
	e.shows(1, "price (4)", "the subscript 4 of row-of is not from 1 to 3")
	e.shows(1, "total (1)", "total has too many subscripts")

	e.breakAt("copy/sum.cpy", "")
	e.moves("continue", "breakpoint: begin in pay pay.cob:16;")
	e.ends("continue", 3) // the line's second statement does not stop it again
}

func TestDebugObjects(t *testing.T) {
	e := startEditor(t)
	e.launch("lease.cob", "")
	e.breakAt("lease.cob", `{"line": 13}, {"line": 29}`)
	e.moves("configurationDone", "breakpoint: rent lease.cob:13;")
	e.lists(e.shows(1, "one", "lease #1 (reachable)"), "", "days=30 partner=NULL")
	e.shows(1, "days of one", "30")
	members := e.lists(e.shows(1, "many", "OrderedCollection #2 (reachable)"), "", "members=1")
	e.lists(members[0].VariablesReference, "", "(1)=lease #1 (reachable)")
	e.moves("continue", "breakpoint: lease::FINALIZER lease.cob:29; rent lease.cob:14;")
	e.shows(1, "self", "lease #1 (finalizable)")
	e.ends("continue", 0)
}

func TestDebugFatalException(t *testing.T) {
	e := startEditor(t)
	e.launch("wrong.cob", fmt.Sprintf(`, "cwd": %s, "stdin": "wrong.in", "args": ["one"], "env": {"WHO": "me"}`, e.path(".")))
	e.moves("configurationDone", "exception: wrong wrong.cob:12;")
	e.expect(ask[*dap.ExceptionInfoResponse](e, "exceptionInfo", `{"threadId": 1}`).Body.ExceptionId, "EC-BOUND-SUBSCRIPT")
	e.shows(1, "i", "7")
	e.ends("continue", 1)
	if !strings.HasPrefix(e.printed, "one me \n") || !strings.Contains(e.printed, "wrong.cob:12: error: EC-BOUND-SUBSCRIPT") {
		t.Errorf("the program printed %q", e.printed)
	}
}

func TestDebugPause(t *testing.T) {
	e := startEditor(t)
	e.launch("spin.cob", `, "stopOnEntry": true`)
	e.moves("configurationDone", "entry: spin spin.cob:3;")
	e.moves("stepIn", "step: spin spin.cob:4;")
	ask[*dap.ContinueResponse](e, "continue", `{"threadId": 1}`)
	e.shows(1, "i", "the program is not stopped")
	e.moves("pause", "pause: spin spin.cob:4;")
	e.ends("terminate", 1)
}

func TestDebugLibraryLoadedLater(t *testing.T) {
	e := startEditor(t)
	compile := exec.Command("cobc-bc", "compile", "-I", "copy", "pay.cob")
	compile.Dir = e.folder
	e.must(compile.Run())
	e.launch("caller.cob", "")
	e.expect(e.breakAt("copy/sum.cpy", `{"line": 1}`), "[0]")
	ask[*dap.ConfigurationDoneResponse](e, "configurationDone", `{}`)
	e.expect(fmt.Sprint(await[*dap.BreakpointEvent](e).Body.Breakpoint.Line), "2")
	await[*dap.StoppedEvent](e)
	e.shows(1, "i", "1")
}

func TestDebugRefusals(t *testing.T) {
	e := startEditor(t)
	for _, c := range []struct{ command, arguments, want string }{
		{"launch", `{}`, `needs "program"`},
		{"launch", `{"program": 1}`, "configuration is wrong"},
		{"launch", `{"program": ` + e.path("none.cob") + `}`, "cannot read"},
		{"launch", `{"program": ` + e.path("pay.cob") + `}`, "pay.cob:22:"},
		{"launch", `{"program": "x", "flags": ["--fast"]}`, "unknown flag"},
		{"next", `{"threadId": 1}`, "not stopped"},
		{"stepBack", `{"threadId": 1}`, "not supported"},
		{"invented", `{}`, "not supported"},
	} {
		if got := ask[*dap.ErrorResponse](e, c.command, c.arguments).Message; !strings.Contains(got, c.want) {
			t.Errorf("%s %s: got %q, want %q in it", c.command, c.arguments, got, c.want)
		}
	}
	e.launch("wrong.cob", fmt.Sprintf(`, "noDebug": true, "stdin": %s`, e.path("wrong.in")))
	e.ends("configurationDone", 1)
}
