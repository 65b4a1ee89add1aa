package machine

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/library"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/collection"
)

// This file has the methods of Collection and its subclasses.

// listStep is a method of a collection, given its list.
type listStep func(m *Machine, c *libraryCall, list collection.List) error

func (m *Machine) collectionStep(l *libraryLink) libraryStep {
	m.collections()
	switch l.method.Name {
	case "New":
		return func(*Machine, *libraryCall) error { return errNeedsSequencing }
	case "NewSortedCollection":
		return (*Machine).newSortedCollection
	case "AddObject", "AddKeyed", "AddFirst", "AddLast", "AddBefore", "AddAfter":
		l.objectTypes = memberTypes(l.kind.class)
	case "CompareCollection":
		l.objectTypes = anyCollection()
	}
	l.segment, l.flavor = l.kind.offsets[m.libraryClass(library.Collection)], m.flavorOf(l.kind)
	step := listStepNamed(l.method.Name)
	return func(m *Machine, c *libraryCall) error {
		if c.list = *slotOf(c.self, c.segment, listSlot); c.list == 0 {
			m.openList(&c.self, &c.list)
		}
		return step(m, c, m.library.store.List(&c.list))
	}
}

func anyCollection() []bytecode.ObjectType {
	return []bytecode.ObjectType{{Class: library.Collection, ActiveClass: true}}
}

// memberTypes returns what the expansions among a class's ancestors ask of its members.
func memberTypes(c *class) (types []bytecode.ObjectType) {
	for _, ancestor := range c.order {
		if ancestor.Member != "" {
			types = append(types, bytecode.ObjectType{Class: ancestor.Member})
		}
	}
	return types
}

func (m *Machine) flavorOf(k *kind) collection.Flavor {
	switch {
	case m.isBuiltIn(k, library.SortedCollection):
		return collection.Sorted
	case m.isBuiltIn(k, library.KeyedCollection):
		return collection.Keyed
	}
	return collection.Plain
}

// openList puts a rooted collection's list in a root, making it if need be.
func (m *Machine) openList(owner, root *gc.Ref) collection.List {
	list := m.collections().List(root)
	if *root = *m.builtInSlot(*owner, library.Collection, listSlot); *root == 0 {
		if list.Create(m.flavorOf(m.kindOf(*owner)), owner.Doomed()) != nil {
			m.heapIsFull("the members of " + m.describe(*owner))
		}
		m.heap.Store(*owner, m.builtInSlot(*owner, library.Collection, listSlot), *root)
	}
	return list
}

// moveNamed returns the move that a method of a collection or iterator makes.
func moveNamed(name string) (move collection.Move, ok bool) {
	move, ok = map[string]collection.Move{
		"ReturnCurrent": collection.Stay, "ReturnFirst": collection.First, "ReturnLast": collection.Last,
		"ReturnNext": collection.Next, "ReturnPrevious": collection.Previous,
	}[name]
	return move, ok
}

func listStepNamed(name string) listStep {
	if move, ok := moveNamed(name); ok {
		return func(m *Machine, c *libraryCall, list collection.List) error {
			member, err := list.Walker().Go(move)
			return m.yieldObject(c, member, err)
		}
	}
	return map[string]listStep{
		"AddObject": (*Machine).addObject,
		"AddKeyed":  (*Machine).addKeyed,
		"AddFirst":  adding(func(*libraryCall, collection.List) (int, error) { return 1, nil }),
		"AddLast":   adding(afterLast),
		"AddBefore": adding(referenceOrdinal),
		"AddAfter": adding(func(c *libraryCall, list collection.List) (int, error) {
			ordinal, err := referenceOrdinal(c, list)
			return ordinal + 1, err
		}),
		"CompareCollection": (*Machine).compareCollection,
		"CopyCollection":    (*Machine).copyCollection,
		"CreateIterator":    (*Machine).createIterator,
		"CountObjects": func(m *Machine, c *libraryCall, list collection.List) error {
			return m.yieldNumber(c, list.Len(), nil)
		},
		"DeleteAll": func(m *Machine, _ *libraryCall, list collection.List) error {
			list.Clear()
			return m.finish(nil)
		},
		"DeleteCurrent": func(m *Machine, _ *libraryCall, list collection.List) error {
			return m.finish(list.DeleteCurrent())
		},
		"DeleteObject": func(m *Machine, c *libraryCall, list collection.List) error {
			return m.finish(list.Delete(&c.object))
		},
		"Exists": func(m *Machine, c *libraryCall, list collection.List) error {
			return m.yieldTruth(c, list.Contains(&c.object))
		},
		"Ordinal": func(m *Machine, c *libraryCall, list collection.List) error {
			ordinal, err := list.Walker().Ordinal()
			return m.yieldNumber(c, ordinal, err)
		},
		"ReturnObject": func(m *Machine, c *libraryCall, list collection.List) error {
			member, err := list.Walker().GoTo(c.ordinal)
			return m.yieldObject(c, member, err)
		},
		"ReturnKeyedObject": keyed(func(m *Machine, c *libraryCall, list collection.List) error {
			member, err := list.Find(c.text)
			return m.yieldObject(c, member, err)
		}),
		"ReturnKeyFromCurrent": func(m *Machine, c *libraryCall, list collection.List) error {
			key, err := list.CurrentKey()
			return m.yieldText(c, key, err)
		},
		"ReturnKeyFromOrdinal": func(m *Machine, c *libraryCall, list collection.List) error {
			key, err := list.KeyAt(c.ordinal)
			return m.yieldText(c, key, err)
		},
	}[name]
}

