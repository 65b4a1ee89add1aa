package ast

import "github.com/cobvm/cobvm/compiler/internal/token"

// ReportDesc is an RD entry and its report group entries.
type ReportDesc struct {
	token.Pos
	Name         Name
	Global       bool
	Code         Expr
	ControlFinal bool
	Controls     []*Ref
	Page         *PageClause
	Entries      []*ReportEntry
	Bad          bool
}

// PageClause is a PAGE clause.
type PageClause struct {
	token.Pos
	Lines, Columns                                                Expr
	Heading, FirstDetail, LastControlHeading, LastDetail, Footing Expr
}

// ReportEntry is a report group description entry.
type ReportEntry struct {
	DataEntry     // level, name, PICTURE, USAGE, SIGN, VALUE (perhaps several), JUSTIFIED, BLANK WHEN ZERO, OCCURS
	Group         *ReportType
	NextGroup     *ReportPosition
	Lines         []*ReportPosition
	Columns       []*ReportPosition
	ColumnAlign   ColumnAlign
	Sources       []Expr
	Sums          []*Sum
	Reset         *ReportControl
	Rounded       Rounding
	GroupIndicate bool
	PresentWhen   Expr
	Varying       []*ReportVarying
}

// ReportVarying is one counter of a VARYING clause. From and By may be nil.
type ReportVarying struct {
	Name
	From, By Expr
}

// GroupType is the type of a report group.
type GroupType uint8

const (
	ReportHeading GroupType = iota
	PageHeading
	ControlHeading
	Detail
	ControlFooting
	PageFooting
	ReportFooting
)

// ReportType is a report group's TYPE clause.
type ReportType struct {
	token.Pos
	Type    GroupType
	Control *ReportControl // of a control heading or footing, if written
	OrPage  bool
}

// ReportControl is a control item, or FINAL when Ref is nil.
type ReportControl struct {
	token.Pos
	Ref *Ref
}

// ReportPosition is an operand of LINE, COLUMN or NEXT GROUP.
type ReportPosition struct {
	token.Pos
	Number   Expr // nil for a bare NEXT PAGE
	Relative bool // PLUS
	NextPage bool
	Reset    bool // NEXT PAGE WITH RESET
}

// ColumnAlign says which part of an item its COLUMN clause places.
type ColumnAlign uint8

const (
	ColumnLeft ColumnAlign = iota
	ColumnCenter
	ColumnRight
)

// Sum is one SUM phrase.
type Sum struct {
	token.Pos
	Addends []Expr
	Upon    []*Ref
}
