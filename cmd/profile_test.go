package cmd

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"
	"github.com/rogpeppe/go-internal/txtar"
)

// unpack writes the files of an archive to a new folder.
func unpack(t *testing.T, archive string) (folder string) {
	t.Helper()
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err == nil {
		err = txtar.Write(txtar.Parse([]byte(archive)), folder)
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

// The loop runs until the clock has moved, so that it is sampled on a machine of any speed.
const profiled = `
-- main.cob --
identification division. program-id. main.
data division. working-storage section.
01 n pic 9(9) comp-3 value 1.
01 began pic 9(6).
01 now pic 9(6).
01 ticks pic 99 value 0.
procedure division.
begin.
    perform until ticks = 20
        perform churn 20000 times
        move function current-date (11:6) to now
        if now not = began add 1 to ticks move now to began end-if
    end-perform
    perform rest
    stop run.
churn.
    copy step.
rest.
    call "nap".
end program main.
identification division. program-id. nap.
procedure division.
    continue
    call "CBL_GC_NANOSLEEP" using 100000000
    goback.
end program nap.
-- step.cpy --
    compute n = function mod (n * 7919 + 13, 999983).
`

func TestProfile(t *testing.T) {
	for _, engine := range []string{"interp", "native"} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			folder := unpack(t, profiled)
			run := exec.Command("cobvm", "run", "--engine", engine, "--profile", "p.prof", "main.cob")
			run.Dir = folder
			if out, err := run.CombinedOutput(); err != nil || len(out) > 0 {
				t.Fatalf("%v: %s", err, out)
			}
			stacks := readProfile(t, folder, "p.prof")
			const churn = "churn in main step.cpy:1 < begin in main main.cob:10 < main main.cob:9"
			const nap = "nap main.cob:24 < rest in main main.cob:19 < begin in main main.cob:14 < main main.cob:9"
			if stacks[churn] == 0 || stacks[nap] < 100*time.Millisecond {
				t.Errorf("want samples of %q, and 100ms of %q; got %v", churn, nap, stacks)
			}
			for stack := range stacks {
				if strings.Contains(stack, "churn") && stack != churn {
					t.Errorf("the program never has the stack %q", stack)
				}
			}
		})
	}
}

// readProfile returns the time spent in each call stack.
func readProfile(t *testing.T, folder, name string) map[string]time.Duration {
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := profile.ParseData(data)
	if err != nil {
		t.Fatal(err)
	}
	stacks := map[string]time.Duration{}
	for _, sample := range parsed.Sample {
		var frames []string
		for _, location := range sample.Location {
			line := location.Line[0]
			path := strings.TrimPrefix(line.Function.Filename, folder+string(filepath.Separator))
			frames = append(frames, fmt.Sprintf("%s %s:%d", line.Function.Name, path, line.Line))
		}
		stacks[strings.Join(frames, " < ")] += time.Duration(sample.Value[1])
	}
	return stacks
}
