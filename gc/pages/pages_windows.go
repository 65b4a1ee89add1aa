package pages

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func reserve(size int) (unsafe.Pointer, error) {
	address, err := windows.VirtualAlloc(0, uintptr(size), windows.MEM_RESERVE, windows.PAGE_NOACCESS)
	return unsafe.Add(nil, address), err
}

func commit(mem []byte) error {
	_, err := windows.VirtualAlloc(uintptr(start(mem)), uintptr(len(mem)), windows.MEM_COMMIT, windows.PAGE_READWRITE)
	return err
}

func decommit(mem []byte) error {
	return windows.VirtualFree(uintptr(start(mem)), uintptr(len(mem)), windows.MEM_DECOMMIT)
}

func discard(mem []byte) {
	_, _ = windows.VirtualAlloc(uintptr(start(mem)), uintptr(len(mem)), windows.MEM_RESET, windows.PAGE_READWRITE)
}

func release(mem []byte) { _ = windows.VirtualFree(uintptr(start(mem)), 0, windows.MEM_RELEASE) }

func makeExecutable(mem []byte) error {
	var before uint32
	return windows.VirtualProtect(uintptr(start(mem)), uintptr(len(mem)), windows.PAGE_EXECUTE_READ, &before)
}
