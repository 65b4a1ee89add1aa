package gc

import "github.com/cobvm/cobvm/gc/pages"

const (
	blockWords = 64
	blockSize  = blockWords * SlotSize
	padding    = blockSize // between spaces, for accesses that overrun an object
	commitUnit = 2 << 20   // the size of a huge page
	tableRatio = blockSize / 16
)

// A block describes 64 words of the spaces. Between major collections its bits
// are the remembered slots; during one they are the words of marked objects.
type block struct {
	bits uint64
	dest Ref // where compaction puts the first marked word
}

// A space holds objects from start to top with no gaps, and may fill up to end.
type space struct{ start, top, end Ref }

func (s *space) used() Ref { return s.top - s.start }

// spaces is the one reservation that holds every object that can move:
//
//	old | survivor | survivor | eden | table of blocks
type spaces struct {
	region *pages.Region
	base   Ref // the address that blocks[0] describes
	span   Ref // the number of bytes that blocks describes
	blocks []block

	old      space // committed up to its end
	from, to space // to is empty between collections
	eden     space // its top is Bump.Next, copied here when a collection starts

	youngBase, youngSpan Ref
	edenBase             Ref // eden.start, except under stress
}

func (s *spaces) isYoung(r Ref) bool { return r-s.youngBase < s.youngSpan }

// reserveSpaces takes the address space, settling for a smaller heap if the
// system refuses the full one.
func (h *Heap) reserveSpaces() bool {
	h.resolveLimit()
	for limit := h.limit; ; limit /= 2 {
		h.setLimit(limit)
		if h.spaces.reserve(limit, h.maxNursery) {
			h.bump.Next = h.eden.start
			h.resizeNursery(h.nursery)
			return true
		}
		if limit < 2*commitUnit {
			return false
		}
	}
}

func (s *spaces) reserve(limit, maxNursery Ref) bool {
	oldSpan := alignUp(limit+largeSize+2*padding, commitUnit)
	survivorSpan := alignUp(maxNursery/survivorRatio, blockSize) + padding
	youngSpan := alignUp(padding+2*survivorSpan+max(maxNursery, largeSize)+padding, commitUnit)
	span := oldSpan + youngSpan
	region, err := pages.Reserve(int(commitUnit + span + span/tableRatio))
	if err != nil {
		return false
	}
	base := alignUp(Ref(region.Base()), commitUnit)
	empty := func(start Ref) space { return space{start, start, start} }
	young := base + oldSpan
	*s = spaces{
		region: region, base: base, span: span,
		blocks:    blocksAt(uintptr(base+span), int(span/blockSize)),
		old:       space{base + padding, base + padding, base},
		from:      empty(young + padding),
		to:        empty(young + padding + survivorSpan),
		eden:      empty(young + padding + 2*survivorSpan),
		youngBase: young, youngSpan: youngSpan,
		edenBase: young + padding + 2*survivorSpan,
	}
	if !s.commit(young, youngSpan) {
		s.release()
		return false
	}
	return true
}

func (s *spaces) release() {
	if s.region != nil {
		s.region.Release()
	}
	*s = spaces{}
}

func (s *spaces) offset(address Ref) int { return int(address - Ref(s.region.Base())) }

// tableOffset locates the block that describes an address.
func (s *spaces) tableOffset(address Ref) int {
	return s.offset(s.base + s.span + (address-s.base)/tableRatio)
}

// commit commits a range of the spaces along with its blocks.
func (s *spaces) commit(start, size Ref) bool {
	return s.region.Commit(s.tableOffset(start), int(size/tableRatio)) == nil &&
		s.region.Commit(s.offset(start), int(size)) == nil
}

// commitOld lets the old space grow up to top.
func (s *spaces) commitOld(top Ref) bool {
	end := alignUp(top+padding, commitUnit)
	if end <= s.old.end {
		return true
	}
	if end > s.youngBase || !s.commit(s.old.end, end-s.old.end) {
		return false
	}
	// The first unit keeps small pages, so that a small heap stays small.
	huge := max(s.old.end, s.base+commitUnit)
	s.region.PreferHuge(s.offset(huge), int(end-huge))
	s.old.end = end
	s.enlargeTablePages()
	return true
}

// enlargeTablePages commits the blocks of a big old space a huge page at a time.
// The barrier and marking reach them at random, and would miss the TLB.
func (s *spaces) enlargeTablePages() {
	const covered = commitUnit * tableRatio
	start := s.base + (s.old.end-s.base)&^(covered-1)
	if start > s.base && start+covered <= s.youngBase && s.region.Commit(s.tableOffset(start), commitUnit) == nil {
		s.region.PreferHuge(s.tableOffset(start), commitUnit)
	}
}

// trimOld gives the old space beyond top back to the system.
func (s *spaces) trimOld(top Ref) {
	end := alignUp(top+padding, commitUnit)
	if end >= s.old.end {
		return
	}
	size := s.old.end - end
	if s.region.Decommit(s.offset(end), int(size)) == nil {
		// A table that stays committed is all zeros, as it should be.
		_ = s.region.Decommit(s.tableOffset(end), int((s.youngBase-end)/tableRatio))
		s.old.end = end
	}
}

// resizeNursery changes the size of eden, which must be empty.
func (h *Heap) resizeNursery(size Ref) {
	if size < h.nursery {
		h.region.Discard(h.offset(h.edenBase+size), int(h.nursery-size))
	} else if size >= commitUnit {
		h.region.PreferHuge(h.offset(h.edenBase), int(size))
	}
	h.nursery = size
}

// emptyNursery ends a collection: to becomes from, and eden is empty and closed.
func (h *Heap) emptyNursery() {
	next := h.edenBase
	if h.config.Stress {
		poison(h.from.start, h.from.top)
		poison(h.eden.start, h.eden.top)
		// Moving on through eden leaves stale references pointing at poison.
		if h.eden.top+max(h.nursery, largeSize)+padding <= h.youngBase+h.youngSpan {
			next = h.eden.top
		}
	}
	h.from.top = h.from.start
	h.from, h.to = h.to, h.from
	h.eden = space{next, next, next}
	h.bump = Bump{Next: next}
}
