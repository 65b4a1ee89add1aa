//go:build unix

package bench

import (
	"syscall"
	"time"
)

// processCPU returns the processor time of all the process's threads.
func processCPU() (time.Duration, error) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), err
}
