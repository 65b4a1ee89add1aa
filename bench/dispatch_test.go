package bench

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

// receivers is more classes than machine code keeps linkages for at one site.
const receivers = 6

var dispatches = []struct{ name, reference, method string }{
	{"class", "Root", `"Target"`},
	{"interface", "Wide", `"Target"`},
	{"universal", "", `"Target"`},
	{"name-in-data", "", "method-name"},
}

// dispatcher compiles a program whose one INVOKE meets each class of receiver in turn.
// Their method Target lies in the middle of so many others.
func dispatcher(tb testing.TB, reference, method string, others int) *bytecode.Module {
	methods := func(body string) string {
		var text strings.Builder
		for i := range others + 1 {
			name := "Other" + strconv.Itoa(i)
			if i == others/2 {
				name = "Target"
			}
			fmt.Fprintf(&text, "method-id. %[1]s. data division. linkage section. 01 n binary-double.\n"+
				"procedure division using n. %[2]s end method %[1]s.\n", name, body)
		}
		return text.String()
	}
	const environment = "environment division. configuration section. repository."
	var names, births, classes string
	for i := 1; i <= receivers; i++ {
		names += fmt.Sprintf(" class Leaf%d", i)
		births += fmt.Sprintf("invoke Leaf%[1]d \"New\" returning made set receiver(%[1]d) to made\n", i)
		classes += fmt.Sprintf("class-id. Leaf%[1]d inherits Root. %[2]s class Root. end class Leaf%[1]d.\n", i, environment)
	}
	source := fmt.Sprintf(`program-id. dispatcher. %[1]s class Root interface Wide %[2]s.
data division. working-storage section.
01 turns binary-double. 01 result binary-double value 0. 01 i binary-long value 1.
01 method-name pic x(10) value "Target". 01 made object reference Root.
01 all-receivers. 05 receiver object reference %[3]s occurs %[4]d.
procedure division.
    accept turns from argument-value
    %[5]s
    call "start"
    perform turns times
        invoke receiver(i) %[6]s using result
        if i = %[4]d move 1 to i else add 1 to i end-if
    end-perform
    call "finish" using result
    stop run.
end program dispatcher.
interface-id. Wide. procedure division. %[7]s end interface Wide.
class-id. Root inherits Base. %[1]s class Base interface Wide.
object. implements Wide. procedure division. %[8]s end object. end class Root.
%[9]s`, environment, names, reference, receivers, births, method, methods(""), methods("add 1 to n."), classes)
	files := fstest.MapFS{"dispatcher.cob": {Data: []byte(source)}}
	module, diagnostics, err := compiler.Compile([]string{"dispatcher.cob"}, compiler.Options{FS: files, Format: "free"})
	if module == nil {
		tb.Fatal(diagnostics, err)
	}
	return module
}

func BenchmarkDispatch(b *testing.B) {
	for _, d := range dispatches {
		for _, e := range engines {
			for _, others := range []int{0, 999} {
				b.Run(fmt.Sprintf("via=%s/engine=%s/methods=%d", d.name, e.name, others+1), func(b *testing.B) {
					options := vm.Options{Args: []string{strconv.Itoa(b.N)}, Engine: e.engine}
					runMeasured(b, dispatcher(b, d.reference, d.method, others), options, b.N, func() func() { return timeRun(b) })
				})
			}
		}
	}
}

// goAllocations counts what Go allocates in the measured part of a run.
func goAllocations(t *testing.T, module *bytecode.Module, engine vm.Engine, work string, turns, resultPerTurn int) int64 {
	var before, after runtime.MemStats
	options := vm.Options{Args: []string{strconv.Itoa(turns), work}, Engine: engine, Nursery: 64 << 10}
	runMeasured(t, module, options, turns*resultPerTurn, func() func() {
		runtime.ReadMemStats(&before)
		return func() { runtime.ReadMemStats(&after) }
	})
	return int64(after.Mallocs - before.Mallocs)
}

// noise allows for Go's runtime, and for the collector's lists as they reach their size.
const noise = 50

// A first use translates and links, so the tests compare a long run with a short one.
func TestObjectsAllocateNothingInGo(t *testing.T) {
	module := compileGCWork(t, "gc.cob")
	for _, work := range []struct {
		name                 string
		turns, resultPerTurn int
	}{{"allocate", 200_000, 1}, {"binary-trees", 2, 1<<15 - 1}, {"finalizers", 30_000, 1}} {
		for _, e := range engines {
			short := goAllocations(t, module, e.engine, work.name, work.turns, work.resultPerTurn)
			long := goAllocations(t, module, e.engine, work.name, 4*work.turns, work.resultPerTurn)
			if long > short+noise {
				t.Errorf("%s, %s: Go allocates %d times, and %d in four times the turns", work.name, e.name, short, long)
			}
		}
	}
}

// Looking a method up makes a link, which allocates. So if more turns allocate no
// more, a site looks among the methods only once for each class, however many they are.
func TestDispatchLooksUpOnce(t *testing.T) {
	for _, d := range dispatches {
		for _, others := range []int{0, 200} {
			module := dispatcher(t, d.reference, d.method, others)
			for _, e := range engines {
				short, long := goAllocations(t, module, e.engine, "", 100, 1), goAllocations(t, module, e.engine, "", 10_000, 1)
				if long > short+noise {
					t.Errorf("%s, %s, %d methods: Go allocates %d times in 100 turns, and %d in 10,000", d.name, e.name, others+1, short, long)
				}
			}
		}
	}
}
