package syntax

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/diag"
	"github.com/cobvm/cobvm/compiler/internal/diagtest"
	"github.com/cobvm/cobvm/compiler/internal/source"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

func TestDiagnostics(t *testing.T) {
	diagtest.Run(t, "testdata/*.cob", func(tokens []token.Token, diags *diag.List) { Parse(tokens, diags) })
}

type oneFile string

func (f oneFile) ReadFile(string) ([]byte, error)     { return []byte(f), nil }
func (oneFile) ReadDir(string) ([]fs.DirEntry, error) { return nil, nil }

func tokenize(text string, diags *diag.List) []token.Token {
	return source.Read("test.cob", source.Options{Files: oneFile(text), Format: source.Free}, diags)
}

func parseText(text string) (*ast.File, *diag.List) {
	diags := &diag.List{}
	return Parse(tokenize(text, diags), diags), diags
}

func TestDeepNestingGetsOneError(t *testing.T) {
	const n = 20 * maxDepth
	for name, text := range map[string]string{
		"parentheses": "COMPUTE X = " + strings.Repeat("(", n) + "1" + strings.Repeat(")", n) + ".",
		"subscripts":  "MOVE " + strings.Repeat("T(", n) + "1" + strings.Repeat(")", n) + " TO X.",
		"signs":       "COMPUTE X = " + strings.Repeat("- ", n) + "X.",
		"negations":   "IF " + strings.Repeat("NOT ", n) + "X CONTINUE.",
		"properties":  "MOVE " + strings.Repeat("P OF (", n) + "SELF TO X.",
		"IF":          strings.Repeat("IF X\n", n) + "CONTINUE\n" + strings.Repeat("END-IF\n", n) + ".",
		"PERFORM":     strings.Repeat("PERFORM UNTIL X\n", n) + "CONTINUE\n" + strings.Repeat("END-PERFORM\n", n) + ".",
		"phrases":     strings.Repeat("READ F AT END\n", n) + "CONTINUE.",
		"programs":    strings.Repeat("PROGRAM-ID. Q.\n", n),
	} {
		_, diags := parseText("PROGRAM-ID. P.\nPROCEDURE DIVISION.\n" + text)
		if len(diags.Items) != 1 || !strings.Contains(diags.Items[0].Message, "levels deep") {
			t.Errorf("%s: got %d diagnostics, starting with %v", name, len(diags.Items), diags.Items[:min(2, len(diags.Items))])
		}
	}
}

// Whatever the damage, Parse must end, and a tree with a Bad part must come with an error.
func TestDamagedSources(t *testing.T) {
	paths, _ := filepath.Glob("testdata/valid_*.cob")
	if len(paths) == 0 {
		t.Fatal("no sources to damage")
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		whole := tokenize(string(text), &diag.List{})
		for round := range 300 {
			tokens := slices.Clone(whole)
			for range 1 + random.IntN(6) {
				i, other := random.IntN(len(tokens)), whole[random.IntN(len(whole))]
				switch random.IntN(3) {
				case 0:
					tokens = slices.Delete(tokens, i, min(i+1+random.IntN(4), len(tokens)))
				case 1:
					tokens = slices.Insert(tokens, i, other)
				default:
					tokens[i] = other
				}
			}
			if round%10 == 0 {
				tokens = tokens[:random.IntN(len(tokens))]
			}
			diags := &diag.List{}
			if file := Parse(tokens, diags); diags.Errors() == 0 && strings.Contains(show(file), "Bad") {
				t.Fatalf("%s, round %d: something was dropped without an error", path, round)
			}
		}
	}
}
