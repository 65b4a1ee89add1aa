package machine

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
	"github.com/cobvm/cobvm/vm/internal/text"
)

// This file finds reference slots and applies the write barrier to them.

// slots is the reference slots of one record, and what guards them.
type slots struct {
	record *record
	refs   []gc.Ref
	offset int // of the place in question, within the record

	owner gc.Ref   // the object that holds them, or
	area  *gc.Area // the area that does, or neither if a frame does
	// refusal says why a doomed object may not be stored here, where the heap would allow it.
	refusal string
}

// slotsAt returns the slots of the record that p lies in. A parameter's
// storage takes a doomed object only if it is a copy made for this call.
func (m *Machine) slotsAt(p ir.Place, parameter bool) slots {
	s := slots{owner: p.Owner}
	number := p.Origin &^ (ir.InRegion | ir.ByContent)
	if p.Origin&ir.InRegion != 0 {
		s.record, s.area, s.refusal = m.regions.all[number].record, m.regions.all[number].area, "is reached through a pointer"
	} else if s.record = m.records[number]; s.record != nil {
		s.area = s.record.area
	}
	if s.record == nil {
		return s
	}
	if s.record.ofFinalizer && !m.heap.InRound() {
		// Only a pointer can lead here, and it would bring doomed objects back.
		throw("EC-OO-FINALIZABLE", "the references in %s belong to a finalizer, and none is running", s.record.Name)
	}
	start := p.Limit - mem.Addr(s.record.Size)
	s.offset, s.refs = int(p.Addr-start), start.Plus(s.record.slots-s.record.offset).Refs(s.record.slotCount)
	switch {
	case s.refusal != "":
	case s.record.Storage == bytecode.Based && p.Origin&ir.ByContent == 0:
		s.refusal = "is in a dynamic table that can outlast the finalizer"
	case parameter && p.Origin&ir.ByContent == 0:
		s.refusal = "is a parameter passed BY REFERENCE"
	case s.record.Storage == bytecode.Result:
		s.refusal = "is a RETURNING item: code written in COBOL cannot return such an object, though the getter of a PROPERTY clause can"
	}
	return s
}

// index returns the slot at the place in question.
func (s *slots) index(item string) int {
	if s.record != nil {
		if slot, found := s.record.Slots.Find(s.offset); found {
			return slot
		}
	}
	throw("EC-DATA-INCOMPATIBLE", "%s is used as an object reference, but its storage holds none there", item)
	return 0
}

// within returns the slots from the place in question up to size bytes on.
func (s *slots) within(size int) (first, count int) {
	if s.record == nil {
		return 0, 0
	}
	first, _ = s.record.Slots.Find(s.offset)
	end, _ := s.record.Slots.Find(max(s.offset+size-bytecode.ReferenceSize+1, s.offset))
	return first, end - first
}

// checkStore raises EC-OO-FINALIZABLE unless the slots may hold v.
func (m *Machine) checkStore(s *slots, v gc.Ref, item string) {
	if !v.Doomed() {
		return
	}
	refusal := s.refusal
	switch {
	case refusal != "":
	case s.owner != 0 && !s.owner.Doomed():
		refusal = "belongs to " + m.describe(s.owner) + ", which is reachable"
	case s.area != nil && !s.record.ofFinalizer:
		refusal = "is static data outside a finalizer"
	default:
		return
	}
	throw("EC-OO-FINALIZABLE", "%s is %s, so it cannot be stored in %s, which %s", m.describe(v), v.State(), item, refusal)
}

// put stores a reference that checkStore has accepted.
func (m *Machine) put(s *slots, slot int, v gc.Ref) {
	switch {
	case s.owner != 0:
		m.heap.Store(s.owner, &s.refs[slot], v)
	case s.area != nil:
		s.area.Store(slot, v)
	default:
		s.refs[slot] = v
	}
}

// remember tells the heap that slots were rearranged.
func (m *Machine) remember(s *slots, first, count int) {
	switch {
	case s.owner != 0:
		m.heap.Remember(s.owner, s.refs[first:first+count])
	case s.area != nil:
		s.area.Remember(first, count)
	}
}

