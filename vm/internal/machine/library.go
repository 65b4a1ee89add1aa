package machine

import (
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/library"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/collection"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
	"github.com/cobvm/cobvm/vm/internal/text"
)

// This file links the classes of TR 24717, and the sites that invoke their methods.

// classLibrary is the state of the built-in classes.
type classLibrary struct {
	classes map[string]*class // by their own spelling, even if a class of the program's has the name
	store   *collection.Store
	texts   *gc.Shape // of the text that a built-in object holds

	call libraryCall // the one that Go code is working on
	sequencer
}

// The slots of the built-in classes' segments.
const (
	listSlot       = 0 // Collection: its collection.List, made on first use
	sequencingSlot = 1 // Collection: the name of a sorted one's sequencing method

	iteratorSlot = 0 // Iterator: its collection.Iterator
	iteratedSlot = 1 // Iterator: the collection, which must stay reachable
)

// libraryClass returns a built-in class, linked.
func (m *Machine) libraryClass(name string) *class {
	if c := m.library.classes[name]; c != nil {
		return c
	}
	description := library.Lookup(name)
	if description == nil || description.Name != name {
		throw("EC-OO-CONFORMANCE", "%s is not a built-in class", name)
	}
	c := &class{Class: description}
	slots := 0
	switch name {
	case library.Collection, library.Iterator:
		slots = 2
	case library.ExceptionInformation:
		slots = propertyCount
	}
	if slots > 0 {
		c.segment(false).records = []*record{{Record: &bytecode.Record{}, slotCount: slots}}
	}
	if m.library.classes == nil {
		m.library.classes = map[string]*class{}
	}
	m.library.classes[name] = c
	m.linkClass(c)

	// A program's own class wins, even if its module is not loaded yet.
	if !strings.HasPrefix(strings.ToUpper(name), library.Base) {
		if own, _ := find(m, m.classes, "class", name); own != nil {
			return c
		}
	}
	if key := strings.ToUpper(name); m.classes[key] == nil {
		m.classes[key] = c
	}
	return c
}

// relatedClass finds a class that c inherits from or implements.
func (m *Machine) relatedClass(c *class, name string) *class {
	if c.module == nil || c.Member != "" {
		return m.libraryClass(name)
	}
	return m.findClass(name)
}

// isBuiltIn reports whether objects of the kind belong to the built-in class of that name.
func (m *Machine) isBuiltIn(k *kind, name string) bool {
	return !k.factory && k.is(m.library.classes[name])
}

func (m *Machine) collections() *collection.Store {
	if m.library.store == nil {
		m.library.store = collection.NewStore(m.heap, func(spec gc.ShapeSpec) *gc.Shape { return m.defineShape(spec, nil) })
	}
	return m.library.store
}

// builtInSlot returns a slot of an object's segment for a built-in class that it belongs to.
func (m *Machine) builtInSlot(object gc.Ref, class string, slot int) *gc.Ref {
	return slotOf(object, m.kindOf(object).offsets[m.library.classes[class]], slot)
}

func slotOf(object gc.Ref, segment int32, slot int) *gc.Ref {
	return mem.Addr(object).Plus(segment + int32(slot)*gc.SlotSize).Ref()
}

// storeText gives a rooted object's slot a copy of text that is not on the heap.
func (m *Machine) storeText(owner *gc.Ref, class string, slot int, text []byte) {
	if m.library.texts == nil {
		m.library.texts = m.defineShape(gc.ShapeSpec{Name: "texts of the class library", Kind: gc.ByteArray}, nil)
	}
	array := m.heap.NewPart(m.library.texts, len(text), owner.Doomed())
	if array == 0 {
		m.heapIsFull("the text of " + m.describe(*owner))
	}
	copy(array.Bytes(), text)
	m.heap.Store(*owner, m.builtInSlot(*owner, class, slot), array)
}

// textIn returns what storeText stored, which is valid until the next allocation.
func textIn(slot *gc.Ref) []byte {
	if *slot == 0 {
		return nil
	}
	return slot.Bytes()
}

func (m *Machine) heapIsFull(what string) {
	throw("EC-OO-RESOURCE", "the heap has no room for %s: its limit is %d KB; see --max-heap", what, m.heap.Stats().MaxHeap>>10)
}

func (m *Machine) visitLibraryRoots(visit func(*gc.Ref)) {
	m.library.call.visit(visit)
	if m.library.store != nil {
		m.library.store.VisitRoots(visit)
	}
	m.dropAbandonedCalls()
	for i := range m.library.waiting {
		m.library.waiting[i].visit(visit)
	}
}

// isStrict reports whether a method's operands must be described as it describes them.
func (f *method) isStrict() bool { return f.entry != nil && !library.Lenient(f.Selector) }

