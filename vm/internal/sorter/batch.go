package sorter

import (
	"encoding/binary"
	"slices"
	"sync"
)

// A batch is records on their way to becoming a run. In a run, each record
// follows its encoded key and its length.
type batch struct {
	records []byte // each after its length
	count   int
	size    int // of the run
	run     []byte
	sorted  sync.WaitGroup

	ranking ranking
	starts  []uint32
}

func (b *batch) sort(keys *keySet) {
	r := &b.ranking
	r.reset(b.count, keys.width)
	b.starts = slices.Grow(b.starts[:0], b.count+1)
	at := 0
	for i := range b.count {
		b.starts = append(b.starts, uint32(at))
		length := int(binary.LittleEndian.Uint32(b.records[at:]))
		at += lengthSize + length
		keys.encode(r.key(i), b.records[at-length:at], &r.scratch)
	}
	b.starts = append(b.starts, uint32(at))
	for _, e := range r.sort() {
		b.run = append(b.run, r.key(int(e.index))...)
		b.run = append(b.run, b.records[b.starts[e.index]:b.starts[e.index+1]]...)
	}
}
