package collection

import "iter"

const fanout = 32

// node is a node of a counted B-tree. Nodes are numbered from 1. One is freed
// when it is empty, and never merged: a list that grows too sparse is rebuilt.
type node struct {
	parent  uint32 // or the next free node
	size    uint16
	height  uint16
	items   [fanout]uint32 // entries in a leaf, else nodes
	weights [fanout]uint32 // how many entries lie under each item; unused in a leaf
}

type treeState struct {
	count                   uint32 // of entries
	root                    uint32
	lastNode, freeNode, all uint32 // all counts the nodes in use
}

// tree is a view of the order of a body's entries.
type tree struct {
	*treeState
	nodes  []node
	leaves []uint32
	labels [][fanout]label // of each item's first entry; nil unless the list is sorted
}

// place is a slot of a node.
type place struct {
	node uint32
	slot int
}

func (b *body) tree() tree {
	return tree{&b.treeState, view[node](b.parts[nodesPart]), view[uint32](b.parts[leavesPart]), view[[fanout]label](b.parts[labelsPart])}
}

// nodesFor returns how many nodes hold count entries that were all appended.
func nodesFor(count int) int {
	total := 1
	for count > fanout {
		count = (count + fanout - 1) / fanout
		total += count
	}
	return total
}

// nodesWanted returns how many nodes the tree may have after one more insertion.
func (t *tree) nodesWanted() int {
	if t.root == 0 {
		return 1
	}
	root := t.node(t.root)
	if root.height == 0 && root.size < fanout {
		return 1
	}
	return int(t.all) + int(root.height) + 2
}

func (t *tree) node(id uint32) *node { return &t.nodes[id-1] }

// slotOf searches from the end, where appending works.
func (n *node) slotOf(item uint32) int {
	slot := int(n.size) - 1
	for n.items[slot] != item {
		slot--
	}
	return slot
}

func (n *node) weightBefore(slot int) (weight uint32) {
	if n.height == 0 {
		return uint32(slot)
	}
	for _, w := range n.weights[:slot] {
		weight += w
	}
	return weight
}

// rank returns how many entries come before e.
func (t *tree) rank(e entry) int {
	rank := 0
	for item, id := e, t.leaves[e]; id != 0; item, id = id, t.node(id).parent {
		n := t.node(id)
		rank += int(n.weightBefore(n.slotOf(item)))
	}
	return rank
}

// locate returns the place of the entry with a rank or, given the count, the end.
func (t *tree) locate(rank int) place {
	if t.root == 0 {
		return place{}
	}
	if rank == int(t.count) {
		id := t.edge(t.root, backward)
		return place{id, int(t.node(id).size)}
	}
	id := t.root
	for n := t.node(id); n.height > 0; n = t.node(id) {
		slot := 0
		for ; rank >= int(n.weights[slot]); slot++ {
			rank -= int(n.weights[slot])
		}
		id = n.items[slot]
	}
	return place{id, rank}
}

func (t *tree) at(rank int) entry {
	p := t.locate(rank)
	return t.node(p.node).items[p.slot]
}

// direction is the step from one slot to the next.
type direction int

const (
	forward  direction = 1
	backward direction = -1
)

func (n *node) start(d direction) uint32 {
	if d == forward {
		return n.items[0]
	}
	return n.items[n.size-1]
}

// edge returns the leaf under a node at which a walk in one direction starts.
func (t *tree) edge(id uint32, d direction) uint32 {
	for t.node(id).height > 0 {
		id = t.node(id).start(d)
	}
	return id
}

// step returns the entry beside e, or 0 if there is none. Entry 0 lies beyond both ends.
func (t *tree) step(e entry, d direction) entry {
	if e == 0 {
		if t.root == 0 {
			return 0
		}
		return t.node(t.edge(t.root, d)).start(d)
	}
	for item, id := e, t.leaves[e]; id != 0; item, id = id, t.node(id).parent {
		n := t.node(id)
		if slot := n.slotOf(item) + int(d); uint(slot) < uint(n.size) {
			if n.height == 0 {
				return n.items[slot]
			}
			return t.node(t.edge(n.items[slot], d)).start(d)
		}
	}
	return 0
}

// entries yields every entry in order.
func (t *tree) entries() iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for e := t.step(0, forward); e != 0; e = t.step(e, forward) {
			leaf := t.node(t.leaves[e])
			for _, e = range leaf.items[:leaf.size] {
				if !yield(e) {
					return
				}
			}
		}
	}
}

func (t *tree) newNode(height uint16) uint32 {
	id := t.freeNode
	if id != 0 {
		t.freeNode = t.node(id).parent
	} else {
		t.lastNode++
		id = t.lastNode
	}
	t.all++
	n := t.node(id)
	n.parent, n.size, n.height = 0, 0, height
	return id
}

