package generate

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

func series(seed uint64, n int) []Case {
	cases := make([]Case, n)
	for i := range cases {
		cases[i] = NewCase(seed, i)
	}
	return cases
}

// This needs no GnuCOBOL, so it guards MOVE, editing and arithmetic in every test run.
func TestCobvmMeetsTheModel(t *testing.T) {
	cases := series(7, 3000)
	path := filepath.Join(t.TempDir(), "cases.cob")
	if err := os.WriteFile(path, []byte(Program(cases...)), 0o666); err != nil {
		t.Fatal(err)
	}
	module, diagnostics, err := compiler.Compile([]string{path}, compiler.Options{Format: "free"})
	if module == nil {
		t.Fatal(err, diagnostics)
	}
	var output bytes.Buffer
	if _, err := vm.Run(t.Context(), module, vm.Options{Stdout: &output}); err != nil {
		t.Fatal(err)
	}
	records := Records(output.Bytes(), cases)
	if len(records) != len(cases) {
		t.Fatalf("%d records for %d cases", len(records), len(cases))
	}
	for i, c := range cases {
		if !c.Meets(records[i]) {
			t.Errorf("%sgot %X, want %v", Program(c), records[i], c.Want)
		}
		if c.Want != nil && c.Meets(nil) {
			t.Errorf("case %d accepts an empty record", i)
		}
	}
}

func TestEveryRuleIsModelledAndDocumented(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", "..", "..", "docs", "data.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range series(1, 5000) {
		if c.Departure == "" {
			continue
		}
		if c.Want == nil {
			t.Errorf("nothing judges this case under the rule %s:\n%s", c.Departure, Program(c))
		}
		if !strings.Contains(string(page), "| "+c.Departure+" |") {
			t.Fatalf("docs/data.md lacks the rule %s", c.Departure)
		}
	}
}
