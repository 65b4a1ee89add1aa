// Package collection keeps lists of objects, and iterators over them, on the heap.
//
// Each member has an entry number for as long as it stays in its list. One
// array maps entries to members, and is all that the collector scans. The rest
// is arrays of bytes that speak of entries: a counted B-tree gives their order,
// and hash tables find them by key and by identity.
//
// Invariants:
//   - An operation allocates all that it needs before it changes anything, so
//     ErrNoRoom leaves a list as it was. Taking a member out needs no memory.
//   - Every array shares the life-cycle state of its list.
//   - Entries are renumbered only by an addition, which invalidates every iterator.
package collection

import (
	"errors"
	"hash/maphash"

	"github.com/cobvm/cobvm/gc"
)

// The ways in which an operation fails. None changes anything.
var (
	ErrNoRoom       = errors.New("the heap has no room")
	ErrDoomed       = errors.New("the member is doomed, and the collection is not")
	ErrEmpty        = errors.New("the collection is empty")
	ErrEnd          = errors.New("there is no member after the last")
	ErrBeginning    = errors.New("there is no member before the first")
	ErrNoCurrent    = errors.New("there is no current member")
	ErrOrdinal      = errors.New("the ordinal is out of range")
	ErrNotMember    = errors.New("the object is not in the collection")
	ErrDuplicateKey = errors.New("another member has the key")
	ErrKeyNotFound  = errors.New("no member has the key")
	ErrInvalid      = errors.New("the collection has changed since the iterator was created")
)

// Store makes the lists and iterators of one heap.
type Store struct {
	heap              *gc.Heap
	body, refs, bytes *gc.Shape
	seed              maphash.Seed
	scratch           gc.Ref // a list under construction
}

// NewStore returns a Store whose shapes define has added to the heap.
func NewStore(heap *gc.Heap, define func(gc.ShapeSpec) *gc.Shape) *Store {
	return &Store{
		heap: heap, seed: maphash.MakeSeed(),
		body:  define(gc.ShapeSpec{Name: "collection headers", Size: sizeOf[body](), Slots: []gc.SlotRange{{Count: int(partCount)}}}),
		refs:  define(gc.ShapeSpec{Name: "collection members", Kind: gc.RefArray}),
		bytes: define(gc.ShapeSpec{Name: "collection indexes", Kind: gc.ByteArray}),
	}
}

// VisitRoots must be part of the heap's Roots.
func (s *Store) VisitRoots(visit func(*gc.Ref)) {
	if s.scratch != 0 {
		visit(&s.scratch)
	}
}

// entry numbers a member within its list, from 1.
type entry = uint32

// part is one of the objects that a body refers to.
type part int

const (
	membersPart  part = iota // by entry: the member
	leavesPart               // by entry: the leaf that holds it, or the next free entry
	spansPart                // by entry: where its text is
	twinsPart                // by entry: the other entries of the same object
	nodesPart                // the tree
	labelsPart               // by node, in a sorted list
	textPart                 // keys or sequence values
	keysPart                 // a table by key
	identityPart             // a table by identity, made when it is first needed
	partCount

	// An iterator has no members, but the list that it walks.
	sourcePart = membersPart
)

// body is the heap object behind a List or an Iterator.
type body struct {
	parts [partCount]gc.Ref
	// changes counts additions and deletions. An iterator holds the count that it is valid for.
	changes uint64
	cursor  cursor
	flavor  Flavor
	contents
}

// contents is what describes the parts.
type contents struct {
	treeState
	capacity           uint32 // of the arrays by entry
	lastEntry          entry  // none above it has been used
	freeEntry          entry
	textUsed, textLive uint32
}

// handle reaches a body through a slot that the collector keeps up to date.
type handle struct {
	store *Store
	root  *gc.Ref
}

func (h handle) body() *body { return bodyAt(*h.root) }

// create puts an empty body in the handle's slot.
func (h handle) create(doomed bool) error {
	if *h.root = h.store.heap.NewPart(h.store.body, 0, doomed); *h.root == 0 {
		return ErrNoRoom
	}
	return nil
}

// allocate makes an array to be one of the body's parts, or returns 0.
func (h handle) allocate(shape *gc.Shape, length int) gc.Ref {
	return h.store.heap.NewPart(shape, length, h.root.Doomed())
}

func (h handle) setPart(p part, array gc.Ref) { h.store.heap.Store(*h.root, &h.body().parts[p], array) }

func (h handle) length(p part) int {
	if array := h.body().parts[p]; array != 0 {
		return array.Len()
	}
	return 0
}

// extend gives a part at least this length, and reports whether it could.
func (h handle) extend(p part, length int) bool {
	if h.length(p) >= length {
		return true
	}
	shape := h.store.bytes
	if p == membersPart {
		shape = h.store.refs
	}
	array := h.allocate(shape, length)
	switch old := h.body().parts[p]; {
	case array == 0:
		return false
	case old == 0:
	case p == membersPart:
		h.store.heap.Copy(array, array.Refs(), old.Refs())
	default:
		copy(array.Bytes(), old.Bytes())
	}
	h.setPart(p, array)
	return true
}