// keyed guards a step against a class that inherits from SortedCollection as well, and so has no keys.
func keyed(step listStep) listStep {
	return func(m *Machine, c *libraryCall, list collection.List) error {
		if c.flavor != collection.Keyed {
			return errSortedOnly
		}
		return step(m, c, list)
	}
}

func afterLast(_ *libraryCall, list collection.List) (int, error) { return list.Len() + 1, nil }

// referenceOrdinal returns the ordinal of the member that a new one goes before or after.
func referenceOrdinal(c *libraryCall, list collection.List) (int, error) {
	switch {
	case c.ordinalArg == nil:
		return list.Walker().Ordinal()
	case c.ordinal < 1 || c.ordinal > list.Len():
		return 0, collection.ErrOrdinal
	}
	return c.ordinal, nil
}

// adding returns a method that gives its member the ordinal that where chooses.
func adding(where func(*libraryCall, collection.List) (int, error)) listStep {
	return func(m *Machine, c *libraryCall, list collection.List) error { return m.insert(c, list, where) }
}

func (m *Machine) insert(c *libraryCall, list collection.List, where func(*libraryCall, collection.List) (int, error)) error {
	switch {
	case c.flavor == collection.Keyed:
		return errKeyRequired
	case c.flavor == collection.Sorted:
		return errSortedOnly
	case c.object == 0:
		return errNullMember
	}
	ordinal, err := where(c, list)
	if err != nil {
		return err
	}
	return m.finish(list.Insert(&c.object, ordinal))
}

func (m *Machine) addKeyed(c *libraryCall, list collection.List) error {
	switch {
	case c.flavor != collection.Keyed:
		return errSortedOnly
	case c.object == 0:
		return errNullMember
	}
	return m.finish(list.AddKeyed(&c.object, c.text))
}

func (m *Machine) addObject(c *libraryCall, list collection.List) error {
	switch {
	case c.flavor != collection.Sorted:
		return m.insert(c, list, afterLast)
	case c.object == 0:
		return errNullMember
	case c.object.Doomed() && !c.self.Doomed():
		return collection.ErrDoomed
	}
	value, known, err := m.askSequence(c, c.object, textIn(slotOf(c.self, c.segment, sequencingSlot)), (*Machine).addSorted)
	if known {
		return m.addSorted(c, value)
	}
	return err
}

func (m *Machine) addSorted(c *libraryCall, value []byte) error {
	return m.finish(m.library.store.List(&c.list).AddSorted(&c.object, value))
}

func (m *Machine) newSortedCollection(c *libraryCall) error {
	if len(c.text) == 0 {
		return errNeedsSequencing
	}
	c.made = m.newObject(m.kindFor(c.kind.class, false))
	m.storeText(&c.made, library.Collection, sequencingSlot, c.text)
	return m.yieldObject(c, c.made, nil)
}

func (m *Machine) compareCollection(c *libraryCall, list collection.List) error {
	if c.object == 0 {
		return errNullCollection
	}
	return m.yieldTruth(c, list.Equal(m.openList(&c.object, &c.part)))
}

func (m *Machine) copyCollection(c *libraryCall, list collection.List) error {
	c.made = m.newObject(c.kind)
	// The name never changes, so the two can share it.
	m.heap.Store(c.made, slotOf(c.made, c.segment, sequencingSlot), *slotOf(c.self, c.segment, sequencingSlot))
	err := m.openList(&c.made, &c.part).CopyFrom(list)
	return m.yieldObject(c, c.made, err)
}
