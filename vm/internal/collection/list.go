package collection

import "github.com/cobvm/cobvm/gc"

// Flavor says what a list keeps beside each member.
type Flavor uint8

// The flavors. Keys are equal if their bytes are; sequence values compare as if padded with spaces.
const (
	Plain  Flavor = iota
	Keyed         // a key that no other member has
	Sorted        // a sequence value, which decides the member's place
)

// List is a sequence of objects with a current member. Ordinals start at 1.
//
// A method that may allocate takes its object as a rooted slot. Text that is
// passed in must not lie on the heap; text that comes out does.
type List struct{ handle }

// List returns the list that a rooted slot holds, or will hold after Create.
func (s *Store) List(root *gc.Ref) List { return List{handle{s, root}} }

// Create makes an empty list, as a part of an object that is doomed or not.
func (l List) Create(flavor Flavor, doomed bool) error {
	if err := l.create(doomed); err != nil {
		return err
	}
	l.body().flavor = flavor
	return nil
}

// Len returns the number of members.
func (l List) Len() int { return int(l.body().count) }

// Walker returns the list's current member.
func (l List) Walker() Walker {
	b := l.body()
	return Walker{b, b, &b.cursor}
}

// span is where an entry's text lies.
type span struct{ start, end uint32 }

func (b *body) member(e entry) gc.Ref { return b.parts[membersPart].Refs()[e] }

func (b *body) text(e entry) []byte {
	if b.flavor == Plain {
		return nil
	}
	s := view[span](b.parts[spansPart])[e]
	return view[byte](b.parts[textPart])[s.start:s.end]
}

// Insert gives a new member of a Plain list an ordinal, and makes it current.
func (l List) Insert(member *gc.Ref, ordinal int) error {
	if ordinal < 1 || ordinal > l.Len()+1 {
		return ErrOrdinal
	}
	return l.add(member, ordinal-1, nil, 0)
}

// AddKeyed appends a member to a Keyed list, and makes it current.
func (l List) AddKeyed(member *gc.Ref, key []byte) error {
	hash := l.store.hashKey(key)
	if l.body().findKey(hash, key) != 0 {
		return ErrDuplicateKey
	}
	return l.add(member, l.Len(), key, hash)
}

// AddSorted puts a member in a Sorted list, after its equals, and makes it current.
func (l List) AddSorted(member *gc.Ref, value []byte) error {
	return l.add(member, bySequence, value, 0)
}

// bySequence is the rank of a member whose text decides its place.
const bySequence = -1

func (l List) add(member *gc.Ref, rank int, text []byte, hash uint32) error {
	if member.Doomed() && !l.root.Doomed() {
		return ErrDoomed
	}
	if !l.makeRoom(len(text)) {
		return ErrNoRoom
	}
	b := l.body()
	b.cursor = cursor{entry: l.enter(*member, rank, text, hash)}
	b.changes++
	return nil
}

// enter adds an entry for which there is room.
func (l List) enter(member gc.Ref, rank int, text []byte, hash uint32) entry {
	b := l.body()
	t, e := b.tree(), b.freeEntry
	if e != 0 {
		b.freeEntry = t.leaves[e]
	} else {
		b.lastEntry++
		e = b.lastEntry
	}
	members := b.parts[membersPart]
	l.store.heap.Store(members, &members.Refs()[e], member)
	if b.flavor != Plain {
		size := uint32(copy(view[byte](b.parts[textPart])[b.textUsed:], text))
		view[span](b.parts[spansPart])[e] = span{b.textUsed, b.textUsed + size}
		b.textUsed, b.textLive = b.textUsed+size, b.textLive+size
	}
	name := label{entry: e}
	switch b.flavor {
	case Keyed:
		b.table(keysPart).add(bucket{hash, e})
	case Sorted:
		name = labelFor(e, text)
	}
	if rank == bySequence {
		t.insert(b.placeAfterEquals(&t, name, text), name)
	} else {
		t.insert(t.locate(rank), name)
	}
	if b.parts[identityPart] != 0 {
		l.addIdentity(b, e)
	}
	return e
}

// Find makes the member with a key current, and returns it.
func (l List) Find(key []byte) (gc.Ref, error) {
	if l.Len() == 0 {
		return 0, ErrEmpty
	}
	e := l.body().findKey(l.store.hashKey(key), key)
	if e == 0 {
		return 0, ErrKeyNotFound
	}
	return l.Walker().settle(e), nil
}

// CurrentKey returns the current member's key.
func (l List) CurrentKey() ([]byte, error) {
	b := l.body()
	if e := b.cursor.current(); e != 0 {
		return b.text(e), nil
	}
	return nil, ErrNoCurrent
}

// KeyAt returns the key of the member with an ordinal.
func (l List) KeyAt(ordinal int) ([]byte, error) {
	e, err := l.body().entryAt(ordinal)
	if err != nil {
		return nil, err
	}
	return l.body().text(e), nil
}

// Contains reports whether an object is a member.
func (l List) Contains(object *gc.Ref) bool { return l.firstOf(object) != 0 }

// Equal reports whether two lists have the same members in the same order.
func (l List) Equal(other List) bool {
	a, b := l.body(), other.body()
	if a.count != b.count {
		return false
	}
	ours, theirs := a.tree(), b.tree()
	var beside entry
	for e := range ours.entries() {
		if beside = theirs.step(beside, forward); a.member(e) != b.member(beside) {
			return false
		}
	}
	return true
}

// Delete takes out the first occurrence of an object.
func (l List) Delete(object *gc.Ref) error {
	e := l.firstOf(object)
	if e == 0 {
		return ErrNotMember
	}
	l.remove(e)
	return nil
}

// DeleteCurrent takes out the current member, and leaves a gap.
func (l List) DeleteCurrent() error {
	e := l.body().cursor.current()
	if e == 0 {
		return ErrNoCurrent
	}
	l.remove(e)
	return nil
}

// Clear takes out every member, and gives up the list's memory.
func (l List) Clear() {
	b := l.body()
	if b.count > 0 {
		b.changes++
	}
	*b = body{changes: b.changes, flavor: b.flavor}
}

func (l List) remove(e entry) {
	b := l.body()
	if b.count == 1 && b.capacity > smallCapacity {
		l.Clear()
		return
	}
	if b.parts[identityPart] != 0 {
		l.removeIdentity(b, e)
	}
	if b.flavor == Keyed {
		keys := b.table(keysPart)
		keys.vacate(keys.find(l.store.hashKey(b.text(e)), func(other entry) bool { return other == e }))
	}
	b.textLive -= uint32(len(b.text(e)))
	t := b.tree()
	b.cursor.avoid(&t, e)
	t.remove(e)
	t.leaves[e], b.freeEntry = b.freeEntry, e
	b.parts[membersPart].Refs()[e] = 0
	b.changes++
}
