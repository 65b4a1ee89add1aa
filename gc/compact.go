package gc

import "math/bits"

// compact slides every marked object to the bottom of the old space, and
// returns the size of those that were young. An object's new address is that of
// its block plus the marked words before it there, so one pass can both move
// objects and correct their slots.
func (h *Heap) compact() (promoted Ref) {
	h.firstMoved = h.nextUnmarked(h.old.start, h.old.top)
	oldEnd := h.planMoves(&h.old, h.old.start)
	h.planMoves(&h.eden, h.planMoves(&h.from, oldEnd))

	h.config.Roots(h.forwardRoot)
	h.visitAreas(true, h.forwardRoot)
	h.visitAreas(false, h.forwardRoot)
	h.visitHolders(h.forwardRoot)
	for _, list := range [...]*refList{&h.watched, &h.queue, &h.observed} {
		for i, r := range list.refs {
			list.refs[i] = h.forward(r)
		}
		list.old = len(list.refs)
	}
	h.sweepOutliers()
	for _, o := range h.outliers {
		for slot := range h.slotsOf(o.ref) {
			// Writing to a nil slot would make an untouched page resident.
			if *slot != 0 {
				*slot = h.forward(*slot)
			}
		}
	}

	dest := h.old.start
	spaces := [...]*space{&h.old, &h.from, &h.eden}
	for _, s := range spaces {
		dest = h.slide(s, dest)
	}
	for _, s := range spaces {
		clear(h.blocksOf(s))
	}
	if h.config.Stress {
		poison(dest, h.old.top)
	}
	h.old.top = dest
	h.emptyNursery()
	return dest - oldEnd
}

func (h *Heap) blocksOf(s *space) []block {
	return h.blocks[(s.start-h.base)/blockSize : alignUp(s.top-h.base, blockSize)/blockSize]
}

// planMoves gives the marked words of s their addresses, from dest on, and
// returns where they will end.
func (h *Heap) planMoves(s *space, dest Ref) Ref {
	blocks := h.blocksOf(s)
	for i := range blocks {
		blocks[i].dest = dest
		dest += Ref(bits.OnesCount64(blocks[i].bits)) * SlotSize
	}
	return dest
}

// forward returns the address that a marked object is moving to.
func (h *Heap) forward(r Ref) Ref {
	if r < h.firstMoved {
		return r
	}
	index, bit := h.locate(r)
	if index >= uint(len(h.blocks)) {
		return r
	}
	b := &h.blocks[index]
	return b.dest + Ref(bits.OnesCount64(b.bits&(bit-1)))*SlotSize
}

func (h *Heap) forwardSlot(slot *Ref) { *slot = h.forward(*slot) }

// slide moves the marked objects of s to dest, a run of neighbours at a time,
// and returns where they end.
func (h *Heap) slide(s *space, dest Ref) Ref {
	// A bounded run is still in the cache when it is copied.
	const maxRun = 16 << 10
	for start := h.nextMarked(s.start, s.top); start < s.top; {
		r := start
		for stop := h.nextUnmarked(start, min(s.top, start+maxRun)); r < stop; {
			l := h.layoutOf(r)
			size := l.sizeOf(r)
			if s != &h.old {
				*r.flags() &^= FlagYoung
			}
			for _, run := range l.runs {
				for p, end := r+run.start, r+min(run.end, size); p < end; p += SlotSize {
					if v := *p.slot(); v >= h.firstMoved {
						*p.slot() = h.forward(v)
					}
				}
			}
			r += size
		}
		if dest != start {
			copy(dest.bytes(r-start), start.bytes(r-start))
		}
		dest += r - start
		start = h.nextMarked(r, s.top)
	}
	return dest
}

func (h *Heap) nextMarked(r, end Ref) Ref   { return h.nextBit(r, end, 0) }
func (h *Heap) nextUnmarked(r, end Ref) Ref { return h.nextBit(r, end, ^uint64(0)) }

// nextBit returns the first word from r on whose bit differs from skip's, or end.
func (h *Heap) nextBit(r, end Ref, skip uint64) Ref {
	for ; r < end; r = r&^(blockSize-1) + blockSize {
		index, bit := h.locate(r)
		if found := (h.blocks[index].bits ^ skip) & -bit; found != 0 {
			return min(end, r&^(blockSize-1)+Ref(bits.TrailingZeros64(found))*SlotSize)
		}
	}
	return end
}
