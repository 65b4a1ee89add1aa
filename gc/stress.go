package gc

const (
	stressMajorEvery = 8

	// Verifying and major collections take time in proportion to the heap. Beyond
	// this size they thin out, so that a large program still finishes under stress.
	stressAuditBytes = 64 << 10

	// poisonWord is neither a valid shape nor a mapped address.
	poisonWord = 0xDBDBDBDBDBDBDBDB
)

// stressCollect is the collection that Config.Stress makes before each allocation.
func (h *Heap) stressCollect() {
	h.stressCount++
	if Ref(h.stressCount) <= (h.used()+h.areaBytes)/stressAuditBytes {
		h.minor(Stressed)
		return
	}
	h.stressCount = 0
	h.stressAudits++
	h.mustVerify()
	if h.stressAudits%stressMajorEvery == 0 {
		h.major(Stressed)
	} else {
		h.minor(Stressed)
	}
	h.mustVerify()
}

func (h *Heap) mustVerify() {
	if err := h.Verify(); err != nil {
		panic(err)
	}
}

func poison(start, end Ref) {
	for p := start; p < end; p += SlotSize {
		*p.header() = poisonWord
	}
}
