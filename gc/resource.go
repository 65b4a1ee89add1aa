package gc

// A Token is the mutator's name for something scarce, such as an open file.
type Token uint64

// A Resource is a token and the object that holds it.
type Resource struct {
	Holder Ref
	Token  Token
}

type resources struct {
	held          []Resource
	heldIndex     map[Token]int
	youngHolders  bool // a holder may be young
	holdersDoomed bool // a major collection has found a holder doomed since the last round
}

// Hold records that obj holds a resource, in place of any earlier holder of the
// token. No collection frees obj before Release, or before EndRound reports it.
func (h *Heap) Hold(obj Ref, token Token) {
	h.Release(token)
	if h.heldIndex == nil {
		h.heldIndex = map[Token]int{}
	}
	h.heldIndex[token] = len(h.held)
	h.held = append(h.held, Resource{obj, token})
	h.youngHolders = h.youngHolders || obj.has(FlagYoung)
}

// Release records that a resource is closed. It ignores a token that is not held.
func (h *Heap) Release(token Token) {
	if i, ok := h.heldIndex[token]; ok {
		h.heldIndex[h.held[len(h.held)-1].Token] = i
		h.held = swapRemove(h.held, i)
		delete(h.heldIndex, token)
	}
}

// ResourcePressure reports whether so many resources are held that the caller
// should Collect and run a round before it acquires another. During a round,
// when that would not help, it is false.
func (h *Heap) ResourcePressure() bool { return len(h.held) >= h.resourceTrigger && !h.bornDoomed() }

func (h *Heap) visitHolders(visit func(*Ref)) {
	for i := range h.held {
		visit(&h.held[i].Holder)
	}
}

func (h *Heap) evacuateHolders() {
	if !h.youngHolders {
		return
	}
	h.youngHolders = false
	for i := range h.held {
		h.evacuateSlot(&h.held[i].Holder)
		h.youngHolders = h.youngHolders || h.isYoung(h.held[i].Holder)
	}
}

func (h *Heap) anyHolderDoomed() bool {
	for _, r := range h.held {
		if r.Holder.has(FlagDoomed) {
			return true
		}
	}
	return false
}

func (h *Heap) noteDoomedHolders() {
	h.holdersDoomed = !h.terminating && h.anyHolderDoomed()
	h.planResources()
}

// releaseUnreachable releases the resources of doomed objects that nothing
// leads to any more. No reachable object refers to a doomed one, so the walk
// stays among the doomed, and costs nothing like a collection.
func (h *Heap) releaseUnreachable() (unreachable []Resource) {
	h.holdersDoomed = false
	if h.terminating || !h.anyHolderDoomed() {
		return nil
	}
	h.walk(FlagDoomed, func(visit func(*Ref)) {
		h.config.Roots(visit)
		h.visitAreas(false, visit)
		visitAll(h.queue.refs, visit)
	}, func([]Ref) {
		for _, r := range h.held {
			if r.Holder.has(FlagDoomed) && !r.Holder.has(flagSeen) {
				unreachable = append(unreachable, r)
			}
		}
	})
	for _, r := range unreachable {
		h.Release(r.Token)
	}
	h.planResources()
	return unreachable
}

// walk finds the objects that roots leads to by way of objects with all the
// given flags, and calls use while exactly those have flagSeen. It moves nothing.
func (h *Heap) walk(flags uint8, roots func(visit func(*Ref)), use func(found []Ref)) {
	found := h.stack[:0]
	visit := func(slot *Ref) {
		if r := *slot; r != 0 && *r.flags()&(flags|flagSeen) == flags {
			*r.flags() |= flagSeen
			found = push(found, r)
		}
	}
	roots(visit)
	for i := 0; i < len(found); i++ {
		for slot := range h.slotsOf(found[i]) {
			visit(slot)
		}
	}
	use(found)
	for _, r := range found {
		*r.flags() &^= flagSeen
	}
	h.stack = shrink(found[:0])
}
