package collection

import (
	"math"
	"math/bits"
)

// This file grows, shrinks and copies lists.

const (
	leastCapacity = 8
	smallCapacity = 64      // a list of this capacity is not worth shrinking
	maxCapacity   = 1 << 29 // so that an ordinal has nine digits
	leastText     = 64
	maxText       = math.MaxUint32
)

// room is the sizes that a list's arrays must have.
type room struct{ entries, nodes, text int }

// makeRoom prepares for one more member, and reports whether it could.
// If it could, the entries may have been renumbered.
func (l List) makeRoom(text int) bool {
	b := l.body()
	if b.isSparse() && l.compact(text) {
		return true
	}
	b = l.body()
	t := b.tree()
	wanted := room{int(b.count) + 1, t.nodesWanted(), int(b.textUsed) + text}
	if wanted.entries < int(b.capacity) && wanted.nodes <= len(t.nodes) && wanted.text <= l.length(textPart) {
		return true
	}
	if wanted.nodes > len(t.nodes) {
		wanted.nodes = max(wanted.nodes, 2*len(t.nodes))
	}
	if wanted.text > l.length(textPart) {
		wanted.text = max(wanted.text, min(2*l.length(textPart), maxText), leastText)
	}
	return l.reserve(wanted)
}

// isSparse reports whether deletions have wasted enough to pay for a rebuild.
func (b *body) isSparse() bool {
	count := int(b.count)
	return b.capacity > smallCapacity && int(b.capacity) > 8*count ||
		int(b.all) > count/4+8 ||
		int(b.textUsed) > 2*int(b.textLive)+16*count+4096
}

func (l List) reserve(wanted room) bool {
	capacity, flavor := max(1<<bits.Len(uint(wanted.entries)), leastCapacity, int(l.body().capacity)), l.body().flavor
	indexed := l.body().parts[identityPart] != 0
	// The labels go before the nodes, whose length says how many there are of both.
	ok := capacity <= maxCapacity && wanted.text <= maxText &&
		l.extend(membersPart, capacity) && l.extend(leavesPart, capacity*sizeOf[uint32]()) &&
		(flavor != Sorted || l.extend(labelsPart, wanted.nodes*sizeOf[[fanout]label]())) &&
		l.extend(nodesPart, wanted.nodes*sizeOf[node]()) &&
		(flavor == Plain || l.extend(spansPart, capacity*sizeOf[span]()) && l.extend(textPart, wanted.text)) &&
		(flavor != Keyed || l.extendTable(keysPart, capacity)) &&
		(!indexed || l.extend(twinsPart, capacity*sizeOf[twin]()) && l.extendTable(identityPart, capacity))
	if ok {
		l.body().capacity = uint32(capacity)
	}
	return ok
}

// compact rebuilds the list with room for one more member, and reports whether it could.
func (l List) compact(text int) bool {
	fresh := l.store.List(&l.store.scratch)
	defer func() { *fresh.root = 0 }()
	const tallest = 8 // how many nodes an insertion can add to a tree without gaps
	if fresh.Create(l.body().flavor, l.root.Doomed()) != nil || !fresh.fill(l, room{1, min(l.Len()/fanout*tallest, tallest), text}) {
		return false
	}
	for p, array := range fresh.body().parts {
		l.setPart(part(p), array)
	}
	l.body().contents = fresh.body().contents
	return true
}

// CopyFrom gives an empty list the members and texts of another of its flavor.
// If the other is doomed, this one must be too.
func (l List) CopyFrom(other List) error {
	if other.Len() > 0 && !l.fill(other, room{}) {
		return ErrNoRoom
	}
	return nil
}

func (l List) fill(other List, extra room) bool {
	count := other.Len()
	if !l.reserve(room{count + extra.entries, nodesFor(count) + extra.nodes, int(other.body().textLive) + extra.text}) {
		return false
	}
	from := other.body()
	t := from.tree()
	for e := range t.entries() {
		var hash uint32
		if from.flavor == Keyed {
			hash = l.store.hashKey(from.text(e))
		}
		l.enter(from.member(e), l.Len(), from.text(e), hash)
	}
	return true
}
