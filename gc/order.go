package gc

import "slices"

// search is the state of a path-based search for strongly connected components
// (Gabow's algorithm). It finishes a component only after all that it leads to.
// Plain reverse postorder would not do: it can put a member of a cycle after
// something that the cycle leads to.
type search struct {
	open   []openObject // entered, but not yet in a finished component
	starts []int        // where in open each candidate component starts
}

// An openObject has lent its header to hold its index in search.open.
type openObject struct {
	ref    Ref
	header uint64
}

// doomUnmarked dooms and marks the unmarked objects with finalizers and all
// that they lead to, and queues them: A before B if only A leads to the other.
func (h *Heap) doomUnmarked() {
	first := len(h.queue.refs)
	// Going backwards and then reversing leaves unrelated objects in order of birth.
	for _, r := range slices.Backward(h.watched.refs) {
		if h.marked(r) {
			continue
		}
		if h.refersToUnmarked(r) {
			h.doomFrom(r)
		} else {
			h.doomOne(r)
		}
	}
	slices.Reverse(h.queue.refs[first:])
	switch len(h.queue.refs) - first {
	case 0:
	case len(h.watched.refs):
		h.watched.refs = h.watched.refs[:0]
	default:
		h.watched.refs = slices.DeleteFunc(h.watched.refs, Ref.Doomed)
	}
}

// doomFrom searches depth first. Its stack holds objects still to be tried and,
// told apart by their lowest bit, the indexes of open objects to be left.
func (h *Heap) doomFrom(start Ref) {
	stack, open, starts := append(h.stack[:0], start), h.search.open, h.search.starts
	for len(stack) > 0 {
		r := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case r&1 != 0:
			if index := int(r >> 1); starts[len(starts)-1] == index {
				for _, o := range slices.Backward(open[index:]) {
					*o.ref.header() = o.header
					h.doomOne(o.ref)
				}
				open, starts = open[:index], starts[:len(starts)-1]
			}
		case h.marked(r):
		case *r.header()&displaced != 0:
			// A way back to an open object joins all candidates since into one.
			for index := int(*r.header() &^ displaced); starts[len(starts)-1] > index; {
				starts = starts[:len(starts)-1]
			}
		default:
			index := len(open)
			stack = push(stack, Ref(index)<<1|1)
			for slot := range h.slotsOf(r) {
				if *slot != 0 && !h.marked(*slot) {
					stack = push(stack, *slot)
				}
			}
			open, starts = push(open, openObject{r, *r.header()}), push(starts, index)
			*r.header() = displaced | uint64(index)
		}
	}
	h.stack, h.search = stack, search{open, starts}
}

func (h *Heap) refersToUnmarked(r Ref) bool {
	for slot := range h.slotsOf(r) {
		if *slot != 0 && !h.marked(*slot) {
			return true
		}
	}
	return false
}

func (h *Heap) doomOne(r Ref) {
	l := h.layoutOf(r)
	h.markWords(r, l.sizeOf(r))
	if r.has(FlagDoomed | flagPermanent) {
		return
	}
	*r.flags() |= FlagDoomed
	if l.finalizer {
		h.queue.refs = push(h.queue.refs, r)
	}
}
