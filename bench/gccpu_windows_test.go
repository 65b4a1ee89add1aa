package bench

import (
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

// processCPU returns the processor time of all the process's threads.
func processCPU() (time.Duration, error) {
	var created, exited, kernel, user syscall.Filetime
	err := syscall.GetProcessTimes(syscall.Handle(windows.CurrentProcess()), &created, &exited, &kernel, &user)
	ticks := func(t syscall.Filetime) time.Duration {
		return time.Duration(t.HighDateTime)<<32 | time.Duration(t.LowDateTime)
	}
	return (ticks(kernel) + ticks(user)) * 100 * time.Nanosecond, err
}
