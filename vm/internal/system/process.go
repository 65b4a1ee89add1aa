package system

import (
	"io"
	"math"
	"os"
	"time"

	"github.com/cobvm/cobvm/vm/internal/text"
)

// runCommand is SYSTEM.
func runCommand(c call) (int64, error) {
	line, err := c.text(0)
	if err != nil || line == "" {
		return 1, err
	}
	if err := c.host.flush(); err != nil {
		return 0, err
	}
	command := shellCommand(c.host.context(), line)
	command.Dir, command.Stdout, command.Stderr = c.host.Dir, c.host.Stdout, c.host.Stderr
	if c.host.Environ != nil {
		// Never nil, which would mean the process's environment.
		command.Env = append([]string{}, c.host.Environ()...)
	}
	// Any other reader would be drained, whether or not the command wants input.
	if file, ok := c.host.Stdin.(*os.File); ok {
		command.Stdin = file
	}
	// A command that leaves a child in the background must not hold up the program.
	command.WaitDelay = time.Second
	// The state below tells all that the error does.
	run := func() { _ = command.Run() }
	if c.host.Lend == nil {
		run()
	} else if err := c.host.Lend(run); err != nil {
		return failed, err
	}
	if err := c.host.context().Err(); err != nil || command.ProcessState == nil {
		return failed, err
	}
	return commandStatus(command.ProcessState), nil
}

func abend(c call) (int64, error) {
	code, err := c.binary(0, 4)
	if err != nil {
		return 0, err
	}
	// Abend codes have twelve bits.
	return 0, &AbendError{Code: code & 0xFFF}
}

func sleepSeconds(c call) (int64, error)     { return sleep(c, time.Second) }
func sleepNanoseconds(c call) (int64, error) { return sleep(c, time.Nanosecond) }

func sleep(c call, unit time.Duration) (int64, error) {
	amount, err := c.float(0)
	if err != nil || amount < 0 {
		return failed, err
	}
	if err := c.host.flush(); err != nil {
		return 0, err
	}
	timer := time.NewTimer(time.Duration(min(amount*float64(unit), math.MaxInt64/2)))
	defer timer.Stop()
	select {
	case <-timer.C:
		return 0, nil
	case <-c.host.context().Done():
		return 0, c.host.context().Err()
	}
}

func processID(call) (int64, error) { return int64(os.Getpid()), nil }

func argumentCount(c call) (int64, error) {
	return 0, c.setInteger(0, int64(len(c.host.ArgumentSizes)))
}

func argumentSize(c call) (int64, error) {
	position, err := c.integer(0)
	if err != nil || position < 1 || position > int64(len(c.host.ArgumentSizes)) {
		return 0, err
	}
	return int64(c.host.ArgumentSizes[position-1]), nil
}

func calledBy(c call) (int64, error) {
	name, err := c.bytes(0, 0)
	text.Move(name, []byte(c.host.Caller), 1)
	if c.host.Caller == "" {
		return 0, err
	}
	return 1, err
}

func ringBell(c call) (int64, error) {
	err := c.host.flush()
	if err == nil && c.host.Stdout != nil {
		_, err = io.WriteString(c.host.Stdout, "\a")
	}
	return 0, err
}
