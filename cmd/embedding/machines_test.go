package embedding_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/cobvm/cobvm/vm"
)

// busyOptions sets testdata/busy.cob up to run under its own number.
func busyOptions(t *testing.T, own int, ending string, engine vm.Engine, midway vm.Program) vm.Options {
	number, dir := fmt.Sprintf("%04d", own), t.TempDir()
	return vm.Options{
		Args: []string{number, ending}, Env: []string{"OWN=" + number, "TMPDIR=" + dir}, Stdin: strings.NewReader(number), Dir: dir,
		Engine: engine, SortMemory: 128 << 10, Nursery: 64 << 10, MaxHeap: 64 << 20,
		Programs: map[string]vm.Program{"midway": midway},
	}
}

// TestMachinesRunSideBySide is meant for the race detector too: see make race.
func TestMachinesRunSideBySide(t *testing.T) {
	const machines = 9
	module := compileFile(t, "busy.cob")
	var arrived, ended sync.WaitGroup
	arrived.Add(machines)
	for own := 1; own <= machines; own++ {
		arrive := sync.OnceFunc(arrived.Done)
		midway := func(context.Context, *vm.Call) (int64, error) {
			arrive()
			arrived.Wait()
			return 0, nil
		}
		ending := []struct{ name, failure string }{{"stop", ""}, {"abend", "U0012"}, {"fault", "EC-OO-NULL"}}[own/3%3]
		options := busyOptions(t, own, ending.name, []vm.Engine{vm.Auto, vm.Interpreter, vm.Native}[own%3], midway)
		ended.Go(func() {
			defer arrive()
			var shown strings.Builder
			options.Stdout = &shown
			status, err := vm.Run(t.Context(), module, options)
			if ending.failure == "" && (status != own || err != nil) || !strings.Contains(fmt.Sprint(err), ending.failure) {
				t.Errorf("machine %d: status %d, %v", own, status, err)
			}
			if want := fmt.Sprintf("%04d %04d %04d %09d 000020000 0001\n", own, own, own, own*20000); shown.String() != want {
				t.Errorf("machine %d shows %q, want %q", own, &shown, want)
			}
			if journal, err := os.ReadFile(filepath.Join(options.Dir, "journal")); strings.TrimSpace(string(journal)) != options.Args[0] {
				t.Errorf("machine %d wrote %q (%v)", own, journal, err)
			}
		})
	}
	ended.Wait()
	if value, set := os.LookupEnv("CHANGED"); set {
		t.Errorf("the process's environment got CHANGED=%s", value)
	}
}
