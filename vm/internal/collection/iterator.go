package collection

import (
	"cmp"
	"slices"

	"github.com/cobvm/cobvm/gc"
)

// Iterator is a second current member of a list, perhaps in another sequence.
type Iterator struct{ handle }

// Iterator returns the iterator that a rooted slot holds, or will hold after Create.
func (s *Store) Iterator(root *gc.Ref) Iterator { return Iterator{handle{s, root}} }

// Create makes an iterator, as a part of an object that is doomed or not. It
// follows the list's order or, given a complete Survey of it, the values there.
func (it Iterator) Create(list List, survey *Survey, doomed bool) error {
	if err := it.create(doomed); err != nil {
		return err
	}
	it.setPart(sourcePart, *list.root)
	it.body().changes = list.body().changes
	if survey == nil || list.Len() == 0 {
		return nil
	}
	if !it.extend(leavesPart, int(list.body().capacity)*sizeOf[uint32]()) || !it.extend(nodesPart, nodesFor(list.Len())*sizeOf[node]()) {
		return ErrNoRoom
	}
	it.body().flavor = Sorted
	survey.sort()
	t := it.body().tree()
	for _, v := range survey.values {
		t.insert(t.locate(int(t.count)), v.label)
	}
	return nil
}

// Walker returns the iterator's current member.
func (it Iterator) Walker() (Walker, error) {
	b := it.body()
	w := Walker{list: bodyAt(b.parts[sourcePart]), order: b, cursor: &b.cursor}
	if b.changes != w.list.changes {
		return Walker{}, ErrInvalid
	}
	if b.flavor != Sorted {
		w.order = w.list
	}
	return w, nil
}

// DeleteCurrent takes the iterator's current member out of the list.
func (it Iterator) DeleteCurrent() error {
	w, err := it.Walker()
	if err != nil {
		return err
	}
	e := w.cursor.current()
	if e == 0 {
		return ErrNoCurrent
	}
	t := w.order.tree()
	w.cursor.avoid(&t, e)
	if w.order != w.list {
		t.remove(e)
	}
	it.store.List(&it.body().parts[sourcePart]).remove(e)
	it.body().changes = w.list.changes
	return nil
}

// Survey gathers a sequence value for each member of a list. It refers to
// nothing on the heap, and any code may run between its steps.
type Survey struct {
	changes uint64
	latest  entry
	values  []surveyed
	text    []byte
}

type surveyed struct {
	label
	rank, start, end int
}

// Survey starts a survey of the list.
func (l List) Survey() *Survey { return &Survey{changes: l.body().changes} }

// Next returns the member whose value is to be recorded next, or 0 if the survey is complete.
func (s *Survey) Next(l List) (gc.Ref, error) {
	b := l.body()
	if b.changes != s.changes {
		return 0, ErrInvalid
	}
	t := b.tree()
	if s.latest = t.step(s.latest, forward); s.latest == 0 {
		return 0, nil
	}
	return b.member(s.latest), nil
}

// Record notes the value of the member that Next returned.
func (s *Survey) Record(value []byte) {
	s.values = append(s.values, surveyed{labelFor(s.latest, value), len(s.values), len(s.text), len(s.text) + len(value)})
	s.text = append(s.text, value...)
}

func (s *Survey) sort() {
	slices.SortFunc(s.values, func(a, b surveyed) int {
		if order := cmp.Or(cmp.Compare(a.high, b.high), cmp.Compare(a.low, b.low)); order != 0 {
			return order
		}
		return cmp.Or(compareText(s.text[a.start:a.end], s.text[b.start:b.end]), a.rank-b.rank)
	})
}
