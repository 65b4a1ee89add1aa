//go:build unix

package compare

import (
	"os"
	"runtime"
	"syscall"
)

// peakBytes returns the largest resident size. On Linux it is never below this
// process's own few megabytes, which a child shares until it calls exec.
func peakBytes(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	if runtime.GOOS == "darwin" {
		return int64(usage.Maxrss)
	}
	return int64(usage.Maxrss) << 10
}
