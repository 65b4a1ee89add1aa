package collection

import (
	"unsafe"

	"github.com/cobvm/cobvm/gc"
)

// This file holds all of the package's unsafe code: typed views of heap objects.
// No viewed type holds a Go pointer or needs more than the heap's 8-byte
// alignment. A view is valid until the next allocation.

func sizeOf[T any]() int { return int(unsafe.Sizeof(*new(T))) }

func bodyAt(r gc.Ref) *body { return (*body)(unsafe.Add(nil, r+gc.HeaderSize)) }

// view returns a ByteArray, which may be nil, as elements of type T.
func view[T any](array gc.Ref) []T {
	if array == 0 {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Add(nil, array+gc.ElementsOffset)), uintptr(array.Len())/unsafe.Sizeof(*new(T)))
}
