package collection

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/gc"
)

// world is a heap with numbered objects, and one list and one iterator in it.
type world struct {
	*testing.T
	heap    *gc.Heap
	store   *Store
	objects []gc.Ref
	roots   [3]gc.Ref
	list    List
}

func newWorld(t *testing.T, config gc.Config, flavor Flavor, objects int) *world {
	w := &world{T: t, objects: make([]gc.Ref, objects)}
	config.Roots = func(visit func(*gc.Ref)) {
		for _, roots := range [][]gc.Ref{w.objects, w.roots[:]} {
			for i := range roots {
				if roots[i] != 0 {
					visit(&roots[i])
				}
			}
		}
		w.store.VisitRoots(visit)
	}
	w.heap = gc.New(config)
	t.Cleanup(w.heap.Close)
	define := func(spec gc.ShapeSpec) *gc.Shape {
		shape, err := w.heap.Define(spec)
		w.must(err)
		return shape
	}
	w.store = NewStore(w.heap, define)
	shape := define(gc.ShapeSpec{Name: "member"})
	for i := range w.objects {
		w.objects[i] = w.heap.New(shape)
	}
	w.list = w.store.List(&w.roots[0])
	w.must(w.list.Create(flavor, false))
	return w
}

func (w *world) must(err error) {
	if err != nil {
		w.Helper()
		w.Fatal(err)
	}
}

type modelMember struct {
	object int
	text   string
}

// model is a list as a plain slice, with the index of its current member or of the one after its gap.
type model struct {
	members []modelMember
	current int // or -1
	gap     bool
}

func (m *model) insert(at int, member modelMember) {
	m.members, m.current, m.gap = slices.Insert(m.members, at, member), at, false
}

func (m *model) remove(at int) {
	m.members = slices.Delete(m.members, at, at+1)
	if at == m.current {
		m.gap = true
	} else if at < m.current {
		m.current--
	}
}

func padded(text string) string { return text + strings.Repeat(" ", 40-len(text)) }

func TestListsFollowTheModel(t *testing.T) {
	for _, flavor := range []Flavor{Plain, Keyed, Sorted} {
		for seed, c := range []struct {
			objects, peak int
			config        gc.Config
		}{
			{5, 80, gc.Config{Stress: true}},
			{3, 1500, gc.Config{Nursery: 8 << 10}},
			{2000, 2500, gc.Config{Nursery: 8 << 10}},
		} {
			t.Run(fmt.Sprint(flavor, "/", seed), func(t *testing.T) {
				w, random := newWorld(t, c.config, flavor, c.objects), rand.New(rand.NewPCG(uint64(seed), uint64(flavor)))
				m := &model{current: -1}
				for _, size := range []int{c.peak, c.peak / 20, c.peak / 2, 0, 40} {
					for len(m.members) != size {
						if growing := len(m.members) < size; growing == (random.IntN(5) > 0) {
							w.add(m, flavor, random)
						} else if len(m.members) > 0 {
							w.remove(m, random)
						}
						w.walk(m, random)
					}
					w.compare(m, flavor)
					w.iterate(m, random)
					w.must(w.heap.Verify())
				}
			})
		}
	}
}

func randomText(random *rand.Rand) string {
	return []string{"", "A", "A\x01", "a shared beginning "}[random.IntN(4)] + strings.Repeat(fmt.Sprint(random.IntN(3000)), random.IntN(3))
}

func (w *world) add(m *model, flavor Flavor, random *rand.Rand) {
	member, at := modelMember{object: random.IntN(len(w.objects))}, len(m.members)
	switch object := &w.objects[member.object]; flavor {
	case Plain:
		at = []int{0, at, random.IntN(at + 1)}[random.IntN(3)]
		w.must(w.list.Insert(object, at+1))
	case Keyed:
		member.text = randomText(random)
		err := w.list.AddKeyed(object, []byte(member.text))
		if taken := slices.ContainsFunc(m.members, func(other modelMember) bool { return other.text == member.text }); taken != errors.Is(err, ErrDuplicateKey) {
			w.Fatalf("adding key %q gave %v", member.text, err)
		} else if taken {
			return
		}
	case Sorted:
		member.text = randomText(random)
		w.must(w.list.AddSorted(object, []byte(member.text)))
		at, _ = slices.BinarySearchFunc(m.members, padded(member.text)+"\xff", func(other modelMember, text string) int {
			return strings.Compare(padded(other.text), text)
		})
	}
	m.insert(at, member)
}

func (w *world) remove(m *model, random *rand.Rand) {
	at := random.IntN(len(m.members))
	if object := m.members[at].object; random.IntN(2) == 0 {
		w.must(w.list.Delete(&w.objects[object]))
		m.remove(slices.IndexFunc(m.members, func(other modelMember) bool { return other.object == object }))
		return
	}
	_, err := w.list.Walker().GoTo(at + 1)
	w.must(errors.Join(err, w.list.DeleteCurrent()))
	m.current = at
	m.remove(at)
}