func (t *tree) release(id uint32) {
	t.all--
	t.node(id).parent, t.freeNode = t.freeNode, id
}

// reweigh tells the ancestors of a leaf that it has gained or lost an entry.
// It reports whether the leaf is the last.
func (t *tree) reweigh(id uint32, change int) (last bool) {
	last = true
	t.count += uint32(change)
	for parent := t.node(id).parent; parent != 0; id, parent = parent, t.node(parent).parent {
		n := t.node(parent)
		slot := n.slotOf(id)
		n.weights[slot] += uint32(change)
		last = last && slot == int(n.size)-1
	}
	return last
}

// insert adds the label's entry. There must be room for nodesWanted.
func (t *tree) insert(at place, l label) {
	if t.root == 0 {
		t.root = t.newNode(0)
		at = place{t.root, 0}
	}
	appending := t.reweigh(at.node, 1) && at.slot == int(t.node(at.node).size)
	item, weight := l.entry, uint32(1)
	for t.node(at.node).size == fanout {
		// Appending leaves full nodes behind it.
		left, keep := at.node, fanout/2
		if appending {
			keep = fanout
		}
		right := t.split(left, keep)
		if at.slot >= keep {
			at = place{right, at.slot - keep}
		}
		t.put(at, item, weight, l)

		if t.node(left).parent == 0 {
			t.root = t.newNode(t.node(left).height + 1)
			t.put(place{t.root, 0}, left, t.count, t.firstLabel(left))
		}
		parent := t.node(left).parent
		slot := t.node(parent).slotOf(left)
		item, weight, l = right, t.node(right).weightBefore(int(t.node(right).size)), t.firstLabel(right)
		t.node(parent).weights[slot] -= weight
		at = place{parent, slot + 1}
	}
	t.put(at, item, weight, l)
}

// split moves all but the first items of a full node to a new one, which has no parent yet.
func (t *tree) split(id uint32, keep int) uint32 {
	other := t.newNode(t.node(id).height)
	left, right := t.node(id), t.node(other)
	left.size, right.size = uint16(keep), uint16(fanout-keep)
	copy(right.items[:], left.items[keep:])
	if left.height > 0 {
		copy(right.weights[:], left.weights[keep:])
	}
	if t.labels != nil {
		copy(t.labels[other-1][:], t.labels[id-1][keep:])
	}
	for _, item := range right.items[:right.size] {
		t.adopt(other, item)
	}
	return other
}

func (t *tree) adopt(id, item uint32) {
	if t.node(id).height == 0 {
		t.leaves[item] = id
	} else {
		t.node(item).parent = id
	}
}

// put adds an item to a node that is not full.
func (t *tree) put(at place, item, weight uint32, l label) {
	n := t.node(at.node)
	if at.slot < int(n.size) {
		t.shift(at.node, at.slot+1, at.slot)
	}
	n.size++
	n.items[at.slot] = item
	if n.height > 0 {
		n.weights[at.slot] = weight
	}
	t.adopt(at.node, item)
	if t.labels != nil {
		t.labels[at.node-1][at.slot] = l
		t.relabel(at)
	}
}

// shift moves the items of a node from one slot on to another.
func (t *tree) shift(id uint32, to, from int) {
	n := t.node(id)
	copy(n.items[to:], n.items[from:n.size])
	if n.height > 0 {
		copy(n.weights[to:], n.weights[from:n.size])
	}
	if t.labels != nil {
		copy(t.labels[id-1][to:], t.labels[id-1][from:n.size])
	}
}

func (t *tree) firstLabel(id uint32) label {
	if t.labels == nil {
		return label{}
	}
	return t.labels[id-1][0]
}

// relabel passes a change of label on to the ancestors whose first entry it is.
func (t *tree) relabel(at place) {
	for at.slot == 0 && t.node(at.node).parent != 0 {
		l, parent := t.firstLabel(at.node), t.node(at.node).parent
		at = place{parent, t.node(parent).slotOf(at.node)}
		t.labels[parent-1][at.slot] = l
	}
}

func (t *tree) remove(e entry) {
	item, id := e, t.leaves[e]
	t.reweigh(id, -1)
	for id != 0 && t.node(id).size == 1 {
		item, id = id, t.node(id).parent
		t.release(item)
	}
	if id == 0 {
		t.root = 0
		return
	}
	at := place{id, t.node(id).slotOf(item)}
	t.shift(id, at.slot, at.slot+1)
	t.node(id).size--
	if t.labels != nil {
		t.relabel(at)
	}
	for root := t.node(t.root); root.height > 0 && root.size == 1; root = t.node(t.root) {
		t.release(t.root)
		t.root = root.items[0]
		t.node(t.root).parent = 0
	}
}
