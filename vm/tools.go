package vm

import (
	"io"

	"github.com/cobvm/cobvm/vm/internal/machine"
)

// Tools are the ways to watch a run. The zero value uses none, and costs nothing.
type Tools struct {
	// Profile gets a pprof profile, and Coverage statement counts as LCOV, however the run ends.
	Profile, Coverage io.Writer
	// Trace reports on Stderr each routine and paragraph as it is entered.
	Trace bool
	// Dump adds the data of the active frames to the error of an abnormal end.
	Dump bool
	// SourceDirs are searched for sources, after the working directory and the module's.
	SourceDirs []string

	debugger machine.Debugger
}

func (t *Tools) config() machine.Tools {
	return machine.Tools{Profile: t.Profile, Coverage: t.Coverage, Trace: t.Trace, Dump: t.Dump, SourceDirs: t.SourceDirs, Debugger: t.debugger}
}
