package ast

import "github.com/cobvm/cobvm/compiler/internal/token"

// Validation is the clauses of a data description entry that only VALIDATE acts on.
type Validation struct {
	Class        *Test // without a subject
	Default      Expr
	DefaultNone  bool
	Destinations []Expr
	InvalidWhen  []Expr
	PresentWhen  Expr
	Counters     []*ValidationCounter
	Statuses     []*ValidateStatus

	// The rest is of a level 88 entry.
	Valid, Invalid bool
	When           Expr
	Alphabet       *Name // orders its THRU phrases
}

// ValidationCounter is one counter of a VARYING clause. From and By may be nil.
type ValidationCounter struct {
	Name
	From, By Expr
}

// Stage is a stage of validation that can reject an item.
type Stage uint8

const (
	FormatStage Stage = iota
	ContentStage
	RelationStage
)

// ValidateStatus is a VALIDATE-STATUS clause.
type ValidateStatus struct {
	token.Pos
	Value   Expr
	NoError bool
	Stages  []Stage // all of them, without an ON phrase
	For     []*Ref
}

// Validate is VALIDATE with one operand.
type Validate struct {
	token.Pos
	Operand Expr
}

func (*Validate) stmtNode() {}
