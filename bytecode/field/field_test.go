package field

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/bytecode/decimal"
)

func item(encoding Encoding, sign Sign, digits, scale int) Format {
	return Format{Encoding: encoding, Sign: sign, Size: SizeOf(encoding, sign, digits), Digits: digits, Scale: scale}
}

func fullRange(encoding Encoding, sign Sign, digits, scale int) Format {
	f := item(encoding, sign, digits, scale)
	f.FullRange = true
	return f
}

func float(size int) Format { return Format{Encoding: Float, Sign: Trailing, Size: size} }

func number(t testing.TB, text string) *decimal.Value {
	t.Helper()
	var v decimal.Value
	if err := v.Parse(text); err != nil {
		t.Fatal(err)
	}
	return &v
}

// content is text, or bytes in hexadecimal after an x.
func content(text string) []byte {
	if b, err := hex.DecodeString(text[1:]); text[0] == 'x' && err == nil {
		return b
	}
	return []byte(text)
}

func TestStoreAndShow(t *testing.T) {
	for _, c := range []struct {
		f                             Format
		value, bytes, display, digits string
		overflow                      bool
	}{
		{item(Zoned, Unsigned, 3, 0), "-12", "012", "012", "012", false},
		{item(Zoned, Trailing, 3, 0), "-12", "01r", "-012", "012", false},
		{item(Zoned, Trailing, 3, 0), "-1000", "00p", "+000", "000", true},
		{item(Zoned, Trailing, 3, 0), "-0.5", "000", "+000", "000", false},
		{item(Zoned, Leading, 4, 2), "-12.349", "q234", "-12.34", "1234", false},
		{item(Zoned, LeadingSeparate, 2, 0), "7", "+07", "+07", "07", false},
		{item(Zoned, TrailingSeparate, 2, -3), "-712345", "12-", "12000-", "12000", true},
		{item(Zoned, Unsigned, 2, 4), "0.001234", "12", ".0012", "12", false},
		{item(Zoned, Trailing, 2, 2), "1.5", "50", "+.50", "50", true},
		{item(NationalZoned, LeadingSeparate, 2, 1), "-1.5", "x002d00310035", "-1.5", "15", false},
		{item(Packed, Trailing, 3, 0), "1234", "x234c", "+234", "234", true},
		{item(Packed, Trailing, 4, 0), "-12", "x00012d", "-0012", "0012", false},
		{item(Packed, Unsigned, 3, 0), "-12", "x012f", "012", "012", false},
		{item(Packed, Trailing, 15, 0), "999999999999999", "x999999999999999c", "+999999999999999", "999999999999999", false},
		{item(PackedNoSign, Unsigned, 3, 0), "123", "x0123", "123", "123", false},
		{item(BigEndian, Trailing, 3, 0), "-12", "xfff4", "-012", "012", false},
		{item(BigEndian, Unsigned, 3, 2), "12.34", "x00ea", "2.34", "234", true},
		{fullRange(BigEndian, Unsigned, 3, 0), "1234", "x04d2", "234", "234", false},
		{fullRange(LittleEndian, Unsigned, 3, 0), "-70000", "x7011", "04464", "464", true},
		{fullRange(LittleEndian, Trailing, 2, 0), "1234", "xd2", "-046", "46", true},
		{fullRange(LittleEndian, Trailing, 2, 0), "-128", "x80", "-128", "28", false},
		{fullRange(LittleEndian, Trailing, 3, 2), "1.5", "x9600", "+00150", "150", false},
		{fullRange(LittleEndian, Trailing, 9, 0), "-12", "xf4ffffff", "-0000000012", "000000012", false},
		{fullRange(LittleEndian, Unsigned, 18, 0), "18446744073709551615", "xffffffffffffffff", "18446744073709551615", "446744073709551615", false},
		{float(8), "-12", "x00000000000028c0", "-12", "12", false},
		{float(4), "1E60", "x0000807f", "INF", "0", true},
	} {
		if err := c.f.Validate(); err != nil {
			t.Fatal(err)
		}
		b := make([]byte, c.f.Size)
		overflow := c.f.Store(b, number(t, c.value), decimal.Truncation, false)
		display, digits := string(c.f.AppendDisplay(nil, b, false)), string(c.f.AppendDigits(nil, b))
		if string(b) != string(content(c.bytes)) || display != c.display || digits != c.digits || overflow != c.overflow {
			t.Errorf("%+v: got %x %s %s %t", c, b, display, digits, overflow)
		}
	}
}

