package collection

import "github.com/cobvm/cobvm/gc"

// cursor is a current member, the gap that a deleted one left, or neither.
type cursor struct {
	entry entry // at a gap: the entry after it, or 0 at the end
	gap   bool
}

// Move says which member a Walker goes to.
type Move uint8

// The moves. With no current member and no gap, Next and Previous start from the ends.
const (
	Stay Move = iota
	First
	Last
	Next
	Previous
)

// Walker is the current member of a list or of an iterator. It is valid until
// the next allocation, and its methods make none.
type Walker struct {
	list   *body
	order  *body // whose tree gives the sequence
	cursor *cursor
}

// Go makes a member current, and returns it.
func (w Walker) Go(move Move) (gc.Ref, error) {
	if w.list.count == 0 {
		return 0, ErrEmpty
	}
	t, e, missing := w.order.tree(), w.cursor.entry, ErrEnd
	switch move {
	case Stay:
		e, missing = w.cursor.current(), ErrNoCurrent
	case First:
		e = t.step(0, forward)
	case Last:
		e = t.step(0, backward)
	case Next:
		if !w.cursor.gap {
			e = t.step(e, forward)
		}
	case Previous:
		e, missing = t.step(e, backward), ErrBeginning
	}
	if e == 0 {
		return 0, missing
	}
	return w.settle(e), nil
}

// GoTo makes the member with an ordinal current, and returns it.
func (w Walker) GoTo(ordinal int) (gc.Ref, error) {
	if w.list.count == 0 {
		return 0, ErrEmpty
	}
	e, err := w.order.entryAt(ordinal)
	if err != nil {
		return 0, err
	}
	return w.settle(e), nil
}

// Ordinal returns the current member's ordinal in the sequence being walked.
func (w Walker) Ordinal() (int, error) { return w.order.ordinalOf(w.cursor.current()) }

// ListOrdinal returns the current member's ordinal in the list.
func (w Walker) ListOrdinal() (int, error) { return w.list.ordinalOf(w.cursor.current()) }

func (w Walker) settle(e entry) gc.Ref {
	*w.cursor = cursor{entry: e}
	return w.list.member(e)
}

func (b *body) entryAt(ordinal int) (entry, error) {
	if ordinal < 1 || ordinal > int(b.count) {
		return 0, ErrOrdinal
	}
	t := b.tree()
	return t.at(ordinal - 1), nil
}

func (b *body) ordinalOf(e entry) (int, error) {
	if e == 0 {
		return 0, ErrNoCurrent
	}
	t := b.tree()
	return t.rank(e) + 1, nil
}

func (c *cursor) current() entry {
	if c.gap {
		return 0
	}
	return c.entry
}

// avoid moves the cursor off an entry that is about to leave the tree.
func (c *cursor) avoid(t *tree, e entry) {
	if c.entry == e {
		*c = cursor{entry: t.step(e, forward), gap: true}
	}
}
