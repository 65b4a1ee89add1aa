package sorter

import (
	"bytes"
	"sync"
)

// parallelTable is the number of elements from which a second core pays.
const parallelTable = 16 << 10

// Table sorts fixed-size elements. It keeps its working memory between calls,
// so keep one for each SORT statement. It belongs to one goroutine at a time.
type Table struct {
	keys   keySet
	halves [2]ranking
	order  []int32
	moved  []byte
}

// NewTable returns a Table for the keys, whose offsets are within an element.
func NewTable(keys []Key) *Table { return &Table{keys: newKeySet(keys)} }

// Order returns the stable sorted order of the first n elements of data, each
// of size bytes: place i is to get the element now at order[i]. The result lasts
// until the next call of Order.
func (t *Table) Order(data []byte, size, n int) (order []int32) {
	t.order = resize(t.order, n)
	if n < parallelTable {
		for i, e := range t.rank(&t.halves[0], data, size, n) {
			t.order[i] = int32(e.index)
		}
		return t.order
	}
	half, low, high := n/2, &t.halves[0], &t.halves[1]
	var other sync.WaitGroup
	rest := data[half*size : n*size]
	other.Go(func() { t.rank(high, rest, size, n-half) })
	left := t.rank(low, data, size, half)
	other.Wait()
	right := high.entries
	for i := range t.order {
		if len(right) == 0 || len(left) > 0 && bytes.Compare(low.key(int(left[0].index)), high.key(int(right[0].index))) <= 0 {
			t.order[i], left = int32(left[0].index), left[1:]
		} else {
			t.order[i], right = int32(half)+int32(right[0].index), right[1:]
		}
	}
	return t.order
}

func (t *Table) rank(r *ranking, data []byte, size, n int) []entry {
	r.reset(n, t.keys.width)
	for i := range n {
		t.keys.encode(r.key(i), data[i*size:][:size], &r.scratch)
	}
	return r.sort()
}

// Permute moves the elements of data into an order that Order returned.
func (t *Table) Permute(data []byte, size int, order []int32) {
	t.moved = append(t.moved[:0], data[:len(order)*size]...)
	for i, from := range order {
		copy(data[i*size:][:size], t.moved[int(from)*size:])
	}
}
