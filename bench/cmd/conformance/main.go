// Command conformance runs the NIST COBOL-85 validation suite.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/cobvm/cobvm/bench/internal/ccvs"
)

const usage = `Usage: conformance [flags] SUITE [MODULE | PROGRAM]...

Runs the NIST COBOL-85 suite in the folder SUITE: all of it, or the modules
(NC, SM, ...) and programs (NC101A, ...) named. The suite is tests/cobol85 of
github.com/opensourcecobol/opensourcecobol4j at commit 9da72a6873aa.
The exit status is 1 if any program fails, and 2 if the suite cannot be run.

`

type options struct {
	bin, runFlags, countsFile string
	gnucobol, keep            bool
	jobs, details             int
	timeout                   time.Duration
}

func main() {
	var o options
	flags := pflag.NewFlagSet("conformance", pflag.ExitOnError)
	flags.StringVar(&o.bin, "bin", "bin", "`folder` of cobc-bc and cobvm")
	flags.StringVar(&o.runFlags, "run-flags", "", "extra `flags` for cobvm run, such as \"--engine interp\"")
	flags.BoolVar(&o.gnucobol, "gnucobol", false, "test GnuCOBOL's cobc instead")
	flags.BoolVar(&o.keep, "keep", false, "keep the work folders, with each program's report as NAME.log")
	flags.IntVarP(&o.jobs, "jobs", "j", runtime.NumCPU(), "chains of programs to run at once")
	flags.IntVar(&o.details, "details", 6, "`lines` of evidence to print for each failure")
	flags.DurationVar(&o.timeout, "timeout", time.Minute, "limit for each compilation and each run")
	flags.StringVar(&o.countsFile, "write-counts", "", "write the counts found to `file` instead of checking them")
	flags.Usage = func() { fmt.Fprint(os.Stderr, usage, flags.FlagUsages()) }
	_ = flags.Parse(os.Args[1:]) // exits on error
	if flags.NArg() == 0 {
		flags.Usage()
		os.Exit(2)
	}

	passed, err := run(o, flags.Arg(0), flags.Args()[1:])
	if err != nil {
		fmt.Fprintln(os.Stderr, "conformance:", err)
		os.Exit(2)
	}
	if !passed {
		os.Exit(1)
	}
}

func toolchain(o options) (ccvs.Toolchain, error) {
	if o.gnucobol {
		_, err := exec.LookPath("cobc")
		return ccvs.GnuCOBOL{}, err
	}
	bin, err := filepath.Abs(o.bin)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{"cobc-bc", "cobvm"} {
		if _, err := exec.LookPath(filepath.Join(bin, name)); err != nil {
			return nil, fmt.Errorf("%s is not in %s: run make build", name, bin)
		}
	}
	return ccvs.Cobvm{Bin: bin, RunFlags: strings.Fields(o.runFlags)}, nil
}

func run(o options, suite string, names []string) (passed bool, err error) {
	runner := ccvs.Runner{Jobs: o.jobs, Timeout: o.timeout}
	if runner.Suite, err = filepath.Abs(suite); err != nil {
		return false, err
	}
	if o.countsFile == "" {
		if runner.Known, err = ccvs.KnownCounts(); err != nil {
			return false, err
		}
	}
	plan, err := ccvs.NewPlan(os.DirFS(runner.Suite), names, runner.Known)
	if err != nil {
		return false, fmt.Errorf("%s: %w", suite, err)
	}
	if runner.Tools, err = toolchain(o); err != nil {
		return false, err
	}
	if runner.Work, err = os.MkdirTemp("", "ccvs-"); err != nil {
		return false, err
	}
	if o.keep {
		fmt.Println("Work folders are in", runner.Work)
	} else {
		defer func() { err = errors.Join(err, os.RemoveAll(runner.Work)) }()
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	start := time.Now()
	results, err := runner.Run(ctx, plan)
	if err != nil {
		return false, err
	}
	failures := ccvs.Failures(results, o.details)
	fmt.Printf("%s\n%s\nTook %.1f s.\n", failures, ccvs.Summary(results, runner.Known), time.Since(start).Seconds())

	if o.countsFile != "" {
		table := ccvs.Table{}
		for _, result := range results {
			if !result.Called {
				table[result.Name] = result.Counts
			}
		}
		err = os.WriteFile(o.countsFile, []byte(table.String()), 0o666)
	}
	return failures == "", err
}
