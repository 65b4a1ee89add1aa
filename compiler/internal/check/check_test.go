package check

import (
	"testing"

	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/declare"
	"github.com/cobvm/cobvm/compiler/internal/diag"
	"github.com/cobvm/cobvm/compiler/internal/diagtest"
	"github.com/cobvm/cobvm/compiler/internal/syntax"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

func checkTokens(tokens []token.Token, allChecks bool, diags *diag.List) *declare.Result {
	files := []*ast.File{syntax.Parse(tokens, diags)}
	declared := declare.Run(files, declare.Options{}, diags)
	Run(declared, Options{Files: files, AllChecks: allChecks}, diags)
	return declared
}

func TestDiagnostics(t *testing.T) {
	diagtest.Run(t, "testdata/*.cob", func(tokens []token.Token, diags *diag.List) { checkTokens(tokens, false, diags) })
}

// Dropping any one token leaves a tree with holes, none of which may cause a panic.
func TestDamagedSource(t *testing.T) {
	diagtest.Run(t, "testdata/*.cob", func(tokens []token.Token, diags *diag.List) {
		for i := range len(tokens) - 1 {
			checkTokens(append(tokens[:i:i], tokens[i+1:]...), true, new(diag.List))
		}
		checkTokens(tokens, true, diags)
	})
}
