package syntax

import (
	"slices"
	"strings"

	"github.com/cobvm/cobvm/compiler/internal/diag"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

// repairHeaders reports misspelt headers and end markers, and corrects the
// tokens. The parser resumes at these, so losing one would cause many echoes.
func repairHeaders(tokens []token.Token, diags *diag.List) {
	correct := func(t *token.Token, candidates ...string) {
		if slices.Contains(candidates, t.Text) {
			return
		}
		for _, word := range candidates {
			if t.Kind == token.Word && oneEditApart(t.Text, word) {
				diags.Errorf(t.Pos, "expected %s, found %s", word, t.Spelling)
				t.Text = word
				return
			}
		}
	}
	for i := 0; i+2 < len(tokens); i++ {
		first, second, third := &tokens[i], &tokens[i+1], &tokens[i+2]
		if first.Kind != token.Word || i > 0 && tokens[i-1].Kind != token.Period || second.StartsLine {
			continue
		}
		switch {
		case second.Kind == token.Word && second.Text == "DIVISION":
			correct(first, "IDENTIFICATION", "ID", "ENVIRONMENT", "DATA", "PROCEDURE")
		case first.Text == "IDENTIFICATION" || first.Text == "ENVIRONMENT" || first.Text == "DATA" || first.Text == "PROCEDURE":
			correct(second, "DIVISION")
		case first.Text == "END":
			correct(second, "PROGRAM", "FUNCTION", "CLASS", "INTERFACE", "FACTORY", "OBJECT", "METHOD", "AUTO-METHOD", "DECLARATIVES")
		case second.Kind == token.Period && third.Kind == token.Word && !third.StartsLine && !verbs[third.Text] && third.Text != "NEXT":
			// A procedure paragraph would have a verb after its name.
			correct(first, "PROGRAM-ID", "FUNCTION-ID", "CLASS-ID", "INTERFACE-ID", "METHOD-ID", "AUTO-METHOD")
		}
	}
}

// repairTerminator reports END IF where a statement awaits END-IF, and corrects the token.
func (p *parser) repairTerminator() {
	if !p.is("END") || p.peek(1).StartsLine || p.awaited[string(atEnd)] > 0 || p.awaited["END-"+p.wordAt(1)] == 0 {
		return
	}
	p.errorf(p.pos(), "END-%s is written with a hyphen", p.wordAt(1))
	p.next()
	p.tok().Text = "END-" + p.word()
}

// repairJoinedTerminators does the same for ENDIF and its kin, which would pass
// for operands. It leaves a word alone if any use of it looks like a name's.
func repairJoinedTerminators(tokens []token.Token, diags *diag.List) {
	uses, isName := []*token.Token{}, wordSet{}
	for i := 1; i < len(tokens); i++ {
		if t := &tokens[i]; t.Kind == token.Word && (t.Text == "ENDIF" || t.Text == "ENDPERFORM" || t.Text == "ENDEVALUATE") {
			uses = append(uses, t)
			isName[t.Text] = isName[t.Text] || !t.StartsLine || tokens[i-1].Kind == token.Period
		}
	}
	for _, t := range uses {
		if !isName[t.Text] {
			t.Text = strings.Replace(t.Text, "END", "END-", 1)
			diags.Errorf(t.Pos, "%s is written with a hyphen", t.Text)
		}
	}
}
