package decimal

import (
	"math"
	"strings"
	"testing"
)

func number(t testing.TB, text string) *Value {
	t.Helper()
	var v Value
	if err := v.Parse(text); err != nil {
		t.Fatal(err)
	}
	return &v
}

func operation(symbol string) func(z, x, y *Value) *Value {
	return map[string]func(z, x, y *Value) *Value{
		"+": (*Value).Add, "-": (*Value).Sub, "*": (*Value).Mul, "/": (*Value).Quo, "**": (*Value).Pow,
	}[symbol]
}

func evaluate(t testing.TB, expression string) *Value {
	t.Helper()
	parts := strings.Fields(expression)
	v := number(t, parts[0])
	for rest := parts[1:]; len(rest) > 0; rest = rest[2:] {
		operation(rest[0])(v, v, number(t, rest[1]))
	}
	return v
}

func TestArithmetic(t *testing.T) {
	thirds := func(n int) string { return "0." + strings.Repeat("3", n) }
	for expression, want := range map[string]string{ // evaluated left to right
		"1.50 + -1.5":                    "0.00",
		"18446744073709551615 + 1":       "18446744073709551616",
		"1 - 0.00000000000000000000001":  "0.99999999999999999999999",
		"-1.5 * 0":                       "0.0",
		"1E3 * 1.25":                     "1250",
		"1 / 3":                          thirds(38),
		"1.00 / 3":                       thirds(40),
		"1.00 / 3.000":                   thirds(38),
		"0.00 / 3":                       "0",
		"1.10 ** 2":                      "1.21",
		"-2 ** 3":                        "-8",
		"-2 ** 2.00":                     "4",
		"7 ** 0":                         "1",
		"0 ** 0.5":                       "0",
		"2 ** -2":                        "0.25",
		"3 ** -1":                        thirds(38),
		"10 ** -50":                      "0." + strings.Repeat("0", 49) + "1",
		"2 ** 100":                       "1267650600228229401496703205376",
		"4 ** 1.5":                       "8",
		"16 ** -0.25":                    "0.5",
		"6.25 ** 0.5":                    "2.5",
		"-1 ** 100000000000000000000001": "-1",
		"0.5 ** 1E30":                    "0",
		"2 ** -999999999":                "0",
	} {
		if got := evaluate(t, expression).String(); got != want {
			t.Errorf("%s = %s, want %s", expression, got, want)
		}
	}
}

func TestInexactPowers(t *testing.T) {
	for expression, want := range map[string]string{
		"3 ** 0.5":                 "1.732050807568877293527446341505872366",
		"3 ** 0.333":               "1.441721509301939325992858995481649973",
		"1.000000001 ** 999999999": "2.7182818243816224979950215258653113369597",
		"1.0001 ** 10000.5":        "2.7182818307240535902527477152807978052961",
	} {
		if got := evaluate(t, expression).String(); !strings.HasPrefix(got, want) {
			t.Errorf("%s = %s, want %s...", expression, got, want)
		}
	}
}

func TestUndefined(t *testing.T) {
	for expression, want := range map[string]Cause{
		"1 / 0":                    DivisionByZero,
		"0 / 0.0 * 0 + 1 ** 0 / 2": DivisionByZero,
		"0 ** 0":                   BadExponentiation,
		"0 ** -1 / 0":              BadExponentiation,
		"-8 ** 0.5":                BadExponentiation,
		"9 ** 999999999":           TooLarge,
		"1.5 ** 999999999":         TooLarge,
		"0.5 ** -999999999":        TooLarge,
		"9 ** 1E30":                TooLarge,
		"1E30000 * 1E30000":        TooLarge,
	} {
		v := evaluate(t, expression)
		_, fits := v.Int64()
		_, _, fitsWide := v.Uint128()
		v.Rescale(2, NearestEven)
		v.KeepLow(3)
		v.Reduce(v.Shift(v.Neg(v), 2))
		if v.Defined() || v.Cause() != want || fits || fitsWide || v.IsInteger() || v.Sign() != 0 || v.String() != "undefined" {
			t.Errorf("%s = %s with cause %d, want cause %d", expression, v, v.Cause(), want)
		}
		if v.SetInt(1, 0).Cause() != NoCause {
			t.Errorf("%s left its cause behind", expression)
		}
	}
}

func TestDigitsBeyondTheGreatestScaleAreDropped(t *testing.T) {
	if v := evaluate(t, "-1E-30000 * 0.1"); v.Sign() != 0 || !v.Defined() {
		t.Errorf("underflow gave sign %d, defined %t", v.Sign(), v.Defined())
	}
	long := strings.Repeat("7", 90)
	if v := evaluate(t, long+"E-30000 * 1E-20"); v.Cmp(number(t, long[:70]+"E-30000")) != 0 {
		t.Errorf("kept %s", v.AppendCoefficient(nil, 0))
	}
}

