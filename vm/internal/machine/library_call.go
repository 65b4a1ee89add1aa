package machine

import (
	"math"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/library"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/collection"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/text"
)

// This file carries arguments into the library's methods, and results out.

// libraryStep is a method, or the rest of one. Unless it fails, it leaves the
// machine where the run goes on.
type libraryStep func(m *Machine, c *libraryCall) error

// libraryLink is how one site reaches a built-in method of one kind of object.
type libraryLink struct {
	site    *site
	kind    *kind
	method  *method
	segment int32 // of Collection or Iterator in the receiver
	flavor  collection.Flavor
	makes   *kind // of the iterators that it has made

	// The arguments, of which a method has at most one of each sort. Nil is omitted.
	objectArg, ordinalArg, textArg *argument
	objectTypes                    []bytecode.ObjectType // that the object must conform to
	acceptedArg, acceptedResult    *kind                 // the last to pass their checks

	buffer []byte // for the call's text
}

// libraryCall is an invocation in progress. Its references are roots, and it
// holds its arguments, since a site's are stale after an allocation.
type libraryCall struct {
	*libraryLink
	self, object gc.Ref
	list         gc.Ref // the collection.List that is being worked on
	made, part   gc.Ref // a new object, and its collection.List or Iterator

	ordinal int
	text    []byte // packed: see appendPacked
	survey  *collection.Survey
}

func (c *libraryCall) visit(visit func(*gc.Ref)) {
	for _, root := range [...]*gc.Ref{&c.self, &c.object, &c.list, &c.made, &c.part} {
		if *root != 0 {
			visit(root)
		}
	}
}

// libraryMethod returns the code of a built-in method, for a site whose operands suit it.
func (m *Machine) libraryMethod(s *site, k *kind, found *method) func(receiver gc.Ref) {
	l := &libraryLink{site: s, kind: k, method: found}
	step := m.stepFor(l)
	if step == nil {
		throw("EC-OO-METHOD", "method %q of %s has no code", found.Name, found.owner.Name)
	}
	for i := range s.args {
		switch arg, param := &s.args[i], &found.Signature.Params[i].Type; {
		case arg.Passing == bytecode.Omitted:
		case param.Category == bytecode.Object:
			l.objectArg = arg
		case isNumeric(param):
			l.ordinalArg = arg
		default:
			l.textArg = arg
		}
	}
	return func(receiver gc.Ref) {
		c := &m.library.call
		defer m.endLibraryCall()
		c.libraryLink, c.self = l, receiver
		m.readArguments(c)
		m.takeStep(c, step)
	}
}

func (m *Machine) stepFor(l *libraryLink) libraryStep {
	switch owner := l.method.owner; {
	case owner.module != nil || owner.Interface:
		return nil
	case owner.Name == library.Base:
		return (*Machine).returnClassName
	case owner.Name == library.ExceptionInformation:
		return propertyStep(l.method)
	case owner.Name == library.Iterator:
		return m.iteratorStep(l)
	}
	return m.collectionStep(l)
}

func (m *Machine) takeStep(c *libraryCall, step libraryStep) {
	if err := step(m, c); err != nil {
		m.raiseFailure(c, err)
	}
}

// endLibraryCall lets go of the call's objects, however it has ended.
func (m *Machine) endLibraryCall() { m.library.call = libraryCall{} }

func (m *Machine) readArguments(c *libraryCall) {
	if c.objectArg != nil {
		c.object = m.objectArgument(c.objectArg, m.fp)
		if c.objectTypes != nil && c.object != 0 && m.kindOf(c.object) != c.acceptedArg {
			m.checkArgument(c)
		}
	}
	if arg := c.ordinalArg; arg != nil {
		c.ordinal = ordinalIn(arg.text.bytes(m.fp), &arg.Type)
	}
	if arg := c.textArg; arg != nil {
		c.buffer = appendPacked(c.buffer[:0], arg.text.bytes(m.fp), &arg.Type)
		c.text = c.buffer
	}
}

