//go:build unix

package system

import (
	"context"
	"os"
	"os/exec"
	"syscall"
)

func shellCommand(ctx context.Context, line string) *exec.Cmd {
	return exec.CommandContext(ctx, "/bin/sh", "-c", line)
}

// commandStatus gives the wait status, as C's system does: the exit status times 256, or the signal.
func commandStatus(state *os.ProcessState) int64 {
	if status, ok := state.Sys().(syscall.WaitStatus); ok {
		return int64(status)
	}
	return failed
}
