package collection

import "github.com/cobvm/cobvm/gc"

// This file finds the first occurrence of an object in a list. The table leads
// to a pairing heap of the object's entries, ordered by rank: that order never
// changes, and a list of a million copies of one object stays fast.

// scanLimit is the length up to which a search needs no table.
const scanLimit = 16

// twin is an entry's links in its heap.
type twin struct {
	child, next entry
	previous    entry // the parent of a first child
}

// firstOf returns the first entry of a rooted object, or 0.
func (l List) firstOf(object *gc.Ref) entry {
	if *object == 0 {
		return 0
	}
	if l.body().parts[identityPart] != 0 || l.Len() > scanLimit && l.index() {
		b := l.body()
		return b.table(identityPart)[l.bucketOf(b, *object)].entry
	}
	b := l.body()
	t := b.tree()
	for e := range t.entries() {
		if b.member(e) == *object {
			return e
		}
	}
	return 0
}

// index makes the table, and reports whether there was room for it.
func (l List) index() bool {
	capacity := int(l.body().capacity)
	if !l.extend(twinsPart, capacity*sizeOf[twin]()) || !l.extendTable(identityPart, capacity) {
		return false
	}
	b := l.body()
	t := b.tree()
	for e := range t.entries() {
		l.addIdentity(b, e)
	}
	return true
}

func (l List) bucketOf(b *body, object gc.Ref) int {
	return b.table(identityPart).find(l.store.heap.Hash(object), func(e entry) bool { return b.member(e) == object })
}

// addIdentity indexes an entry that is in the tree.
func (l List) addIdentity(b *body, e entry) {
	h, found := b.twins(), &b.table(identityPart)[l.bucketOf(b, b.member(e))]
	h.links[e] = twin{}
	*found = bucket{l.store.heap.Hash(b.member(e)), h.meld(found.entry, e)}
}

// removeIdentity forgets an entry that is still in the tree.
func (l List) removeIdentity(b *body, e entry) {
	h, identities, i := b.twins(), b.table(identityPart), l.bucketOf(b, b.member(e))
	if identities[i].entry = h.without(identities[i].entry, e); identities[i].entry == 0 {
		identities.vacate(i)
	}
}

// twins is a view of the heaps. Entry 0 takes the writes to links that lead nowhere.
type twins struct {
	links []twin
	order tree
}

func (b *body) twins() twins { return twins{view[twin](b.parts[twinsPart]), b.tree()} }

// meld joins two heaps, either of which may be empty, and returns the root.
func (h *twins) meld(a, b entry) entry {
	if a == 0 || b == 0 {
		return a + b
	}
	if h.order.rank(b) < h.order.rank(a) {
		a, b = b, a
	}
	sibling := h.links[a].child
	h.links[a].child, h.links[sibling].previous = b, b
	h.links[b].previous, h.links[b].next = a, sibling
	return a
}

// without takes e out of the heap at root, and returns the new root.
func (h *twins) without(root, e entry) entry {
	links := h.links[e]
	children := h.meldSiblings(links.child)
	if e == root {
		return children
	}
	if before := &h.links[links.previous]; before.child == e {
		before.child = links.next
	} else {
		before.next = links.next
	}
	h.links[links.next].previous = links.previous
	return h.meld(root, children)
}

// meldSiblings joins heaps in pairs from the left, and then the pairs from the right.
func (h *twins) meldSiblings(first entry) (root entry) {
	var pairs entry
	for first != 0 {
		a, b := first, h.links[first].next
		if first = b; b != 0 {
			first = h.links[b].next
		}
		pair := h.meld(a, b)
		h.links[pair].next, pairs = pairs, pair
	}
	for pairs != 0 {
		pair := pairs
		pairs = h.links[pair].next
		root = h.meld(root, pair)
	}
	return root
}
