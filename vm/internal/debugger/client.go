package debugger

import (
	"io"
	"sync"
	"unicode/utf8"
)

// client numbers and sends messages, from any goroutine.
type client struct {
	sending sync.Mutex
	out     io.Writer
	sent    int
	err     error // of the first write that failed
}

func (c *client) send(m message) {
	c.sending.Lock()
	defer c.sending.Unlock()
	c.sent++
	if m.Seq = c.sent; c.err == nil {
		c.err = writeMessage(c.out, &m)
	}
}

func (c *client) failure() error {
	c.sending.Lock()
	defer c.sending.Unlock()
	return c.err
}

// respond sends the response to a request, or else the error.
func (c *client) respond(r *request, response body, err error) {
	m := message{Type: "response", RequestSeq: &r.Seq, Command: r.Command, Success: new(err == nil), Body: response}
	if err != nil {
		// A format would take any braces in the text for variables.
		m.Message = err.Error()
		m.Body = body{Error: &errorText{ID: 1, Format: "{text}", Variables: map[string]string{"text": m.Message}, ShowUser: r.Command == "launch"}}
	}
	c.send(m)
}

func (c *client) announce(event string, about body) {
	c.send(message{Type: "event", Event: event, Body: about})
}

func (c *client) print(category, text string) {
	c.announce("output", body{Category: category, Output: text})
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
