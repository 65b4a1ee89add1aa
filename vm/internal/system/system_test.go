package system

import (
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/cobvm/cobvm/bytecode/field"
)

func chars(s string) Argument { return Argument{Bytes: []byte(s)} }
func blank(size int) Argument { return chars(strings.Repeat(".", size)) }

func integer(n int64) Argument {
	return Argument{
		Bytes:  binary.BigEndian.AppendUint64(nil, uint64(n)),
		Format: &field.Format{Encoding: field.BigEndian, Sign: field.Trailing, Size: 8, Digits: 18, FullRange: true},
	}
}

func zoned(digits string, scale int) Argument {
	return Argument{Bytes: []byte(digits), Format: &field.Format{Size: len(digits), Digits: len(digits), Scale: scale}}
}

type session struct {
	*testing.T
	Host
}

func newSession(t *testing.T) *session {
	s := &session{T: t, Host: Host{Dir: t.TempDir()}}
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return s
}

func (s *session) expect(want int64, name string, args ...Argument) {
	s.Helper()
	if got, err := Lookup(name)(&s.Host, args); got != want || err != nil {
		s.Errorf("%s returned %d, %v; want %d", name, got, err, want)
	}
}

func (s *session) holds(arg Argument, want string) {
	s.Helper()
	if string(arg.Bytes) != want {
		s.Errorf("got %q, want %q", arg.Bytes, want)
	}
}

func TestByteRoutines(t *testing.T) {
	s := newSession(t)
	for name, want := range map[string]string{
		"CBL_AND": "1.", "CBL_OR": "7.", "CBL_XOR": "\x06.", "CBL_NOR": "\xc8.", "CBL_EQ": "\xf9.", "CBL_IMP": "\xfb.", "CBL_NIMP": "\x04.",
	} {
		target := chars("3.")
		s.expect(0, name, chars("5"), target, integer(1))
		s.holds(target, want)
	}
	for _, c := range []struct {
		name, before, after string
		rest                []Argument
	}{
		{"CBL_NOT", "\x0f.", "\xf0.", []Argument{integer(1)}},
		{"CBL_TOUPPER", "abc", "ABc", []Argument{zoned("02", 0)}},
		{"C$TOLOWER", "ABC", "abc", []Argument{integer(3)}},
		{"C$JUSTIFY", " abc      ", "       abc", nil},
		{"C$JUSTIFY", " abc      ", "   abc    ", []Argument{chars("C")}},
		{"C$JUSTIFY", " a c      ", "a c       ", []Argument{chars("L")}},
		{"C$PRINTABLE", "A\x00\n\x7f\xe9 ", "A.... ", nil},
		{"\xF4", "..", "\x83.", []Argument{chars("10000011")}},
	} {
		target := chars(c.before)
		s.expect(0, c.name, append([]Argument{target}, c.rest...)...)
		s.holds(target, c.after)
	}
	bits := blank(8)
	s.expect(0, "\xF5", chars("\x83"), bits)
	s.holds(bits, "\x01\x00\x00\x00\x00\x00\x01\x01")
}

func TestByteStreams(t *testing.T) {
	s := newSession(t)
	handle, buffer, zero := blank(4), blank(10), integer(0)
	s.expect(35, "CBL_OPEN_FILE", chars("none"), integer(1), zero, zero, handle)
	s.expect(-1, "CBL_OPEN_FILE", chars("none"), integer(9), zero, zero, handle)
	s.expect(0, "CBL_CREATE_FILE", chars("data  "), chars("\x03"), zero, zero, handle)
	s.expect(0, "CBL_WRITE_FILE", handle, zero, integer(5), zero, chars("hello"))
	s.expect(0, "CBL_READ_FILE", handle, integer(1), integer(10), zero, buffer)
	s.holds(buffer, "ello......")
	s.expect(10, "CBL_READ_FILE", handle, integer(5), integer(10), zero, buffer)
	s.expect(-1, "CBL_READ_FILE", handle, integer(-1), integer(10), zero, buffer)
	for _, size := range []Argument{integer(0), chars("\x00\x00\x00\x00\x00\x00\x00\x00")} {
		s.expect(0, "CBL_READ_FILE", handle, size, zero, chars("\x80"), buffer)
		s.holds(size, "\x00\x00\x00\x00\x00\x00\x00\x05")
	}
	s.expect(0, "CBL_FLUSH_FILE", handle)
	s.expect(0, "CBL_CLOSE_FILE", handle)

	second := blank(4)
	s.expect(0, "CBL_OPEN_FILE", chars("data\x00junk"), integer(1), zero, zero, second)
	s.expect(30, "CBL_WRITE_FILE", second, zero, integer(1), zero, buffer)
	s.expect(-1, "CBL_READ_FILE", handle, zero, integer(1), zero, buffer)
	s.expect(-1, "CBL_CLOSE_FILE", handle)
}