func (m *Machine) checkArgument(c *libraryCall) {
	for i := range c.objectTypes {
		if wanted := &c.objectTypes[i]; !m.conformsInLibrary(c.object, wanted) {
			throw(c.site.mismatchCondition(), "method %q of %s takes %s, not %s", c.method.Name, c.kind.title(), wanted.Class, m.describe(c.object))
		}
	}
	c.acceptedArg = m.kindOf(c.object)
}

// conformsInLibrary is conforms, but ACTIVE-CLASS marks a name as that of a built-in class.
func (m *Machine) conformsInLibrary(object gc.Ref, t *bytecode.ObjectType) bool {
	if t.ActiveClass {
		return m.isBuiltIn(m.kindOf(object), t.Class)
	}
	return m.conforms(object, t, 0)
}

// ordinalIn returns the integer in an item, or else one that no member has.
func ordinalIn(item []byte, t *bytecode.Type) int {
	if len(item) == t.Size && t.Format.Scale == 0 && t.Format.FitsInt64() {
		return int(min(t.Format.LoadInt(item), math.MaxInt64-1))
	}
	var v decimal.Value
	if n, fits := numberIn(item, t, &v).Int64(); fits && v.IsInteger() {
		return int(min(n, math.MaxInt64-1))
	}
	return 0
}

// finish ends a method that has no result, or has stored it.
func (m *Machine) finish(err error) error {
	if err == nil {
		m.ip = m.ip.Next()
	}
	return err
}

// resultBytes returns the temporary that receives a result which is no object.
func (m *Machine) resultBytes(s *site) []byte {
	return m.fp.Plus(s.result.offset).Bytes(s.ResultType.Size)
}

func (m *Machine) yieldObject(c *libraryCall, object gc.Ref, err error) error {
	if s := c.site; err == nil && s.result != nil && s.result.slotCount > 0 {
		if wanted := &s.ResultType.Object; object != 0 && wanted.Class != "" && (m.kindOf(object) != c.acceptedResult || wanted.ActiveClass) {
			// A typed site may mean a built-in class whose name the program has taken.
			if s.isUniversal() || !m.isBuiltIn(m.kindOf(object), wanted.Class) {
				m.checkConforms(object, wanted, ir.HeaderAt(m.fp).Self)
			}
			c.acceptedResult = m.kindOf(object)
		}
		*m.fp.Plus(s.result.slots).Ref() = object
	}
	return m.finish(err)
}

func (m *Machine) yieldNumber(c *libraryCall, n int, err error) error {
	if s := c.site; err == nil && s.result != nil {
		given := c.method.Signature.Result
		if to := m.resultBytes(s); sameDescription(&s.ResultType, given) {
			given.Format.StoreInt(to, int64(n))
		} else {
			number := make([]byte, given.Size)
			given.Format.StoreInt(number, int64(n))
			convert(to, &s.ResultType, number, given)
		}
	}
	return m.finish(err)
}

func (m *Machine) yieldTruth(c *libraryCall, holds bool) error {
	digit := [1]byte{'0' + byte(truth(holds))}
	if s := c.site; s.result != nil && s.ResultType.Category == bytecode.Boolean {
		to := m.resultBytes(s)
		text.FillByte(to, '0')
		copy(to, digit[:])
		return m.finish(nil)
	}
	return m.yieldText(c, digit[:], nil)
}

// yieldText returns packed text.
func (m *Machine) yieldText(c *libraryCall, packed []byte, err error) error {
	if s := c.site; err == nil && s.result != nil {
		c.buffer = appendUnpacked(c.buffer[:0], packed)
		if to := m.resultBytes(s); s.ResultType.Category == bytecode.Group {
			putText(to, &s.ResultType, c.buffer, true)
		} else {
			convert(to, &s.ResultType, c.buffer, &bytecode.Type{Category: bytecode.National, AnyLength: true})
		}
	}
	return m.finish(err)
}
