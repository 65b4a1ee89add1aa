package generate

import (
	"fmt"
	"strings"
	"time"

	"github.com/cobvm/cobvm/bytecode/field"
)

func call(name string, args ...string) string {
	return "FUNCTION " + name + "(" + strings.Join(args, ", ") + ")"
}

// function stores the value of an intrinsic function.
func (g *generator) function() string {
	if g.oneIn(4) {
		return fmt.Sprintf("MOVE %s TO %s", g.textFunction(), g.text())
	}
	if g.oneIn(20) {
		return fmt.Sprintf("COMPUTE %s ROUNDED = %s ** %s", g.result(), g.integer(g.between(1, 99)), pick(g, "0", "7", "-1", "-3", "0.5", "1.25", "-0.3"))
	}
	if g.oneIn(12) {
		return fmt.Sprintf("MOVE %s TO %s", call(pick(g, "ABS", "INTEGER", "MAX", "MIN"), g.integer(g.between(-999, 999)).name), g.textHolding(strings.Repeat("#", g.length())))
	}
	value := pick(g, g.exactFunction, g.exactFunction, g.exactFunction, g.textToNumber, g.dateFunction, g.inexactFunction)()
	result := g.result()
	if g.oneIn(4) {
		// An annuity over one period is exactly 1 more than its rate.
		if rate, ok := strings.CutSuffix(value, ", 1)"); ok && g.pool == nil && strings.Contains(rate, "ANNUITY") {
			exact, _ := zero().SetString("1" + rate[strings.Index(rate, "."):])
			g.departs("annuity", true)
			g.modelMove(&item{value: exact}, result)
		}
		if strings.Contains(value, "FRACTION-PART") {
			g.judgeFraction(result)
		}
		return fmt.Sprintf("MOVE %s TO %s", value, result)
	}
	return fmt.Sprintf("COMPUTE %s ROUNDED = %s", result, value)
}

// result returns a receiver wide enough for most results.
func (g *generator) result() *item {
	return g.operand(numeric, func() *item {
		f := pick(g, field.Format{Digits: 38, Scale: 10}, field.Format{Digits: 18, Scale: 4})
		f.Sign = field.LeadingSeparate
		return &item{clauses: fmt.Sprintf("PIC S9(%d)V9(%d) SIGN LEADING SEPARATE", f.Digits-f.Scale, f.Scale), format: f, size: f.Digits + 1}
	})
}

func (g *generator) arguments(low, high int, next func() *item) []string {
	args := make([]string, g.between(low, high))
	for i := range args {
		args[i] = next().name
	}
	return args
}

func (g *generator) exactFunction() string {
	switch g.IntN(4) {
	case 0:
		return call("MOD", g.wholeNumber().name, pick(g, g.wholeNumber, func() *item { return g.integer(g.between(-9, 99)) })().name)
	case 1:
		return call(pick(g, "MAX", "MIN", "ORD-MAX", "ORD-MIN", "SUM", "RANGE", "MEAN", "MEDIAN", "MIDRANGE"), g.arguments(1, 4, g.sender)...)
	}
	if g.oneIn(6) {
		return call("REM", g.arguments(2, 2, g.sender)...)
	}
	return call(pick(g, "ABS", "INTEGER", "INTEGER-PART", "FRACTION-PART", "SIGN"), g.sender().name)
}

func (g *generator) inexactFunction() string {
	fraction := fmt.Sprintf("0.%03d", g.between(1, 999))
	switch g.IntN(5) {
	case 0:
		return call(pick(g, "ACOS", "ASIN", "EXP", "EXP10"), g.maybe(2, "-")+fraction)
	case 1:
		return call("ANNUITY", fraction, fmt.Sprint(g.between(1, 40)))
	case 2:
		return call(pick(g, "VARIANCE", "STANDARD-DEVIATION"), g.arguments(2, 4, func() *item { return g.integer(g.IntN(999)) })...)
	}
	return call(pick(g, "SQRT", "LOG", "LOG10", "SIN", "COS", "TAN", "ATAN"), fmt.Sprint(g.IntN(99))+fraction)
}

func (g *generator) textToNumber() string {
	number := g.letters(g.between(1, 9), decimalDigits) + g.maybe(2, "."+g.letters(g.between(1, 4), decimalDigits))
	switch g.IntN(6) {
	case 0:
		return call("ORD", g.textHolding(g.letters(1, anyLetters)).name)
	case 1:
		return call(pick(g, "LENGTH", "BYTE-LENGTH"), g.anyText().name)
	case 2:
		return call(pick(g, "ORD-MAX", "ORD-MIN"), g.arguments(2, 4, g.text)...)
	case 3:
		return call("NUMVAL-C", g.textHolding(fmt.Sprintf(pick(g, "$%s", " -$%s", "$ %s- ", "$1,%s"), number)).name)
	}
	return call(pick(g, "NUMVAL", "NUMVAL", "TEST-NUMVAL"), g.textHolding(fmt.Sprintf(pick(g, "%s", " %s  ", "-%s", " + %s", "%s-", "%s +"), number)).name)
}

func (g *generator) dateFunction() string {
	days := g.between(1, 300000)
	date := time.Date(1601, 1, days, 0, 0, 0, 0, time.UTC)
	calendar := date.Year()*10000 + int(date.Month())*100 + date.Day()
	switch g.IntN(5) {
	case 0:
		return call("INTEGER-OF-DATE", g.integer(calendar).name)
	case 1:
		return call("INTEGER-OF-DAY", g.integer(date.Year()*1000+date.YearDay()).name)
	case 2:
		return call("TEST-DATE-YYYYMMDD", g.integer(calendar+pick(g, 0, 10, 500)).name)
	case 3:
		return call("FACTORIAL", g.integer(g.IntN(17)).name)
	}
	return call(pick(g, "DATE-OF-INTEGER", "DAY-OF-INTEGER"), g.integer(days).name)
}

func (g *generator) textFunction() string {
	switch g.IntN(8) {
	case 0:
		return call("CHAR", g.integer(g.between(1, 256)).name)
	case 1:
		return call("TRIM", g.text().name+pick(g, "", " LEADING", " TRAILING"))
	case 2:
		return call(pick(g, "CONCATENATE", "MAX", "MIN"), g.arguments(2, 3, g.text)...)
	case 3:
		return call("SUBSTITUTE", g.subject().name, quoted(g.letters(g.patternLength(), fewLetters)), quoted(g.letters(g.patternLength(), "xyz")))
	case 4:
		return call("FORMATTED-DATE", quoted(pick(g, "YYYYMMDD", "YYYY-DDD", "YYYY-Www-D")), g.integer(g.between(1, 300000)).name)
	}
	return call(pick(g, "UPPER-CASE", "LOWER-CASE", "REVERSE"), g.text().name) + g.maybe(4, "(1:1)")
}