func TestFilesAndFolders(t *testing.T) {
	s := newSession(t)
	root := s.Dir
	original := filepath.Join(root, "a")
	modified := time.Date(2024, 2, 29, 13, 45, 6, 0, time.Local)
	if err := errors.Join(os.WriteFile(original, []byte("hello"), 0o600), os.Chtimes(original, modified, modified)); err != nil {
		t.Fatal(err)
	}
	const size = "\x00\x00\x00\x00\x00\x00\x00\x05"
	details := blank(16)
	s.expect(-1, "CBL_COPY_FILE", chars("a"), chars("./a"))
	s.expect(-1, "CBL_COPY_FILE", chars("."), chars("a"))
	s.expect(0, "CBL_CHECK_FILE_EXIST", chars(`"a" `), details)
	s.holds(details, size+"\x1d\x02\x07\xe8\x0d\x2d\x06\x00")
	s.expect(0, "C$FILEINFO", chars("a"), details)
	s.holds(details, size+string(binary.BigEndian.AppendUint64(nil, 20240229<<32|13450600)))
	s.expect(35, "CBL_CHECK_FILE_EXIST", chars("  "), details)
	s.expect(128, "C$COPY", chars("none"), chars("b"), integer(0))

	s.expect(0, "CBL_CREATE_DIR", chars("x y"))
	s.expect(128, "C$MAKEDIR", chars("x y"))
	s.expect(128, "CBL_DELETE_FILE", chars("x y"))
	s.expect(128, "CBL_DELETE_DIR", chars("a"))
	s.expect(128, "CBL_CHANGE_DIR", chars("a"))
	status := zoned("999", 0)
	s.expect(0, "C$CHDIR", chars("x y"), status)
	s.holds(status, "000")
	name := blank(len(s.Dir) + 4)
	s.expect(0, "CBL_GET_CURRENT_DIR", integer(0), integer(int64(len(s.Dir)+3)), name)
	s.holds(name, `"`+s.Dir+`" .`)
	s.expect(128, "CBL_GET_CURRENT_DIR", integer(0), integer(3), name)
	s.expect(129, "CBL_GET_CURRENT_DIR", integer(1), integer(3), name)

	s.expect(0, "CBL_COPY_FILE", chars("../a"), chars("b"))
	s.expect(0, "CBL_RENAME_FILE", chars("b"), chars("c"))
	if copied, err := os.ReadFile(filepath.Join(root, "x y", "c")); string(copied) != "hello" {
		t.Errorf("the copy holds %q, %v", copied, err)
	}
	s.expect(128, "C$DELETE", chars("b"), integer(0))
	s.expect(0, "CBL_DELETE_FILE", chars("c"))
	s.expect(0, "CBL_CHANGE_DIR", chars(".."))
	s.expect(0, "CBL_DELETE_DIR", chars("x y"))
}

