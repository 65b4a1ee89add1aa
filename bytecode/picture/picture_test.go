package picture

import (
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]Picture{
		"a(3)":          {Category: Alphabetic, Size: 3},
		"A9":            {Category: Alphanumeric, Size: 2},
		"X(100000000)":  {Category: Alphanumeric, Size: 100000000},
		"ABA":           {Category: AlphanumericEdited, Size: 3},
		"99/X0":         {Category: AlphanumericEdited, Size: 5},
		"N(4)":          {Category: National, Size: 4},
		"NBN":           {Category: NationalEdited, Size: 3},
		"1(8)":          {Category: Boolean, Size: 8},
		"s9(5)v99":      {Category: Numeric, Size: 7, Digits: 7, Scale: 2, Signed: true},
		"9(38)":         {Category: Numeric, Size: 38, Digits: 38},
		"99P(3)V":       {Category: Numeric, Size: 2, Digits: 2, Scale: -3},
		"SVPP9":         {Category: Numeric, Size: 1, Digits: 1, Scale: 3, Signed: true},
		"PP9":           {Category: Numeric, Size: 1, Digits: 1, Scale: 3},
		"990":           {Category: NumericEdited, Size: 3, Digits: 2},
		"$$,$$9.99cr":   {Category: NumericEdited, Size: 11, Digits: 6, Scale: 2, Signed: true},
		"+.++":          {Category: NumericEdited, Size: 4, Digits: 2, Scale: 2, Signed: true},
		"-$ZZ,ZZZPP":    {Category: NumericEdited, Size: 8, Digits: 5, Scale: -2, Signed: true},
		"999$+":         {Category: NumericEdited, Size: 5, Digits: 3, Signed: true},
		"9,9,9,9,9,9,":  {Category: NumericEdited, Size: 12, Digits: 6},
		"$(3)B(02)V9DB": {Category: NumericEdited, Size: 8, Digits: 3, Scale: 1, Signed: true},
	} {
		got, err := Parse(text, Options{})
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if want.Spec = got.Spec; *got != want {
			t.Errorf("%s: got %+v, want %+v", text, *got, want)
		}
	}
}

func TestParseErrors(t *testing.T) {
	check := func(text string, options Options, want string) {
		t.Helper()
		if _, err := Parse(text, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %s", text, err, want)
		}
	}
	for text, want := range map[string]string{
		"":                       "empty",
		strings.Repeat("X", 256): "longer than 255",
		"9Q":                     `"Q" is not a picture symbol`,
		"9C":                     `"C" is not a picture symbol`,
		"€9":                     `"€" is not a picture symbol`,
		"9(0)":                   "greater than zero",
		"9(+1)":                  "unsigned integer",
		"9(3":                    "closing parenthesis is missing",
		"9(3)(2)":                "must follow a symbol",
		"9)":                     "no opening one",
		"X(99999999999)":         "too large",
		"X(2147483647)X":         "more than 2147483647",
		"9B(1000)":               "more than 1000",
		"9(37)PP":                "39 digit positions",
		"+9.9E+9(5)":             "one to four 9s",
		"Z9.9E+99":               "only a leading sign",
		"SS9":                    `"S" may appear only once`,
		"9V9V":                   `"V" may appear only once`,
		"9CR(2)":                 `"CR" may appear only once`,
		"9S":                     "must be the first symbol",
		"SZ9":                    "an edited item shows its sign",
		"S9B":                    "an edited item shows its sign",
		"SX":                     `"X" cannot follow "S"`,
		"+9DB":                   `"+" and "DB" cannot be used together`,
		"Z*9":                    "together",
		"9.9V":                   "together",
		"9P.":                    "together",
		"9P9":                    "leftmost or the rightmost digit positions",
		"P9P":                    "leftmost or the rightmost digit positions",
		"9V9P":                   "leftmost or the rightmost digit positions",
		"9Z":                     `"Z" cannot follow "9"`,
		"Z.Z9":                   "must fill every digit position",
		"9+9":                    "first or the last symbol",
		"9$9":                    "apart from a sign",
		"9CRB":                   "must be the last symbol",
		"++$$9":                  `a floating "$" cannot follow a floating "+"`,
		"$$ZZ":                   `"Z" cannot follow a floating "$"`,
		".$$":                    "to the left of the decimal point",
		"X,X":                    `"," cannot follow "X"`,
		"NX":                     "cannot follow",
		"19":                     "cannot follow",
		"+$":                     "needs at least one",
		"BB":                     "needs at least one",
		"PP":                     "needs at least one",
	} {
		check(text, Options{}, want)
	}
	check("S9", Options{BlankWhenZero: true}, "BLANK WHEN ZERO")
	check("*9", Options{BlankWhenZero: true}, "BLANK WHEN ZERO")
	check("X", Options{BlankWhenZero: true}, "BLANK WHEN ZERO")
	check("X", Options{National: true}, "USAGE NATIONAL")
	check("9,9,9", Options{DecimalComma: true}, `"," may appear only once`)
	check("$L9", Options{Currencies: []Currency{{Symbol: "L"}}}, "two currency symbols")
}
