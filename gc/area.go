package gc

// An Area is a table of slots in memory that the mutator owns, such as static
// data. Minor collections look only at the slots that its barrier remembered.
type Area struct {
	cards
	heap  *Heap // nil once removed
	index int   // in Heap.areas
	root  bool
}

// AddRoots registers slots, all nil for now, as roots. They must stay in place
// until Remove, and belong to no other area.
func (h *Heap) AddRoots(slots []Ref) *Area { return h.addArea(slots, true) }

// AddFinalizerData is AddRoots for the static data of a finalizer. Such an area
// keeps objects whole, but does not save them from being doomed, and it
// accepts doomed objects.
func (h *Heap) AddFinalizerData(slots []Ref) *Area { return h.addArea(slots, false) }

func (h *Heap) addArea(slots []Ref, root bool) *Area {
	a := &Area{cards: cards{slots: slots}, heap: h, index: len(h.areas), root: root}
	h.areas = append(h.areas, a)
	h.areaBytes += Ref(len(slots)) * SlotSize
	return a
}

// Remove makes the heap forget the area. Removing it again does nothing.
func (a *Area) Remove() {
	h := a.heap
	if h == nil {
		return
	}
	h.forgetCards(&a.cards)
	h.areas[len(h.areas)-1].index = a.index
	h.areas = swapRemove(h.areas, a.index)
	h.areaBytes -= Ref(len(a.slots)) * SlotSize
	*a = Area{}
}

// Slots returns the slots that the area was registered with.
func (a *Area) Slots() []Ref { return a.slots }

// Store puts any value v in slot i. If v is doomed and the area is a root, it
// changes nothing and returns false. A value that is not Guarded needs no call.
func (a *Area) Store(i int, v Ref) bool {
	slot := &a.slots[i]
	if v.Guarded() {
		if a.root && v.has(FlagDoomed) {
			return false
		}
		if v.has(FlagYoung) {
			a.heap.rememberCards(&a.cards, i, 1)
		}
	}
	*slot = v
	return true
}

// Remember is Heap.Remember for count slots of the area, from slot first on.
func (a *Area) Remember(first, count int) {
	if len(a.slots[first:first+count]) > 0 {
		a.heap.rememberCards(&a.cards, first, count)
	}
}

// visitAreas visits the slots that are not nil of either the root areas or the others.
func (h *Heap) visitAreas(root bool, visit func(*Ref)) {
	for _, a := range h.areas {
		if a.root == root {
			visitAll(a.slots, visit)
		}
	}
}

func visitAll(slots []Ref, visit func(*Ref)) {
	for i, r := range slots {
		if r != 0 {
			visit(&slots[i])
		}
	}
}
