package bench

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/cobvm/cobvm/gc"
)

// An operation fills a nursery of 1 MB and stores one object in 64 into an old
// one. The 512 old objects that are written lie either in 10 MB of the old
// generation, or all over it, which adds misses of the cache and the TLB.
func BenchmarkGCMinorPause(b *testing.B) {
	for _, size := range []struct{ old, written int }{{10, 10}, {100, 10}, {1000, 10}, {1000, 1000}} {
		b.Run(fmt.Sprintf("old=%dMB/written=%dMB", size.old, size.written), func(b *testing.B) {
			const nursery, written = 1 << 20, 512
			m := newMutator(b, gc.Config{Nursery: nursery, MaxHeap: 2 << 30})
			m.list(m.node, (size.old-size.written)<<20/nodeBytes)
			targets, random := m.AddRoots(make([]gc.Ref, written)), rand.New(rand.NewPCG(1, 1))
			for i := range written {
				// Even spacing would put them all in the same few sets of the cache.
				m.list(m.node, 1+random.IntN(2*size.written<<20/nodeBytes/written))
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