// slotFinder returns a function that finds the slots at a checked address.
func (t *translator) slotFinder(a *address, at ir.Mem) func(fp mem.Addr) slots {
	m, locate := t.m, t.locator(a, at)
	return func(fp mem.Addr) slots { return m.slotsAt(locate.place(fp), a.record == nil) }
}

// directSlot returns the operand for the slot at a, if the record's map can be read now.
func (t *translator) directSlot(a *address) (slot ir.Mem, ok bool) {
	r := a.record
	if r == nil || r.slotCount == 0 || len(a.terms) > 1 {
		return slot, false
	}
	if len(a.terms) == 0 {
		n, found := r.Slots.Find(int(a.offset))
		return t.base(r).Plus(r.slots + int32(n)*gc.SlotSize), found
	}

	// With one subscript, the slots of a table of the same stride are evenly spaced too.
	run, stride := r.Slots[0], a.terms[0].stride
	if len(r.Slots) != 1 || int64(run.Stride) != stride {
		return slot, false
	}
	within := modulo(a.offset-int64(run.Offset), stride)
	first, found := r.Slots.Find(run.Offset + int(within))
	if !found {
		return slot, false
	}
	spacing := int64(r.slotCount/run.Count) * gc.SlotSize
	element := (a.offset - int64(run.Offset) - within) / stride
	t.code.faults[int32(a.pc)] = a.outOfBounds(false)
	index := ir.Instr{
		Op: ir.Index, PC: int32(a.pc), M: t.base(r).Plus(r.slots + int32(first)*gc.SlotSize),
		B: t.register(a.terms[0].index), Arg: int32(spacing), K: element * spacing, L: int64(run.Count-1) * spacing,
	}
	return ir.Mem{Base: t.compute(index)}, true
}

func (t *translator) referenceOp(instr bytecode.Instr, args []operand) {
	m := t.m
	switch instr.Op {
	case bytecode.OpNull:
		t.pushInteger(constant(0))
	case bytecode.OpSelf:
		t.pushInteger(inRegister(ir.Self))
	case bytecode.OpFactory:
		var factory gc.Ref
		if failed := catch(func() { factory = m.factoryOf(m.findClass(t.textAt(instr.A))) }); failed != nil {
			t.alwaysFails(failed)
		}
		t.pushInteger(constant(int64(factory)))
	case bytecode.OpExceptionObject:
		t.pushInteger(t.run(func(mem.Addr) int64 { return int64(m.exceptions.object) }))
	case bytecode.OpRefLoad:
		t.pushInteger(t.loadReference(args[0].address))
	case bytecode.OpRefStore:
		t.storeReference(args[0].integer, args[1].address, t.textAt(instr.A))
	case bytecode.OpRefSame:
		t.pushInteger(&integer{form: sameForm, left: args[0].integer, right: args[1].integer})
	case bytecode.OpRefCheck:
		t.checkReference(t.register(args[0].integer), &t.module.Objects[instr.A])
		t.pushInteger(args[0].integer)
	case bytecode.OpMoveRefs:
		t.moveGroup(args[0].text, args[1].text, t.textAt(instr.A))
	case bytecode.OpClear:
		r := t.module.records[instr.A]
		t.fillByte(ir.Mem{Base: ir.Frame, Disp: r.slots}, r.slotCount*gc.SlotSize, 0)
	default:
		unexpected(instr)
	}
}

// loneSlot is a short cut to the slot for an address within p, where p's record
// is nothing but that reference. Otherwise it returns 0.
func (m *Machine) loneSlot(p *ir.Place, at mem.Addr) mem.Addr {
	if origin := p.Origin &^ ir.ByContent; origin&ir.InRegion == 0 {
		if r := m.records[origin]; r != nil && r.Size == bytecode.ReferenceSize && r.slotCount == 1 {
			return at.Plus(r.slots - r.offset)
		}
	}
	return 0
}

func (t *translator) loadReference(a *address) *integer {
	if slot, ok := t.directSlot(a); ok {
		return loaded(ir.Instr{Op: ir.Load64, M: slot})
	}
	m, at := t.m, t.resolve(a, bytecode.ReferenceSize)
	find := t.slotFinder(a, at)
	return t.run(func(fp mem.Addr) int64 {
		if a.record == nil {
			if slot := m.loneSlot(ir.PlaceAt(fp.Plus(a.place)), at.At(fp)); slot != 0 {
				return *slot.I64()
			}
		}
		s := find(fp)
		return int64(s.refs[s.index(a.name)])
	})
}

