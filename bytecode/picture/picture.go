// Package picture reads PICTURE character-strings and edits data by them.
//
// Parse checks a string and describes the item; its cost depends on the length
// of the string, not of the item. NewEditor compiles the same string for use at
// run time. An Editor never changes, so machines may share one.
package picture

import (
	"errors"
	"fmt"
	"math"
	"unicode/utf16"

	"github.com/cobvm/cobvm/bytecode/field"
)

// Category is the category of data that a picture defines.
type Category uint8

const (
	Alphabetic Category = iota
	Alphanumeric
	AlphanumericEdited
	Numeric
	NumericEdited
	National
	NationalEdited
	Boolean
)

// Currency is one CURRENCY SIGN clause.
type Currency struct {
	Symbol string // the character that pictures use, in either letter case
	Text   string // what editing inserts; if empty, the symbol
}

// Options are the clauses that affect what a picture means.
type Options struct {
	DecimalComma  bool
	BlankWhenZero bool
	National      bool       // USAGE NATIONAL; the symbol N implies it
	Currencies    []Currency // "$" is a symbol even if it is not listed
}

// Spec is all that NewEditor needs, in the form that a module stores. It is
// comparable.
type Spec struct {
	Text          string
	DecimalComma  bool
	BlankWhenZero bool
	National      bool
	Currency      Currency // the one that Text uses

	// With a LOCALE phrase, the item has LocaleSize characters, and the VM fits
	// what an Editor makes to the Locale.
	Locale     string
	LocaleSize int
}

// Picture describes an item.
type Picture struct {
	Category Category
	Size     int  // character positions; S, V and P take none
	Digits   int  // of a numeric or numeric-edited item; P positions do not count
	Scale    int  // negative for trailing P, above Digits for leading P
	Signed   bool // has S or an editing sign
	Spec     Spec

	ExponentDigits int // of a floating-point edited item, whose Digits and Scale are its significand's
}

const (
	maxLength = 255 // of the character-string; ISO's 63 is too few for some programs
	maxSize   = math.MaxInt32
	// maxNumericEditedSize bounds an Editor's tables.
	maxNumericEditedSize = 1000
)

// Parse checks a character-string, in either letter case. Its error says what
// is wrong without quoting the string.
func Parse(text string, options Options) (*Picture, error) {
	p, _, err := parse(text, options)
	return p, err
}

func parse(text string, options Options) (*Picture, []run, error) {
	if at := exponentAt(text); at >= 0 && len(text) <= maxLength {
		return parseFloating(text, at, options)
	}
	runs, currency, err := scan(text, options)
	if err != nil {
		return nil, nil, err
	}
	if err := checkExclusions(runs); err != nil {
		return nil, nil, err
	}
	assignRoles(runs)
	present, err := checkPrecedence(runs)
	if err != nil {
		return nil, nil, err
	}
	p := &Picture{Category: categoryOf(runs, present), Signed: present&signs != 0}
	p.Spec = Spec{
		Text:          text,
		DecimalComma:  options.DecimalComma,
		BlankWhenZero: options.BlankWhenZero,
		National:      options.National || present&nationalChar != 0,
		Currency:      currency,
	}
	if err := p.measure(runs); err != nil {
		return nil, nil, err
	}
	if err := p.applyClauses(runs, present); err != nil {
		return nil, nil, err
	}
	return p, runs, nil
}

func categoryOf(runs []run, present role) Category {
	edited := present&insertion != 0
	switch {
	case present&boolean != 0:
		return Boolean
	case present&nationalChar != 0 && edited:
		return NationalEdited
	case present&nationalChar != 0:
		return National
	case present&character != 0 && edited:
		return AlphanumericEdited
	case present == character && count(runs, 'X') == 0:
		return Alphabetic
	case present&character != 0:
		return Alphanumeric
	case present&^(nine|operationalSign|assumedPoint|leadingP|trailingP) == 0:
		return Numeric
	}
	return NumericEdited
}

func (p *Picture) numeric() bool { return p.Category == Numeric || p.Category == NumericEdited }

// measure sets the size, digits and scale.
func (p *Picture) measure(runs []run) error {
	scaling, fraction, floatSeen := 0, false, false
	for _, r := range runs {
		fraction = fraction || r.role&(point|assumedPoint|leadingP) != 0
		digits := 0
		switch {
		case r.role&(leadingP|trailingP) != 0:
			scaling += r.count
			if r.role == leadingP {
				p.Scale += r.count
			} else {
				p.Scale -= r.count
			}
			continue
		case r.role&(operationalSign|assumedPoint) != 0:
			continue
		case r.role == creditDebit:
			p.Size++
		case r.role&floating != 0 && !floatSeen:
			digits, floatSeen = r.count-1, true
		case r.role&digitPositions != 0 && p.numeric():
			digits = r.count
		}
		p.Size += r.count
		p.Digits += digits
		if fraction {
			p.Scale += digits
		}
	}
	if p.Spec.Currency.Text != "" {
		p.Size += len(p.Spec.currencyUnits()) - 1
	}
	switch {
	case p.Size > maxSize:
		return fmt.Errorf("an item cannot have more than %d character positions", maxSize)
	case !p.numeric():
		return nil
	case p.Digits == 0:
		return errors.New("it needs at least one of A, N, X, Z, 1, 9 and *, or two of +, - or the currency symbol")
	case p.Digits+scaling > field.MaxDigits:
		return fmt.Errorf("it has %d digit positions, and the most allowed is %d", p.Digits+scaling, field.MaxDigits)
	case p.Size > maxNumericEditedSize:
		return fmt.Errorf("a numeric-edited item cannot have more than %d character positions", maxNumericEditedSize)
	}
	return nil
}

// applyClauses checks the picture against USAGE NATIONAL and BLANK WHEN ZERO.
func (p *Picture) applyClauses(runs []run, present role) error {
	switch {
	case p.Spec.National && present&character != 0:
		return errors.New(`"A" and "X" cannot be used with USAGE NATIONAL`)
	case !p.Spec.BlankWhenZero:
		return nil
	case !p.numeric():
		return errors.New("BLANK WHEN ZERO needs a numeric or numeric-edited picture")
	case present&operationalSign != 0:
		return errors.New(`"S" cannot be used with BLANK WHEN ZERO`)
	case count(runs, '*') > 0:
		return errors.New(`"*" cannot be used with BLANK WHEN ZERO`)
	}
	p.Category = NumericEdited
	return nil
}

// currencyUnits returns the currency string as character positions: bytes, or
// UTF-16 code units in a national item.
func (s *Spec) currencyUnits() []uint16 {
	if s.National {
		return utf16.Encode([]rune(s.Currency.Text))
	}
	units := make([]uint16, len(s.Currency.Text))
	for i := range units {
		units[i] = uint16(s.Currency.Text[i])
	}
	return units
}
