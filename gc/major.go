package gc

// major marks every object that is needed, dooming those that only
// finalization needs, and compacts them into the old space.
func (h *Heap) major(cause Cause) {
	if h.closed {
		return
	}
	c := h.beginCollection(true, cause)
	h.forgetAll()
	h.markedBytes = 0
	queued := len(h.queue.refs)

	dooming := !h.inRound
	if cause != Termination {
		h.markRoots(0)
	}
	var doom uint8
	if dooming {
		// What is doomed now does not count as live: it will be gone next time.
		live := h.markedBytes
		h.doomUnmarked()
		doom, h.markedBytes = FlagDoomed, live
	} else {
		visitAll(h.watched.refs, h.markRoot)
	}
	if cause == Termination {
		h.markRoots(doom)
	}
	h.markRetained(queued, doom)

	h.reportUnreachable()
	c.Promoted = int64(h.compact())
	c.Queued = len(h.queue.refs) - queued
	h.planNextMajor(h.markedBytes)
	h.releaseSurplus()
	if dooming {
		h.watchedAtMajor = len(h.watched.refs)
		h.noteDoomedHolders()
	}
	h.endCollection(c)

	if h.config.OnState != nil {
		for _, r := range h.queue.refs[queued:] {
			h.config.OnState(r, Finalizable)
		}
	}
	h.signalPending()
}

func (h *Heap) markRoots(doom uint8) {
	h.doom = doom
	h.config.Roots(h.markRoot)
	h.visitAreas(true, h.markRoot)
	h.visitPermanent(h.markRoot)
}

// markRetained marks what is no root, yet must stay whole: the objects queued
// before this collection, finalizers' static data, and holders of resources.
func (h *Heap) markRetained(queued int, doom uint8) {
	h.doom = doom
	visitAll(h.queue.refs[:queued], h.markRoot)
	h.visitAreas(false, h.markRoot)
	h.visitHolders(h.markRoot)
}

// locate returns the block of an address and its bit there. For an outlier the
// index is out of range.
func (s *spaces) locate(address Ref) (index uint, bit uint64) {
	word := uint(address-s.base) / SlotSize
	return word / blockWords, 1 << (word % blockWords)
}

func (h *Heap) marked(r Ref) bool {
	if index, bit := h.locate(r); index < uint(len(h.blocks)) {
		return h.blocks[index].bits&bit != 0
	}
	return r.has(flagSeen)
}

// markWords marks every word of an object, which is what compaction counts.
func (h *Heap) markWords(r, size Ref) {
	h.markedBytes += size
	if r-h.base >= h.span {
		*r.flags() |= flagSeen
		return
	}
	for word, count := int((r-h.base)/SlotSize), int(size/SlotSize); count > 0; {
		mask, n := maskFrom(word, count)
		h.blocks[uint(word)/blockWords].bits |= mask
		word, count = word+n, count-n
	}
}

// markSlot marks all that a slot leads to, adding h.doom to the flags of each
// object that was not marked yet.
func (h *Heap) markSlot(slot *Ref) {
	if *slot == 0 || h.marked(*slot) {
		return
	}
	blocks, base := h.blocks, h.base
	stack := append(h.stack[:0], *slot)
	for len(stack) > 0 {
		r := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		l := h.layoutOf(r)
		size := l.sizeOf(r)
		// Nearly every object lies within one block, and takes one step to mark.
		word, words := uint(r-base)/SlotSize, uint(size/SlotSize)
		if index, shift := word/blockWords, word%blockWords; index < uint(len(blocks)) && shift+words < blockWords {
			b := &blocks[index]
			if b.bits>>shift&1 != 0 {
				continue
			}
			b.bits |= (1<<(words%blockWords) - 1) << shift
			h.markedBytes += size
		} else if h.marked(r) {
			continue
		} else {
			h.markWords(r, size)
		}
		if h.doom != 0 && !r.has(flagPermanent) {
			*r.flags() |= h.doom
		}
		for _, run := range l.runs {
			for p, end := r+run.start, r+min(run.end, size); p < end; p += SlotSize {
				if v := *p.slot(); v != 0 && !h.marked(v) {
					stack = push(stack, v)
				}
			}
		}
	}
	h.stack = stack
}

// releaseSurplus gives back the memory that will not be needed before the next
// major collection.
func (h *Heap) releaseSurplus() {
	if h.region != nil {
		h.trimOld(h.old.top + h.allowance + 2*h.nursery)
	}
	h.stack, h.search.open, h.search.starts = shrink(h.stack[:0]), shrink(h.search.open), shrink(h.search.starts)
	h.watched.refs, h.queue.refs = shrink(h.watched.refs), shrink(h.queue.refs)
}
