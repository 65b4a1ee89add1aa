package picture

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// run is a symbol repeated.
type run struct {
	// symbol is upper case. '$' stands for any currency symbol, 'C' for CR, 'D'
	// for DB, and '.' for the decimal point even where that is a comma.
	symbol  byte
	written string // for messages
	count   int
	role    role
}

const maxCurrencyText = 100

// scan splits a character-string into runs, and finds the currency that it uses.
func scan(text string, options Options) (runs []run, used Currency, err error) {
	switch {
	case text == "":
		return nil, used, errors.New("the character-string is empty")
	case len(text) > maxLength:
		return nil, used, fmt.Errorf("the character-string is longer than %d characters", maxLength)
	}
	for rest := text; rest != ""; {
		r := run{symbol: '$', count: 1}
		if currency, ok := currencyAt(rest, options.Currencies); ok {
			if used.Symbol != "" && used != currency {
				return nil, used, fmt.Errorf("it uses two currency symbols, %s and %s", used.Symbol, currency.Symbol)
			}
			if len(currency.Text) > maxCurrencyText {
				return nil, used, fmt.Errorf("the currency string is longer than %d characters", maxCurrencyText)
			}
			used, r.written = currency, rest[:len(currency.Symbol)]
		} else if r.symbol, r.written, err = symbolAt(rest, options.DecimalComma); err != nil {
			return nil, used, err
		}
		rest = rest[len(r.written):]
		if strings.HasPrefix(rest, "(") {
			if r.count, rest, err = repetition(rest[1:]); err != nil {
				return nil, used, err
			}
		}
		if last := len(runs) - 1; last >= 0 && runs[last].symbol == r.symbol {
			runs[last].count += r.count
		} else {
			runs = append(runs, r)
		}
	}
	return runs, used, nil
}

func currencyAt(text string, currencies []Currency) (Currency, bool) {
	for _, c := range currencies {
		if n := len(c.Symbol); n > 0 && n <= len(text) && equalFoldASCII(text[:n], c.Symbol) {
			return Currency{c.Symbol, cmp.Or(c.Text, c.Symbol)}, true
		}
	}
	return Currency{"$", "$"}, text[0] == '$'
}

// equalFoldASCII leaves other bytes alone, since they need not be UTF-8.
func equalFoldASCII(a, b string) bool {
	return a == b || len(a) == 1 && upper(a[0]) == upper(b[0])
}

func upper(c byte) byte {
	if 'a' <= c && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

func symbolAt(text string, decimalComma bool) (symbol byte, written string, err error) {
	c := upper(text[0])
	var next byte
	if len(text) > 1 {
		next = upper(text[1])
	}
	switch {
	case c == 'C' && next == 'R', c == 'D' && next == 'B':
		return c, text[:2], nil
	case decimalComma && (c == '.' || c == ','):
		return '.' + ',' - c, text[:1], nil
	case strings.IndexByte("ABNPSVXZ019/,.+-*", c) >= 0:
		return c, text[:1], nil
	case c == '(':
		return 0, "", errors.New("a count in parentheses must follow a symbol")
	case c == ')':
		return 0, "", errors.New("a closing parenthesis has no opening one")
	}
	_, n := utf8.DecodeRuneInString(text)
	return 0, "", fmt.Errorf("%q is not a picture symbol", text[:n])
}

// repetition reads a count and its closing parenthesis.
func repetition(text string) (n int, rest string, err error) {
	digits, rest, closed := strings.Cut(text, ")")
	if !closed {
		return 0, "", errors.New("a closing parenthesis is missing")
	}
	value, err := strconv.ParseUint(digits, 10, 31)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, "", fmt.Errorf("the count (%s) is too large", digits)
	case err != nil || value == 0:
		return 0, "", fmt.Errorf("the count (%s) must be an unsigned integer greater than zero", digits)
	}
	return int(value), rest, nil
}

func count(runs []run, symbol byte) int {
	n := 0
	for _, r := range runs {
		if r.symbol == symbol {
			n += r.count
		}
	}
	return n
}
