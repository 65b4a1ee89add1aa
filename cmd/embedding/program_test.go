package embedding_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

var engines = map[string]vm.Engine{"interp": vm.Interpreter, "native": vm.Native}

func compile(t *testing.T, source string) *bytecode.Module {
	t.Helper()
	module, diagnostics, err := compiler.Compile([]string{"main.cob"}, compiler.Options{Format: "free", FS: fstest.MapFS{"main.cob": {Data: []byte(source)}}})
	if module == nil {
		t.Fatal(diagnostics, err)
	}
	return module
}

func compileFile(t *testing.T, name string) *bytecode.Module {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return compile(t, string(source))
}

func mainProgram(data, statements string) string {
	return "identification division. program-id. main.\ndata division. working-storage section.\n" + data +
		"\nprocedure division.\n" + statements + "\ngoback.\nend program main.\n"
}

func TestArguments(t *testing.T) {
	type access func(*vm.Call) (string, error)
	text := func(c *vm.Call) (string, error) { return c.Text(0) }
	integer := func(c *vm.Call) (string, error) { n, err := c.Int(0); return fmt.Sprint(n), err }
	storage := func(c *vm.Call) (string, error) {
		data, err := c.Bytes(0)
		defer clear(data) // a copy, so the item must not change
		return fmt.Sprintf("%x", data), err
	}
	setText := func(s string) access { return func(c *vm.Call) (string, error) { return "", c.SetText(0, s) } }
	setInt := func(n int64) access { return func(c *vm.Call) (string, error) { return "", c.SetInt(0, n) } }
	setBytes := func(s string) access { return func(c *vm.Call) (string, error) { return "", c.SetBytes(0, []byte(s)) } }
	count := func(c *vm.Call) (string, error) {
		return fmt.Sprint(c.Len(), c.Omitted(-1), c.Omitted(0), c.Omitted(1), c.Omitted(2)), nil
	}
	for _, test := range []struct {
		item, using string
		access      access
		want, after string // what Go gets, or its error; then the item, unless that is ""
	}{
		{`pic x(6) value " ab"`, "x", text, " ab", ""},
		{`pic x(6) value "abcdef"`, "x(2:3)", text, "bcd", ""},
		{`pic x`, `"word"`, text, "word", ""},
		{`pic n(4) value n"é€"`, "x", text, "é€", ""},
		{`pic s9(3)v99 comp-3 value -12.5`, "x", text, "-12.50", ""},
		{`pic s9(3)v99 comp-3 value -12.5`, "x", integer, "is -12.50, not a 64-bit integer", ""},
		{`pic 9(30) value 100000000000000000000`, "x", integer, "is 100000000000000000000, not a 64-bit integer", ""},
		{`pic s9(4) comp value -7`, "by content x", integer, "-7", ""},
		{`binary-long value -7`, "by value x", integer, "-7", ""},
		{`pic x`, "by value 42", integer, "42", ""},
		{`pic x`, "42", integer, "42", ""},
		{`pic x value "1"`, "x", integer, "is not numeric", ""},
		{`pic x(2) value "1?". 01 y redefines x pic 99`, "y", integer, `holds no valid number: X"313F"`, ""},
		{`pic x(2) value "AB"`, "x", storage, "4142", "AB"},
		{`object reference`, "x", storage, "is an object reference or a pointer", ""},
		{`object reference`, "by value x", storage, "is an object reference or a pointer", ""},
		{`pointer`, "x", setBytes("12345678"), "is an object reference or a pointer", ""},
		{`pic x`, "", text, "is missing", ""},
		{`pic x`, "omitted", text, "is omitted", ""},
		{`pic x`, "omitted x", count, "2 true true false true", ""},
		{`pic x(4) value "1234"`, "x", setText("ab"), "", "ab  "},
		{`pic x(4) justified`, "x", setText("ab"), "", "  ab"},
		{`pic x(4) value "1234"`, "x(2:2)", setText("a"), "", "1a 4"},
		{`pic n(3)`, "x", setText("é"), "", "é  "},
		{`pic x(2) value "12"`, "x", setText("abc"), "has 2 bytes, and the text needs 3", "12"},
		{`pic x(2) value "12"`, "by content x", setText("a"), "is not passed BY REFERENCE", "12"},
		{`pic x`, `"ab"`, setText("a"), "is not passed BY REFERENCE", ""},
		{`pic x(2) value "12"`, "x", setBytes("a"), "has 2 bytes, not 1", "12"},
		{`pic x(2) value "12"`, "x", setBytes("ab"), "", "ab"},
		{`pic s9v99 comp-3`, "x", setText("-1.5"), "", "-1.50"},
		{`pic 9v9 value 1`, "x", setText("1.25"), "cannot hold 1.25", "1.0"},
		{`pic 9 value 1`, "x", setText("one"), `is numeric, and "one" is not`, "1"},
		{`pic 99 value 1`, "x", setInt(99), "", "99"},
		{`pic 99 value 1`, "x", setInt(100), "cannot hold 100", "01"},
		{`pic 99 comp value 1`, "x", setInt(-1), "cannot hold -1", "01"},
		{`pic xx value "ab"`, "x", setInt(1), "is not numeric", "ab"},
	} {
		statements := `call "probe"`
		if test.using != "" {
			statements += " using " + test.using
		}
		if test.after != "" {
			statements += " end-call display x with no advancing"
		}
		module := compile(t, mainProgram("01 x "+test.item+".", statements))
		for name, engine := range engines {
			var got string
			var shown strings.Builder
			probe := func(_ context.Context, call *vm.Call) (_ int64, err error) {
				if got, err = test.access(call); err != nil {
					got = strings.TrimPrefix(err.Error(), "argument 1 of Probe ")
				}
				return 0, nil
			}
			_, err := vm.Run(t.Context(), module, vm.Options{Engine: engine, Stdout: &shown, Programs: map[string]vm.Program{"Probe": probe}})
			if err != nil || got != test.want || shown.String() != test.after {
				t.Errorf("%s: %s, using %s: got %q, then %q (%v); want %q, then %q", name, test.item, test.using, got, &shown, err, test.want, test.after)
			}
		}
	}
}

