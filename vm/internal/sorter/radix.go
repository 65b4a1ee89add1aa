package sorter

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

const (
	wordSize       = 8
	entrySize      = 16
	insertionLimit = 40
)

// An entry stands for a key while it is sorted, and caches one word of it.
type entry struct {
	word  uint64
	index uint32
}

// A ranking sorts encoded keys of one width, a multiple of wordSize. It is a
// most-significant-digit radix sort, a word of the keys at a time.
type ranking struct {
	width           int
	keys            []byte
	entries, buffer []entry
	scratch         keyScratch
}

func resize[T byte | entry | int32](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (r *ranking) reset(count, width int) {
	r.width, r.keys = width, resize(r.keys, count*width)
	r.entries, r.buffer = resize(r.entries, count), resize(r.buffer, count)
}

func (r *ranking) key(i int) []byte { return r.keys[i*r.width:][:r.width] }

// sort returns the entries in the order of the keys, equal ones by index.
func (r *ranking) sort() []entry {
	for i := range r.entries {
		r.entries[i].index = uint32(i)
	}
	r.sortFrom(r.entries, 0)
	return r.entries
}

// sortFrom sorts entries whose keys agree before an offset.
func (r *ranking) sortFrom(entries []entry, offset int) {
	for ; offset < r.width; offset += wordSize {
		for i := range entries {
			entries[i].word = binary.BigEndian.Uint64(r.keys[int(entries[i].index)*r.width+offset:])
		}
		if differing := differingBits(entries); differing != 0 {
			sortWords(entries, r.buffer, differing)
			break
		}
	}
	if offset += wordSize; offset >= r.width {
		return
	}
	for len(entries) > 1 {
		n := 1
		for n < len(entries) && entries[n].word == entries[0].word {
			n++
		}
		if n > 1 {
			r.sortFrom(entries[:n], offset)
		}
		entries = entries[n:]
	}
}

func differingBits(entries []entry) (differing uint64) {
	for _, e := range entries {
		differing |= e.word ^ entries[0].word
	}
	return differing
}

// sortWords sorts by the cached word, whose differing bits are given.
func sortWords(entries, buffer []entry, differing uint64) {
	if len(entries) <= insertionLimit {
		insertionSort(entries)
		return
	}
	shift := uint(max(bits.Len64(differing)-8, 0))
	var ends [256]uint32
	for _, e := range entries {
		ends[byte(e.word>>shift)]++
	}
	total := uint32(0)
	for digit, count := range ends {
		ends[digit], total = total, total+count
	}
	for _, e := range entries {
		digit := byte(e.word >> shift)
		buffer[ends[digit]] = e
		ends[digit]++
	}
	copy(entries, buffer)
	start := uint32(0)
	for _, end := range ends {
		if part := entries[start:end]; len(part) > 1 {
			if differing := differingBits(part); differing != 0 {
				sortWords(part, buffer, differing)
			}
		}
		start = end
	}
}

func insertionSort(entries []entry) {
	for i := 1; i < len(entries); i++ {
		e, j := entries[i], i
		for ; j > 0 && entries[j-1].word > e.word; j-- {
			entries[j] = entries[j-1]
		}
		entries[j] = e
	}
}
