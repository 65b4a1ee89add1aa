package gc

import "slices"

// Guarded is the fast path of the write barrier: it reports whether v is young
// or doomed. Any other value may be stored anywhere by plain assignment:
//
//	if !v.Guarded() {
//		*slot = v
//	} else if !heap.Store(obj, slot, v) {
//		// refused
//	}
func (r Ref) Guarded() bool { return r != 0 && *r.flags()&(FlagYoung|FlagDoomed) != 0 }

// Store puts any value v in a slot of obj. If v is doomed and obj is not, it
// changes nothing and returns false.
func (h *Heap) Store(obj Ref, slot *Ref, v Ref) bool {
	if v != 0 {
		crossing := *v.flags() &^ *obj.flags()
		if crossing&FlagDoomed != 0 {
			return false
		}
		if crossing&FlagYoung != 0 {
			h.rememberSlots(obj, addressOf(slot), 1)
		}
	}
	*slot = v
	return true
}

// Copy is Store for many slots: it copies src to dst, which lies in obj and may
// overlap src. If one value is refused, none is copied.
func (h *Heap) Copy(obj Ref, dst, src []Ref) bool {
	n := min(len(dst), len(src))
	// Only a finalizer can come by a doomed object, so other code skips the scan.
	if h.bornDoomed() && !obj.Doomed() && slices.ContainsFunc(src[:n], Ref.Doomed) {
		return false
	}
	copy(dst, src)
	h.Remember(obj, dst[:n])
	return true
}

// Remember tells the heap that slots of obj were written without the barrier,
// say by shifting or sorting them. It takes one step for each 64 slots, and
// does not check for doomed objects.
func (h *Heap) Remember(obj Ref, slots []Ref) {
	if len(slots) > 0 && !obj.has(FlagYoung) {
		h.rememberSlots(obj, addressOf(&slots[0]), len(slots))
	}
}

func (h *Heap) rememberSlots(obj, first Ref, count int) {
	if obj.has(flagOutlier) {
		h.rememberCards(&h.outlierOf(obj).cards, int(first-obj)/SlotSize, count)
		return
	}
	for word := int(first-h.base) / SlotSize; count > 0; {
		mask, n := maskFrom(word, count)
		h.rememberInBlock(word/blockWords, mask)
		word, count = word+n, count-n
	}
}

func (h *Heap) rememberInBlock(index int, mask uint64) {
	b := &h.blocks[index]
	if b.bits == 0 {
		h.dirtyBlocks = append(h.dirtyBlocks, index)
	}
	b.bits |= mask
}

// maskFrom returns the bits for as many of count words, from the given one on,
// as lie in that word's block, and how many they are.
func maskFrom(word, count int) (mask uint64, n int) {
	shift := word & (blockWords - 1)
	n = min(count, blockWords-shift)
	return ^uint64(0) >> (uint(blockWords-n) & 63) << uint(shift), n
}

// cards is the remembered set of slots outside the old space: a bit for each
// slot, and a list of the words of bits that are not zero.
type cards struct {
	slots    []Ref
	bits     []uint64
	dirty    []int
	position int // in Heap.dirtyCards, while dirty is not empty
}

func (h *Heap) rememberCards(c *cards, word, count int) {
	if c.bits == nil {
		c.bits = make([]uint64, (len(c.slots)+blockWords-1)/blockWords)
	}
	if len(c.dirty) == 0 {
		c.position = len(h.dirtyCards)
		h.dirtyCards = append(h.dirtyCards, c)
	}
	for count > 0 {
		mask, n := maskFrom(word, count)
		index := word / blockWords
		if c.bits[index] == 0 {
			c.dirty = append(c.dirty, index)
		}
		c.bits[index] |= mask
		word, count = word+n, count-n
	}
}

// forgetCards takes c out of the remembered set.
func (h *Heap) forgetCards(c *cards) {
	if len(c.dirty) == 0 {
		return
	}
	for _, index := range c.dirty {
		c.bits[index] = 0
	}
	c.dirty = c.dirty[:0]
	h.dirtyCards[len(h.dirtyCards)-1].position = c.position
	h.dirtyCards = swapRemove(h.dirtyCards, c.position)
}

// forgetAll empties the remembered set, which frees the blocks' bits for marking.
func (h *Heap) forgetAll() {
	for _, index := range h.dirtyBlocks {
		h.blocks[index].bits = 0
	}
	h.dirtyBlocks = h.dirtyBlocks[:0]
	for len(h.dirtyCards) > 0 {
		h.forgetCards(h.dirtyCards[0])
	}
}
