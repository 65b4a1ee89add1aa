package source

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/cobvm/cobvm/compiler/internal/diag"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

// example is a source, named src/main.cob, and what reading it gives.
type example struct {
	name, source string
	want         string // the tokens, as render writes them
	// messages holds "line:column: severity: start of the text" for each
	// diagnostic, one to a line, after the file's name if it is a copybook.
	messages string
	files    map[string]string
	opts     Options
	strict   bool
}

func (e example) read() ([]token.Token, *diag.List) {
	files := fstest.MapFS{"src/main.cob": {Data: []byte(e.source)}}
	for name, content := range e.files {
		files[name] = &fstest.MapFile{Data: []byte(content)}
	}
	e.opts.Files = files
	diags := &diag.List{Strict: e.strict}
	return Read("src/main.cob", e.opts, diags), diags
}

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			tokens, diags := e.read()
			if got := render(tokens); got != e.want {
				t.Errorf("tokens:\n got %s\nwant %s", got, e.want)
			}
			want := strings.FieldsFunc(e.messages, func(c rune) bool { return c == '\n' })
			for i, d := range diags.Items {
				severity := map[diag.Severity]string{diag.Error: "error", diag.Warning: "warning"}[d.Severity]
				got := fmt.Sprintf("%s:%d:%d: %s: %s", d.Pos.File.Name, d.Pos.Line, d.Pos.Col, severity, d.Message)
				if got = strings.TrimPrefix(got, "src/main.cob:"); i >= len(want) || !strings.HasPrefix(got, want[i]) {
					t.Errorf("unexpected %s", got)
				}
			}
			if len(diags.Items) < len(want) {
				t.Errorf("missing %q", want[len(diags.Items):])
			}
		})
	}
}

func render(tokens []token.Token) string {
	var parts []string
	for _, t := range tokens[:len(tokens)-1] {
		text := t.Text
		switch t.Kind {
		case token.Number:
			text = "#" + text
		case token.String:
			text = strconv.Quote(text)
		case token.National:
			text = fmt.Sprintf("N<%X>", text)
		case token.Boolean:
			text = "B<" + text + ">"
		case token.Picture:
			text = "[" + text + "]"
		case token.Directive:
			text = "{" + text + "}"
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}

// cards numbers lines that begin with their indicator. What follows a | goes in column 73.
func cards(lines ...string) string {
	var out strings.Builder
	for i, line := range lines {
		if code, tail, ok := strings.Cut(line, "|"); ok {
			line = fmt.Sprintf("%-66s%s", code, tail)
		}
		fmt.Fprintf(&out, "%04d00%s\n", i+1, line)
	}
	return out.String()
}

// toMargin moves code right, so that it ends in column 72 of a card.
func toMargin(code string) string { return fmt.Sprintf("%66s", code) }

func TestPositions(t *testing.T) {
	tokens, _ := example{
		source: cards(" Para.  MOVE 'é' TO Na", "-    me(I+1)", "     COPY B."),
		files:  map[string]string{"src/b.cpy": "\nEXIT"},
	}.read()
	var got []string
	for _, tok := range tokens {
		flags := ""
		for i, set := range []bool{tok.StartsLine, tok.InAreaA, tok.AfterSpace} {
			if set {
				flags += string("LAS"[i])
			}
		}
		got = append(got, fmt.Sprintf("%s@%d:%d%s", tok.Spelling, tok.Pos.Line, tok.Pos.Col, flags))
	}
	const want = "Para@1:8LAS @1:12 MOVE@1:15S @1:20S TO@1:24S Name@1:27S @2:14 I@2:15 @2:16 @2:17 @2:18 EXIT@2:1LS @3:19LS"
	if got := strings.Join(got, " "); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
	copybook := tokens[len(tokens)-2].Pos.File
	if at := copybook.CopiedAt; copybook.Name != "src/b.cpy" || at.File != tokens[0].Pos.File || at.Line != 3 || at.Col != 12 {
		t.Errorf("copybook = %+v", copybook)
	}
}

func TestHostFiles(t *testing.T) {
	dir := t.TempDir()
	main := filepath.Join(dir, "main.cob")
	var diags diag.List
	if tokens := Read(main, Options{}, &diags); len(tokens) != 1 || diags.Errors() != 1 {
		t.Errorf("a missing file gives %v and %v", tokens, diags.Items)
	}
	for name, content := range map[string]string{main: "COPY '" + filepath.Join(dir, "book") + "'.", filepath.Join(dir, "BOOK.CPY"): "EXIT"} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got := render(Read(main, Options{}, &diags)); got != "EXIT" {
		t.Errorf("got %s and %v", got, diags.Items)
	}
}

func TestParseFormat(t *testing.T) {
	if format, err := ParseFormat("Variable"); format != Variable || err != nil {
		t.Errorf("Variable gives %v, %v", format, err)
	}
	if _, err := ParseFormat("loose"); err == nil {
		t.Error("loose is accepted")
	}
}

func TestArbitraryText(t *testing.T) {
	pieces := strings.Split("\n|\n      |\n      -    |\n      D|\n000100 |\n*| | | |. |.|,|;|'|\"|\"-|==|(|)|:|&|-|+|/|*>|=|<|1|1.5E|é|日|ɐ|ı|\xFF|\t|\u00A0|"+
		"X|N|A| COPY B | REPLACING | REPLACE | BY | LEADING | TRAILING | PIC |\n>>IF |\n>>ELSE|\n>>END-IF|\n>>DEFINE A |\n>>EVALUATE |\n>>WHEN |"+
		"\n$SET |\n>>D |\n>>SOURCE FREE\n|\nCBL | 1 K CONSTANT FROM | PROGRAM-ID. P. |\nAUTHOR.| EXEC SQL |\nTITLE |"+strings.Repeat(" ", 60), "|")
	random := rand.New(rand.NewPCG(1, 2))
	text := func() string {
		var out strings.Builder
		for range random.IntN(30) {
			out.WriteString(pieces[random.IntN(len(pieces))])
		}
		return out.String()
	}
	for range 5000 {
		e := example{source: text(), files: map[string]string{"src/B": text()}, opts: Options{Format: Format(random.IntN(4))}}
		tokens, _ := e.read()
		for i, tok := range tokens {
			if (tok.Kind == token.EOF) != (i == len(tokens)-1) || tok.Pos.Line < 1 || tok.Pos.Col < 1 ||
				int(tok.Pos.Line) > max(len(tok.Pos.File.Lines), 1) {
				t.Fatalf("%+v: token %d is %+v", e, i, tok)
			}
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, lines := range []int{20_000, 200_000} {
		b.Run(strconv.Itoa(lines), func(b *testing.B) {
			pair := cards("     MOVE 'SOME TEXT' TO FIELD-ONE OF GROUP-A (I + 1)|PROGRAM1", "     ADD 12.5 TO RUNNING-TOTAL.|PROGRAM1")
			e := example{source: strings.Repeat(pair, lines/2)}
			b.SetBytes(int64(len(e.source)))
			for b.Loop() {
				e.read()
			}
		})
	}
}
