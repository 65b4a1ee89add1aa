//go:build unix

package pages

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const anonymous = unix.MAP_PRIVATE | unix.MAP_ANON

func reserve(size int) (unsafe.Pointer, error) {
	return unix.MmapPtr(-1, 0, nil, uintptr(size), unix.PROT_NONE, anonymous)
}

func commit(mem []byte) error { return unix.Mprotect(mem, unix.PROT_READ|unix.PROT_WRITE) }

// decommit maps fresh pages over mem, since mprotect would keep both the
// contents and the charge against the system's commit limit.
func decommit(mem []byte) error {
	_, err := unix.MmapPtr(-1, 0, start(mem), uintptr(len(mem)), unix.PROT_NONE, anonymous|unix.MAP_FIXED)
	return err
}

func discard(mem []byte) { _ = unix.Madvise(mem, unix.MADV_DONTNEED) }

func release(mem []byte) { _ = unix.MunmapPtr(start(mem), uintptr(len(mem))) }

func makeExecutable(mem []byte) error { return unix.Mprotect(mem, unix.PROT_READ|unix.PROT_EXEC) }
