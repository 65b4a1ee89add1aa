package vm

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/vm/internal/machine"
	"github.com/cobvm/cobvm/vm/internal/system"
)

// Program is a Go function that COBOL can CALL. It runs on the goroutine that
// called [Run], with that call's context, and the run waits for it.
//
// Its result goes to the CALL's RETURNING item, or else to RETURN-CODE. An error
// from a method of [Call], wrapped or not, raises EC-PROGRAM-ARG-MISMATCH. Any
// other error ends the run. A panic passes through Run, which closes the run's
// files and releases its memory on the way.
type Program func(ctx context.Context, call *Call) (result int64, err error)

// Call gives a [Program] its arguments, which are indexed from 0.
//
// A getter returns a copy. A setter needs an argument passed BY REFERENCE, and
// changes nothing unless the value fits exactly. All of them fail for an argument
// that is missing, omitted, an object reference or a pointer, and once the
// Program has returned. They are safe for concurrent use.
type Call struct {
	name  string
	count int

	lock     sync.Mutex
	args     []machine.GoArgument
	returned bool
}

// Len returns the number of arguments, omitted ones included.
func (c *Call) Len() int { return c.count }

// Omitted reports whether the Program has no argument i to use: it is OMITTED,
// the CALL has fewer, or the Program has returned.
func (c *Call) Omitted(i int) bool {
	c.lock.Lock()
	defer c.lock.Unlock()
	return i < 0 || i >= len(c.args) || c.args[i].Passing == bytecode.Omitted
}

// Bytes returns the storage of argument i.
func (c *Call) Bytes(i int) (data []byte, err error) {
	err = c.use(i, func(arg argument) problem {
		data = bytes.Clone(arg.Bytes)
		return ""
	})
	return data, err
}

// SetBytes replaces the storage of argument i with data of the same length.
func (c *Call) SetBytes(i int, data []byte) error {
	return c.change(i, func(arg argument) problem {
		if len(data) != len(arg.Bytes) {
			return problemf("has %d bytes, not %d", len(arg.Bytes), len(data))
		}
		copy(arg.Bytes, data)
		return ""
	})
}

// Text returns argument i without its padding of spaces. A national item is
// converted to UTF-8, and a numeric one gives its exact value, such as "-12.50".
func (c *Call) Text(i int) (text string, err error) {
	err = c.use(i, func(arg argument) problem {
		if !arg.numeric() {
			text = arg.text()
			return ""
		}
		var v decimal.Value
		p := arg.load(&v)
		if p == "" {
			text = v.String()
		}
		return p
	})
	return text, err
}

// SetText is the reverse of Text. It does no editing.
func (c *Call) SetText(i int, text string) error {
	return c.change(i, func(arg argument) problem {
		if !arg.numeric() {
			return arg.setText(text)
		}
		var v decimal.Value
		if v.Parse(text) != nil {
			return problemf("is numeric, and %q is not", text)
		}
		return arg.store(&v)
	})
}

// Int returns the value of argument i, which must be numeric, whole and within the range of int64.
func (c *Call) Int(i int) (n int64, err error) {
	err = c.use(i, func(arg argument) problem {
		var v decimal.Value
		if p := arg.load(&v); p != "" {
			return p
		}
		whole, fits := v.Int64()
		if !fits || !v.IsInteger() {
			return problemf("is %s, not a 64-bit integer", v.String())
		}
		n = whole
		return ""
	})
	return n, err
}

// SetInt stores n in argument i, which must be numeric.
func (c *Call) SetInt(i int, n int64) error {
	return c.change(i, func(arg argument) problem { return arg.store(new(decimal.Value).SetInt(n, 0)) })
}

// problem ends the sentence "argument N of NAME". It is empty if all is well.
type problem string

func problemf(format string, args ...any) problem { return problem(fmt.Sprintf(format, args...)) }

func (c *Call) use(i int, access func(argument) problem) error {
	c.lock.Lock()
	defer c.lock.Unlock()
	var p problem
	switch {
	case c.returned:
		return fmt.Errorf("the call of %s has returned", c.name)
	case i < 0 || i >= len(c.args):
		p = "is missing"
	case c.args[i].Passing == bytecode.Omitted:
		p = "is omitted"
	case argument(c.args[i]).opaque():
		p = "is an object reference or a pointer"
	default:
		p = access(argument(c.args[i]))
	}
	if p == "" {
		return nil
	}
	return &system.ArgumentError{Routine: c.name, Position: i + 1, Problem: string(p)}
}

func (c *Call) change(i int, store func(argument) problem) error {
	return c.use(i, func(arg argument) problem {
		if arg.Passing != bytecode.ByReference {
			return "is not passed BY REFERENCE"
		}
		return store(arg)
	})
}

// expire cuts the Call off from the caller's memory, which may then move or be unmapped.
func (c *Call) expire() {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.args, c.returned = nil, true
}

func register(programs map[string]Program) (map[string]machine.GoProgram, error) {
	registered := map[string]machine.GoProgram{}
	for name, program := range programs {
		key := strings.ToUpper(name)
		switch {
		case name == "" || name != strings.TrimSpace(name):
			return nil, fmt.Errorf("%q cannot be the name of a program", name)
		case program == nil:
			return nil, fmt.Errorf("the program %q is nil", name)
		case registered[key] != nil:
			return nil, fmt.Errorf("two programs have the name %q, but for letter case", key)
		}
		registered[key] = func(ctx context.Context, args []machine.GoArgument) (int64, error) {
			call := &Call{name: name, count: len(args), args: args}
			defer call.expire()
			return program(ctx, call)
		}
	}
	return registered, nil
}
