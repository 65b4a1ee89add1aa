package syntax

import (
	"unicode"
	"unicode/utf8"

	"github.com/cobvm/cobvm/compiler/internal/token"
)

// commaFinder looks in the source text for separator commas, which yield no
// tokens, and which matter only between arguments.
type commaFinder struct {
	file *token.File
	line int32
	text []rune // of that line, kept so that a long line is decoded once
}

func (c *commaFinder) lineOf(pos token.Pos) []rune {
	if pos.File == nil || pos.Line < 1 || int(pos.Line) > len(pos.File.Lines) {
		return nil
	}
	if pos.File != c.file || pos.Line != c.line {
		c.file, c.line, c.text = pos.File, pos.Line, []rune(pos.File.Lines[pos.Line-1])
	}
	return c.text
}

// between reports whether a comma or semicolon stands directly before t or after previous.
func (c *commaFinder) between(previous, t *token.Token) bool {
	if commaFrom(c.lineOf(t.Pos), int(t.Pos.Col)-2, -1) {
		return true
	}
	width := utf8.RuneCountInString(previous.Text)
	return t.StartsLine && commaFrom(c.lineOf(previous.Pos), int(previous.Pos.Col)-1+width, +1)
}

func commaFrom(text []rune, i, step int) bool {
	for ; i >= 0 && i < len(text); i += step {
		if !unicode.IsSpace(text[i]) {
			return text[i] == ',' || text[i] == ';'
		}
	}
	return false
}
