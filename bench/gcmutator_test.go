package bench

import (
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/cobvm/cobvm/gc"
)

// The benchmarks that drive gc directly use objects of two references and a
// number, on its heap and on Go's.
const (
	leftSlot, rightSlot = 0, 8
	nodePayload         = 24
	nodeBytes           = gc.HeaderSize + nodePayload
)

type goNode struct {
	left, right *goNode
	_           int64
}

// A mutator stands in for the VM: its only roots are a stack.
type mutator struct {
	*gc.Heap
	b                  *testing.B
	stack              []gc.Ref
	node, lease, table *gc.Shape
	pending            bool
	pauses             []time.Duration // since the measurement began
}

func newMutator(b *testing.B, config gc.Config) *mutator {
	m := &mutator{b: b, stack: make([]gc.Ref, 1, 128)}
	config.Roots = func(visit func(*gc.Ref)) {
		for i := range m.stack {
			visit(&m.stack[i])
		}
	}
	config.OnPending = func() { m.pending = true }
	config.OnCollection = func(c gc.Collection) { m.pauses = append(m.pauses, c.Pause) }
	m.Heap = gc.New(config)
	b.Cleanup(m.Close)
	define := func(spec gc.ShapeSpec) *gc.Shape {
		shape, err := m.Define(spec)
		if err != nil {
			b.Fatal(err)
		}
		return shape
	}
	slots := []gc.SlotRange{{Offset: leftSlot, Count: 2}}
	m.node = define(gc.ShapeSpec{Name: "Node", Size: nodePayload, Slots: slots})
	m.lease = define(gc.ShapeSpec{Name: "Lease", Size: nodePayload, Slots: slots, Finalizer: true})
	m.table = define(gc.ShapeSpec{Name: "Table", Kind: gc.RefArray})
	return m
}

func (m *mutator) allocate(shape *gc.Shape) gc.Ref {
	if r := m.TryNew(shape); r != 0 {
		return r
	}
	return m.must(m.New(shape))
}

func (m *mutator) must(r gc.Ref) gc.Ref {
	if r == 0 {
		m.b.Fatal("the heap is exhausted")
	}
	return r
}

// tree builds a complete binary tree, from the leaves up.
func (m *mutator) tree(depth int) gc.Ref {
	if depth == 0 {
		return m.allocate(m.node)
	}
	top := len(m.stack)
	left := m.tree(depth - 1)
	m.stack = append(m.stack, left)
	right := m.tree(depth - 1)
	m.stack = append(m.stack, right)
	r := m.allocate(m.node)
	m.Store(r, r.Slot(leftSlot), m.stack[top])
	m.Store(r, r.Slot(rightSlot), m.stack[top+1])
	m.stack = m.stack[:top]
	return r
}

// list puts count objects at the head of the list in stack[0].
func (m *mutator) list(shape *gc.Shape, count int) {
	for range count {
		r := m.allocate(shape)
		m.Store(r, r.Slot(leftSlot), m.stack[0])
		m.stack[0] = r
	}
}

// round runs a round of empty finalizers and returns their number.
func (m *mutator) round() (count int) {
	m.pending = false
	if m.BeginRound() {
		for m.NextFinalizable() != 0 {
			count++
		}
		m.EndRound()
	}
	return count
}

// measure starts measuring, and returns the function that reports.
func (m *mutator) measure() (report func()) {
	m.pauses = m.pauses[:0]
	reportCPU := measureCPU(m.b)
	return func() {
		reportCPU()
		reportHeap(m.b, m.Stats().Peak, m.pauses)
	}
}

func reportHeap(b *testing.B, peak int64, pauses []time.Duration) {
	b.ReportMetric(float64(peak)/(1<<20), "peak-MB")
	if n := len(pauses); n > 0 {
		slices.Sort(pauses)
		b.ReportMetric(pauses[n/2].Seconds()*1e6, "median-pause-µs")
		b.ReportMetric(pauses[n-1].Seconds()*1e6, "max-pause-µs")
	}
}

// measureCPU reports processor time, since Go's collector works on other
// threads, and since it suffers less from a busy machine than elapsed time.
func measureCPU(b *testing.B) (report func()) {
	now := func() time.Duration {
		spent, err := processCPU()
		if err != nil {
			b.Fatal(err)
		}
		return spent
	}
	runtime.GC()
	start := now()
	return func() { b.ReportMetric(float64(now()-start)/float64(b.N), "cpu-ns/op") }
}
