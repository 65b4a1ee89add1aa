package bench

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/cobvm/cobvm/gc"
)

// An operation fills a nursery of 1 MB and stores one object in 64 into an old
// one. The same 512 old objects are written, spread over an old generation of any size.
func BenchmarkGCMinorPause(b *testing.B) {
	const nursery, written = 1 << 20, 512
	for _, megabytes := range []int{10, 100, 1000} {
		b.Run(fmt.Sprintf("old=%dMB", megabytes), func(b *testing.B) {
			m := newMutator(b, gc.Config{Nursery: nursery, MaxHeap: 2 << 30})
			targets := m.AddRoots(make([]gc.Ref, written))
			for i := range written {
				m.list(m.node, megabytes<<20/nodeBytes/written)
				targets.Store(i, m.stack[0])
			}
			m.Collect()
			defer m.measure()()
			for b.Loop() {
				for _, obj := range targets.Slots() {
					var v gc.Ref
					for range nursery / nodeBytes / written {
						v = m.allocate(m.node)
					}
					m.Store(obj, obj.Slot(rightSlot), v)
				}
			}
		})
	}
}

// An operation is a major collection of a forest of live objects. On cobvm's
// heap the oldest tree is replaced before each, so that every object moves.
func BenchmarkGCMajorPause(b *testing.B) {
	const depth, nodes = 9, 1<<10 - 1
	for _, live := range []int{100_000, 1_000_000, 10_000_000} {
		trees := live / nodes
		b.Run(fmt.Sprintf("live=%d/heap=cobvm", live), func(b *testing.B) {
			m := newMutator(b, gc.Config{MaxHeap: 2 << 30})
			forest := m.AddRoots(make([]gc.Ref, trees))
			for i := range trees {
				forest.Store(i, m.tree(depth))
			}
			m.Collect()
			defer m.measure()()
			for i := 0; b.Loop(); i++ {
				forest.Store(i%trees, m.tree(depth))
				m.Collect()
			}
		})
		b.Run(fmt.Sprintf("live=%d/heap=go", live), func(b *testing.B) {
			forest := make([]*goNode, trees)
			for i := range forest {
				forest[i] = goTree(depth)
			}
			defer measureCPU(b)()
			for i := 0; b.Loop(); i++ {
				forest[i%trees] = goTree(depth)
				runtime.GC()
			}
		})
	}
}
