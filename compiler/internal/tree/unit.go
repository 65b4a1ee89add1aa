package tree

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

// Compilation is everything that goes into one module, in source order.
type Compilation struct {
	Routines []*Routine
	Classes  []*Class // those defined here, expansions included
	Records  []*Record
	Files    []*File
}

// Routine is a program, function, method or finalizer.
type Routine struct {
	token.Pos
	Name    string // the external name
	Kind    bytecode.RoutineKind
	Parent  *Routine // the containing program
	Class   *Class
	Factory bool

	Recursive, Initial, Common, Propagate bool
	Generated                             bool // an accessor that a PROPERTY clause stands for

	Arithmetic   decimal.Context
	LeapSecond   bool
	DecimalComma bool
	Currency     string
	Collation    Order

	Signature  *Signature
	ReturnCode *Item // nil stands for 0

	// Set by package check.
	Paragraphs []*Paragraph // declaratives first
	Start      *Paragraph   // the first after the declaratives; nil if there is none
	Handlers   []Handler
}

// Signature is a procedure division header, or an ENTRY statement's.
//
// In a routine defined here, a ByReference parameter's record has Parameter
// storage, a ByValue one's Local, and the result's Result. In the signature of
// a prototype, an interface or an imported class, items have no Record.
type Signature struct {
	Params           []Param
	Result           *Item
	RaisesConditions []string
	RaisesObjects    []ObjectType
}

// Param is a formal parameter.
type Param struct {
	Item     *Item
	Passing  bytecode.Passing
	Optional bool
}

// External describes the signature for other modules and for the VM.
func (s *Signature) External() bytecode.Signature {
	out := bytecode.Signature{RaisesConditions: s.RaisesConditions}
	for _, p := range s.Params {
		out.Params = append(out.Params, bytecode.Param{Name: p.Item.Name, Passing: p.Passing, Optional: p.Optional, Type: p.Item.Type()})
	}
	if s.Result != nil {
		result := s.Result.Type()
		out.Result = &result
	}
	for _, raised := range s.RaisesObjects {
		out.RaisesObjects = append(out.RaisesObjects, raised.External())
	}
	return out
}

// Paragraph is a run of statements with a place in the procedure division. A
// section header is a Paragraph too, holding the sentences that follow it directly.
type Paragraph struct {
	token.Pos
	Name, Section string
	Body          []Op
}

// Handler is one operand of a USE statement; see bytecode.Handler.
type Handler struct {
	Trigger     bytecode.Trigger
	Name        string
	File        *File
	Mode        bytecode.OpenMode
	Global      bool
	First, Last *Paragraph
}

// Class is a class or an interface: defined here, imported, or built in.
type Class struct {
	token.Pos
	Name              string // the external name
	Interface, Final  bool
	Inherits          []*Class
	Instance, Factory Side
	Finalizer         *Routine

	// See bytecode.Class.
	SourceName   string
	NationalName bool
	Member       *Class
}

// Side is what a class declares for its instances or for its factory.
type Side struct {
	Implements []*Class
	Methods    []*Method // inherited ones are not repeated
}

// Method is a method or a property accessor; see bytecode.Method.
type Method struct {
	token.Pos
	Name      string
	Selector  string
	Accessor  bytecode.Accessor
	Final     bool
	Class     *Class
	Signature *Signature
	Routine   *Routine // nil unless the method has its code here
}

// ObjectType restricts an object reference. The zero value is universal.
type ObjectType struct {
	Class       *Class
	Factory     bool
	Only        bool
	ActiveClass bool // Class is the containing class
}

// External describes the type for other modules and for the VM.
func (t ObjectType) External() bytecode.ObjectType {
	if t.Class == nil {
		return bytecode.ObjectType{}
	}
	return bytecode.ObjectType{Class: t.Class.Name, Factory: t.Factory, Only: t.Only, ActiveClass: t.ActiveClass}
}
