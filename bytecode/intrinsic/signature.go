// Package intrinsic is the catalogue of intrinsic functions that the compiler,
// the verifier and the VM share. Modules refer to a function by name, so a
// signature may only ever be widened.
//
// Functions that depend only on an item's description, such as LENGTH, are
// folded by the compiler and do not appear here.
package intrinsic

import (
	"slices"
	"strings"
)

// Kind is the type of a parameter or a result.
type Kind uint8

const (
	Integer       Kind = iota + 1 // a 64-bit integer; as a parameter, any number, whose fraction is dropped
	Numeric                       // an exact decimal; as a parameter, any number
	Text                          // parameters only: alphanumeric or national
	NumericOrText                 // parameters only: either, but one class throughout a call
	Alphanumeric                  // results only
	National                      // results only
	SameClass                     // results only: Numeric, Alphanumeric or National, as the first argument is
)

// ByLocale ends the name of a function's form that takes a locale. A name with a
// space is the compiler's to use, since no source can spell it.
const ByLocale = " BY LOCALE"

// Unbounded is the Max of a function that takes any number of arguments.
const Unbounded = -1

// The integers that stand for keyword arguments.
const (
	Leading      = 1       // TRIM
	Trailing     = 2       // TRIM
	AnyCase      = 1       // NUMVAL-C, TEST-NUMVAL-C
	SystemOffset = 1 << 40 // FORMATTED-TIME, FORMATTED-DATETIME: in place of the offset
)

// Keyword is a word that may end an argument list. It is passed as an Integer
// in the place of the function's last parameter; an optional Text parameter
// left out before it is passed as empty text.
type Keyword struct {
	Word  string
	Value int64
}

// Signature describes one function. It is shared, and must not be changed.
type Signature struct {
	Name     string
	Params   []Kind
	Min, Max int // argument counts, a keyword included
	Repeat   int // how many of the last Params repeat as a group, if Max is Unbounded
	Result   Kind
	Keywords []Keyword

	KeywordOnly bool // source text may give the last parameter only as a keyword
	Whole       bool // the Numeric result is an integer function's, too wide for Integer
	Impure      bool // equal arguments may give different results
	Extension   bool // not in ISO COBOL 2014
}

// Lookup finds a function by its upper-case name.
func Lookup(name string) (*Signature, bool) {
	i, found := slices.BinarySearchFunc(catalogue, name, func(s Signature, name string) int {
		return strings.Compare(s.Name, name)
	})
	if !found {
		return nil, false
	}
	return &catalogue[i], true
}

// Names lists the functions in alphabetical order.
func Names() []string {
	names := make([]string, len(catalogue))
	for i := range catalogue {
		names[i] = catalogue[i].Name
	}
	return names
}

// Accepts reports whether the function can be called with count arguments.
func (s *Signature) Accepts(count int) bool {
	if s.Max != Unbounded {
		return s.Min <= count && count <= s.Max
	}
	return count >= s.Min && (s.Repeat < 2 || (count-len(s.Params))%s.Repeat == 0)
}

// Param gives the kind of argument i, counted from 0, or 0 if there can be no such argument.
func (s *Signature) Param(i int) Kind {
	n := len(s.Params)
	switch {
	case i < 0 || i >= n && s.Repeat == 0:
		return 0
	case i < n:
		return s.Params[i]
	}
	return s.Params[n-s.Repeat+(i-n)%s.Repeat]
}

// ResultFor resolves SameClass, given that the first argument is Integer,
// Numeric, Alphanumeric or National.
func (s *Signature) ResultFor(first Kind) Kind {
	switch {
	case s.Result != SameClass:
		return s.Result
	case first == National:
		return National
	case (first == Integer || first == Numeric) && s.Param(0) == NumericOrText:
		return Numeric
	}
	return Alphanumeric
}

// Keyword gives the integer that stands for an upper-case keyword argument.
func (s *Signature) Keyword(word string) (value int64, ok bool) {
	for _, k := range s.Keywords {
		if k.Word == word {
			return k.Value, true
		}
	}
	return 0, false
}
