package gc

import "math/bits"

// minor copies the young objects that are still needed out of eden and the
// from space, breadth first. Its cost is that of the survivors, the frames and
// the remembered slots.
func (h *Heap) minor(cause Cause) {
	if h.region == nil {
		return
	}
	c := h.beginCollection(false, cause)
	oldTop, allocated := h.old.top, h.eden.used()
	h.to.end = h.to.start + h.nursery/survivorRatio
	h.rootsVisited = 0

	h.evacuateRemembered()
	h.config.Roots(h.evacuateRoot)
	h.evacuateList(&h.watched)
	h.evacuateList(&h.queue)
	h.evacuateList(&h.observed)
	h.evacuateHolders()
	for young, old := h.to.start, oldTop; young < h.to.top || old < h.old.top; {
		young = h.scanCopies(&h.to, young)
		old = h.scanCopies(&h.old, old)
	}

	promoted := h.old.top - oldTop
	work := promoted + h.to.used() + h.rootsVisited*SlotSize
	h.emptyNursery()
	if cause == NurseryFull {
		h.adaptNursery(allocated, work)
	}
	c.Promoted = int64(promoted)
	h.endCollection(c)
}

// evacuate returns the new address of a young object, copying it if this is
// its first visit. An object is promoted when it survives for the second time,
// or when the survivor space is full.
func (h *Heap) evacuate(r Ref) Ref {
	header := *r.header()
	if header&displaced != 0 {
		return Ref(header &^ displaced)
	}
	size := h.layouts[ShapeID(header)].sizeOf(r)
	dest := h.to.top
	if r >= h.edenBase && dest+size <= h.to.end {
		h.to.top += size
	} else {
		dest = h.old.top
		h.old.top += size
		header &^= FlagYoung << flagsShift
	}
	if size <= chunkSize {
		dest.chunk().low = r.chunk().low
		dest.chunk().high = r.chunk().high
	} else {
		copy(dest.bytes(size), r.bytes(size))
	}
	*dest.header() = header
	*r.header() = displaced | uint64(dest)
	return dest
}

func (h *Heap) evacuateSlot(slot *Ref) {
	h.rootsVisited++
	if h.isYoung(*slot) {
		*slot = h.evacuate(*slot)
	}
}

// scanCopies evacuates what the objects from r to the top of s refer to, and
// returns the new top.
func (h *Heap) scanCopies(s *space, r Ref) Ref {
	promoted := s == &h.old
	for r < s.top {
		l := h.layoutOf(r)
		size := l.sizeOf(r)
		for _, run := range l.runs {
			for p, end := r+run.start, r+min(run.end, size); p < end; p += SlotSize {
				v := *p.slot()
				if !h.isYoung(v) {
					continue
				}
				v = h.evacuate(v)
				*p.slot() = v
				if promoted && h.isYoung(v) {
					index, bit := h.locate(p)
					h.rememberInBlock(int(index), bit)
				}
			}
		}
		r += size
	}
	return r
}

// evacuateRemembered evacuates through the remembered slots, and forgets those
// that no longer refer to a young object.
func (h *Heap) evacuateRemembered() {
	kept := h.dirtyBlocks[:0]
	for _, index := range h.dirtyBlocks {
		b := &h.blocks[index]
		b.bits = h.evacuateMasked((h.base + Ref(index)*blockSize).slots(blockWords), b.bits)
		if b.bits != 0 {
			kept = append(kept, index)
		}
	}
	h.dirtyBlocks = kept

	all := h.dirtyCards
	h.dirtyCards = all[:0]
	for _, c := range all {
		kept := c.dirty[:0]
		for _, index := range c.dirty {
			c.bits[index] = h.evacuateMasked(c.slots[index*blockWords:], c.bits[index])
			if c.bits[index] != 0 {
				kept = append(kept, index)
			}
		}
		if c.dirty = kept; len(kept) > 0 {
			c.position = len(h.dirtyCards)
			h.dirtyCards = append(h.dirtyCards, c)
		}
	}
	clear(all[len(h.dirtyCards):])
}

// evacuateMasked evacuates through the slots that mask selects, and returns the
// mask of those that are still young.
func (h *Heap) evacuateMasked(slots []Ref, mask uint64) (young uint64) {
	for ; mask != 0; mask &= mask - 1 {
		slot := &slots[bits.TrailingZeros64(mask)]
		if h.isYoung(*slot) {
			if *slot = h.evacuate(*slot); h.isYoung(*slot) {
				young |= mask & -mask
			}
		}
	}
	return young
}

func (h *Heap) evacuateList(list *refList) {
	visitAll(list.refs[list.old:], h.evacuateRoot)
	for list.old < len(list.refs) && !h.isYoung(list.refs[list.old]) {
		list.old++
	}
}
