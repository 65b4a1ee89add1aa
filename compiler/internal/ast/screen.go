package ast

import (
	"github.com/cobvm/cobvm/bytecode/attribute"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

// Terminal is the clauses of SPECIAL-NAMES that concern screens.
type Terminal struct {
	Cursor, Status *Ref
	Console        bool // CONSOLE IS CRT
	StatusNamed    bool // the source file mentions COB-CRT-STATUS
}

// ScreenPhrases place and describe a screen item, or an operand of ACCEPT or DISPLAY.
type ScreenPhrases struct {
	Attributes             attribute.Set // with those that say how Line and Column count
	Denied                 attribute.Set // by NO BELL and the like
	Line, Column           Expr
	Foreground, Background Expr
	Prompt, Size           Expr

	// These are only for statements.
	At              Expr // line and column in one number
	Timeout, Scroll Expr // Scroll counts lines upward
	Update          bool
}

// ScreenEntry is a screen description entry.
type ScreenEntry struct {
	DataEntry // level, name, GLOBAL, PICTURE, USAGE, SIGN, VALUE, JUSTIFIED, BLANK WHEN ZERO, OCCURS
	ScreenPhrases
	From, To Expr // USING sets both
}

// ScreenOperand is an operand of ACCEPT or DISPLAY with the phrases that follow it.
type ScreenOperand struct {
	X Expr // nil for OMITTED
	ScreenPhrases
}

// ScreenDisplay is a DISPLAY with positions or attributes. One that only names a screen is a Display.
type ScreenDisplay struct {
	token.Pos
	Operands  []*ScreenOperand
	Exception Handlers
}

// ScreenAccept is an ACCEPT with a position or attributes. One that only names a screen is an Accept.
type ScreenAccept struct {
	token.Pos
	ScreenOperand
	Exception Handlers
}

// TerminalFact is something that ACCEPT can ask of the terminal.
type TerminalFact uint8

const (
	TerminalLines TerminalFact = iota
	TerminalColumns
	TerminalKey
)

// AcceptTerminal is ACCEPT FROM LINES, COLUMNS or ESCAPE KEY.
type AcceptTerminal struct {
	token.Pos
	Target    Expr
	Fact      TerminalFact
	Exception Handlers
}

// SetAttribute is SET screen ATTRIBUTE.
type SetAttribute struct {
	token.Pos
	Screen  Expr
	On, Off attribute.Set
}

func (*ScreenDisplay) stmtNode()  {}
func (*ScreenAccept) stmtNode()   {}
func (*AcceptTerminal) stmtNode() {}
func (*SetAttribute) stmtNode()   {}
