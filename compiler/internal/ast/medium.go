package ast

import "github.com/cobvm/cobvm/compiler/internal/token"

// FormatClause is the FORMAT clause of a file.
type FormatClause struct{ Bit, Character, Numeric bool }

// SelectWhen is a SELECT WHEN clause. Condition is nil for OTHER.
type SelectWhen struct {
	token.Pos
	Condition *Ref
}

// KeyOrder is a COLLATING SEQUENCE clause for some keys of a file.
type KeyOrder struct {
	Keys     []*Ref
	Alphabet Name
}
