// Command differential compares cobvm with GnuCOBOL on generated statements.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/cobvm/cobvm/bench/internal/generate"
)

const usage = `Usage: differential [flags]

Runs generated statements on cobvm and on GnuCOBOL (cobc), and compares the bytes
that they leave. Each disagreement is shown as a program of one statement.
docs/data.md explains the named rules for known differences. The exit status is
1 if there is any other disagreement, and 2 if nothing can be run.

`

// batchSize is how many cases share a program.
const batchSize = 500

func main() {
	var r runner
	cache, _ := os.UserCacheDir() // without one, the cache lies in the working directory
	flags := pflag.NewFlagSet("differential", pflag.ExitOnError)
	flags.StringVar(&r.cobvm, "cobvm", filepath.Join("bin", "cobvm"), "`path` of cobvm")
	flags.StringVar(&r.engine, "engine", "auto", "`name` to pass to cobvm run --engine")
	flags.StringVar(&r.cache, "cache", filepath.Join(cache, "cobvm-differential"), "`folder` that keeps GnuCOBOL's outputs")
	seed := flags.Uint64("seed", 1, "`number` of the series of statements")
	count := flags.IntP("statements", "n", 100_000, "`count` of statements to compare, besides those under a rule")
	shown := flags.Int("show", 5, "`count` of disagreements to show for each kind of statement")
	flags.Usage = func() { fmt.Fprint(os.Stderr, usage, flags.FlagUsages()) }
	_ = flags.Parse(os.Args[1:]) // exits on error

	t := newTally(os.Stdout, *shown)
	if err := run(r, *seed, *count, t); err != nil {
		fmt.Fprintln(os.Stderr, "differential:", err)
		os.Exit(2)
	}
	if !t.summarize() {
		os.Exit(1)
	}
}

func run(r runner, seed uint64, count int, t *tally) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := r.prepare(ctx); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(r.work)) }()

	for first := 0; t.compared < count; first += batchSize {
		cases := make([]generate.Case, batchSize)
		for i := range cases {
			cases[i] = generate.NewCase(seed, first+i)
		}
		theirs, err := results(ctx, cases, r.runGnuCOBOL)
		if err != nil {
			return err
		}
		ours, err := results(ctx, cases, r.runCobvm)
		if err != nil {
			return err
		}
		for i, c := range cases {
			// GnuCOBOL's run time sometimes carries state from one statement to the next.
			if c.Departure == "" && !ours[i].same(theirs[i]) {
				alone, err := results(ctx, cases[i:i+1], r.runGnuCOBOL)
				if err != nil {
					return err
				}
				if theirs[i] = alone[0]; ours[i].same(theirs[i]) {
					t.repeated++
				}
			}
			t.add(c, ours[i], theirs[i])
		}
	}
	return nil
}
