package diagtest

import (
	"slices"
	"testing"

	"github.com/cobvm/cobvm/compiler/internal/diag"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

func TestReportsMissingAndUnexpectedDiagnostics(t *testing.T) {
	const text = `BAD *> want "error: bad word"
BAD
GOOD *> want "bad word"
ODD
*> --- the second case
*> strict
ODD *> want "warning: ODD is an extension"`
	got := check("t.cob", text, func(tokens []token.Token, diags *diag.List) {
		for _, t := range tokens {
			switch t.Text {
			case "BAD":
				diags.Errorf(t.Pos, "bad word")
			case "ODD":
				diags.Extension(t.Pos, "ODD")
			}
		}
	})
	want := []string{`t.cob:2:1: unexpected error: bad word`, `t.cob:3: missing "bad word"`}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
