package machine

import (
	"fmt"
	"iter"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/gc/pages"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

const (
	stackSize    = 256 << 20
	minStackSize = 8 << 20
	stackStep    = 256 << 10
	// stackMargin is committed beyond the limit, for word accesses and for the
	// declarative that handles an overflow.
	stackMargin = 4 << 10
)

// stack holds the frames.
type stack struct {
	region    *pages.Region
	state     *ir.State
	committed int
}

func (s *stack) init(state *ir.State) (err error) {
	s.state = state
	// Under a resource limit, the heap and Go need their share.
	most := min(stackSize, max(pages.Headroom()/4&^(stackStep-1), minStackSize))
	for size := int(most); size >= minStackSize; size /= 2 {
		if s.region, err = pages.Reserve(size); err == nil {
			return nil
		}
	}
	return fmt.Errorf("no memory for the stack: %w", err)
}

func (s *stack) bottom() mem.Addr { return mem.Addr(s.region.Base()) + mem.Slack }

// grow makes the stack reach end, and reports whether it could.
func (s *stack) grow(end mem.Addr) bool {
	base := mem.Addr(s.region.Base())
	size := (int(end-base) + stackMargin + stackStep) &^ (stackStep - 1)
	if size > len(s.region.Bytes()) || s.region.Commit(s.committed, size-s.committed) != nil {
		return false
	}
	s.committed, s.state.StackLimit = size, base+mem.Addr(size-stackMargin)
	return true
}

func (s *stack) release() {
	if s.region != nil {
		s.region.Release()
	}
}

// reserve makes room for a frame of r that ends at end.
func (m *Machine) reserve(end mem.Addr, r *routine) {
	if end > m.state.StackLimit {
		m.growStack(end, r)
	}
}

func (m *Machine) growStack(end mem.Addr, r *routine) {
	if m.stack.grow(end) {
		return
	}
	condition := "EC-PROGRAM-RESOURCES"
	if r.Class != bytecode.None {
		condition = "EC-OO-RESOURCE"
	}
	throw(condition, "no room on the stack to enter %s: is the recursion endless?", r.title())
}

// frames yields the active frames, the newest first.
func (m *Machine) frames() iter.Seq[mem.Addr] {
	return func(yield func(mem.Addr) bool) {
		for fp := m.fp; fp != 0 && yield(fp); fp = ir.HeaderAt(fp).Caller {
		}
	}
}

func (m *Machine) codeOf(fp mem.Addr) *code       { return m.codes[ir.HeaderAt(fp).Code] }
func (m *Machine) routineOf(fp mem.Addr) *routine { return m.codeOf(fp).routine }
func (m *Machine) linkOf(fp mem.Addr) *link       { return m.links[ir.HeaderAt(fp).Link] }

// places yields a frame's reference parameters.
func (r *routine) places(fp mem.Addr) iter.Seq[*ir.Place] {
	return func(yield func(*ir.Place) bool) {
		for at := int32(ir.HeaderSize); at < r.slots && yield(ir.PlaceAt(fp.Plus(at))); at += ir.PlaceSize {
		}
	}
}

// visitRoots shows the collector every reference outside the heap and the
// static areas, and moves the addresses that point into objects along with them.
func (m *Machine) visitRoots(visit func(*gc.Ref)) {
	for fp := range m.frames() {
		header, r := ir.HeaderAt(fp), m.routineOf(fp)
		if before := header.Self; before != 0 {
			visit(&header.Self)
			header.Segment += mem.Addr(header.Self - before)
		}
		for place := range r.places(fp) {
			if before := place.Owner; before != 0 {
				visit(&place.Owner)
				place.Addr += mem.Addr(place.Owner - before)
				place.Limit += mem.Addr(place.Owner - before)
			}
		}
		slots := fp.Plus(r.slots).Refs(r.slotCount)
		for i := range slots {
			if slots[i] != 0 {
				visit(&slots[i])
			}
		}
	}
	m.visitLibraryRoots(visit)
	for _, root := range [...]*gc.Ref{&m.exceptions.object, &m.finalizing.object, &m.finalizing.saved.object, &m.dynamic.owner} {
		if *root != 0 {
			visit(root)
		}
	}
}
