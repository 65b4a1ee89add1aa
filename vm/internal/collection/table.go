package collection

import "hash/maphash"

// table is a hash table of entries with linear probing. Its length is twice the
// list's capacity. Buckets lie in order of hash, so growing is one linear pass.
type table []bucket

type bucket struct {
	hash  uint32
	entry entry // 0 in an empty bucket
}

func (b *body) table(p part) table { return view[bucket](b.parts[p]) }

func (t table) home(hash uint32) int { return int(uint64(hash) * uint64(len(t)) >> 32) }

func (t table) next(i int) int { return (i + 1) & (len(t) - 1) }

// find returns the bucket whose entry matches, or else the empty one where it belongs.
func (t table) find(hash uint32, matches func(entry) bool) int {
	i := t.home(hash)
	for t[i].entry != 0 && (t[i].hash != hash || !matches(t[i].entry)) {
		i = t.next(i)
	}
	return i
}

// add puts in a bucket that matches no other.
func (t table) add(b bucket) {
	i := t.home(b.hash)
	for t[i].entry != 0 {
		i = t.next(i)
	}
	t[i] = b
}

// vacate empties a bucket, and moves back those that had to pass it.
func (t table) vacate(hole int) {
	mask := len(t) - 1
	for i := t.next(hole); t[i].entry != 0; i = t.next(i) {
		if (i-t.home(t[i].hash))&mask >= (i-hole)&mask {
			t[hole], hole = t[i], i
		}
	}
	t[hole] = bucket{}
}

// extendTable is extend for a table that is to serve a capacity.
func (h handle) extendTable(p part, capacity int) bool {
	size := 2 * capacity * sizeOf[bucket]()
	if h.length(p) >= size {
		return true
	}
	array := h.allocate(h.store.bytes, size)
	if array == 0 {
		return false
	}
	larger := table(view[bucket](array))
	for _, b := range h.body().table(p) {
		if b.entry != 0 {
			larger.add(b)
		}
	}
	h.setPart(p, array)
	return true
}

func (s *Store) hashKey(key []byte) uint32 { return uint32(maphash.Bytes(s.seed, key)) }

// findKey returns the entry with a key, or 0.
func (b *body) findKey(hash uint32, key []byte) entry {
	if b.count == 0 {
		return 0
	}
	keys := b.table(keysPart)
	return keys[keys.find(hash, func(e entry) bool { return string(b.text(e)) == string(key) })].entry
}
