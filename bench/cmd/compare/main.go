// Command compare times the workloads on cobvm beside GnuCOBOL, Lua and Java.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/cobvm/cobvm/bench/internal/compare"
)

const usage = `Usage: compare [flags] [WORKLOAD]...

Times the workloads (all, or those named) on cobvm and on GnuCOBOL (cobc -x -O2),
by turns, and checks every output. Those in the folder objects run beside
Lua 5.4 and Java (-XX:+UseSerialGC) instead. A rival that is not installed is
passed over. The name overheads selects start-up and compile times, which are
left out of the means. The exit status is 1 if a workload fails to compile or to give the
right output, and 2 if nothing can be run.

`

func main() {
	var r compare.Runner
	flags := pflag.NewFlagSet("compare", pflag.ExitOnError)
	flags.StringVar(&r.Bin, "bin", "bin", "`folder` of cobc-bc and cobvm")
	flags.StringVar(&r.Workloads, "dir", filepath.Join("bench", "workloads"), "`folder` of the workloads")
	flags.StringVar(&r.Engine, "engine", "", "`name` to pass to cobvm run --engine")
	flags.BoolVar(&r.Alone, "alone", false, "time only cobvm")
	flags.IntVarP(&r.Rounds, "rounds", "n", 3, "runs of each workload on each system")
	flags.DurationVar(&r.Timeout, "timeout", 5*time.Minute, "limit for each compilation and each run")
	flags.Usage = func() { fmt.Fprint(os.Stderr, usage, flags.FlagUsages()) }
	_ = flags.Parse(os.Args[1:]) // exits on error

	passed, err := run(r, flags.Args())
	if err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(2)
	}
	if !passed {
		os.Exit(1)
	}
}

func run(r compare.Runner, names []string) (passed bool, err error) {
	if r.Rounds < 1 {
		return false, errors.New("--rounds must be at least 1")
	}
	all, overheads := len(names) == 0, slices.Contains(names, compare.Overheads)
	var workloads []compare.Workload
	if names = slices.DeleteFunc(names, func(name string) bool { return name == compare.Overheads }); all || len(names) > 0 {
		if workloads, err = compare.Find(os.DirFS(r.Workloads), names); err != nil {
			return false, fmt.Errorf("%s: %w", r.Workloads, err)
		}
	}
	for _, path := range []*string{&r.Bin, &r.Workloads} {
		if *path, err = filepath.Abs(*path); err != nil {
			return false, err
		}
	}
	for _, name := range []string{"cobc-bc", "cobvm"} {
		if _, err := exec.LookPath(filepath.Join(r.Bin, name)); err != nil {
			return false, fmt.Errorf("%s is not in %s: run make build", name, r.Bin)
		}
	}
	if r.Work, err = os.MkdirTemp("", "compare-"); err != nil {
		return false, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(r.Work)) }()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	fmt.Print(compare.Heading(r.Rounds))
	var results []compare.Result
	for _, w := range workloads {
		result, err := r.Run(ctx, w)
		if err != nil {
			return false, err
		}
		fmt.Print(result.Rows())
		results = append(results, result)
	}
	summary, passed := compare.Summary(results)
	if all || overheads {
		if results, err = r.RunOverheads(ctx); err != nil {
			return false, err
		}
		for _, result := range results {
			fmt.Print(result.Rows())
			passed = passed && !slices.ContainsFunc(result.Entries, func(e compare.Entry) bool { return e.Problem != nil })
		}
	}
	fmt.Print("\n", summary)
	return passed, nil
}
