package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

// VM runs cobvm and returns its exit status.
func VM(args []string) int {
	t := tool{"cobvm", "runs COBOL programs", []command{
		{"run", "[flags] PROG [ARG]...", "run a .cbx module or a source file", 1, -1, defineRun},
		{"disasm", "PROG", "list a module's code beside its source lines", 1, 1, defineDisasm},
		{"file info", "FILE", "check and describe an indexed file", 1, 1, defineFileInfo},
		{"file dump", "[flags] FILE TARGET", "copy an indexed file's records to a sequential file", 2, 2, defineFileDump},
		{"file load", "[flags] FILE SOURCE", "make an indexed file from a sequential file", 2, 2, defineFileLoad},
	}}
	return t.main(args)
}

// load reads a module, or compiles a source. The module is nil if that had errors.
func load(path string, source *sourceFlags) (*bytecode.Module, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	if !bytecode.IsModule(data) && !strings.EqualFold(filepath.Ext(path), ".cbx") {
		source.Libraries = append(source.Libraries, filepath.Dir(path))
		return source.compile([]string{path})
	}
	module, err := bytecode.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return module, nil
}

func defineRun(flags *pflag.FlagSet) func([]string) (int, error) {
	options := vm.Options{Env: os.Environ(), Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
	flags.SetInterspersed(false)
	engine := flags.String("engine", "auto", "the `ENGINE` that runs the code: auto, interp or native")
	flags.Var((*byteSize)(&options.MaxHeap), "max-heap", "limit all objects to `SIZE`, such as 512M (default: from the machine)")
	flags.Var((*byteSize)(&options.Nursery), "nursery", "fix the young generation at `SIZE` (default: adaptive)")
	flags.Var((*byteSize)(&options.SortMemory), "sort-memory", "let SORT use `SIZE` before it spills to disk (default 128M)")
	flags.BoolVar(&options.GCTrace, "gc-trace", false, "report each collection")
	flags.BoolVar(&options.GCStats, "gc-stats", false, "report on the heap at the end")
	flags.BoolVar(&options.GCStress, "gc-stress", false, "collect at every allocation, and check the heap")
	flags.BoolVar(&options.TraceFinalizers, "trace-finalizers", false, "report the changes of state of objects with finalizers")
	source := defineSourceFlags(flags)
	return func(operands []string) (int, error) {
		var known bool
		if options.Engine, known = map[string]vm.Engine{"auto": vm.Auto, "interp": vm.Interpreter, "native": vm.Native}[*engine]; !known {
			return 0, misuse{fmt.Errorf("unknown engine %q: use auto, interp or native", *engine)}
		}
		options.Path, options.Args, options.Libraries = operands[0], operands[1:], source.Libraries
		module, err := load(options.Path, source)
		if module == nil {
			return exitFailure, err
		}
		status, err := vm.Run(interruptible(), module, options)
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
		}
		return status, nil
	}
}

// interruptible returns a context that SIGINT and SIGTERM cancel. A second signal kills the process.
func interruptible() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	// A closed pipe then shows as a write error, and files are closed whole.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	go func() {
		name := "SIGTERM"
		if <-signals == os.Interrupt {
			name = "SIGINT"
		}
		signal.Stop(signals)
		cancel(errors.New("the run was stopped by " + name))
	}()
	return ctx
}

func defineDisasm(flags *pflag.FlagSet) func([]string) (int, error) {
	source := defineSourceFlags(flags)
	return func(operands []string) (int, error) {
		module, err := load(operands[0], source)
		if module == nil {
			return exitFailure, err
		}
		lines := map[string][]string{}
		return 0, bytecode.Disassemble(os.Stdout, module, func(file string, line int) string {
			if lines[file] == nil {
				lines[file] = sourceLines(source.Encoding, file, filepath.Join(filepath.Dir(operands[0]), filepath.Base(file)))
			}
			if line < 1 || line > len(lines[file]) {
				return ""
			}
			return lines[file][line-1]
		})
	}
}

// sourceLines returns the lines of the first of the paths that is a readable file.
func sourceLines(encoding string, paths ...string) []string {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			if data, err := os.ReadFile(path); err == nil {
				return compiler.SourceLines(data, encoding)
			}
		}
	}
	return []string{}
}
