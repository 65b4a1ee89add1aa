package ccvs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

const reportName = "report.log"

// Runner carries out a Plan.
type Runner struct {
	Suite, Work string // absolute paths; Work is an empty folder
	Tools       Toolchain
	Known       Table // nil to accept any counts with no failure
	Jobs        int
	Timeout     time.Duration // for each command
}

// Result is the outcome of one program.
type Result struct {
	Program
	Called  bool // a called program, listed only because it did not compile
	Counts  Counts
	Problem error    // nil if it passed
	Details []string // diagnostics or lines of the report
}

// Run returns the results in the plan's order.
func (r *Runner) Run(ctx context.Context, plan Plan) ([]Result, error) {
	if err := os.MkdirAll(r.libraries(), 0o777); err != nil {
		return nil, err
	}
	libraries := make([]Result, len(plan.Libraries))
	r.inParallel(len(libraries), func(i int) {
		libraries[i] = Result{Program: plan.Libraries[i], Called: true}
		r.compile(ctx, &libraries[i], r.libraries())
	})
	chains := make([][]Result, len(plan.Chains))
	r.inParallel(len(chains), func(i int) {
		chain := plan.Chains[i]
		for _, p := range chain {
			chains[i] = append(chains[i], r.test(ctx, p, filepath.Join(r.Work, chain[0].Name)))
		}
	})
	broken := slices.DeleteFunc(libraries, func(result Result) bool { return result.Problem == nil })
	return append(broken, slices.Concat(chains...)...), context.Cause(ctx)
}

func (r *Runner) libraries() string { return filepath.Join(r.Work, "lib") }

func (r *Runner) inParallel(count int, do func(int)) {
	var group sync.WaitGroup
	slots := make(chan struct{}, max(r.Jobs, 1))
	for i := range count {
		slots <- struct{}{}
		group.Go(func() {
			do(i)
			<-slots
		})
	}
	group.Wait()
}

func (r *Runner) compile(ctx context.Context, result *Result, dir string) {
	args := r.Tools.Compile(Unit{
		Source:     filepath.Join(r.Suite, result.Source),
		Output:     filepath.Join(dir, result.Name),
		Copybooks:  filepath.Join(r.Suite, "copy"),
		Called:     result.Called,
		DebugLines: handlingOf(result.Program).debugLines,
	})
	if _, stderr, err := (command{args: args, dir: dir}).run(ctx, r.Timeout); err != nil {
		result.Problem, result.Details = fmt.Errorf("does not compile: %w", err), errorLines(stderr)
	}
}

// errorLines picks the errors from a compiler's output, or keeps it all if there are none, as after a crash.
func errorLines(stderr string) []string {
	lines := filledLines(stderr)
	errorsOnly := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !strings.Contains(line, ": error: ") })
	if len(errorsOnly) > 0 {
		return errorsOnly
	}
	return lines
}

func (r *Runner) test(ctx context.Context, p Program, dir string) Result {
	result := Result{Program: p}
	if result.Problem = os.MkdirAll(dir, 0o777); result.Problem != nil {
		return result
	}
	r.compile(ctx, &result, dir)
	if h := handlingOf(p); !h.compileOnly {
		for _, debugSwitch := range h.debugSwitch {
			if result.Problem == nil {
				result.Problem = r.execute(ctx, &result, h, dir, debugSwitch)
			}
		}
	}
	return result
}

func (r *Runner) execute(ctx context.Context, result *Result, h handling, dir, debugSwitch string) error {
	reportPath := filepath.Join(dir, reportName)
	if err := os.Remove(reportPath); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	c := command{
		args:  r.Tools.Run(filepath.Join(dir, result.Name), r.libraries()),
		dir:   dir,
		env:   []string{"COB_SWITCH_1=ON", "COB_SWITCH_2=OFF", "COB_LIBRARY_PATH=" + r.libraries()},
		input: []byte(strings.Repeat("\n", h.newlines)),
	}
	if debugSwitch != "" {
		c.env = append(c.env, "COB_SET_DEBUG="+debugSwitch)
	}
	if result.Input != "" {
		var err error
		if c.input, err = os.ReadFile(filepath.Join(r.Suite, result.Input)); err != nil {
			return err
		}
	}
	if h.staysStopped {
		c.finished = func() bool {
			report, _ := os.ReadFile(reportPath)
			_, err := parseReport(string(report))
			return err == nil
		}
	}
	displayed, stderr, runErr := c.run(ctx, r.Timeout)

	report, readErr := os.ReadFile(reportPath)
	if readErr == nil { // the next program of the chain would overwrite it
		if err := os.Rename(reportPath, filepath.Join(dir, result.Name+".log")); err != nil {
			return err
		}
	}
	result.Details = filledLines(stderr)
	switch {
	case runErr != nil:
		return runErr
	case readErr != nil && !h.noReport:
		return fmt.Errorf("wrote no %s", reportName)
	}
	return r.judge(result, h, string(report), displayed)
}

func (r *Runner) judge(result *Result, h handling, report, displayed string) error {
	failures := failureLines(report)
	result.Details = append(failures, result.Details...)
	if !h.noReport {
		var err error
		if result.Counts, err = parseReport(report); err != nil {
			return err
		}
	}
	want, known := r.Known[result.Name]
	switch {
	case result.Counts.Failed > 0:
		return fmt.Errorf("%d of its tests failed", result.Counts.Failed)
	case len(failures) > 0:
		return errors.New("the report has a line marked FAIL*")
	case r.Known != nil && !known:
		return errors.New("it is not in the table of known counts")
	case known && result.Counts != want:
		return fmt.Errorf("%v; expected %v", result.Counts, want)
	case h.inspect != nil:
		return h.inspect(report, displayed)
	}
	return nil
}
