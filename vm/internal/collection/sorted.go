package collection

import (
	"bytes"
	"cmp"
	"encoding/binary"
)

// label stands for an entry in a sorted tree. It holds the start of the entry's
// text, so that most comparisons touch nothing but the node.
type label struct {
	high  uint64
	low   uint32
	entry entry
}

func labelFor(e entry, text []byte) label {
	start := [12]byte([]byte("            "))
	copy(start[:], text)
	return label{binary.BigEndian.Uint64(start[:]), binary.BigEndian.Uint32(start[8:]), e}
}

// compareText orders texts as if the shorter were padded with spaces.
func compareText(a, b []byte) int {
	n := min(len(a), len(b))
	if order := bytes.Compare(a[:n], b[:n]); order != 0 {
		return order
	}
	return compareSpaces(a[n:]) - compareSpaces(b[n:])
}

func compareSpaces(text []byte) int {
	for _, c := range text {
		if c != ' ' {
			return cmp.Compare(c, ' ')
		}
	}
	return 0
}

// placeAfterEquals returns where text, whose label is l, goes in a sorted list.
func (b *body) placeAfterEquals(t *tree, l label, text []byte) place {
	if t.root == 0 {
		return place{}
	}
	for id := t.root; ; {
		n, labels := t.node(id), &t.labels[id-1]
		low, high := 0, int(n.size)
		for low < high {
			middle := (low + high) >> 1
			other := &labels[middle%fanout]
			before := l.high < other.high
			if l.high == other.high {
				before = l.low < other.low || l.low == other.low && compareText(text, b.text(other.entry)) < 0
			}
			if before {
				high = middle
			} else {
				low = middle + 1
			}
		}
		if n.height == 0 {
			return place{id, low}
		}
		id = n.items[max(low-1, 0)]
	}
}
