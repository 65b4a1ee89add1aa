// Package vm runs cobvm modules.
//
// A run has no state outside itself and never exits the process, so several
// can go on at once.
package vm

import (
	"context"
	"io"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/vm/internal/machine"
)

// Options is the surroundings of a run. The zero value gives the program no
// arguments, environment or input, and discards its output.
type Options struct {
	// Path is the module's file. Modules that it needs are also sought beside it.
	Path string
	Args []string
	Env  []string // as NAME=value
	Dir  string   // where relative file names start; "" is the working directory

	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// Libraries are the folders searched first for other modules.
	Libraries []string

	Engine Engine

	// Limits, in bytes. Zero chooses one.
	MaxHeap, Nursery, SortMemory int64

	// GCStress collects at every allocation and checks the heap. The others report on Stderr.
	GCStress, GCTrace, GCStats, TraceFinalizers bool
}

// Engine says how code runs. Where there is no compiler to machine code, or the
// system refuses executable memory, everything is interpreted.
type Engine = machine.Engine

const (
	Auto        = machine.Auto        // compile the routines that get hot
	Interpreter = machine.Interpreter // compile nothing
	Native      = machine.Native      // compile each routine when it is first called
)

// Run verifies a module and runs its main program, until that ends or ctx is
// cancelled. It returns the exit status. An error means abnormal termination;
// its text is the report for the user, with the COBOL call stack.
func Run(ctx context.Context, module *bytecode.Module, options Options) (status int, err error) {
	if err := bytecode.Verify(module); err != nil {
		return 1, err
	}
	if options.Stdin == nil {
		options.Stdin = strings.NewReader("")
	}
	if options.Stdout == nil {
		options.Stdout = io.Discard
	}
	if options.Stderr == nil {
		options.Stderr = io.Discard
	}
	return machine.Run(ctx, module, machine.Config(options))
}