func TestRoundingModes(t *testing.T) {
	inputs := strings.Fields("2.49 -2.49 2.50 -2.50 3.50 2.51 -0.4 2.500000000000000000000000000000000000000001")
	for mode, want := range map[Rounding]string{
		Truncation:          "2 -2 2 -2 3 2 0 2",
		NearestAwayFromZero: "2 -2 3 -3 4 3 0 3",
		AwayFromZero:        "3 -3 3 -3 4 3 -1 3",
		NearestEven:         "2 -2 2 -2 4 3 0 3",
		NearestTowardZero:   "2 -2 2 -2 3 3 0 3",
		Prohibited:          "2 -2 2 -2 3 2 0 2",
		TowardGreater:       "3 -2 3 -2 4 3 0 3",
		TowardLesser:        "2 -3 2 -3 3 2 -1 2",
	} {
		var got []string
		for _, text := range inputs {
			v := number(t, text)
			if !v.Rescale(0, mode) {
				t.Errorf("mode %d: rounding %s was exact", mode, text)
			}
			got = append(got, v.String())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("mode %d: got %s, want %s", mode, got, want)
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"-12.50": "-12.50", "+.5": "0.5", "1,5": "1.5", "1.5E3": "1500", "-1.5e-3": "-0.0015", "-0.0": "0.0", "007": "7", "5.": "5",
	} {
		if got := number(t, text).String(); got != want {
			t.Errorf("%s parsed as %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", "+", ".", "1.2.3", "-+1", "1E", "E5", "1 ", "1E99999", "1E-9223372036854775808", strings.Repeat("9", 80000)} {
		v := new(Value).SetInt(7, 0)
		if err := v.Parse(text); err == nil || v.String() != "7" {
			t.Errorf("%.30q gave %.30s and error %v", text, v, err)
		}
	}
}

func TestInt64Limits(t *testing.T) {
	for text, want := range map[string]int64{
		"9223372036854775807.9": math.MaxInt64, "-9223372036854775808.9": math.MinInt64, "12E2": 1200,
		"9223372036854775808": 0, "-9223372036854775809": 0, "1E19": 0,
	} {
		if got, ok := number(t, text).Int64(); got != want || ok != (want != 0) {
			t.Errorf("%s gave %d, %t", text, got, ok)
		}
	}
}

func TestFloatsConvertAsInGnuCOBOL(t *testing.T) {
	var v Value
	for text, want := range map[string]string{
		"0.1":  "0.099999999999999991673327315311325946",
		"1.1":  "1.099999999999999866773237044981215149",
		"1E30": "999999999999999879147136483328",
	} {
		if got := v.SetFloat(number(t, text).Float64()).String(); !strings.HasPrefix(got, want) {
			t.Errorf("%s came back as %s, want %s...", text, got, want)
		}
	}
	if f := number(t, "-1E400").Float64(); !math.IsInf(f, -1) || v.SetFloat(f).Cause() != TooLarge {
		t.Errorf("-1E400 became %g, then %s", f, &v)
	}
}

func TestNoAllocation(t *testing.T) {
	wide, rate := number(t, strings.Repeat("9", 38)), number(t, "1.0425")
	var kept Value
	allocations := testing.AllocsPerRun(10, func() {
		var v Value
		v.Mul(wide, wide).Rescale(-30, NearestEven)
		v.Add(v.Shift(&v, -30), rate).KeepLow(38)
		v.Quo(&v, wide).Int64()
		kept.SetFloat(v.Float64())
		kept.Quo(kept.Quo(kept.Mul(wide, wide), rate), rate).Cmp(&v)
	})
	if allocations > 0 {
		t.Errorf("%v allocations a run", allocations)
	}
}

func BenchmarkOperations(b *testing.B) {
	x, y := number(b, "1234567.89"), number(b, "4.125")
	var z Value
	for _, symbol := range []string{"+", "*", "/"} {
		op := operation(symbol)
		b.Run(strings.Replace(symbol, "/", "quo", 1), func(b *testing.B) {
			for b.Loop() {
				op(&z, x, y).Rescale(2, NearestAwayFromZero)
			}
		})
	}
	factor, months := evaluate(b, "4.125 / 1200 + 1"), number(b, "360")
	b.Run("annuity", func(b *testing.B) {
		for b.Loop() {
			z.Pow(factor, months)
		}
	})
	b.Run("root", func(b *testing.B) {
		for b.Loop() {
			z.Pow(x, y)
		}
	})
}
