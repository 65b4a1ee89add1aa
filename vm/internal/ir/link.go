package ir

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
