package source

import (
	"strings"

	"github.com/cobvm/cobvm/compiler/internal/token"
)

// nesting follows the words that open and close source units, because
// DEBUGGING MODE and DECIMAL-POINT IS COMMA last until the outermost one ends.
type nesting struct {
	depth int
}

// closesOutermost takes each word with the one before it.
func (n *nesting) closesOutermost(previous, key string) bool {
	switch key {
	case "PROGRAM-ID", "CLASS-ID", "FUNCTION-ID", "INTERFACE-ID":
		n.depth++
	case "PROGRAM", "CLASS", "FUNCTION", "INTERFACE":
		if previous == "END" && n.depth > 0 {
			n.depth--
			return n.depth == 0
		}
	}
	return false
}

// context is the little that scanning must know of the program's structure.
type context struct {
	units          nesting
	previous       string // the latest word but periods
	identification bool   // inside an identification division
	debugging      bool
	usedAsName     map[string]bool // listing words that the program uses for its own ends
}

func (c *context) observe(w *word) {
	if w.kind == periodWord {
		return
	}
	if w.kind != plainWord {
		c.previous = ""
		return
	}
	key := w.key
	if header, _, joined := strings.Cut(key, "."); joined && namesUnit(header) { // PROGRAM-ID.NAME
		c.units.closesOutermost("", header)
		c.identification, c.previous = true, ""
		return
	}
	switch {
	case c.units.closesOutermost(c.previous, key):
		c.debugging = false
	case namesUnit(key):
		c.identification = true
	case key == "DIVISION":
		c.identification = c.previous == "IDENTIFICATION" || c.previous == "ID"
	case key == "SECTION":
		c.identification = false
	case key == "MODE" && c.previous == "DEBUGGING":
		c.debugging = true
	case isListingWord(key):
		if c.usedAsName == nil {
			c.usedAsName = map[string]bool{}
		}
		c.usedAsName[key] = true
	}
	c.previous = key
}

func namesUnit(key string) bool {
	switch key {
	case "PROGRAM-ID", "CLASS-ID", "FUNCTION-ID", "INTERFACE-ID", "METHOD-ID":
		return true
	}
	return false
}

func isCommentParagraph(key string) bool {
	switch key {
	case "AUTHOR", "INSTALLATION", "DATE-WRITTEN", "DATE-COMPILED", "DATE-MODIFIED", "SECURITY", "REMARKS":
		return true
	}
	return false
}

func isListingWord(key string) bool {
	switch key {
	case "EJECT", "SKIP1", "SKIP2", "SKIP3", "TITLE":
		return true
	}
	return false
}

// isListingStatement recognises a line that holds only EJECT, SKIPn or TITLE and its literal.
func (s *scanner) isListingStatement(code string, pos token.Pos) bool {
	first, rest := cutWord(code)
	if !isListingWord(first) || s.usedAsName[first] || namesUnit(s.previous) {
		return false
	}
	rest, _ = cutComment(rest)
	words := splitWords(rest, pos)
	if first == "TITLE" {
		if len(words) == 0 || words[0].kind != literalWord {
			return false
		}
		words = words[1:]
	}
	if len(words) > 1 || len(words) == 1 && words[0].kind != periodWord {
		return false
	}
	s.diags.Extension(pos, first)
	return true
}

func (s *scanner) startsCommentEntry(w *word) bool {
	if !s.identification || w.kind != plainWord || namesUnit(s.previous) {
		return false
	}
	header, _, _ := strings.Cut(w.key, ".")
	if !isCommentParagraph(header) || s.last != periodWord && (!w.startsLine || s.previous == "FROM" || s.previous == "INHERITS") {
		return false
	}
	s.diags.Obsolete(w.pos, "the "+header+" paragraph")
	return true
}

// headerRank orders the lines that can end a comment-entry as a program does.
type headerRank uint8

const (
	notHeader headerRank = iota
	identificationHeader
	environmentHeader
	dataHeader
	procedureHeader
	otherHeader
)

func rankHeader(code string) headerRank {
	first, rest := cutWord(code)
	second, _ := cutWord(rest)
	period := strings.HasPrefix(strings.TrimLeft(rest, " "), ".")
	switch {
	case second == "DIVISION" || strings.Trim(rest, " ") == "":
		switch first {
		case "IDENTIFICATION", "ID":
			return identificationHeader
		case "ENVIRONMENT":
			return environmentHeader
		case "DATA":
			return dataHeader
		case "PROCEDURE":
			return procedureHeader
		}
	case period && isCommentParagraph(first), namesUnit(first), period && first == "OPTIONS":
		return identificationHeader
	case second == "SECTION":
		switch first {
		case "CONFIGURATION", "INPUT-OUTPUT", "FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE":
			return otherHeader
		}
	case period && (first == "FACTORY" || first == "OBJECT" || first == "AUTO-METHOD"),
		first == "END" && (namesUnit(second+"-ID") || second == "FACTORY" || second == "OBJECT"),
		first == "REPLACE" && (second == "OFF" || strings.Contains(rest, "==")),
		first == "COPY" && (len(strings.Fields(rest)) == 1 || strings.Contains(strings.ToUpper(rest), " REPLACING")):
		return otherHeader
	}
	return notHeader
}

// commentEntryEnd returns the first line, from index on, that is not commentary.
//
// The standard ends a comment-entry at any text in area A, but real programs
// put prose there and headers in area B. So it ends at a header, and one in
// area B counts unless area A goes on to repeat or precede it. Areas are
// heeded only if the paragraph's own header was in area A.
func (s *scanner) commentEntryEnd(index int, heedAreas bool) int {
	indented, indentedRank := -1, notHeader
	for ; index < len(s.lines); index++ {
		l := s.lineAt(index)
		if l.kind == directiveLine {
			break
		}
		rank := rankHeader(l.code)
		if rank == notHeader || l.kind == continuationLine || l.kind == debuggingLine {
			continue
		}
		if !heedAreas || l.firstColumn() <= lastOfAreaA {
			if rank <= max(indentedRank, environmentHeader) {
				return index
			}
			break
		}
		if indented < 0 && rank != identificationHeader {
			indented, indentedRank = index, min(rank, procedureHeader)
		}
	}
	if indented >= 0 {
		return indented
	}
	return index
}
