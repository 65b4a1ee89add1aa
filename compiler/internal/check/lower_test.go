package check

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/compiler/internal/diag"
	"github.com/cobvm/cobvm/compiler/internal/source"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// statementsOf returns the statements of the first paragraph of each routine.
func statementsOf(t *testing.T, text string) (statements []*tree.Statement) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.cob")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var diags diag.List
	declared := checkTokens(source.Read(path, source.Options{Format: source.Free}, &diags), false, &diags)
	if len(diags.Items) > 0 {
		t.Fatalf("line %d: %s", diags.Items[0].Pos.Line, diags.Items[0].Message)
	}
	for _, unit := range declared.Units {
		for _, op := range unit.Routine.Start.Body {
			statements = append(statements, op.(*tree.Statement))
		}
	}
	return statements
}

// Speed follows from the operations, so a statement must have no more than it needs.
func TestLeanOperations(t *testing.T) {
	const data = `program-id. p. data division. working-storage section.
		01 i pic 99. 01 j pic 99. 01 x pic x(4).
		01 mixed. 05 a pic x(3). 05 b pic s9(3) comp-3. 05 c pic 99.
		01 gapped. 05 d pic x. 05 filler pic x. 05 e pic 9.
		01 big. 05 row occurs 1000. 10 f pic x(3). 10 g pic 9 occurs 4.
		01 edited. 05 h pic zz9 occurs 5.
		procedure division. `
	for statement, want := range map[string]string{
		"add 1 to i":                              "Arithmetic",
		"move g (i, 1) to j x":                    "Move Move",
		"move g (i, 1) to j i":                    "Move Move",
		"move g (i, 1) to i j":                    "SetVariable Move Move",
		"unstring x into f (i) j":                 "Unstring",
		"unstring x into i f (i)":                 "SetVariable Unstring",
		"evaluate i + j when 1 continue":          "If",
		"evaluate function random when 0 go to z": "Move If",
		"perform z varying i from 1 until i > 9":  "Move Loop",
		"initialize mixed":                        "Move",
		"initialize gapped":                       "Move Move",
		"initialize big":                          "Move",
		"initialize edited":                       "SetVariable Loop",
	} {
		var kinds []string
		for _, op := range statementsOf(t, data+statement+". z. exit.")[0].Body {
			kinds = append(kinds, strings.TrimPrefix(fmt.Sprintf("%T", op), "*tree."))
		}
		if got := strings.Join(kinds, " "); got != want {
			t.Errorf("%s: got %s, want %s", statement, got, want)
		}
	}
}

func TestTurnReachesLaterUnits(t *testing.T) {
	var got []bool
	for _, s := range statementsOf(t, `
		program-id. p. procedure division.
		continue
		>>TURN EC-BOUND CHECKING ON
		continue.
		end program p.
		program-id. q. procedure division. continue. end program q.
		>>TURN EC-ALL CHECKING OFF
		class-id. c. object. procedure division.
		method-id. m. procedure division. continue. end method m.
		end object. end class c.`) {
		got = append(got, s.Checks.Enabled("EC-BOUND-SUBSCRIPT"))
	}
	if want := []bool{false, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("checked: got %v, want %v", got, want)
	}
}