func TestFloatDisplay(t *testing.T) {
	for value, want := range map[string]string{ // COMP-2, then COMP-1
		"0":                "0 0",
		"100":              "100 100",
		"0.1":              "0,09999999999999999 0,1",
		"0.3":              "0,3 0,30000001",
		"0.00001":          "9,999999999999999E-6 9,9999997E-6",
		"123456789":        "123456789 1,2345679E+8",
		"1234567890123456": "1234567890123456 1,2345679E+15",
		"1E30":             "9,999999999999999E+29 1E+30",
	} {
		var got []string
		for _, f := range []Format{float(8), float(4)} {
			b := make([]byte, f.Size)
			f.Store(b, number(t, value), decimal.Truncation, false)
			got = append(got, string(f.AppendDisplay(nil, b, true)))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s shows as %s, want %s", value, got, want)
		}
	}
}

func TestInvalidContent(t *testing.T) {
	for _, c := range []struct {
		f                     Format
		bytes, value, display string
		valid                 bool
	}{
		{item(Zoned, Unsigned, 4, 0), " 1 2", "102", " 1 2", false},
		{item(Zoned, Unsigned, 4, 0), "123p", "1230", "123p", false},
		{item(Zoned, Trailing, 4, 0), "    ", "0", "+    ", false},
		{item(Zoned, Trailing, 4, 0), "123J", "1230", "+1230", false},
		{item(Zoned, Trailing, 4, 0), "123z", "1230", "+1230", false},
		{item(Zoned, LeadingSeparate, 4, 0), " 1234", "1234", "+1234", false},
		{item(Zoned, LeadingSeparate, 4, 0), "-0000", "0", "+0000", true},
		{item(Packed, Trailing, 3, 0), "x123f", "123", "+123", false},
		{item(Packed, Trailing, 3, 0), "x123b", "123", "+123", false},
		{item(Packed, Trailing, 3, 0), "x1a3c", "203", "+1:3", false},
		{item(Packed, Unsigned, 3, 0), "x123d", "123", "123", false},
		{item(Packed, Trailing, 2, 0), "x123c", "23", "+23", true},
		{item(PackedNoSign, Unsigned, 3, 0), "x1123", "123", "123", true},
		{item(BigEndian, Trailing, 4, 2), "x8000", "-327.68", "-27.68", false},
		{item(NationalZoned, Unsigned, 2, 0), "x01310032", "2", " 2", false},
		{float(8), "x000000000000f87f", "0", "NaN", false},
	} {
		var v decimal.Value
		b := content(c.bytes)
		c.f.Load(b, &v)
		if display := string(c.f.AppendDisplay(nil, b, false)); v.String() != c.value || display != c.display || c.f.Valid(b) != c.valid {
			t.Errorf("%+v: got %s %q %t", c, &v, display, c.f.Valid(b))
		}
	}
}

func TestSizeErrorsThatLeaveTheItemAlone(t *testing.T) {
	undefined := new(decimal.Value).SetUndefined(decimal.DivisionByZero)
	for _, c := range []struct {
		f    Format
		v    *decimal.Value
		mode decimal.Rounding
		keep bool
	}{
		{item(Zoned, Unsigned, 4, 1), number(t, "999.95"), decimal.NearestAwayFromZero, true},
		{item(Zoned, Unsigned, 4, 1), number(t, "1.25"), decimal.Prohibited, false},
		{item(Zoned, Unsigned, 4, 1), undefined, decimal.Truncation, false},
		{fullRange(LittleEndian, Trailing, 9, 0), number(t, "2147483648"), decimal.Truncation, true},
		{float(4), undefined, decimal.Truncation, false},
		{float(4), number(t, "1E39"), decimal.Truncation, true},
	} {
		b := []byte("kept")
		if !c.f.Store(b, c.v, c.mode, c.keep) || string(b) != "kept" {
			t.Errorf("%+v: the item became %q", c, b)
		}
	}
}

