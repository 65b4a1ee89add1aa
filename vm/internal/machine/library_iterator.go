package machine

import (
	"slices"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/library"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/collection"
)

// This file makes iterators, and has their methods.

// walkerStep is a method of a valid iterator that allocates nothing.
type walkerStep func(m *Machine, c *libraryCall, w collection.Walker) error

func (m *Machine) iteratorStep(l *libraryLink) libraryStep {
	store := m.collections()
	if l.method.Name == library.NewIterator {
		l.objectTypes = anyCollection()
		return (*Machine).newIterator
	}
	l.segment = l.method.segment
	step := walkerStepNamed(l.method.Name)
	return func(m *Machine, c *libraryCall) error {
		if c.part = *slotOf(c.self, c.segment, iteratorSlot); c.part == 0 {
			return errNoCollection
		}
		w, err := store.Iterator(&c.part).Walker()
		if err != nil {
			return err
		}
		return step(m, c, w)
	}
}

func walkerStepNamed(name string) walkerStep {
	if move, ok := moveNamed(name); ok {
		return func(m *Machine, c *libraryCall, w collection.Walker) error {
			member, err := w.Go(move)
			return m.yieldObject(c, member, err)
		}
	}
	return map[string]walkerStep{
		"ReturnOrdinal": func(m *Machine, c *libraryCall, w collection.Walker) error {
			member, err := w.GoTo(c.ordinal)
			return m.yieldObject(c, member, err)
		},
		"IteratorOrdinal": func(m *Machine, c *libraryCall, w collection.Walker) error {
			ordinal, err := w.Ordinal()
			return m.yieldNumber(c, ordinal, err)
		},
		"CollectionOrdinal": func(m *Machine, c *libraryCall, w collection.Walker) error {
			ordinal, err := w.ListOrdinal()
			return m.yieldNumber(c, ordinal, err)
		},
		"DeleteCurrent": func(m *Machine, c *libraryCall, _ collection.Walker) error {
			return m.finish(m.library.store.Iterator(&c.part).DeleteCurrent())
		},
	}[name]
}

func (m *Machine) newIterator(c *libraryCall) error {
	if c.object == 0 {
		return errNullCollection
	}
	if iterator := c.kind.class; !m.canIterate(iterator, m.kindOf(c.object).class) {
		throw(c.site.mismatchCondition(), "%s takes a collection that is expanded USING %s, not %s", iterator.Name, memberTypes(iterator)[0].Class, m.describe(c.object))
	}
	return m.startIterator(c, m.openList(&c.object, &c.list))
}

func (m *Machine) createIterator(c *libraryCall, list collection.List) error {
	c.object = c.self
	return m.startIterator(c, list)
}

// canIterate reports whether every member of a collection class suits an iterator class.
func (m *Machine) canIterate(iterator, collection *class) bool {
	for _, wanted := range memberTypes(iterator) {
		if !slices.ContainsFunc(memberTypes(collection), func(held bytecode.ObjectType) bool {
			member, ancestor := m.findClass(held.Class), m.findClass(wanted.Class)
			return slices.Contains(member.order, ancestor) || !member.Interface && m.kindFor(member, false).is(ancestor)
		}) {
			return false
		}
	}
	return true
}

// iteratorClass returns the class of the iterator that a call makes. For an
// expanded collection that is a matching expansion of Iterator, if there is
// one: the receiving item's, or else the first beside the collection's class.
func (m *Machine) iteratorClass(c *libraryCall) *class {
	if c.kind.factory {
		return c.kind.class
	}
	plain, module := m.libraryClass(library.Iterator), c.kind.class.module
	if module == nil {
		return plain
	}
	candidates := module.classes
	if receiving := c.site.ResultType.Object.Class; receiving != "" {
		candidates = append([]*class{m.findClass(receiving)}, candidates...)
	}
	for _, candidate := range candidates {
		if candidate.Member == "" || !slices.Equal(candidate.Inherits, []string{library.Iterator}) {
			continue
		}
		if candidate = m.findClass(candidate.Name); m.isBuiltIn(m.kindFor(candidate, false), library.Iterator) && m.canIterate(candidate, c.kind.class) {
			return candidate
		}
	}
	return plain
}

// startIterator makes an iterator over c.object, whose list is c.list.
func (m *Machine) startIterator(c *libraryCall, list collection.List) error {
	if len(c.text) == 0 {
		return m.finishIterator(c)
	}
	// A sequencing method may come back to this very site, and so use its buffer.
	c.text, c.survey = slices.Clone(c.text), list.Survey()
	return m.survey(c)
}

// survey asks the remaining members for their sequence values.
func (m *Machine) survey(c *libraryCall) error {
	for {
		member, err := c.survey.Next(m.library.store.List(&c.list))
		if err != nil {
			return errChangedMeanwhile
		}
		if member == 0 {
			return m.finishIterator(c)
		}
		value, known, err := m.askSequence(c, member, c.text, (*Machine).surveyed)
		if !known {
			return err
		}
		c.survey.Record(value)
	}
}

func (m *Machine) surveyed(c *libraryCall, value []byte) error {
	c.survey.Record(value)
	return m.survey(c)
}

func (m *Machine) finishIterator(c *libraryCall) error {
	if c.makes == nil {
		c.makes = m.kindFor(m.iteratorClass(c), false)
	}
	c.made = m.newObject(c.makes)
	store := m.library.store
	if err := store.Iterator(&c.part).Create(store.List(&c.list), c.survey, c.made.Doomed()); err != nil {
		return err
	}
	for slot, value := range [...]gc.Ref{iteratorSlot: c.part, iteratedSlot: c.object} {
		m.heap.Store(c.made, m.builtInSlot(c.made, library.Iterator, slot), value)
	}
	return m.yieldObject(c, c.made, nil)
}
