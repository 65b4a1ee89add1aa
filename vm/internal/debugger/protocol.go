package debugger

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// This file is the part of the protocol that the server uses. Importing
// google/go-dap would build that package's tables at the start of every run;
// the tests are written with it.

// maxMessage bounds the bytes of a request.
const maxMessage = 4 << 20

type request struct {
	Seq           int
	Type, Command string
	Arguments     json.RawMessage
}

// arguments has those of every request but launch.
type arguments struct {
	LinesStartAt1 *bool
	Source        sourceName
	Breakpoints   []struct {
		Line      int
		Condition string
	}
	Filters                          []string
	StartFrame, Levels, FrameID      int
	VariablesReference, Start, Count int
	Filter, Expression               string
}

// message is a response or an event.
type message struct {
	Seq        int    `json:"seq"`
	Type       string `json:"type"`
	Event      string `json:"event,omitzero"`
	RequestSeq *int   `json:"request_seq,omitzero"`
	Command    string `json:"command,omitzero"`
	Success    *bool  `json:"success,omitzero"`
	Message    string `json:"message,omitzero"`
	Body       body   `json:"body,omitzero"`
}

// body has the fields of every response and event.
type body struct {
	*capabilities
	Error *errorText `json:"error,omitzero"`

	Breakpoints         []breakpointState `json:"breakpoints,omitzero"`
	Threads             []thread          `json:"threads,omitzero"`
	AllThreadsContinued bool              `json:"allThreadsContinued,omitzero"`
	StackFrames         []stackFrame      `json:"stackFrames,omitzero"`
	TotalFrames         int               `json:"totalFrames,omitzero"`
	Scopes              []scope           `json:"scopes,omitzero"`
	Variables           []variable        `json:"variables,omitzero"`
	Result              *string           `json:"result,omitzero"`
	*details

	ExceptionID string `json:"exceptionId,omitzero"`
	Description string `json:"description,omitzero"`
	BreakMode   string `json:"breakMode,omitzero"`

	Reason            string           `json:"reason,omitzero"`
	Text              string           `json:"text,omitzero"`
	ThreadID          int              `json:"threadId,omitzero"`
	AllThreadsStopped bool             `json:"allThreadsStopped,omitzero"`
	HitBreakpointIDs  []int            `json:"hitBreakpointIds,omitzero"`
	Breakpoint        *breakpointState `json:"breakpoint,omitzero"`
	Category          string           `json:"category,omitzero"`
	Output            string           `json:"output,omitzero"`
	ExitCode          *int             `json:"exitCode,omitzero"`
}

type capabilities struct {
	ConfigurationDone      bool              `json:"supportsConfigurationDoneRequest"`
	ConditionalBreakpoints bool              `json:"supportsConditionalBreakpoints"`
	Hovers                 bool              `json:"supportsEvaluateForHovers"`
	ExceptionInfo          bool              `json:"supportsExceptionInfoRequest"`
	Terminate              bool              `json:"supportsTerminateRequest"`
	StackPaging            bool              `json:"supportsDelayedStackTraceLoading"`
	ExceptionFilters       []exceptionFilter `json:"exceptionBreakpointFilters"`
}

type exceptionFilter struct {
	Filter  string `json:"filter"`
	Label   string `json:"label"`
	Default bool   `json:"default"`
}

type errorText struct {
	ID        int               `json:"id"`
	Format    string            `json:"format"`
	Variables map[string]string `json:"variables"`
	ShowUser  bool              `json:"showUser"`
}

type breakpointState struct {
	ID       int    `json:"id"`
	Verified bool   `json:"verified"`
	Message  string `json:"message,omitzero"`
	Line     *int   `json:"line,omitzero"`
}

type thread struct {
	ID   int    `json:"id"`
	Name string `json:"name"`
}

type sourceName struct {
	Name string `json:"name"`
	Path string `json:"path"`
}

type stackFrame struct {
	ID     int        `json:"id"`
	Name   string     `json:"name"`
	Source sourceName `json:"source,omitzero"`
	Line   int        `json:"line"`
	Column int        `json:"column"`
}

type scope struct {
	Name      string `json:"name"`
	Reference int    `json:"variablesReference"`
	Expensive bool   `json:"expensive"`
}

type variable struct {
	Name  string `json:"name"`
	Value string `json:"value"`
	details
}

// details are what a variable and the result of an evaluation have in common.
type details struct {
	Type      string `json:"type,omitzero"`
	Reference int    `json:"variablesReference"`
	Indexed   int    `json:"indexedVariables,omitzero"`
}

// readRequest returns io.EOF if the input ends between messages.
func readRequest(in *bufio.Reader) (r request, err error) {
	length := -1
	for first := true; ; first = false {
		line, err := in.ReadSlice('\n')
		if err == io.EOF && first && len(line) == 0 {
			return r, io.EOF
		} else if err != nil {
			return r, fmt.Errorf("a header does not end: %v", err)
		}
		header := strings.TrimSpace(string(line))
		if header == "" {
			break
		}
		switch name, value, named := strings.Cut(header, ":"); {
		case !named:
			return r, fmt.Errorf("%q is not a header", header)
		case strings.EqualFold(name, "Content-Length"):
			if length, err = strconv.Atoi(strings.TrimSpace(value)); err != nil {
				length = -1
			}
		}
	}
	if length < 0 || length > maxMessage {
		return r, fmt.Errorf("a message needs a Content-Length of at most %d", maxMessage)
	}
	content := make([]byte, length)
	if _, err := io.ReadFull(in, content); err != nil {
		return r, fmt.Errorf("a message is cut short: %v", err)
	}
	err = json.Unmarshal(content, &r)
	return r, err
}

func writeMessage(out io.Writer, m *message) error {
	content, err := json.Marshal(m)
	if err == nil {
		_, err = fmt.Fprintf(out, "Content-Length: %d\r\n\r\n%s", len(content), content)
	}
	return err
}
