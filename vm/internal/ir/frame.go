package ir

import (
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// A frame is a Header, then a Place for each reference parameter, reference
// slots, local storage, temporaries, variables and registers. Above it lies its
// stack of Ranges, which starts with one that is zero; above that, the next frame.
//
// Header is the start of a frame.
type Header struct {
	Static  mem.Addr // the module's static storage
	Frame   mem.Addr // the frame itself
	Segment mem.Addr // the part of Self that the routine's class declares
	Self    gc.Ref
	Caller  mem.Addr // or 0
	Resume  mem.Addr // the instruction that is waiting for the frame above
	Top     mem.Addr // the end of the stack of Ranges
	Return  uintptr  // machine code that returns to the caller, or 0
	Code    uint32   // which translation of which routine is running
	Link    uint32   // how the frame was called, and so how it returns
	Flags   Flags
	_       uint32
}

// The offsets of the Header's fields, of which the first four serve as registers.
const (
	Static     = 0
	Frame      = 8
	Segment    = 16
	Self       = 24
	Caller     = 32
	Resume     = 40
	Top        = 48
	ReturnTo   = 56
	CodeID     = 64
	FrameFlags = 72
	HeaderSize = 80
)

// Flags mark the frames that the fast paths cannot handle.
type Flags uint32

const (
	Irregular Flags = 1 << iota // a Range may be abandoned, or a declarative's
	PointedTo                   // a data pointer leads into the frame
)

// Place is an address that is only known at run time.
type Place struct {
	Addr, Limit mem.Addr // Limit ends the storage that Addr lies in
	Owner       gc.Ref   // the object that holds the storage, if one does
	Origin      Origin
	Size        int32 // of the argument, or -1 if there is none
}

// The offsets of the Place's fields.
const (
	PlaceLimit  = 8
	PlaceOwner  = 16
	PlaceOrigin = 24
	PlaceLength = 28
	PlaceSize   = 32
)

// Origin says what storage a Place lies in: 0 for plain bytes, else the number
// of a record or, with InRegion, of a region that data pointers lead to.
type Origin uint32

const (
	InRegion  Origin = 1 << 30
	ByContent Origin = 1 << 31 // the record is a copy made for this very call
)

// Range is an active PERFORM or declarative.
type Range struct {
	End    uint32   // one more than the pc that ends it, with the flags below
	Cause  uint32   // for a declarative, why it runs
	Source mem.Addr // the instruction that started it
}

const (
	RangeSource = 8
	RangeSize   = 16

	Abandoned   = 1 << 31 // a GO TO has left the range
	Declarative = 1 << 30
)

// State is what running code shares with the rest of the machine.
type State struct {
	StackLimit mem.Addr // frames and Ranges may end here without asking for more
	Pending    bool     // a round of finalizers is due
	// Attention is set, from any goroutine, to get control back at the next jump.
	Attention uint32
}
