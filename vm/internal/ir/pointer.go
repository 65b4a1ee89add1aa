package ir

import (
	"unsafe"

	"github.com/cobvm/cobvm/vm/internal/mem"
)

// This file turns addresses into the types of this package. None of them holds
// a Go pointer. The machine keeps every slice of instructions alive, and each
// ends with one that control does not pass.

// InstrSize is the distance between instructions.
const InstrSize = int32(unsafe.Sizeof(Instr{}))

// The offsets of the fields of an Instr that machine code reads.
const (
	InstrAux    = int32(unsafe.Offsetof(Instr{}.Aux))
	InstrL      = int32(unsafe.Offsetof(Instr{}.L))
	InstrNative = int32(unsafe.Offsetof(Instr{}.Native))
)

// Next returns the instruction after in.
//
//go:nocheckptr
func (in *Instr) Next() *Instr { return (*Instr)(unsafe.Add(unsafe.Pointer(in), InstrSize)) }

// Previous returns the instruction before in, which must not be the first.
//
//go:nocheckptr
func (in *Instr) Previous() *Instr { return (*Instr)(unsafe.Add(unsafe.Pointer(in), -InstrSize)) }

// Target returns where in jumps to.
//
//go:nocheckptr
func (in *Instr) Target() *Instr { return (*Instr)(unsafe.Add(unsafe.Pointer(in), in.Arg)) }

// Addr returns in's address, for keeping in a frame.
func (in *Instr) Addr() mem.Addr { return mem.Addr(unsafe.Pointer(in)) }

// InstrAt reverses Instr.Addr.
//
//go:nocheckptr
func InstrAt(a mem.Addr) *Instr { return (*Instr)(unsafe.Add(nil, a)) }

// HeaderAt returns the header of the frame at fp.
//
//go:nocheckptr
func HeaderAt(fp mem.Addr) *Header { return (*Header)(unsafe.Add(nil, fp)) }

// PlaceAt returns the Place at a.
//
//go:nocheckptr
func PlaceAt(a mem.Addr) *Place { return (*Place)(unsafe.Add(nil, a)) }

// RangeAt returns the Range at a.
//
//go:nocheckptr
func RangeAt(a mem.Addr) *Range { return (*Range)(unsafe.Add(nil, a)) }

// Ranges returns the Ranges from address from up to address to.
func Ranges(from, to mem.Addr) []Range { return unsafe.Slice(RangeAt(from), (to-from)/RangeSize) }
