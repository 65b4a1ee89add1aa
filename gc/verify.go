package gc

import "fmt"

// Verify checks the invariants of the package over every object and root, and
// describes the first fault that it finds. A fault is a bug, in the heap or in
// a mutator that missed a root or a barrier.
func (h *Heap) Verify() error {
	if h.closed {
		return nil
	}
	h.eden.top = h.bump.Next
	v := verifier{Heap: h, outlying: make(map[Ref]bool, len(h.outliers))}
	for i, s := range [...]space{h.old, h.from, h.eden} {
		v.parsed[i] = v.parse(s)
	}
	for _, o := range h.outliers {
		v.outlying[o.ref] = true
		v.checkHeader(o.ref)
	}
	if v.fault == nil {
		v.checkObjects()
		v.checkRoots()
		v.checkLists()
	}
	return v.fault
}

type verifier struct {
	*Heap
	parsed   [3]parsedSpace
	outlying map[Ref]bool
	awaiting int // objects whose finalizers have yet to finish
	fault    error
}

type parsedSpace struct {
	space
	starts []bool // for each word, whether an object starts there
}

func (v *verifier) fail(fault error) {
	if v.fault == nil {
		v.fault = fmt.Errorf("gc: heap is corrupt: %w", fault)
	}
}

func (v *verifier) parse(s space) parsedSpace {
	p := parsedSpace{s, make([]bool, s.used()/SlotSize)}
	for r := s.start; r < s.top && v.checkHeader(r); {
		p.starts[(r-s.start)/SlotSize] = true
		size := v.layoutOf(r).sizeOf(r)
		if size < HeaderSize || size > s.top-r {
			v.fail(fmt.Errorf("%s overruns its space", v.describe(r)))
			break
		}
		r += size
	}
	return p
}

func (v *verifier) checkHeader(r Ref) bool {
	if int(r.Shape()) >= len(v.shapes) || *r.header()&displaced != 0 || r.has(flagSeen) ||
		r.has(FlagYoung) != v.isYoung(r) || r.has(flagOutlier) != (r-v.base >= v.span) ||
		r.has(flagFinalized) && !r.has(FlagDoomed) {
		v.fail(fmt.Errorf("the header at %#x is %#x", r, *r.header()))
		return false
	}
	if v.layoutOf(r).finalizer && !r.has(flagFinalized|flagPermanent) {
		v.awaiting++
	}
	return true
}

func (v *verifier) describe(r Ref) string {
	return fmt.Sprintf("%s %s at %#x", r.State(), v.shapes[r.Shape()].name, r)
}

func (v *verifier) isObject(r Ref) bool {
	for i := range v.parsed {
		if p := &v.parsed[i]; r-p.start < p.used() {
			return r%SlotSize == 0 && p.starts[(r-p.start)/SlotSize]
		}
	}
	return v.outlying[r]
}

// problem says what is wrong with a slot that holds r, or returns "".
func (v *verifier) problem(r Ref, mayBeYoung, mayBeDoomed bool) string {
	switch {
	case r == 0:
	case !v.isObject(r):
		return fmt.Sprintf("holds %#x, which is no object", r)
	case r.has(FlagYoung) && !mayBeYoung:
		return "is not remembered, yet holds young " + v.describe(r)
	case r.has(FlagDoomed) && !mayBeDoomed && !v.terminating:
		return "resurrects " + v.describe(r)
	}
	return ""
}

func (c *cards) remembers(i int) bool {
	return c.bits != nil && c.bits[i/blockWords]>>(i%blockWords)&1 != 0
}

func (v *verifier) checkObjects() {
	for _, p := range v.parsed {
		for r := p.start; r < p.top; r += v.layoutOf(r).sizeOf(r) {
			v.checkSlots(r)
		}
	}
	for _, o := range v.outliers {
		v.checkSlots(o.ref)
	}
}

func (v *verifier) checkSlots(obj Ref) {
	for slot := range v.slotsOf(obj) {
		if *slot == 0 {
			continue
		}
		offset := addressOf(slot) - obj
		mayBeYoung := obj.has(FlagYoung)
		if obj.has(flagOutlier) {
			mayBeYoung = v.outlierOf(obj).remembers(int(offset / SlotSize))
		} else if index, bit := v.locate(obj + offset); !mayBeYoung {
			mayBeYoung = v.blocks[index].bits&bit != 0
		}
		if problem := v.problem(*slot, mayBeYoung, obj.has(FlagDoomed)); problem != "" {
			v.fail(fmt.Errorf("the slot at offset %d of %s %s", offset-HeaderSize, v.describe(obj), problem))
			return
		}
	}
}

func (v *verifier) checkRoots() {
	check := func(slot *Ref) {
		if problem := v.problem(*slot, true, true); problem != "" {
			v.fail(fmt.Errorf("a root %s", problem))
		}
	}
	v.config.Roots(check)
	v.visitHolders(check)
	for _, a := range v.areas {
		for i, r := range a.slots {
			if r == 0 {
				continue
			}
			if problem := v.problem(r, a.remembers(i), !a.root); problem != "" {
				v.fail(fmt.Errorf("slot %d of an area of %d %s", i, len(a.slots), problem))
				return
			}
		}
	}
}

func (v *verifier) checkLists() {
	listed := v.checkList(&v.watched, Reachable) + v.checkList(&v.queue, Finalizable)
	v.checkList(&v.observed, Finalized)
	if listed != v.awaiting {
		v.fail(fmt.Errorf("%d objects await their finalizers, but %d are listed", v.awaiting, listed))
	}
}

func (v *verifier) checkList(list *refList, want State) (count int) {
	for i, r := range list.refs {
		if r == 0 {
			continue
		}
		count++
		if problem := v.problem(r, i >= list.old, true); problem != "" {
			v.fail(fmt.Errorf("the list of %s objects %s", want, problem))
		} else if r.State() != want {
			v.fail(fmt.Errorf("the list of %s objects holds %s", want, v.describe(r)))
		}
	}
	return count
}
