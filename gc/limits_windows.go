package gc

import (
	"math"
	"unsafe"

	"golang.org/x/sys/windows"
)

// physicalMemory needs unsafe only to pass the system call its result.
func physicalMemory() int64 {
	var kilobytes uint64
	proc := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if proc.Find() == nil {
		_, _, _ = proc.Call(uintptr(unsafe.Pointer(&kilobytes)))
	}
	return int64(kilobytes) << 10
}

// Windows refuses to commit memory beyond a job's limit, which exhausts the heap in good order.
func processMemoryLimit() int64 { return math.MaxInt64 }