func (t *translator) storeReference(value *integer, a *address, item string) {
	m := t.m
	slot, direct := t.directSlot(a)
	if direct {
		storage := a.record.Storage
		// A constant is NULL or a factory object, which may go anywhere.
		if value.isConstant() || storage == bytecode.Local || storage == bytecode.Temporary {
			t.emit(ir.Instr{Op: ir.Store64, M: slot, B: t.register(value)})
			return
		}
	}
	object := t.register(value)
	if !direct {
		find := t.slotFinder(a, t.resolve(a, bytecode.ReferenceSize))
		t.run(func(fp mem.Addr) int64 {
			s, v := find(fp), *fp.Plus(object).Ref()
			index := s.index(item)
			m.checkStore(&s, v, item)
			m.put(&s, index, v)
			return 0
		})
		return
	}

	r := a.record
	whole := &address{record: r}
	find := t.slotFinder(whole, t.base(r).Plus(r.offset))
	in := ir.Instr{Op: ir.StoreRef, Aux: gc.FlagYoung | gc.FlagDoomed, A: t.scratch(8), B: object, M: slot}
	switch r.Storage {
	case bytecode.Instance, bytecode.Factory:
		in.Op = ir.StoreRefSelf
	case bytecode.Result:
		in.Aux = gc.FlagDoomed
	}
	in.K = t.action(func(fp mem.Addr) int64 {
		to, v := slot.At(fp), *fp.Plus(object).Ref()
		switch {
		case r.area != nil && r.area.Store(int(to-mem.Of(r.area.Slots()))/gc.SlotSize, v):
		case in.Op == ir.StoreRefSelf && m.heap.Store(ir.HeaderAt(fp).Self, to.Ref(), v):
		default:
			s := find(fp)
			m.checkStore(&s, v, item)
			m.put(&s, int(to-mem.Of(s.refs))/gc.SlotSize, v)
		}
		return 0
	})
	t.emit(in)
}

// checkReference raises EC-OO-CONFORMANCE unless the object is of the type.
func (t *translator) checkReference(object int32, wanted *bytecode.ObjectType) {
	conforms := t.m.conformanceCheck(wanted)
	t.run(func(fp mem.Addr) int64 {
		conforms(*fp.Plus(object).Ref(), fp)
		return 0
	})
}

// conformanceCheck returns checkConforms for one type, remembering the last class that passed.
func (m *Machine) conformanceCheck(wanted *bytecode.ObjectType) func(v gc.Ref, fp mem.Addr) {
	var accepted *kind
	return func(v gc.Ref, fp mem.Addr) {
		if v != 0 && (m.kindOf(v) != accepted || wanted.ActiveClass) {
			m.checkConforms(v, wanted, ir.HeaderAt(fp).Self)
			accepted = m.kindOf(v)
		}
	}
}

// moveGroup moves a group with its references. A slot with no counterpart in
// the sender becomes NULL. All are checked before anything changes.
func (t *translator) moveGroup(from, to *span, item string) {
	m, findFrom, findTo := t.m, t.slotFinder(from.address, from.at), t.slotFinder(to.address, to.at)
	var values []gc.Ref
	t.run(func(fp mem.Addr) int64 {
		source, target := findFrom(fp), findTo(fp)
		sent, received := from.bytes(fp), to.bytes(fp)
		first, count := target.within(len(received))
		values = values[:0]
		for slot := first; slot < first+count; slot++ {
			var v gc.Ref
			if at := target.record.Slots.Offset(slot) - target.offset; source.record != nil && at+bytecode.ReferenceSize <= len(sent) {
				if twin, found := source.record.Slots.Find(source.offset + at); found {
					v = source.refs[twin]
				}
			}
			m.checkStore(&target, v, item)
			values = append(values, v)
		}
		for i, v := range values {
			m.put(&target, first+i, v)
		}
		text.Move(received, sent, 1)
		return 0
	})
}
