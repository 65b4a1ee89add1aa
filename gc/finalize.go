package gc

type finalization struct {
	watched  refList // reachable objects with finalizers, in order of birth
	queue    refList // finalizable ones; an entry is nil once it is finalized
	observed refList // finalized ones, only so that OnState can see them go
	search   search

	inRound     bool
	running     bool // queue.refs[next-1] is being finalized
	next        int  // the first entry of the queue not yet handed out
	roundEnd    int
	terminating bool
}

func (h *Heap) bornDoomed() bool { return h.inRound || h.terminating }

// InRound reports whether a round has begun and not ended.
func (h *Heap) InRound() bool { return h.inRound }

// Pending reports whether a round is due: none is in progress, and there are
// objects to finalize or resources that may have become unreachable.
func (h *Heap) Pending() bool { return !h.inRound && (len(h.queue.refs) > 0 || h.holdersDoomed) }

func (h *Heap) signalPending() {
	if h.config.OnPending != nil && h.Pending() {
		h.config.OnPending()
	}
}

func (h *Heap) observe(r Ref, now State) {
	if h.config.OnState != nil {
		h.config.OnState(r, now)
	}
}

func (h *Heap) enqueueNewborn(r Ref) {
	h.queue.refs = append(h.queue.refs, r)
	h.observe(r, Finalizable)
	h.signalPending()
}

// BeginRound starts a round over the queue as it stands, if Pending is true,
// and otherwise returns false. Until EndRound, objects are born doomed and
// wait for the next round, and collections doom nothing.
func (h *Heap) BeginRound() bool {
	if !h.Pending() {
		return false
	}
	h.inRound, h.roundEnd = true, len(h.queue.refs)
	h.setEdenEnd(h.eden.end)
	return true
}

// NextFinalizable takes the object that it last returned as finalized, and
// returns the next one of the round, or 0 if there is none.
func (h *Heap) NextFinalizable() Ref {
	h.finishRunning()
	if h.next == h.roundEnd {
		return 0
	}
	h.running = true
	h.next++
	return h.queue.refs[h.next-1]
}

func (h *Heap) finishRunning() {
	if !h.running {
		return
	}
	r := h.queue.refs[h.next-1]
	h.queue.refs[h.next-1], h.running = 0, false
	*r.flags() |= flagFinalized
	h.finalized++
	if h.config.OnState != nil {
		h.observed.refs = append(h.observed.refs, r)
		h.config.OnState(r, Finalized)
	}
}

// EndRound ends the round; objects that were not handed out stay queued. It
// releases and returns the resources whose holders have become unreachable, for
// the caller to close. The holders are readable until the next allocation.
// After DoomAll it returns none, since they stay open to the very end.
func (h *Heap) EndRound() []Resource {
	if !h.inRound {
		return nil
	}
	h.finishRunning()
	h.queue.refs = h.queue.refs[:copy(h.queue.refs, h.queue.refs[h.next:])]
	h.queue.old = max(0, h.queue.old-h.next)
	h.inRound, h.next, h.roundEnd = false, 0, 0
	unreachable := h.releaseUnreachable()

	end := h.eden.end
	if h.inReserve {
		// Have the next allocation collect what the round has let go.
		h.inReserve, end = false, h.bump.Next
	}
	h.setEdenEnd(end)
	h.signalPending()
	return unreachable
}

// FirstQueued returns the object that the next round would start with, or 0.
func (h *Heap) FirstQueued() Ref {
	if h.roundEnd == len(h.queue.refs) {
		return 0
	}
	return h.queue.refs[h.roundEnd]
}

// DoomAll begins termination: it dooms every object that is not permanent and
// queues those with finalizers, in the usual order. Roots keep what they hold.
// It panics during a round.
func (h *Heap) DoomAll() {
	if h.inRound {
		panic("gc: DoomAll during a round")
	}
	h.terminating = true
	if h.used() > 0 {
		h.major(Termination)
	}
}

// reportUnreachable tells the observer of the finalized objects that marking left out.
func (h *Heap) reportUnreachable() {
	kept := h.observed.refs[:0]
	for _, r := range h.observed.refs {
		if h.marked(r) {
			kept = append(kept, r)
		} else {
			h.observe(r, Unreachable)
		}
	}
	h.observed.refs = kept
}
