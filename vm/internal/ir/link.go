package ir

import (
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// Binding is one step in handing an argument to a new frame. From, Limit and
// Place are in the caller's frame, and To is an offset in the callee's.
type Binding struct {
	Kind   BindingKind
	From   Mem
	Limit  Mem    // for BindRecord and BindSelf
	Origin Origin // likewise
	Place  int32  // for BindPlace
	Size   int32  // of the argument
	Need   int32  // the bytes that the callee declares
	To     int32
}

// BindingKind is what a Binding does.
type BindingKind uint8

const (
	BindRecord BindingKind = iota // make a Place for storage outside any object
	BindSelf                      // make a Place for storage in SELF
	BindPlace                     // make a Place within another
	BindBytes                     // copy Size bytes
	BindWord                      // copy register From.Base
)

// CallPlan describes a call that needs nothing but copies, for machine code to make.
type CallPlan struct {
	// The plan applies to a receiver of this shape, or to a program name with these bytes.
	Shape  gc.ShapeID
	Name   []byte
	NameAt Mem

	// A plan with an Object only allocates a copy of that, for ResultTo.
	Object []byte

	Start      *Instr
	Image      []byte // the start of the callee's frame
	FrameSize  int32
	Code, Link uint32
	Segment    int32
	Bindings   []Binding
	// State, if not 0, is a byte that must be Idle, and is Active meanwhile if Exclusive.
	State     mem.Addr
	Exclusive bool

	ResultFrom, ResultTo, ResultSize int32
	Status                           int32 // the caller's register for the return code, or 0
}

// The states of a routine.
const (
	Initial uint8 = iota
	Idle
	Active // only for a routine that may not recurse
)
