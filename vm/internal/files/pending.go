package files

import (
	"bytes"
	"encoding/binary"
	"slices"
)

const (
	pendingLeafSize = 128
	chunkBits       = 20
)

// A pending holds the uncommitted changes to one index, in key order. It is a
// two-level B+ tree over an arena, so that Go's collector has little to trace.
// All of its keys have the same length.
type pending struct {
	keyLength int
	arena     [][]byte // in chunks, so that growing copies nothing
	filling   int      // the chunk being filled
	bytes     int
	leaves    [][]change // none is empty
	firsts    []change   // the first of each leaf, together for a fast search
	count     int
}

// A change is a key in the arena, followed by its value.
type change struct {
	prefix uint64 // the first bytes of the key, which settle most comparisons
	at     uint32 // the chunk, then chunkBits of offset
	length uint32 // of the value; 0 deletes the key
}

func prefixOf(key []byte) uint64 {
	if len(key) >= 8 {
		return binary.BigEndian.Uint64(key)
	}
	var padded [8]byte
	copy(padded[:], key)
	return binary.BigEndian.Uint64(padded[:])
}

func (p *pending) from(c change) []byte  { return p.arena[c.at>>chunkBits][c.at%(1<<chunkBits):] }
func (p *pending) key(c change) []byte   { return p.from(c)[:p.keyLength] }
func (p *pending) value(c change) []byte { return p.from(c)[p.keyLength:][:c.length] }
func (p *pending) memory() int           { return p.bytes + 32*p.count }

// rank counts the changes before key, and the one at key if orEqual.
func (p *pending) rank(changes []change, key []byte, orEqual bool) int {
	prefix := prefixOf(key)
	low, high := 0, len(changes)
	for low < high {
		middle := int(uint(low+high) >> 1)
		c := changes[middle]
		before := c.prefix < prefix
		if c.prefix == prefix {
			order := bytes.Compare(p.key(c), key)
			before = order < 0 || order == 0 && orEqual
		}
		if before {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// locate returns the leaf that key belongs in, and its rank there.
func (p *pending) locate(key []byte, orEqual bool) (leaf, index int) {
	leaf = max(p.rank(p.firsts, key, true)-1, 0)
	return leaf, p.rank(p.leaves[leaf], key, orEqual)
}

// seek returns the nearest change after or before key, or at it if inclusive.
func (p *pending) seek(key []byte, inclusive, backward bool) (found, value []byte) {
	if p.count == 0 {
		return nil, nil
	}
	leaf, index := p.locate(key, inclusive == backward)
	if backward {
		if index--; index < 0 {
			if leaf--; leaf < 0 {
				return nil, nil
			}
			index = len(p.leaves[leaf]) - 1
		}
	} else if index == len(p.leaves[leaf]) {
		if leaf, index = leaf+1, 0; leaf == len(p.leaves) {
			return nil, nil
		}
	}
	c := p.leaves[leaf][index]
	return p.key(c), p.value(c)
}

// put sets the value of key; an empty one deletes it.
func (p *pending) put(key, value []byte) {
	if p.count == 0 {
		c := p.store(key, value)
		p.leaves, p.firsts, p.count = append(p.leaves, []change{c}), append(p.firsts, c), 1
		return
	}
	leaf, index := p.locate(key, false)
	changes := p.leaves[leaf]
	if index < len(changes) && bytes.Equal(p.key(changes[index]), key) {
		if c := &changes[index]; len(value) <= int(c.length) {
			c.length = uint32(copy(p.value(*c), value))
		} else {
			*c = p.store(key, value)
		}
		return
	}
	changes = slices.Insert(changes, index, p.store(key, value))
	p.count++
	p.leaves[leaf], p.firsts[leaf] = changes, changes[0]
	if len(changes) == pendingLeafSize {
		upper := append(make([]change, 0, pendingLeafSize), changes[pendingLeafSize/2:]...)
		p.leaves[leaf] = changes[:pendingLeafSize/2]
		p.leaves = slices.Insert(p.leaves, leaf+1, upper)
		p.firsts = slices.Insert(p.firsts, leaf+1, upper[0])
	}
}

func (p *pending) store(key, value []byte) change {
	need := len(key) + len(value)
	for ; ; p.filling++ {
		if p.filling == len(p.arena) {
			p.arena = append(p.arena, make([]byte, 0, max(need, min(p.bytes+pageSize, 1<<chunkBits))))
		}
		if chunk := p.arena[p.filling]; cap(chunk)-len(chunk) >= need && len(chunk) < 1<<chunkBits {
			p.arena[p.filling] = append(append(chunk, key...), value...)
			p.bytes += need
			return change{prefixOf(key), uint32(p.filling<<chunkBits | len(chunk)), uint32(len(value))}
		}
	}
}

// reset drops every change, and keeps the full-sized chunks for the next ones.
func (p *pending) reset() {
	arena := slices.DeleteFunc(p.arena, func(chunk []byte) bool { return cap(chunk) != 1<<chunkBits })
	for i := range arena {
		arena[i] = arena[i][:0]
	}
	*p = pending{keyLength: p.keyLength, arena: arena}
}
