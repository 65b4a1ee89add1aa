// Package cli is the command lines of cobc-bc and cobvm.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cobvm/cobvm/bytecode"
)

// Version is the version of both commands.
const Version = "0.1.0-dev"

const (
	exitFailure = 1
	exitMisuse  = 2
)

// tool is a program with subcommands.
type tool struct {
	name, summary string
	commands      []command
}

// command is one subcommand. Its define adds flags, and returns the code that runs once they are parsed.
type command struct {
	name, operands, summary string
	least, most             int // operands; most is -1 for any number
	define                  func(flags *pflag.FlagSet) func(operands []string) (status int, err error)
}

// misuse is an error in the command line.
type misuse struct{ error }

func (t *tool) main(args []string) (status int) {
	defer func() {
		if r := recover(); r != nil {
			fmt.Fprintf(os.Stderr, "%s: internal error: %v\nThis is a bug in %s; COBVM_TRACEBACK=1 shows where.\n", t.name, r, t.name)
			if os.Getenv("COBVM_TRACEBACK") != "" {
				debug.PrintStack()
			}
			status = exitFailure
		}
	}()
	if len(args) == 0 {
		t.usage(os.Stderr)
		return exitMisuse
	}
	switch args[0] {
	case "--version", "-V", "version":
		fmt.Printf("%s %s (module format %d)\n", t.name, Version, bytecode.FormatVersion)
		return 0
	case "--help", "-h", "help":
		if len(args) == 1 {
			t.usage(os.Stdout)
			return 0
		}
		args = append(args[1:len(args):len(args)], "--help")
	}
	for _, c := range t.commands {
		if words := strings.Fields(c.name); len(args) >= len(words) && strings.Join(args[:len(words)], " ") == c.name {
			return t.run(c, args[len(words):])
		}
	}
	fmt.Fprintf(os.Stderr, "%s: unknown command %q\n\n", t.name, args[0])
	t.usage(os.Stderr)
	return exitMisuse
}

func (t *tool) usage(w io.Writer) {
	fmt.Fprintf(w, "%s %s.\n\nUsage:\n", t.name, t.summary)
	for _, c := range t.commands {
		fmt.Fprintf(w, "  %-44s %s\n", t.name+" "+c.name+" "+c.operands, c.summary)
	}
	fmt.Fprintf(w, "  %s --version\n\n'%s COMMAND --help' lists a command's flags.\n", t.name, t.name)
}

func (t *tool) run(c command, args []string) int {
	title := t.name + " " + c.name
	usage := strings.TrimSpace(title + " " + c.operands)
	flags := pflag.NewFlagSet(title, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	run := c.define(flags)
	status, err := 0, flags.Parse(args)
	switch {
	case errors.Is(err, pflag.ErrHelp):
		fmt.Printf("Usage: %s\n\n%s.\n", usage, strings.ToUpper(c.summary[:1])+c.summary[1:])
		if flags.HasFlags() {
			fmt.Printf("\nFlags:\n%s", flags.FlagUsages())
		}
		return 0
	case err != nil:
		err = misuse{err}
	case flags.NArg() < c.least || c.most >= 0 && flags.NArg() > c.most:
		err = misuse{fmt.Errorf("the usage is %s", usage)}
	default:
		status, err = run(flags.Args())
	}
	switch {
	case errors.As(err, new(misuse)):
		fmt.Fprintf(os.Stderr, "%s: %v\nSee '%s --help'.\n", t.name, err, title)
		return exitMisuse
	case err != nil:
		fmt.Fprintf(os.Stderr, "%s: %v\n", t.name, err)
		return exitFailure
	}
	return status
}