func (w *world) walk(m *model, random *rand.Rand) {
	move, to := Next, m.current
	if random.IntN(2) == 0 {
		if move, to = Previous, to-1; m.current < 0 {
			to = len(m.members) - 1
		}
	} else if !m.gap {
		to++
	}
	got, err := w.list.Walker().Go(move)
	if to < 0 || to >= len(m.members) {
		if err == nil {
			w.Fatalf("move %d from %d of %d succeeded", move, m.current, len(m.members))
		}
		return
	}
	m.current, m.gap = to, false
	if ordinal, _ := w.list.Walker().Ordinal(); err != nil || got != w.objects[m.members[to].object] || ordinal != to+1 {
		w.Fatalf("move %d went to %d (%v), not %d", move, ordinal, err, to+1)
	}
}

// compare checks every member, through a copy, whose current member may move.
func (w *world) compare(m *model, flavor Flavor) {
	copied := w.store.List(&w.roots[1])
	w.must(copied.Create(flavor, false))
	w.must(copied.CopyFrom(w.list))
	if copied.Len() != len(m.members) || !copied.Equal(w.list) {
		w.Fatalf("the copy has %d members of %d, or other ones", copied.Len(), len(m.members))
	}
	present := map[int]bool{}
	for i, want := range m.members {
		present[want.object] = true
		got, err := copied.Walker().Go(Next)
		if flavor == Keyed {
			got, err = copied.Find([]byte(want.text))
		}
		if text, _ := w.list.KeyAt(i + 1); err != nil || got != w.objects[want.object] || string(text) != want.text {
			w.Fatalf("member %d has text %q (%v); want %v", i+1, text, err, want)
		}
	}
	for i := range w.objects {
		if w.list.Contains(&w.objects[i]) != present[i] {
			w.Fatalf("Contains of object %d is not %v", i, present[i])
		}
	}
}

// iterate walks the list in a random sequence, and deletes some of its members on the way.
func (w *world) iterate(m *model, random *rand.Rand) {
	type ranked struct {
		rank  int
		value []byte
	}
	var sequence []ranked
	survey := w.list.Survey()
	for rank := range m.members {
		_, err := survey.Next(w.list)
		w.must(err)
		sequence = append(sequence, ranked{rank, []byte(padded(randomText(random)))})
		survey.Record(bytes.TrimRight(sequence[rank].value, " "))
	}
	slices.SortStableFunc(sequence, func(a, b ranked) int { return bytes.Compare(a.value, b.value) })
	it := w.store.Iterator(&w.roots[2])
	w.must(it.Create(w.list, survey, false))
	var deleted []int
	for i, want := range sequence {
		before, _ := slices.BinarySearch(deleted, want.rank)
		walker, err := it.Walker()
		w.must(err)
		got, _ := walker.Go(Next)
		own, _ := walker.Ordinal()
		inList, _ := walker.ListOrdinal()
		if at := want.rank - before; got != w.objects[m.members[at].object] || own != i+1-len(deleted) || inList != at+1 {
			w.Fatalf("step %d has ordinals %d and %d; want %d and %d", i, own, inList, i+1-len(deleted), at+1)
		} else if random.IntN(10) == 0 {
			w.must(it.DeleteCurrent())
			m.remove(at)
			deleted = slices.Insert(deleted, before, want.rank)
		}
	}
}

func TestAFullHeapChangesNothing(t *testing.T) {
	w := newWorld(t, gc.Config{MaxHeap: 256 << 10}, Keyed, 1)
	key := func(i int) []byte { return fmt.Appendf(nil, "key %d", i) }
	added := 0
	for ; ; added++ {
		if err := w.list.AddKeyed(&w.objects[0], key(added)); errors.Is(err, ErrNoRoom) {
			break
		}
	}
	if ordinal, err := w.list.Walker().Ordinal(); err != nil || ordinal != added || w.list.Len() != added || added < 1000 {
		t.Fatalf("after %d additions there are %d members, and %d is current (%v)", added, w.list.Len(), ordinal, err)
	}
	for i := range added {
		_, err := w.list.Find(key(i))
		w.must(errors.Join(err, w.list.Delete(&w.objects[0])))
	}
	w.must(w.list.AddKeyed(&w.objects[0], key(added)))
}

func TestChurnDoesNotGrowAList(t *testing.T) {
	w := newWorld(t, gc.Config{MaxHeap: 256 << 10}, Keyed, 1)
	for i := range 100_000 {
		w.must(w.list.AddKeyed(&w.objects[0], fmt.Appendf(nil, "a rather long key, number %d", i)))
		if w.list.Len() > 100 {
			w.must(w.list.Delete(&w.objects[0]))
		}
	}
	if key, _ := w.list.KeyAt(1); string(key) != "a rather long key, number 99900" {
		t.Errorf("the first key is %q", key)
	}
}
