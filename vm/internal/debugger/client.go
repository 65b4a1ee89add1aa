package debugger

import (
	"io"
	"sync"
	"unicode/utf8"

	"github.com/google/go-dap"
)

// client numbers and sends messages, from any goroutine.
type client struct {
	sending sync.Mutex
	out     io.Writer
	sent    int
	err     error // of the first write that failed
}

func (c *client) send(header *dap.ProtocolMessage, kind string, message dap.Message) {
	c.sending.Lock()
	defer c.sending.Unlock()
	c.sent++
	header.Seq, header.Type = c.sent, kind
	if c.err == nil {
		c.err = dap.WriteProtocolMessage(c.out, message)
	}
}

func (c *client) failure() error {
	c.sending.Lock()
	defer c.sending.Unlock()
	return c.err
}

// respond sends the response to a request, or else the error.
func (c *client) respond(request *dap.Request, response dap.ResponseMessage, err error) {
	if err != nil {
		// A format would take any braces in the text for variables.
		shown := &dap.ErrorMessage{Id: 1, Format: "{text}", Variables: map[string]string{"text": err.Error()}, ShowUser: request.Command == "launch"}
		response = &dap.ErrorResponse{Response: dap.Response{Message: err.Error()}, Body: dap.ErrorResponseBody{Error: shown}}
	}
	header := response.GetResponse()
	header.RequestSeq, header.Command, header.Success = request.Seq, request.Command, err == nil
	c.send(&header.ProtocolMessage, "response", response)
}

func (c *client) announce(name string, event dap.EventMessage) {
	header := event.GetEvent()
	header.Event = name
	c.send(&header.ProtocolMessage, "event", event)
}

func (c *client) print(category, text string) {
	c.announce("output", &dap.OutputEvent{Body: dap.OutputEventBody{Category: category, Output: text}})
}

// output turns one of the program's streams into events.
type output struct {
	client   *client
	category string
	waiting  []byte // the start of a character, which must not be parted from the rest
}

func (o *output) Write(text []byte) (int, error) {
	o.waiting = append(o.waiting, text...)
	whole := len(o.waiting)
	for start := whole - 1; start >= max(whole-utf8.UTFMax, 0); start-- {
		if utf8.RuneStart(o.waiting[start]) {
			if !utf8.FullRune(o.waiting[start:]) {
				whole = start
			}
			break
		}
	}
	o.send(whole)
	return len(text), o.client.failure()
}

func (o *output) send(count int) {
	if count > 0 {
		o.client.print(o.category, string(o.waiting[:count]))
		o.waiting = append(o.waiting[:0], o.waiting[count:]...)
	}
}
