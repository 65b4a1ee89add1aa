package bench

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/cobvm/cobvm/bench/internal/generate"
)

// secondEngine is compared with the interpreter.
const secondEngine = "native"

var wildPrograms = flag.Uint64("wild", 25, "how many generated programs TestEnginesAgree runs")

// TestEnginesAgree runs each program from its source under the interpreter,
// and from a compiled module under the second engine.
func TestEnginesAgree(t *testing.T) {
	dir := t.TempDir()
	if out, err := exec.Command("go", "build", "-trimpath", "-o", dir, "../cmd/cobc-bc", "../cmd/cobvm").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	run := func(tool string, args ...string) (stdout []byte, ending string) {
		command := exec.CommandContext(t.Context(), filepath.Join(dir, tool), args...)
		var stderr bytes.Buffer
		command.Dir, command.Stderr = dir, &stderr
		stdout, err := command.Output()
		if err == nil {
			return stdout, ""
		}
		// Only a run from source begins with the compiler's warnings.
		for line := range bytes.Lines(stderr.Bytes()) {
			if bytes.Contains(line, []byte("error")) || bytes.Contains(line, []byte("EC-")) {
				ending += string(line)
			}
		}
		return stdout, fmt.Sprint(ending, err)
	}
	for seed := range *wildPrograms {
		source := generate.Wild(seed)
		if err := os.WriteFile(filepath.Join(dir, "wild.cob"), []byte(source), 0o666); err != nil {
			t.Fatal(err)
		}
		fail := func(format string, args ...any) {
			kept := filepath.Join(os.TempDir(), fmt.Sprintf("cobvm-wild-%d.cob", seed))
			if err := os.WriteFile(kept, []byte(source), 0o666); err != nil {
				t.Error(err)
			}
			t.Errorf("%s: %s", kept, fmt.Sprintf(format, args...))
		}
		if _, ending := run("cobc-bc", "compile", "wild.cob"); ending != "" {
			fail("does not compile: %s", ending)
			continue
		}
		want, wantEnding := run("cobvm", "run", "--engine", "interp", "wild.cob")
		got, gotEnding := run("cobvm", "run", "--engine", secondEngine, "wild.cbx")
		switch {
		case gotEnding != wantEnding:
			fail("interp ends with %q, %s with %q", wantEnding, secondEngine, gotEnding)
		case !bytes.Equal(got, want):
			at := 0
			for at < min(len(got), len(want)) && got[at] == want[at] {
				at++
			}
			fail("from byte %d, interp shows %.40q, %s shows %.40q", at, want[at:], secondEngine, got[at:])
		case !bytes.Contains(want, []byte("+00005")) || wantEnding != "" && !bytes.Contains([]byte(wantEnding), []byte("EC-BOUND")):
			fail("stops early: %s", wantEnding)
		}
	}
}
