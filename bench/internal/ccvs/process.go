package ccvs

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

// Wrong code can loop while writing, so output is limited as well as time.
const (
	maxCapturedBytes = 1 << 20
	maxFolderBytes   = 128 << 20
	watchInterval    = 100 * time.Millisecond
	// settleTime is how long a program must stay stopped to count as waiting.
	settleTime = 500 * time.Millisecond
)

// command is one process to run.
type command struct {
	args  []string
	dir   string
	env   []string
	input []byte
	// finished, if set, keeps standard input open, and the process must still
	// be running a while after finished returns true. It is then killed.
	finished func() bool
}

// capture keeps the start of an output stream.
type capture struct{ data []byte }

func (c *capture) Write(p []byte) (int, error) {
	c.data = append(c.data, p[:min(len(p), maxCapturedBytes-len(c.data))]...)
	return len(p), nil
}

func (c command) run(ctx context.Context, timeout time.Duration) (stdout, stderr string, err error) {
	ctx, cancel := context.WithTimeoutCause(ctx, timeout, fmt.Errorf("still running after %v", timeout))
	defer cancel()
	var out, errOut capture
	cmd := exec.CommandContext(ctx, c.args[0], c.args[1:]...)
	cmd.Dir, cmd.Env = c.dir, append(cleanEnvironment(), c.env...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &out, &errOut, time.Second

	var input io.WriteCloser
	if c.finished == nil {
		cmd.Stdin = bytes.NewReader(c.input)
	} else if input, err = cmd.StdinPipe(); err != nil {
		return "", "", err
	}
	if err := cmd.Start(); err != nil {
		return "", "", err
	}
	if input != nil {
		_, _ = input.Write(c.input) // fails only if the process has ended, which watch reports
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	ended, err := c.watch(done)
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if !ended {
		cancel()
		<-done
	}
	return string(out.data), string(errOut.data), err
}

// watch returns when the process has ended or should be killed.
func (c command) watch(done <-chan error) (ended bool, err error) {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	var settled <-chan time.Time
	for {
		select {
		case err := <-done:
			if err == nil && c.finished != nil {
				err = errors.New("ended when it should have waited for input")
			}
			return true, err
		case <-settled:
			return false, nil
		case <-ticker.C:
			if folderBytes(c.dir) > maxFolderBytes {
				return false, fmt.Errorf("wrote more than %d MB", maxFolderBytes>>20)
			}
			if settled == nil && c.finished != nil && c.finished() {
				settled = time.After(settleTime)
			}
		}
	}
}

func folderBytes(dir string) (total int64) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			total += info.Size()
		}
	}
	return total
}

// cleanEnvironment leaves out the caller's COBOL settings, which would change the results.
func cleanEnvironment() []string {
	var env []string
	for _, setting := range os.Environ() {
		name := strings.ToUpper(setting)
		if !strings.HasPrefix(name, "COB_") && !strings.HasPrefix(name, "COBCPY=") && !strings.HasPrefix(name, "DD_") {
			env = append(env, setting)
		}
	}
	return env
}
