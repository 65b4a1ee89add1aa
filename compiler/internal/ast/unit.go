// Package ast is the syntax tree of a COBOL compilation group.
//
// The tree records what was written and resolves nothing. Every node embeds the
// position of its first token. An absent part is nil, empty or the zero enum.
// After a syntax error the tree is still whole: a required expression is never
// nil but a *BadExpr, a dropped statement is a *BadStmt, a required name that
// was missing has empty Text, and an entry that lost something has Bad set.
// The parser has reported each of those, so later passes keep quiet about them.
package ast

import "github.com/cobvm/cobvm/compiler/internal/token"

// Node is anything with a place in the source.
type Node interface{ Position() token.Pos }

// Name is a word. Text is in upper case; Spelling is as written.
// Where a literal may stand for a name, Spelling is the literal's text.
type Name struct {
	token.Pos
	Text, Spelling string
}

// File is the outermost units of one source file.
type File struct {
	Units []*Unit
}

// UnitKind says which paragraph identifies a Unit.
type UnitKind uint8

const (
	ProgramUnit UnitKind = iota
	FunctionUnit
	ClassUnit
	InterfaceUnit
	FactoryUnit
	ObjectUnit
	MethodUnit
	FinalizerUnit
)

func (k UnitKind) String() string {
	return [...]string{"program", "function", "class", "interface", "factory", "object", "method", "finalizer"}[k]
}

// Accessor says whether a method is half of a property.
type Accessor uint8

const (
	NoAccessor Accessor = iota
	Getter
	Setter
)

// Unit is a source unit of any kind.
type Unit struct {
	token.Pos // of PROGRAM-ID, CLASS-ID, FACTORY, AUTO-METHOD and so on
	Kind      UnitKind
	Name      Name     // empty for a factory or object; the property's name for an accessor
	As        *Literal // the externalized name

	Common, Initial, Recursive, Prototype, Final, Override bool

	Accessor   Accessor
	Inherits   []Name
	Implements []Name
	Using      []Name // the parameters of a parameterized class or interface

	// Directives are those between the previous statement or unit in the source
	// and this unit's first statement or contained unit. A walk that visits a
	// unit's Directives, then its Procedure, then its Units meets all in order.
	Directives []*Directive

	Options     Options
	Environment Environment
	Data        Data
	Procedure   *Procedure // nil without one, and in a class, interface, factory or object

	// Units are a program's nested programs, a class's factory and object, or
	// the methods and finalizer of a factory, object or interface. A finalizer
	// appears only in an object, and once: the parser reports and drops others.
	Units []*Unit

	End token.Pos // the end marker, or where it would have stood
	Bad bool      // declarations were dropped, so a name may be undefined through no further fault
}

// Options is the OPTIONS paragraph.
type Options struct {
	Arithmetic                Arithmetic
	DefaultRounded            Rounding
	IntermediateRounding      Rounding
	FloatBinary, FloatDecimal FloatForm
	Background                *Background
	EntryConvention           bool // it is written, and so is COBOL
}

// Arithmetic is the mode that the ARITHMETIC clause names.
type Arithmetic uint8

const (
	ArithmeticUnspecified Arithmetic = iota
	ArithmeticNative
	ArithmeticStandard
	ArithmeticStandardBinary
	ArithmeticStandardDecimal
)

// Rounding is a ROUNDED phrase or a rounding mode.
type Rounding uint8

const (
	NotRounded   Rounding = iota
	RoundDefault          // ROUNDED with no MODE
	RoundAwayFromZero
	RoundNearestAwayFromZero
	RoundNearestEven
	RoundNearestTowardZero
	RoundProhibited
	RoundTowardGreater
	RoundTowardLesser
	RoundTruncation
)

// Procedure is a procedure division.
type Procedure struct {
	token.Pos
	Using        []*Param
	Chaining     []*Param // receive the command line's arguments
	Returning    *Name
	Raising      []*RaisingItem
	Declaratives []*Section
	Sections     []*Section
	Bad          bool // part of the header was dropped
}

// Passing is a BY phrase.
type Passing uint8

const (
	ByDefault Passing = iota // none written, here or on an earlier operand
	ByReference
	ByContent
	ByValue
)

// Param is a formal parameter.
type Param struct {
	Name
	By       Passing // carried over from earlier parameters
	Optional bool
}

// RaisingItem is an exception-name, class or interface in a header's RAISING phrase.
type RaisingItem struct {
	Name
	Factory bool
}

// Section is a procedure section. Paragraphs before any section header are in
// one whose Name.Text is empty.
type Section struct {
	token.Pos
	Name       Name
	Segment    int  // 0 without a segment number
	Use        *Use // in declaratives; nil there only after an error
	Paragraphs []*Paragraph
}

// Paragraph is a procedure paragraph. Sentences before any paragraph header are
// in one whose Name.Text is empty.
type Paragraph struct {
	token.Pos
	Name      Name
	Sentences []*Sentence
}

// Sentence is the statements up to a period.
type Sentence struct {
	token.Pos
	Stmts []Stmt
}

// UseKind is the format of a USE statement.
type UseKind uint8

const (
	UseFileError          UseKind = iota // Files or Mode
	UseBeforeReporting                   // Group
	UseForDebugging                      // Debug
	UseExceptionCondition                // Conditions
	UseExceptionObject                   // Class
)

// Use is the USE statement of a declarative section.
type Use struct {
	token.Pos
	Kind       UseKind
	Global     bool
	Files      []Name
	Mode       OpenMode
	Group      *Ref
	Debug      []*DebugTarget
	Conditions []*ExceptionFiles
	Class      Name
}

// ExceptionFiles is an exception-name and the files that it is limited to.
type ExceptionFiles struct {
	Name
	Files []Name
}

// DebugTarget is an operand of USE FOR DEBUGGING.
type DebugTarget struct {
	token.Pos
	AllProcedures bool
	AllReferences bool
	Ref           *Ref // a procedure, file, CD or data item; nil for ALL PROCEDURES
}
