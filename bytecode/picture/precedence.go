package picture

import (
	"fmt"
	"slices"
	"strings"
)

// role is what a symbol does where it stands. Roles combine into sets.
type role uint32

const (
	insertion role = 1 << iota // B 0 /
	separator                  // the comma
	point
	leadingSign
	trailingSign
	creditDebit
	leadingCurrency
	trailingCurrency
	suppressWhole // Z or * left of the decimal point
	suppressFraction
	floatSignWhole
	floatSignFraction
	floatCurrencyWhole
	floatCurrencyFraction
	nine
	character // A X
	operationalSign
	assumedPoint
	trailingP
	leadingP
	boolean
	nationalChar

	simple         = insertion | separator
	suppress       = suppressWhole | suppressFraction
	floatSign      = floatSignWhole | floatSignFraction
	floatCurrency  = floatCurrencyWhole | floatCurrencyFraction
	floating       = floatSign | floatCurrency
	digitPositions = nine | suppress | floating
	signs          = operationalSign | leadingSign | trailingSign | creditDebit | floatSign
)

// mayFollow returns the roles that may stand anywhere before r: ISO's table of
// precedence.
func (r role) mayFollow() role {
	const (
		prefix = leadingSign | leadingCurrency
		whole  = simple | prefix | suppressWhole | floatSignWhole | floatCurrencyWhole | nine
		points = point | assumedPoint
		number = whole | points | digitPositions | leadingP
	)
	switch r {
	case insertion:
		return number | character | nationalChar
	case separator:
		return number
	case point:
		return whole
	case trailingSign, creditDebit:
		return number&^(leadingSign|floatSign) | trailingCurrency | trailingP
	case leadingCurrency:
		return leadingSign
	case trailingCurrency:
		return number&^(leadingCurrency|floating) | trailingP
	case suppressWhole:
		return simple | prefix | suppressWhole
	case suppressFraction:
		return simple | prefix | suppress | points | leadingP
	case floatSignWhole:
		return simple | leadingCurrency | floatSignWhole
	case floatSignFraction:
		return simple | leadingCurrency | floatSign | points
	case floatCurrencyWhole:
		return simple | leadingSign | floatCurrencyWhole
	case floatCurrencyFraction:
		return simple | leadingSign | floatCurrency | points
	case nine:
		return whole | points | character | operationalSign | leadingP
	case character:
		return insertion | nine | character
	case assumedPoint, trailingP:
		return whole | operationalSign | trailingP
	case leadingP:
		return prefix | operationalSign | assumedPoint | leadingP
	case boolean:
		return boolean
	case nationalChar:
		return insertion | nationalChar
	}
	return 0
}

// checkExclusions finds symbols that are repeated or combined and may not be.
// Precedence forbids most of these too, but could not say why so plainly.
func checkExclusions(runs []run) error {
	for i, r := range runs {
		if strings.IndexByte("SV.CD", r.symbol) >= 0 && count(runs, r.symbol) > 1 {
			return fmt.Errorf("%s may appear only once", r.name())
		}
		for _, earlier := range runs[:i] {
			for _, group := range [...]string{"+-CDS", "Z*", "V.", "P."} {
				if earlier.symbol != r.symbol && strings.IndexByte(group, earlier.symbol) >= 0 && strings.IndexByte(group, r.symbol) >= 0 {
					return fmt.Errorf("%s and %s cannot be used together", earlier.name(), r.name())
				}
			}
		}
	}
	return nil
}

func assignRoles(runs []run) {
	var seen role
	for i := range runs {
		r := &runs[i]
		side := func(whole, fraction role) role {
			if seen&(point|assumedPoint|leadingP) != 0 {
				return fraction
			}
			return whole
		}
		switch r.symbol {
		case '+', '-':
			switch {
			case count(runs, r.symbol) > 1:
				r.role = side(floatSignWhole, floatSignFraction)
			case i == 0:
				r.role = leadingSign
			default:
				r.role = trailingSign
			}
		case '$':
			switch {
			case count(runs, '$') > 1:
				r.role = side(floatCurrencyWhole, floatCurrencyFraction)
			case seen&^leadingSign == 0:
				r.role = leadingCurrency
			default:
				r.role = trailingCurrency
			}
		case 'Z', '*':
			r.role = side(suppressWhole, suppressFraction)
		case 'P':
			r.role = leadingP
			if seen&digitPositions != 0 {
				r.role = trailingP
			}
		default:
			r.role = fixedRole(r.symbol)
		}
		seen |= r.role
	}
}

func fixedRole(symbol byte) role {
	switch symbol {
	case ',':
		return separator
	case '.':
		return point
	case 'C', 'D':
		return creditDebit
	case '9':
		return nine
	case 'A', 'X':
		return character
	case 'S':
		return operationalSign
	case 'V':
		return assumedPoint
	case '1':
		return boolean
	case 'N':
		return nationalChar
	}
	return insertion
}

// checkPrecedence also returns the set of roles present.
func checkPrecedence(runs []run) (present role, err error) {
	for i, r := range runs {
		if barred := present &^ r.role.mayFollow(); barred != 0 {
			earlier := runs[slices.IndexFunc(runs, func(e run) bool { return e.role&barred != 0 })]
			return 0, misplaced(earlier, r)
		}
		if r.role&(floatSignFraction|floatCurrencyFraction) != 0 && count(runs[:i], r.symbol) == 0 {
			return 0, fmt.Errorf("%s must begin to the left of the decimal point", r.name())
		}
		present |= r.role
	}
	return present, nil
}

func misplaced(earlier, r run) error {
	switch {
	case r.role == operationalSign:
		return fmt.Errorf("%s must be the first symbol", r.name())
	case earlier.role == operationalSign && r.role&(character|boolean|nationalChar) == 0:
		return fmt.Errorf("%s cannot be used with %s; an edited item shows its sign with +, -, CR or DB", earlier.name(), r.name())
	case earlier.role == trailingSign:
		return fmt.Errorf("a single %s must be the first or the last symbol", earlier.name())
	case earlier.role == creditDebit:
		return fmt.Errorf("%s must be the last symbol", earlier.name())
	case earlier.role == trailingCurrency:
		return fmt.Errorf("a single %s must be the first or the last symbol, apart from a sign", earlier.name())
	case earlier.role == trailingP && r.role&digitPositions != 0, r.role == trailingP && earlier.role&(leadingP|assumedPoint) != 0:
		return fmt.Errorf("%q must fill the leftmost or the rightmost digit positions, next to the decimal point", "P")
	case earlier.role == suppressFraction, earlier.role&(floatSignFraction|floatCurrencyFraction) != 0:
		if r.role == nine {
			return fmt.Errorf("%s to the right of the decimal point must fill every digit position", earlier.name())
		}
	}
	return fmt.Errorf("%s cannot follow %s", r.name(), earlier.name())
}

func (r run) name() string {
	if r.role&floating != 0 {
		return fmt.Sprintf("a floating %q", r.written)
	}
	return fmt.Sprintf("%q", r.written)
}
