package ast

import "github.com/cobvm/cobvm/compiler/internal/token"

// Move is MOVE.
type Move struct {
	token.Pos
	Corresponding bool
	From          Expr
	To            []Expr
}

// Result is a receiving operand of an arithmetic statement.
type Result struct {
	X       Expr
	Rounded Rounding
}

// Add is ADD. With GIVING, the operand after TO is the last of Operands.
type Add struct {
	token.Pos
	Corresponding bool
	Operands      []Expr
	Giving        bool // Results are replaced, not added to
	Results       []Result
	SizeError     Handlers
}

// Subtract is SUBTRACT.
type Subtract struct {
	token.Pos
	Corresponding bool
	Operands      []Expr
	From          Expr // set only with GIVING
	Results       []Result
	SizeError     Handlers
}

// Multiply is MULTIPLY.
type Multiply struct {
	token.Pos
	X         Expr
	By        Expr // set only with GIVING
	Results   []Result
	SizeError Handlers
}

// Divide is DIVIDE, by INTO or BY.
type Divide struct {
	token.Pos
	Divisor   Expr
	Dividend  Expr // set only with GIVING
	Results   []Result
	Remainder Expr
	SizeError Handlers
}

// Compute is COMPUTE.
type Compute struct {
	token.Pos
	Results   []Result
	X         Expr
	SizeError Handlers
}

// SetKind is the shape of a SET statement.
type SetKind uint8

const (
	// SetTo covers indexes, pointers, ADDRESS OF, object references, and
	// condition-names, for which Value is a *Truth.
	SetTo SetKind = iota
	SetUp
	SetDown
	SetOn      // switches; no Value
	SetOff     // switches; no Value
	SetSize    // SET SIZE OF
	SetContent // no Value
)

// Set is SET. A statement with several TO phrases becomes one Set for each.
type Set struct {
	token.Pos
	Kind    SetKind
	Targets []Expr
	Value   Expr

	// For SetContent: the class that the targets get, and its phrases.
	Content                   TestKind
	InRange, Signed, Negative bool
}

// SetLastException is SET LAST EXCEPTION TO OFF.
type SetLastException struct{ token.Pos }

// SetEnvironment is SET ENVIRONMENT name TO value.
type SetEnvironment struct {
	token.Pos
	Name, Value Expr
	Exception   Handlers
}

// Category is a category that INITIALIZE names.
type Category uint8

const (
	Alphabetic Category = iota
	Alphanumeric
	AlphanumericEdited
	Boolean
	DataPointer
	FunctionPointer
	National
	NationalEdited
	Numeric
	NumericEdited
	ObjectReference
	ProgramPointer
)

// Initialize is INITIALIZE.
type Initialize struct {
	token.Pos
	Targets    []Expr
	WithFiller bool
	AllToValue bool
	ToValue    []Category
	Replacing  []*CategoryValue
	Default    bool
}

// CategoryValue is "category DATA BY value".
type CategoryValue struct {
	token.Pos
	Category Category
	By       Expr
}

// Allocate is ALLOCATE: Characters or Item is set.
type Allocate struct {
	token.Pos
	Characters   Expr
	Item         *Ref
	Initialized  bool
	InitialValue Expr // INITIALIZED TO
	Returning    Expr
}

// Free is FREE.
type Free struct {
	token.Pos
	Pointers []Expr
}

// InspectKind says what a phrase of INSPECT matches.
type InspectKind uint8

const (
	InspectCharacters InspectKind = iota
	InspectAll
	InspectLeading
	InspectFirst
	InspectTrailing
)

// InspectPhrase is one comparison of INSPECT, with its counter and adjective carried over.
type InspectPhrase struct {
	token.Pos
	Kind          InspectKind
	Counter       Expr // in TALLYING
	Pattern       Expr // nil for CHARACTERS
	By            Expr // in REPLACING; TO in CONVERTING
	Before, After Expr
	BeforeFirst   bool // both are there, in that order
}

// Inspect is INSPECT, or TRANSFORM as a Converting.
type Inspect struct {
	token.Pos
	Subject             Expr
	Backward            bool
	Tallying, Replacing []*InspectPhrase
	Converting          *InspectPhrase
}

// String is STRING.
type String struct {
	token.Pos
	Sources       []StringSource
	Into, Pointer Expr
	Overflow      Handlers
}

// StringSource is one sending operand. Delimiter is nil for SIZE.
type StringSource struct {
	X, Delimiter Expr
}

// Unstring is UNSTRING.
type Unstring struct {
	token.Pos
	Source            Expr
	Delimiters        []UnstringDelimiter
	Into              []UnstringTarget
	Pointer, Tallying Expr
	Overflow          Handlers
}

// UnstringDelimiter is "[ALL] operand".
type UnstringDelimiter struct {
	All bool
	X   Expr
}

// UnstringTarget is a receiver with its DELIMITER IN and COUNT IN phrases.
type UnstringTarget struct {
	X, Delimiter, Count Expr
}

// AcceptSource is what follows FROM in ACCEPT.
type AcceptSource uint8

const (
	FromDevice AcceptSource = iota // Device, or standard input
	FromDate
	FromDateYYYYMMDD
	FromDay
	FromDayYYYYDDD
	FromDayOfWeek
	FromTime
	FromCommandLine
	FromArgumentNumber
	FromArgumentValue
	FromEnvironment // Variable
	FromEnvironmentValue
	FromUserName
	FromExceptionStatus
)

// Accept is ACCEPT. Target is nil for ACCEPT OMITTED.
type Accept struct {
	token.Pos
	Target    Expr
	From      AcceptSource
	Device    *Name // a mnemonic-name, or a system-name such as SYSIN
	Variable  Expr
	Exception Handlers
}

// DisplayTarget is what follows UPON in DISPLAY.
type DisplayTarget uint8

const (
	UponDevice DisplayTarget = iota // Device, or standard output
	UponCommandLine
	UponArgumentNumber
	UponEnvironmentName
	UponEnvironmentValue
)

// Display is DISPLAY.
type Display struct {
	token.Pos
	Items       []Expr
	Upon        DisplayTarget
	Device      *Name // a mnemonic-name, or a system-name such as SYSERR
	NoAdvancing bool
	Exception   Handlers
}

// Exhibit is EXHIBIT.
type Exhibit struct {
	token.Pos
	Changed, Named bool
	Items          []Expr
}

func (*Move) stmtNode()             {}
func (*Add) stmtNode()              {}
func (*Subtract) stmtNode()         {}
func (*Multiply) stmtNode()         {}
func (*Divide) stmtNode()           {}
func (*Compute) stmtNode()          {}
func (*Set) stmtNode()              {}
func (*SetLastException) stmtNode() {}
func (*SetEnvironment) stmtNode()   {}
func (*Initialize) stmtNode()       {}
func (*Allocate) stmtNode()         {}
func (*Free) stmtNode()             {}
func (*Inspect) stmtNode()          {}
func (*String) stmtNode()           {}
func (*Unstring) stmtNode()         {}
func (*Accept) stmtNode()           {}
func (*Display) stmtNode()          {}
func (*Exhibit) stmtNode()          {}
