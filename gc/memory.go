package gc

import "unsafe"

// This file holds all unsafe access to the heap. Addresses are those of
// mapped pages, which Go's collector neither moves nor frees, so keeping them
// in integers is sound. Every supported processor is 64-bit and little-endian.

func (r Ref) header() *uint64 { return (*uint64)(unsafe.Add(nil, r)) }

func (r Ref) flags() *uint8 { return (*uint8)(unsafe.Add(nil, r+FlagsOffset)) }

// slot views the word at address r as a reference.
func (r Ref) slot() *Ref { return (*Ref)(unsafe.Add(nil, r)) }

func (r Ref) chunk() *chunk { return (*chunk)(unsafe.Add(nil, r)) }

func (r Ref) bytes(n Ref) []byte { return unsafe.Slice((*byte)(unsafe.Add(nil, r)), n) }

func (r Ref) slots(n int) []Ref { return unsafe.Slice(r.slot(), n) }

func addressOf(slot *Ref) Ref { return Ref(unsafe.Pointer(slot)) }

func blocksAt(address uintptr, n int) []block {
	return unsafe.Slice((*block)(unsafe.Add(nil, address)), n)
}

// A chunk is what a pair of vector moves copies. Most objects fit in one, and
// every space ends in padding, so that a whole chunk can be copied regardless.
// Assign its halves one by one: for anything longer the compiler calls memmove,
// or in Go 1.26 fails when the address came from an integer.
type chunk struct{ low, high [chunkSize / 2]byte }

const chunkSize = 32