func TestParseAlphanumeric(t *testing.T) {
	var v decimal.Value
	for text, want := range map[string]string{
		"123": "123", "  12 ": "12", " -12.5": "-12.5", "+ 1 2": "12", "1,234.56": "1234.56", ".5": "0.5",
		"": "0", "   ": "0", "12-": "0", "1.2.3": "0", "12A4": "0", "$12": "0", "--1": "0", "-0": "0",
		strings.Repeat("12", 500) + ".5": strings.Repeat("12", 19) + ".5",
		"." + strings.Repeat("12", 500):  "0." + strings.Repeat("12", 19),
	} {
		if ParseAlphanumeric([]byte(text), &v); v.String() != want {
			t.Errorf("%.20q gave %s, want %s", text, &v, want)
		}
	}
	if ParseAlphanumericComma([]byte("1.234,5"), &v); v.String() != "1234.5" {
		t.Errorf("with a decimal comma, got %s", &v)
	}
}

func TestRange(t *testing.T) {
	for f, want := range map[Format]string{
		item(Zoned, Unsigned, 3, 1):              "0.0 99.9",
		item(Packed, Trailing, 2, -2):            "-9900 9900",
		item(Zoned, Trailing, 1, 3):              "-0.009 0.009",
		fullRange(LittleEndian, Trailing, 3, 1):  "-3276.8 3276.7",
		fullRange(LittleEndian, Unsigned, 18, 0): "0 18446744073709551615",
		float(4):                                 "-340282346638528859811704183484516925440 340282346638528859811704183484516925440",
	} {
		var low, high decimal.Value
		f.Lowest(&low)
		f.Highest(&high)
		if got := low.String() + " " + high.String(); got != want {
			t.Errorf("%+v: got %s, want %s", f, got, want)
		}
	}
}

func TestCompX(t *testing.T) {
	for digits, want := range map[int]int{1: 1, 2: 1, 3: 2, 7: 3, 8: 4, 12: 5, 13: 6, 16: 7, 17: 8, 19: 8} {
		if got := CompXSize(digits); got != want {
			t.Errorf("9(%d) takes %d bytes, want %d", digits, got, want)
		}
	}
}

func TestValidateRefuses(t *testing.T) {
	for _, f := range []Format{
		{},
		{Encoding: NationalZoned + 1, Size: 1, Digits: 1},
		{Encoding: Zoned, Sign: LeadingSeparate, Size: 3, Digits: 3},
		{Encoding: Zoned, Size: 1, Digits: 1, FullRange: true},
		{Encoding: BigEndian, Size: 2, Digits: 5},
		{Encoding: BigEndian, Size: 9, Digits: 5, FullRange: true},
		{Encoding: LittleEndian, Size: 3, Digits: 5},
		item(Zoned, Unsigned, 39, 0),
		item(Zoned, Unsigned, 3, 39),
		item(Packed, Leading, 3, 0),
		item(PackedNoSign, Trailing, 3, 0),
		float(2),
	} {
		if f.Validate() == nil {
			t.Errorf("%+v passed", f)
		}
	}
}

func TestNoAllocation(t *testing.T) {
	v, b, text := number(t, "-1234567890123456789012345678901.2345678"), make([]byte, 80), make([]byte, 0, 80)
	for encoding := range NationalZoned + 1 {
		f := item(encoding, Unsigned, 38, 5)
		if f.binary() {
			f.Digits = 18
		}
		allocations := testing.AllocsPerRun(10, func() {
			var loaded decimal.Value
			f.Store(b, v, decimal.NearestEven, false)
			f.Load(b, &loaded)
			f.Valid(b)
			f.AppendDisplay(text, b, false)
			ParseAlphanumeric(f.AppendDigits(text, b), &loaded)
		})
		if allocations > 0 {
			t.Errorf("%+v: %v allocations a run", f, allocations)
		}
	}
}

func BenchmarkItems(b *testing.B) {
	for name, f := range map[string]Format{
		"zoned9": item(Zoned, Trailing, 9, 2), "zoned18": item(Zoned, Trailing, 18, 2), "binary9": item(BigEndian, Trailing, 9, 2),
		"packed13": item(Packed, Trailing, 13, 2), "packed18": item(Packed, Trailing, 18, 2), "packed31": item(Packed, Trailing, 31, 2),
	} {
		bytes, v := make([]byte, f.Size), number(b, "-1234567.891")
		b.Run(name+"/integer", func(b *testing.B) {
			for b.Loop() {
				f.StoreInt(bytes, -123456789)
				f.LoadInt(bytes)
			}
		})
		b.Run(name+"/value", func(b *testing.B) {
			var loaded decimal.Value
			for b.Loop() {
				f.Store(bytes, v, decimal.NearestAwayFromZero, true)
				f.Load(bytes, &loaded)
			}
		})
	}
}