func TestCalling(t *testing.T) {
	errDown := errors.New("the server is down")
	constant := func(n int64) vm.Program { return func(context.Context, *vm.Call) (int64, error) { return n, nil } }
	programs := map[string]vm.Program{
		"seven": constant(7), "own": constant(1), "C$GETPID": constant(3),
		"fail": func(context.Context, *vm.Call) (int64, error) { return 0, errDown },
		"twice": func(_ context.Context, call *vm.Call) (int64, error) {
			n, err := call.Int(0)
			if err != nil {
				return 0, fmt.Errorf("doubling: %w", err)
			}
			return 2 * n, nil
		},
	}
	const own = "identification division. program-id. own. procedure division. move 2 to return-code goback. end program own."
	for _, test := range []struct {
		statements string
		status     int
		failure    string
		cause      error
	}{
		{`call "SEVEN"`, 7, "", nil},
		{`move "seven" to callee call callee on exception move 9 to return-code end-call cancel callee`, 7, "", nil},
		{`perform 5 times call "twice" using n returning n end-perform move n to return-code`, 32, "", nil},
		{`call "own"`, 2, "", nil},
		{`call "C$GETPID"`, 3, "", nil},
		{`call "twice" using callee`, 1, "EC-PROGRAM-ARG-MISMATCH", nil},
		{`call "fail"`, 1, "main.cob:5: error: fail: the server is down", errDown},
	} {
		module := compile(t, mainProgram("01 callee pic x(9). 01 n pic 99 value 1.", test.statements)+own)
		for name, engine := range engines {
			status, err := vm.Run(t.Context(), module, vm.Options{Engine: engine, Programs: programs})
			if status != test.status || (err == nil) != (test.failure == "") || !strings.Contains(fmt.Sprint(err), test.failure) || test.cause != nil && !errors.Is(err, test.cause) {
				t.Errorf("%s: %s: status %d, %v; want %d, %q", name, test.statements, status, err, test.status, test.failure)
			}
		}
	}
}

