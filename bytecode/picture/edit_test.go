package picture

import (
	"testing"
	"unicode/utf16"

	"github.com/cobvm/cobvm/bytecode/decimal"
)

func editor(t testing.TB, text string, options Options) *Editor {
	t.Helper()
	p, err := Parse(text, options)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	e, err := NewEditor(p.Spec)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func number(t testing.TB, text string) *decimal.Value {
	t.Helper()
	var v decimal.Value
	if err := v.Parse(text); err != nil {
		t.Fatal(err)
	}
	return &v
}

func national(text string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		b = append(b, byte(unit>>8), byte(unit))
	}
	return string(b)
}

func TestEditAndDeEdit(t *testing.T) {
	var plain Options
	blank := Options{BlankWhenZero: true}
	euro := Options{DecimalComma: true, Currencies: []Currency{{"U", "EUR "}, {Symbol: "€"}}}
	wide := Options{National: true, Currencies: euro.Currencies}
	for _, c := range []struct {
		picture           string
		options           Options
		value, want, back string
	}{
		{"ZZZ,ZZ9.99", plain, "-1234.567", "  1,234.56", "1234.56"},
		{"ZZZ,ZZ9.99", plain, "0", "      0.00", "0"},
		{"ZZZ.ZZ", plain, "0.05", "   .05", "0.05"},
		{"$ZZ.ZZ+", plain, "0", "       ", "0"},
		{"$**,***.**CR", plain, "0", "*******.****", "0"},
		{"$**,***.**cr", plain, "-12", "$****12.00CR", "-12"},
		{"**B**9", plain, "12", "****12", "12"},
		{"$$,$$9.99", plain, "123", "  $123.00", "123"},
		{"$$,$$9.99", plain, "91234", "$1,234.00", "1234"},
		{"$$$.$$", plain, "0.07", "  $.07", "0.07"},
		{"$$$V99", plain, "0.07", "  $07", "0.07"},
		{"+++9", plain, "0", "  +0", "0"},
		{"---9", plain, "-12", " -12", "-12"},
		{"+.++", plain, "-0.5", "-.50", "-0.5"},
		{"ZZ9.99$-", plain, "-1.5", "  1.50$-", "-1.5"},
		{"99/99/99", plain, "10203", "01/02/03", "10203"},
		{"990099", plain, "1234", "120034", "1234"},
		{"ZZZPP", plain, "1234", " 12", "1200"},
		{"PPZZ", plain, "0.0005", "05", "0.0005"},
		{"-(38)9", plain, "-1E37", "-10000000000000000000000000000000000000", "-1E37"},
		{"999", blank, "1000", "   ", "0"},
		{"$9.99-", blank, "-0.001", "      ", "0"},
		{"uu.uu9,99", euro, "12.5", "   EUR 12,50", "12.5"},
		{"U9,9", euro, "1.5", "EUR 1,5", "1.5"},
		{"€€€9", euro, "5", "  €5", "5"},
		{"€€€9-", wide, "-5", national("  €5-"), "-5"},

		// GnuCOBOL 3.1 departs from ISO on these.
		{"ZZ/ZZ/ZZ", plain, "91", "      91", "91"},
		{"ZZ0Z9", plain, "0", "    0", "0"},
		{",999", plain, "5", ",005", "5"},
		{"+ZZZ.ZZ", plain, "-9039.25", "- 39.25", "-39.25"},
		{"-$$$9.99", plain, "0", "   $0.00", "0"},
		{"$--9", plain, "-155", "$-55", "-55"},
		{"9-", plain, "-0.9", "0 ", "0"},
		{"99DB", plain, "-30", "30DB", "-30"},
		{"9V99", blank, "1.5", "150", "1.5"},
	} {
		e := editor(t, c.picture, c.options)
		got := make([]byte, e.Size())
		e.Edit(got, number(t, c.value))
		var back decimal.Value
		if e.DeEdit(got, &back); string(got) != c.want || back.Cmp(number(t, c.back)) != 0 {
			t.Errorf("%s into %s: got %q and %s, want %q and %s", c.value, c.picture, got, &back, c.want, c.back)
		}
	}
}

func TestDeEditOfUnalignedText(t *testing.T) {
	for _, c := range [][3]string{
		{"-ZZZ9.99", "12.5    ", "12.5"},
		{"-ZZZ9.99", "-12     ", "-12"},
		{"-ZZZ9.99", "   12.5 ", "12.5"},
		{"-ZZZ9.99", "12.50-  ", "-12.5"},
		{"ZZZ9", "-12 ", "-12"},
		{"ZZZ9", " 1.5", "1.5"},
		{"ZZVZZ", "12  ", "0.12"},
	} {
		var v decimal.Value
		if editor(t, c[0], Options{}).DeEdit([]byte(c[1]), &v); v.Cmp(number(t, c[2])) != 0 {
			t.Errorf("%q in %s: got %s, want %s", c[1], c[0], &v, c[2])
		}
	}
}

func TestEditText(t *testing.T) {
	for _, c := range [][3]string{
		{"XXBX0X/X", "abc", "ab c0 / "},
		{"A/9(2)", "x123", "x/12"},
		{"NB(2)N0N", national("é日"), national("é  日0 ")},
		{"-ZZ9.99", "12.5 ", "  12.50"},
	} {
		e := editor(t, c[0], Options{})
		got := make([]byte, e.Size())
		if e.EditText(got, []byte(c[1])); string(got) != c[2] {
			t.Errorf("%q into %s: got %q, want %q", c[1], c[0], got, c[2])
		}
	}
}

func TestStore(t *testing.T) {
	e := editor(t, "Z9.9", Options{})
	for _, c := range []struct {
		v              *decimal.Value
		mode           decimal.Rounding
		keep, overflow bool
		want           string
	}{
		{number(t, "1.25"), decimal.NearestAwayFromZero, true, false, " 1.3"},
		{number(t, "99.95"), decimal.NearestAwayFromZero, true, true, "kept"},
		{number(t, "101.25"), decimal.Truncation, false, true, " 1.2"},
		{number(t, "1.25"), decimal.Prohibited, false, true, "kept"},
		{new(decimal.Value).SetUndefined(decimal.TooLarge), decimal.Truncation, false, true, "kept"},
	} {
		got := []byte("kept")
		if overflow := e.Store(got, c.v, c.mode, c.keep); overflow != c.overflow || string(got) != c.want {
			t.Errorf("%+v: got %q, %t", c, got, overflow)
		}
	}
}

func TestNoAllocation(t *testing.T) {
	e, v, item := editor(t, "-(30)9.99", Options{}), number(t, "-1234567890123456789012345.678"), make([]byte, 34)
	allocations := testing.AllocsPerRun(10, func() {
		var back decimal.Value
		e.EditInt(item, 5)
		e.Edit(item, v)
		e.DeEdit(item, &back)
		e.EditText(item, item)
	})
	if allocations > 0 {
		t.Errorf("%v allocations a run", allocations)
	}
}

func BenchmarkEditInt(b *testing.B) {
	e := editor(b, "ZZZ,ZZ9.99", Options{})
	item := make([]byte, e.Size())
	for v := int64(0); b.Loop(); v += 12347 {
		e.EditInt(item, v&(1<<23-1))
	}
}
