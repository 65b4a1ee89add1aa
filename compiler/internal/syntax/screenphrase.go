package syntax

import (
	"github.com/cobvm/cobvm/bytecode/attribute"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

// attributeOf returns the attribute that one word stands for, if any, and the standard's word for it.
func attributeOf(word string) (attribute.Set, string) {
	switch word {
	case "BELL", "BEEP":
		return attribute.Bell, "BELL"
	case "BLINK", "BLINKING":
		return attribute.Blink, "BLINK"
	case "HIGHLIGHT", "HIGH", "BOLD":
		return attribute.Highlight, "HIGHLIGHT"
	case "LOWLIGHT", "LOW":
		return attribute.Lowlight, "LOWLIGHT"
	case "REVERSE-VIDEO", "REVERSE", "REVERSED":
		return attribute.Reverse, "REVERSE-VIDEO"
	case "UNDERLINE", "UNDERLINED":
		return attribute.Underline, "UNDERLINE"
	case "AUTO", "AUTO-SKIP", "AUTOTERMINATE":
		return attribute.Auto, "AUTO"
	case "FULL", "LENGTH-CHECK":
		return attribute.Full, "FULL"
	case "REQUIRED", "EMPTY-CHECK":
		return attribute.Required, "REQUIRED"
	case "SECURE":
		return attribute.Secure, "SECURE"
	case "NO-ECHO", "OFF":
		return attribute.NoEcho, ""
	case "UPPER":
		return attribute.Upper, ""
	case "LOWER":
		return attribute.Lower, ""
	case "INITIAL":
		return attribute.Initial, ""
	}
	return 0, ""
}

// isScreenWord reports whether a word begins a phrase that entries and statements both have.
func isScreenWord(word string) bool {
	switch word {
	case "LINE", "COLUMN", "COL", "POSITION", "POS", "BLANK", "ERASE", "PROMPT", "SIZE", "PROTECTED", "NO", "TAB",
		"FOREGROUND-COLOR", "FOREGROUND-COLOUR", "BACKGROUND-COLOR", "BACKGROUND-COLOUR",
		"OVERLINE", "LEFTLINE", "GRID", "COLOR", "CONTROL", "ZERO-FILL", "LEFT-JUSTIFY", "RIGHT-JUSTIFY", "SPACE-FILL", "TRAILING-SIGN":
		return true
	}
	set, _ := attributeOf(word)
	return set != 0
}

// screenPhrase parses a phrase that begins with a screen word, and returns its name.
func (p *parser) screenPhrase(s *ast.ScreenPhrases) string {
	pos, word := p.pos(), p.next().Text
	if set, standard := attributeOf(word); set != 0 {
		if word != standard {
			p.diags.Extension(pos, word)
		}
		for _, pair := range [...]attribute.Set{attribute.Highlight | attribute.Lowlight, attribute.Upper | attribute.Lower} {
			if set.Has(pair) && s.Attributes.Has(pair&^set) {
				p.diags.Errorf(pos, "%s contradicts an attribute before it", word)
			}
		}
		s.Attributes |= set
		return word
	}
	switch word {
	case "LINE":
		s.Line = p.screenPosition(s, attribute.AtLine, attribute.RelativeLine)
	case "COLUMN", "COL", "POSITION", "POS":
		s.Column = p.screenPosition(s, attribute.AtColumn, attribute.RelativeColumn)
		return "COLUMN"
	case "FOREGROUND-COLOR", "FOREGROUND-COLOUR":
		p.got("IS")
		s.Foreground = p.operand()
	case "BACKGROUND-COLOR", "BACKGROUND-COLOUR":
		p.got("IS")
		s.Background = p.operand()
	case "BLANK":
		if p.want("SCREEN", "LINE") == "LINE" {
			s.Attributes |= attribute.BlankLine
			return "BLANK LINE"
		}
		s.Attributes |= attribute.BlankScreen
		return "BLANK SCREEN"
	case "ERASE":
		s.Attributes |= p.erasure(pos)
	default:
		p.diags.Extension(pos, word)
		p.vendorScreenPhrase(s, pos, word)
		if word == "NO" {
			return "NO " + p.peek(-1).Text
		}
	}
	return word
}

func (p *parser) vendorScreenPhrase(s *ast.ScreenPhrases, pos token.Pos, word string) {
	switch word {
	case "PROMPT":
		s.Prompt = &ast.Literal{Pos: pos, Kind: ast.StringLiteral, Text: "_"}
		if p.got("CHARACTER") || p.is("IS") || p.atLiteral() {
			p.got("IS")
			s.Prompt = p.operand()
		}
	case "PROTECTED", "SIZE":
		// Input never runs past its field, which is all that PROTECTED asks.
		if word == "SIZE" || p.got("SIZE") {
			p.got("IS")
			s.Size = p.operand()
		}
	case "TAB":
		s.Denied |= attribute.Auto
	case "NO":
		switch p.want("BELL", "BEEP", "ECHO") {
		case "ECHO":
			s.Attributes |= attribute.NoEcho
		default:
			s.Denied |= attribute.Bell
		}
	case "OVERLINE", "LEFTLINE", "GRID":
		p.diags.Warnf(pos, "%s has no effect, since terminals cannot draw it", word)
	default:
		p.unsupported(pos, "the screen attribute "+word)
		panic(abandon{})
	}
}

// screenPosition parses what follows LINE or COLUMN.
func (p *parser) screenPosition(s *ast.ScreenPhrases, given, relative attribute.Set) ast.Expr {
	p.optional("NUMBER", "IS")
	pos := p.pos()
	backward := p.got("-") || p.gotKeyword("MINUS")
	s.Attributes |= given
	if backward || p.got("PLUS", "+") || p.kind() == token.Number && isSigned(p.tok().Text) {
		s.Attributes |= relative
	}
	var number ast.Expr
	if p.inStatements {
		number = p.expression()
	} else {
		number = p.operand()
	}
	if backward {
		return &ast.Unary{Pos: pos, Op: ast.OpSub, X: number}
	}
	return number
}

// erasure parses what follows ERASE.
func (p *parser) erasure(pos token.Pos) attribute.Set {
	spelledOut := p.gotAll("TO", "END") || p.got("END")
	spelledOut = p.got("OF") || spelledOut
	// In ERASE LINE 5, the word LINE begins the next phrase.
	positions := p.peek(1).Kind == token.Number || p.declared(p.wordAt(1)) || p.isAt(1, "NUMBER", "IS", "PLUS", "+")
	switch {
	case p.got("EOL"), (spelledOut || !positions) && p.got("LINE"):
		return attribute.EraseLine
	case p.got("EOS", "SCREEN"):
		return attribute.EraseScreen
	case spelledOut:
		p.fail("LINE or SCREEN")
	}
	p.diags.Extension(pos, "ERASE with no extent")
	return attribute.EraseScreen
}