func TestSystem(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for sh")
	}
	s := newSession(t)
	var output strings.Builder
	input := strings.NewReader("kept")
	s.Stdin, s.Stdout = input, &output
	s.Environ = func() []string { return []string{"GREETING=hello"} }
	s.Flush = func() error { _, err := output.WriteString("flushed "); return err }
	s.expect(768, "SYSTEM", chars("echo $GREETING; : >made; exit 3  "))
	s.expect(1, "SYSTEM", chars("  "))
	s.expect(0, "CBL_DELETE_FILE", chars("made"))
	if output.String() != "flushed hello\n" || input.Len() != len("kept") {
		t.Errorf("output %q, with %d bytes of input left", output.String(), input.Len())
	}
}

func TestCallInformation(t *testing.T) {
	s := newSession(t)
	name, count := blank(6), zoned("99", 0)
	s.expect(0, "C$CALLEDBY", name)
	s.holds(name, "      ")
	s.Caller, s.ArgumentSizes = "MAIN", []int{10, 0, 4}
	s.expect(1, "C$CALLEDBY", name)
	s.holds(name, "MAIN  ")
	s.expect(0, "C$NARG", count)
	s.holds(count, "03")
	for position, size := range []int64{0, 10, 0, 4, 0} {
		s.expect(size, "C$PARAMSIZE", integer(int64(position)))
	}
	s.expect(int64(os.Getpid()), "C$GETPID")
}

func TestSleep(t *testing.T) {
	s := newSession(t)
	s.expect(0, "C$SLEEP", zoned("001", 3))
	s.expect(0, "C$SLEEP", chars("0.001 "))
	s.expect(0, "CBL_GC_NANOSLEEP", integer(1000))
	s.expect(-1, "C$SLEEP", integer(-1))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Lookup("C$SLEEP")(&Host{Context: ctx}, []Argument{integer(1e17)}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled sleep gave %v", err)
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		name string
		args []Argument
		want string
	}{
		{"SYSTEM", nil, "argument 1 of SYSTEM is missing"},
		{"CBL_NOT", []Argument{blank(1), {Omitted: true}}, "argument 2 of CBL_NOT is missing"},
		{"CBL_OR", []Argument{blank(4), blank(2), integer(3)}, "argument 2 of CBL_OR has 2 bytes, but needs 3"},
		{"CBL_NOT", []Argument{blank(1), integer(-1)}, "argument 1 of CBL_NOT cannot have a length of -1"},
		{"C$SLEEP", []Argument{chars("soon")}, "argument 1 of C$SLEEP is not a number"},
		{"CEE3ABD", []Argument{integer(999), integer(0)}, "user abend U0999"},
	} {
		_, err := Lookup(c.name)(&Host{}, c.args)
		var abend *AbendError
		if err == nil || err.Error() != c.want || errors.As(err, &abend) != (c.name == "CEE3ABD") {
			t.Errorf("%s gave %v, want %s", c.name, err, c.want)
		}
	}
	if Lookup("CBL_NONE") != nil {
		t.Error("found a routine that does not exist")
	}
}

// Whatever the arguments, a routine fails only with one of the package's errors.
func TestAnyArguments(t *testing.T) {
	s := newSession(t)
	ctx, cancel := context.WithCancel(t.Context())
	// Cancelled, so that nothing sleeps and no command starts.
	cancel()
	s.Context = ctx
	for name := range routines {
		random := rand.New(rand.NewPCG(1, 2))
		for range 300 {
			args := make([]Argument, random.IntN(7))
			for i := range args {
				pool := []Argument{{}, {Omitted: true}, chars("x"), chars("xxxx"), chars(strings.Repeat("x", 16)), integer(0), integer(3),
					integer(-1), integer(1 << 62), {Bytes: []byte("1"), Format: integer(0).Format}, {Format: &field.Format{}}}
				args[i] = pool[random.IntN(len(pool))]
			}
			var wrong *ArgumentError
			var abend *AbendError
			if _, err := Lookup(name)(&s.Host, args); err != nil && !errors.As(err, &wrong) && !errors.As(err, &abend) && !errors.Is(err, ctx.Err()) {
				t.Fatalf("%s(%v): %v", name, args, err)
			}
		}
	}
}
