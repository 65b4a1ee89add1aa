package bench

import (
	"context"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

// These benchmarks run testdata/gc*.cob, so they include the cost of COBOL's statements and invocations.

// An operation is an object that dies at once.
func BenchmarkGCCobolAllocate(b *testing.B) { benchmarkCobol(b, "gc.cob", "allocate", 1) }

// An operation builds and counts a tree of 32,767 nodes, beside a lasting one four times as large.
func BenchmarkGCCobolBinaryTrees(b *testing.B) { benchmarkCobol(b, "gc.cob", "binary-trees", 1<<15-1) }

// An operation stores a new object in one of 100,000 old ones.
func BenchmarkGCCobolOldToYoung(b *testing.B) { benchmarkCobol(b, "gc-old-to-young.cob", "", 1) }

// An operation is an object born, dropped and finalized.
func BenchmarkGCCobolFinalizers(b *testing.B) { benchmarkCobol(b, "gc.cob", "finalizers", 1) }

// An operation is InvokeFinalizers, with 1,023 live objects and 10 dropped ones.
func BenchmarkGCCobolInvokeFinalizers(b *testing.B) {
	benchmarkCobol(b, "gc.cob", "invoke-finalizers", 10)
}

// An operation builds a list of a million objects, drops it, and finalizes them.
func BenchmarkGCCobolLongList(b *testing.B) { benchmarkCobol(b, "gc.cob", "long-list", 1_000_000) }

// An operation makes 100 objects, and keeps one in a static table of 4 million.
func BenchmarkGCCobolLargeTable(b *testing.B) { benchmarkCobol(b, "gc-large-table.cob", "", 1) }

var engines = []struct {
	name   string
	engine vm.Engine
}{{"interp", vm.Interpreter}, {"native", vm.Native}}

func compileGCWork(tb testing.TB, file string) *bytecode.Module {
	// The second source lends its class Node.
	module, diagnostics, err := compiler.Compile([]string{"testdata/" + file, "workloads/objects/trees.cob"}, compiler.Options{})
	if module == nil {
		tb.Fatal(diagnostics, err)
	}
	return module
}

// runMeasured runs a module that calls "start", and then "finish" with a result, which must be want.
// The first calls measure, and the second what that returned.
func runMeasured(tb testing.TB, module *bytecode.Module, options vm.Options, want int, measure func() (report func())) {
	var report func()
	result := int64(-1)
	options.Programs = map[string]vm.Program{
		"start": func(context.Context, *vm.Call) (int64, error) {
			report = measure()
			return 0, nil
		},
		"finish": func(_ context.Context, call *vm.Call) (_ int64, err error) {
			report()
			result, err = call.Int(0)
			return 0, err
		},
	}
	if _, err := vm.Run(tb.Context(), module, options); err != nil || result != int64(want) {
		tb.Fatalf("the result is %d, not %d (%v)", result, want, err)
	}
}

// timeRun is a measure for runMeasured.
func timeRun(b *testing.B) (report func()) {
	reportCPU := measureCPU(b)
	b.ResetTimer()
	return func() {
		b.StopTimer()
		reportCPU()
	}
}

func benchmarkCobol(b *testing.B, file, work string, resultPerTurn int) {
	module := compileGCWork(b, file)
	for _, e := range engines {
		b.Run("engine="+e.name, func(b *testing.B) {
			var trace strings.Builder
			options := vm.Options{Args: []string{strconv.Itoa(b.N), work}, Engine: e.engine, GCTrace: true, Stderr: &trace}
			runMeasured(b, module, options, b.N*resultPerTurn, func() func() {
				trace.Reset()
				report := timeRun(b)
				return func() {
					report()
					reportTrace(b, trace.String())
				}
			})
		})
	}
}

var traceLine = regexp.MustCompile(`: (\d+) KB -> .* pause (\S+)`)

// reportTrace reports on the collections in the output of --gc-trace.
func reportTrace(b *testing.B, trace string) {
	var pauses []time.Duration
	var peak int64
	for line := range strings.Lines(trace) {
		fields := traceLine.FindStringSubmatch(line)
		if fields == nil {
			b.Fatalf("not a collection: %q", line)
		}
		kilobytes, _ := strconv.ParseInt(fields[1], 10, 64) // the pattern lets only digits through
		pause, err := time.ParseDuration(fields[2])
		if err != nil {
			b.Fatal(err)
		}
		pauses, peak = append(pauses, pause), max(peak, kilobytes<<10)
	}
	reportHeap(b, peak, pauses)
}