func TestCallExpires(t *testing.T) {
	var kept *vm.Call
	keep := func(_ context.Context, call *vm.Call) (int64, error) { kept = call; return 0, nil }
	module := compile(t, mainProgram("01 x pic 9.", `call "keep" using x`))
	if _, err := vm.Run(t.Context(), module, vm.Options{Programs: map[string]vm.Program{"keep": keep}}); err != nil {
		t.Fatal(err)
	}
	_, reading := kept.Int(0)
	for _, err := range []error{reading, kept.SetInt(0, 1)} {
		if fmt.Sprint(err) != "the call of keep has returned" {
			t.Errorf("got %v", err)
		}
	}
}

func TestCancellation(t *testing.T) {
	for _, waiting := range []string{"perform until 1 = 2 continue end-perform", "accept x", `call "C$SLEEP" using 1000`} {
		module := compile(t, mainProgram("01 x pic 9.", `call "started" end-call `+waiting))
		for name, engine := range engines {
			ctx, cancel := context.WithCancel(t.Context())
			started := func(context.Context, *vm.Call) (int64, error) { go cancel(); return 0, nil }
			stdin, typist := io.Pipe()
			status, err := vm.Run(ctx, module, vm.Options{Engine: engine, Stdin: stdin, Programs: map[string]vm.Program{"started": started}})
			if status != 1 || !errors.Is(err, context.Canceled) {
				t.Errorf("%s: %s: status %d, %v", name, waiting, status, err)
			}
			typist.Close()
		}
	}
}

func TestBadOptions(t *testing.T) {
	module := compile(t, mainProgram("", "continue"))
	nothing := func(context.Context, *vm.Call) (int64, error) { return 0, nil }
	for want, options := range map[string]vm.Options{
		"unknown engine 9":   {Engine: 9},
		"cannot be negative": {MaxHeap: -1},
		"is nil":             {Programs: map[string]vm.Program{"a": nil}},
		"cannot be the name": {Programs: map[string]vm.Program{"a ": nothing}},
		"two programs":       {Programs: map[string]vm.Program{"a": nothing, "A": nothing}},
	} {
		if _, err := vm.Run(t.Context(), module, options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := vm.Run(t.Context(), nil, vm.Options{}); err == nil {
		t.Error("a nil module ran")
	}
}

func TestCompileFromFS(t *testing.T) {
	outside := filepath.Join(t.TempDir(), "outside.cpy")
	if err := os.WriteFile(outside, []byte("01 z pic x."), 0o666); err != nil {
		t.Fatal(err)
	}
	files := fstest.MapFS{
		"src/main.cob":   {Data: []byte(mainProgram("copy near. copy far.", "display x y"))},
		"src/NEAR.cpy":   {Data: []byte(`01 x pic x value "x".`)},
		"books/far.cpy":  {Data: []byte(`01 y pic x value "y".`)},
		"src/escape.cob": {Data: []byte(mainProgram(`copy "`+outside+`".`, "continue"))},
	}
	options := compiler.Options{FS: files, IncludeDirs: []string{"./books"}}
	module, diagnostics, err := compiler.Compile([]string{"./src/main.cob"}, options)
	if module == nil {
		t.Fatal(diagnostics, err)
	}
	stored, err := bytecode.Encode(module)
	if err != nil {
		t.Fatal(err)
	}
	if module, err = bytecode.Decode(stored); err != nil {
		t.Fatal(err)
	}
	var shown strings.Builder
	if _, err := vm.Run(t.Context(), module, vm.Options{Stdout: &shown}); err != nil || shown.String() != "xy\n" {
		t.Errorf("shows %q (%v)", &shown, err)
	}
	for name, want := range map[string]string{"src/escape.cob": "not found", outside: "cannot read the file"} {
		if module, diagnostics, _ := compiler.Compile([]string{name}, options); module != nil || !strings.Contains(fmt.Sprint(diagnostics), want) {
			t.Errorf("%s: got %v, want %q", name, diagnostics, want)
		}
	}
}
