package gc

import (
	"math"

	"golang.org/x/sys/unix"
)

func physicalMemory() int64 {
	size, _ := unix.SysctlUint64("hw.memsize")
	return int64(size)
}

// macOS does not hold mapped memory to the resource limits.
func processMemoryLimit() int64 { return math.MaxInt64 }
