// Package diagtest runs diagnostic tests that are written as COBOL files.
//
// A file is in free form, unless a >>SOURCE directive says otherwise. These
// comments mean something:
//
//	*> want "text" "more"   each text is part of one diagnostic on this line
//	*> strict               the case is compiled as with --strict
//	*> --- title            a new case starts, compiled apart from the others
//
// A text is sought in "error: message" or "warning: message". A missing
// diagnostic fails the test, and so does an unexpected one.
package diagtest

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/compiler/internal/diag"
	"github.com/cobvm/cobvm/compiler/internal/source"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

// Run gives compile the tokens of each case in the files that glob matches.
func Run(t *testing.T, glob string, compile func(tokens []token.Token, diags *diag.List)) {
	t.Helper()
	paths, err := filepath.Glob(glob)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files match %s (%v)", glob, err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for _, problem := range check(path, string(text), compile) {
				t.Error(problem)
			}
		})
	}
}

// check returns how the diagnostics of a file differ from those that it wants.
func check(path, text string, compile func([]token.Token, *diag.List)) (problems []string) {
	lines := strings.Split(text, "\n")
	start := 0
	for end := 1; end <= len(lines); end++ {
		if end < len(lines) && !strings.HasPrefix(lines[end], "*> ---") {
			continue
		}
		if slices.ContainsFunc(lines[start:end], isCode) {
			problems = append(problems, checkCase(path, start, lines[start:end], compile)...)
		}
		start = end
	}
	return problems
}

func isCode(line string) bool {
	line = strings.TrimSpace(line)
	return line != "" && !strings.HasPrefix(line, "*>")
}

type want struct {
	line int
	text string
}

func checkCase(path string, linesBefore int, lines []string, compile func([]token.Token, *diag.List)) (problems []string) {
	diags := &diag.List{}
	var wants []want
	for i, text := range lines {
		line := linesBefore + i + 1
		diags.Strict = diags.Strict || strings.TrimSpace(text) == "*> strict"
		_, rest, _ := strings.Cut(text, "*> want ")
		for rest = strings.TrimSpace(rest); rest != ""; {
			quoted, err := strconv.QuotedPrefix(rest)
			if err != nil {
				return []string{fmt.Sprintf("%s:%d: want needs quoted texts", path, line)}
			}
			unquoted, _ := strconv.Unquote(quoted)
			wants = append(wants, want{line, unquoted})
			rest = strings.TrimSpace(rest[len(quoted):])
		}
	}

	files := overlay{path, strings.Repeat("\n", linesBefore) + strings.Join(lines, "\n")}
	compile(source.Read(path, source.Options{Files: files, Format: source.Free}, diags), diags)

	for _, d := range diags.Items {
		message := "error: " + d.Message
		if d.Severity == diag.Warning {
			message = "warning: " + d.Message
		}
		pos := d.Pos
		for pos.File != nil && pos.File.CopiedAt.File != nil {
			pos = pos.File.CopiedAt
		}
		i := slices.IndexFunc(wants, func(w want) bool { return w.line == int(pos.Line) && strings.Contains(message, w.text) })
		if i < 0 {
			problems = append(problems, fmt.Sprintf("%s:%d:%d: unexpected %s", path, pos.Line, pos.Col, message))
		} else {
			wants = slices.Delete(wants, i, i+1)
		}
	}
	for _, w := range wants {
		problems = append(problems, fmt.Sprintf("%s:%d: missing %q", path, w.line, w.text))
	}
	return problems
}

// overlay is the real file system with one file's text replaced.
type overlay struct{ path, text string }

func (o overlay) ReadFile(name string) ([]byte, error) {
	if name == o.path {
		return []byte(o.text), nil
	}
	return os.ReadFile(name)
}

func (overlay) ReadDir(name string) ([]fs.DirEntry, error) { return os.ReadDir(name) }
