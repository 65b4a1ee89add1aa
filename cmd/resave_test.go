package cmd

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/ianaindex"
)

// TestBytes runs the scripts about files that a text archive cannot hold. No engine bears on them.
func TestBytes(t *testing.T) {
	scripts, err := filepath.Glob(filepath.Join("testdata", "*", "bytes", "*.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Files:               scripts,
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "resave": resave, "setbyte": setByte},
	})
}

// resave FROM TO FORM... saves a text as another system would. A form is one of
// those below, or the IANA name of an encoding.
func resave(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 3 {
		ts.Fatalf("usage: resave FROM TO FORM...")
	}
	text := ts.ReadFile(args[0])
	for _, form := range args[2:] {
		switch form {
		case "crlf":
			text = strings.ReplaceAll(text, "\n", "\r\n")
		case "cr":
			text = strings.ReplaceAll(text, "\n", "\r")
		case "unended":
			text = strings.TrimRight(text, "\r\n")
		case "ctrl-z":
			text += "\x1a"
		case "bom":
			text = "\uFEFF" + text
		case "tabs":
			text = strings.ReplaceAll(text, "\n        ", "\n\t")
		case "no-break":
			text = strings.ReplaceAll(text, "  ", "\u00A0\u00A0")
		case "cards":
			var cards strings.Builder
			for line := range strings.Lines(text) {
				fmt.Fprintf(&cards, "%-80s", strings.TrimSuffix(line, "\n"))
			}
			text = cards.String()
		default:
			encoding, err := ianaindex.IANA.Encoding(form)
			ts.Check(err)
			text, err = encoding.NewEncoder().String(text)
			ts.Check(err)
		}
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(text), 0o666))
}

// setbyte FILE OFFSET VALUE changes one byte of a file.
func setByte(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 3 {
		ts.Fatalf("usage: setbyte FILE OFFSET VALUE")
	}
	offset, err := strconv.Atoi(args[1])
	ts.Check(err)
	value, err := strconv.ParseUint(args[2], 0, 8)
	ts.Check(err)
	data := []byte(ts.ReadFile(args[0]))
	data[offset] = byte(value)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o666))
}
