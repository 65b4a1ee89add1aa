package declare

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/diag"
	"github.com/cobvm/cobvm/compiler/internal/diagtest"
	"github.com/cobvm/cobvm/compiler/internal/source"
	"github.com/cobvm/cobvm/compiler/internal/syntax"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

func declareTokens(tokens []token.Token, opts Options, diags *diag.List) *Result {
	return Run([]*ast.File{syntax.Parse(tokens, diags)}, opts, diags)
}

func TestDiagnostics(t *testing.T) {
	diagtest.Run(t, "testdata/*.cob", func(tokens []token.Token, diags *diag.List) { declareTokens(tokens, Options{}, diags) })
}

// Dropping any one token leaves a tree with holes, none of which may cause a panic.
func TestDamagedSource(t *testing.T) {
	diagtest.Run(t, "testdata/*.cob", func(tokens []token.Token, diags *diag.List) {
		for i := range len(tokens) - 1 {
			declareTokens(append(tokens[:i:i], tokens[i+1:]...), Options{}, new(diag.List))
		}
		declareTokens(tokens, Options{}, diags)
	})
}

// mustDeclare declares free-form source that has no errors.
func mustDeclare(t *testing.T, text string, opts Options) *Result {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.cob")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var diags diag.List
	result := declareTokens(source.Read(path, source.Options{Format: source.Free}, &diags), opts, &diags)
	if diags.Errors() > 0 {
		for _, d := range diags.Items {
			t.Errorf("line %d: %s", d.Pos.Line, d.Message)
		}
		t.FailNow()
	}
	return result
}

func workingStorageOf(t *testing.T, entries string) *Scope {
	t.Helper()
	return mustDeclare(t, "program-id. p. data division. working-storage section.\n"+entries+"\n", Options{}).Units[0].Scope
}

// lookup resolves a name followed by its qualifiers.
func lookup(t *testing.T, s *Scope, words ...string) *Symbol {
	t.Helper()
	var names []ast.Name
	for _, word := range words {
		names = append(names, ast.Name{Text: strings.ToUpper(word), Spelling: word})
	}
	sym := s.Lookup(names[0], names[1:]...)
	if sym == nil {
		t.Fatalf("%v is undefined or ambiguous", words)
	}
	return sym
}