// isOfLibrary reports whether linkLeniently is the way from a site to the method.
func (f *method) isOfLibrary(s *site) bool {
	if f.entry == nil {
		return f.owner.Name != library.Base || f.Selector == library.ClassName || f.Selector == library.ExternalClassName
	}
	// The compiler fits the result of ClassName to its receiver too.
	return library.Lenient(f.Selector) || library.Lenient(s.invoke.Selector) || s.invoke.Selector == library.ClassName
}

// lenientMatch finds the method for a selector that spells other parameters,
// as a prototype's does when a lenient method implements it, or the reverse.
func (k *kind) lenientMatch(s *site) *method {
	for _, candidate := range k.byName[strings.ToUpper(s.invoke.Name)] {
		if candidate.Accessor == s.invoke.Accessor && (library.Lenient(candidate.Selector) || library.Lenient(s.invoke.Selector)) &&
			lenientMismatch(s, candidate) == "" {
			return candidate
		}
	}
	return nil
}

// lenientMismatch is universalMismatch where numbers and text are converted, but not to each other.
func lenientMismatch(s *site, found *method) string {
	relaxed := *found
	relaxed.entry = nil
	if problem := universalMismatch(s, &relaxed, false); problem != "" {
		return problem
	}
	for i, arg := range s.args {
		param := &found.Signature.Params[i]
		switch {
		case arg.Passing == bytecode.Omitted || param.Type.Category == bytecode.Object:
		case arg.text == nil, isNumeric(&param.Type) && !isNumeric(&arg.Type):
			return "takes a number for " + param.Name
		}
	}
	return ""
}

// linkLeniently returns the link to a method of the library, or to an override of one.
func (m *Machine) linkLeniently(s *site, k *kind, found *method) *link {
	if problem := lenientMismatch(s, found); problem != "" {
		throw(s.mismatchCondition(), "method %q of %s %s", found.Name, k.title(), problem)
	}
	var l *link
	if found.entry == nil {
		l = m.newLink(&link{site: s, builtIn: m.libraryMethod(s, k, found)})
	} else {
		l = m.connectOverride(s.convertingTo(&found.Signature), found.entry)
		l.checkObjects = m.objectCheck(s, found)
	}
	l.kind, l.segment = k, found.segment
	return l
}

// connectOverride is connect, but a result of ANY LENGTH whose characters are not
// of its receiver's width gets room of its own, and is converted afterwards.
func (m *Machine) connectOverride(s *site, callee *entry) *link {
	to, wanted, given := s.result, &s.ResultType, callee.Signature.Result
	if to == nil || !given.AnyLength || isNational(given) == isNational(wanted) {
		return m.connect(s, callee)
	}
	s.result = nil
	l, formal, width := m.connect(s, callee), callee.routine.module.records[callee.Result], widthOf(isNational(given))
	spaces := make([]byte, wanted.Size/widthOf(isNational(wanted))*width)
	text.FillSpaces(spaces, width)
	l.copies = append(l.copies, lateCopy{from: &span{size: varies, compute: func(mem.Addr) []byte { return spaces }}, to: formal})
	l.deliver = func(caller, callee mem.Addr, _ int64) {
		result := ir.PlaceAt(callee.Plus(formal.offset)).Addr.Bytes(len(spaces))
		putText(caller.Plus(to.offset).Bytes(wanted.Size), wanted, result, isNational(given))
	}
	return l
}

func (s *site) mismatchCondition() string {
	if s.isUniversal() {
		return "EC-OO-UNIVERSAL"
	}
	return "EC-OO-CONFORMANCE"
}

// convertingTo returns the site as a universal one that passes by content
// whatever an override describes otherwise, so that connect converts it.
func (s *site) convertingTo(override *bytecode.Signature) *site {
	adapted, invoke := *s, *s.invoke
	adapted.invoke, adapted.args, invoke.Dispatch = &invoke, nil, bytecode.ByName
	for i, arg := range s.args {
		own, wanted, from := *arg.Argument, &override.Params[i].Type, arg.text
		switch {
		case from == nil || wanted.Category == bytecode.Object || sameDescription(&own.Type, wanted):
		case !wanted.AnyLength && own.Type.Category != bytecode.Group:
			own.Passing = bytecode.ByContent
		case !wanted.AnyLength || isNumeric(&own.Type) || isNational(&own.Type) != isNational(wanted):
			var buffer []byte
			sent := &arg.Argument.Type
			arg.inPlace, arg.text = false, &span{size: varies, compute: func(fp mem.Addr) []byte {
				buffer = appendTextAs(buffer[:0], from.bytes(fp), sent, isNational(wanted))
				return buffer
			}}
			own.Passing, own.Type = bytecode.ByContent, bytecode.Type{Category: bytecode.Alphanumeric, AnyLength: true}
			if isNational(wanted) {
				own.Type.Category = bytecode.National
			}
		}
		arg.Argument = &own
		adapted.args = append(adapted.args, arg)
	}
	return &adapted
}
