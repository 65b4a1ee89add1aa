// Package system holds the library routines that a program can CALL: SYSTEM,
// the CBL_ and C$ families and CEE3ABD, with GnuCOBOL's return codes.
//
// A routine touches only the bytes of its arguments and the state in its Host:
// it never changes the process's own working directory or environment. What
// goes wrong outside the program is a return code; an error means that the CALL
// itself was wrong, or that the run must end.
package system

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/vm/internal/text"
)

// Argument is one operand of a CALL. A BY VALUE number or a numeric literal
// arrives as bytes of any format.
type Argument struct {
	Bytes   []byte
	Format  *field.Format // nil unless numeric
	Omitted bool
}

// Routine runs one library routine and gives the value for RETURN-CODE.
type Routine func(host *Host, args []Argument) (returnCode int64, err error)

// Host is one machine's view of the system. The zero value has the process's
// environment and working directory, and no streams.
type Host struct {
	Context context.Context // ends sleeps and commands early
	Environ func() []string // the environment of commands, as NAME=value
	Dir     string          // the working directory, which routines change; "" is the process's

	Stdin          io.Reader // shared with commands only if it is an *os.File
	Stdout, Stderr io.Writer
	Flush          func() error // writes buffered output, before a command or a sleep
	// Lend, if set, runs a command with the terminal as it was before the program took its screen.
	Lend func(run func()) error

	// These describe the program that executes the CALL.
	Caller        string // who called it; "" for the main program
	ArgumentSizes []int  // the bytes in each argument that it was given; 0 if omitted

	files      map[uint32]*os.File // byte-stream files, by handle
	lastHandle uint32
}

// Close closes the byte-stream files that the program left open.
func (h *Host) Close() error {
	var err error
	for _, file := range h.files {
		err = errors.Join(err, file.Close())
	}
	h.files = nil
	return err
}

// Path resolves a file name against the working directory.
func (h *Host) Path(name string) string {
	if name == "" || h.Dir == "" || filepath.IsAbs(name) {
		return name
	}
	// Not filepath.Join, whose removal of ".." is wrong after a symbolic link.
	return h.Dir + string(filepath.Separator) + name
}

func (h *Host) context() context.Context {
	if h.Context == nil {
		return context.Background()
	}
	return h.Context
}

func (h *Host) flush() error {
	if h.Flush == nil {
		return nil
	}
	return h.Flush()
}

// ArgumentError reports an argument that is missing, too short or of the wrong kind.
type ArgumentError struct {
	Routine  string
	Position int // counted from 1
	Problem  string
}

func (e *ArgumentError) Error() string {
	return fmt.Sprintf("argument %d of %s %s", e.Position, e.Routine, e.Problem)
}

// AbendError asks for the abnormal end of the run.
type AbendError struct {
	Code int64
}

func (e *AbendError) Error() string { return fmt.Sprintf("user abend U%04d", e.Code) }

// Lookup finds a routine by its upper-case name, or gives nil.
func Lookup(name string) Routine {
	body := routines[name]
	if body == nil {
		return nil
	}
	return func(host *Host, args []Argument) (int64, error) {
		return body(call{host, name, args})
	}
}

var routines = map[string]func(call) (int64, error){
	"SYSTEM":           runCommand,
	"CEE3ABD":          abend,
	"ILBOABN0":         abend,
	"C$SLEEP":          sleepSeconds,
	"CBL_GC_NANOSLEEP": sleepNanoseconds,
	"CBL_OC_NANOSLEEP": sleepNanoseconds,
	"C$GETPID":         processID,
	"C$NARG":           argumentCount,
	"C$PARAMSIZE":      argumentSize,
	"C$CALLEDBY":       calledBy,
	"CBL_ALARM_SOUND":  ringBell,
	"CBL_BELL_SOUND":   ringBell,

	"CBL_AND":  bitwise(func(a, b byte) byte { return a & b }),
	"CBL_OR":   bitwise(func(a, b byte) byte { return a | b }),
	"CBL_XOR":  bitwise(func(a, b byte) byte { return a ^ b }),
	"CBL_NOR":  bitwise(func(a, b byte) byte { return ^(a | b) }),
	"CBL_EQ":   bitwise(func(a, b byte) byte { return ^(a ^ b) }),
	"CBL_IMP":  bitwise(func(a, b byte) byte { return ^a | b }),
	"CBL_NIMP": bitwise(func(a, b byte) byte { return a &^ b }),
	"CBL_NOT":  inPlace(invert),
	"\xF4":     packBits,
	"\xF5":     unpackBits,

	"CBL_TOUPPER":      inPlace(text.ToUpper),
	"CBL_TOLOWER":      inPlace(text.ToLower),
	"C$TOUPPER":        inPlace(text.ToUpper),
	"C$TOLOWER":        inPlace(text.ToLower),
	"C$JUSTIFY":        justify,
	"C$PRINTABLE":      printable,
	"CBL_GC_PRINTABLE": printable,

	"CBL_CHECK_FILE_EXIST": fileDetails(putBinaryTime),
	"C$FILEINFO":           fileDetails(putDecimalTime),
	"CBL_COPY_FILE":        onTwoPaths(copyFile, failed),
	"C$COPY":               onTwoPaths(copyFile, refused),
	"CBL_RENAME_FILE":      onTwoPaths(os.Rename, refused),
	"CBL_DELETE_FILE":      onPath(deleteFile),
	"C$DELETE":             onPath(deleteFile),
	"CBL_CREATE_DIR":       onPath(createFolder),
	"C$MAKEDIR":            onPath(createFolder),
	"CBL_DELETE_DIR":       onPath(deleteFolder),
	"CBL_CHANGE_DIR":       changeFolder,
	"C$CHDIR":              changeFolderWithStatus,
	"CBL_GET_CURRENT_DIR":  currentFolder,

	"CBL_OPEN_FILE":   openStream(0),
	"CBL_CREATE_FILE": openStream(os.O_CREATE | os.O_TRUNC),
	"CBL_READ_FILE":   readStream,
	"CBL_WRITE_FILE":  writeStream,
	"CBL_FLUSH_FILE":  flushStream,
	"CBL_CLOSE_FILE":  closeStream,
}

// Return codes that several routines share.
const (
	failed    = -1
	endOfFile = 10
	ioError   = 30
	notFound  = 35
	refused   = 128
)
