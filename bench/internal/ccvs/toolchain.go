package ccvs

import (
	"path/filepath"
	"slices"
)

// Unit is a program to compile. Its paths are absolute.
type Unit struct {
	Source     string
	Output     string // without an extension
	Copybooks  string
	Called     bool
	DebugLines bool
}

// Toolchain gives the command lines of one COBOL system.
type Toolchain interface {
	Compile(Unit) []string
	// Run starts what Compile wrote; libraries is the folder of the called
	// programs, which COB_LIBRARY_PATH names too.
	Run(output, libraries string) []string
}

// Cobvm is this project's pair of commands.
type Cobvm struct {
	Bin      string // their folder, as an absolute path
	RunFlags []string
}

func (c Cobvm) Compile(u Unit) []string {
	args := []string{filepath.Join(c.Bin, "cobc-bc"), "compile", "-o", u.Output + ".cbx", "-I", u.Copybooks}
	if u.DebugLines {
		args = append(args, "--debug-lines")
	}
	return append(args, u.Source)
}

func (c Cobvm) Run(output, libraries string) []string {
	return slices.Concat([]string{filepath.Join(c.Bin, "cobvm"), "run", "-L", libraries}, c.RunFlags, []string{output + ".cbx"})
}

// GnuCOBOL is the cobc on PATH.
type GnuCOBOL struct{}

func (GnuCOBOL) Compile(u Unit) []string {
	args := []string{"cobc", "-std=cobol85", "-w", "-I", u.Copybooks}
	if u.DebugLines {
		args = append(args, "-fdebugging-line")
	}
	if u.Called {
		return append(args, "-m", u.Source) // it picks the host's extension, and writes to the working folder
	}
	return append(args, "-x", "-o", u.Output, u.Source)
}

func (GnuCOBOL) Run(output, _ string) []string { return []string{output} }
