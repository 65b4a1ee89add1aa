package picture

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"pgregory.net/rapid"
)

// TestMain fixes rapid's seed, so that runs repeat; -rapid.seed still overrides it.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "2000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// naiveEdit edits a picture without counts from left to right. digits has one
// character for each digit position.
func naiveEdit(picture, digits string, negative bool) string {
	zero := strings.Trim(digits, "0") == ""
	negative = negative && !zero
	shown := func(c rune) string {
		if negative && c == '+' {
			return "-"
		}
		if c == 'B' || !negative && strings.ContainsRune("-cd", c) {
			return strings.Repeat(" ", 1+strings.Count("cd", string(c)))
		}
		return strings.NewReplacer("c", "CR", "d", "DB", "V", "", "P", "").Replace(string(c))
	}
	picture = strings.NewReplacer("CR", "c", "DB", "d").Replace(picture)
	pad := " "
	if strings.Contains(picture, "*") {
		pad = "*"
	}
	var out, floating string
	var started, significant bool
	for _, c := range picture {
		floats := strings.ContainsRune("+-$", c) && strings.Count(picture, string(c)) > 1
		if floats && !started {
			out, floating, started = out+" ", shown(c), true
			continue
		}
		text, isDigit := shown(c), floats || strings.ContainsRune("9Z*", c)
		if isDigit {
			text, digits, started = digits[:1], digits[1:], true
		}
		if !significant && (strings.ContainsRune("9.VP", c) || isDigit && text != "0") {
			out, significant = out[:len(out)-len(floating)]+floating, true
		}
		if started && !significant {
			text = strings.Repeat(pad, len(text))
		}
		out += text
	}
	if zero && !strings.Contains(picture, "9") {
		return strings.Map(func(c rune) rune {
			if c == '.' && pad == "*" {
				return c
			}
			return rune(pad[0])
		}, out)
	}
	return out
}

func TestEditingAgreesWithNaiveEditor(t *testing.T) {
	pictures := rapid.StringMatching(`[+-]?\$?(|Z[Z,B0/]{0,12}|\*[*,B]{0,12}|\$[$,B]{1,12}|\+[+,0]{1,12}|-[-,/]{1,12})` +
		`(|[9,B0/]{1,25})(|P{1,3}|[.V](9[9B,]{0,12}|Z{1,3}|\*{1,3}|\${1,3}|\+{1,3}))(||\$|\+|-|CR|DB)`).
		Filter(func(text string) bool {
			p, err := Parse(text, Options{})
			return err == nil && p.Category == NumericEdited
		})
	rapid.Check(t, func(t *rapid.T) {
		text := pictures.Draw(t, "picture")
		e, err := NewEditor(Spec{Text: text})
		if err != nil {
			t.Fatal(err)
		}
		n, negative := rapid.IntRange(1, e.Digits()+2).Draw(t, "length"), rapid.Bool().Draw(t, "negative")
		digits := rapid.StringOfN(rapid.RuneFrom([]rune("0918")), n, n, n).Draw(t, "digits")
		var v, back decimal.Value
		if err := v.Parse(fmt.Sprintf("%sE%d", digits, -e.Scale())); err != nil {
			t.Fatal(err)
		}
		if negative {
			v.Neg(&v)
		}
		want := naiveEdit(text, (strings.Repeat("0", e.Digits()) + digits)[n:], negative)
		got := make([]byte, e.Size())
		if e.Edit(got, &v); string(got) != want {
			t.Fatalf("Edit gave %q, want %q", got, want)
		}
		if coef, ok := v.Coefficient(); ok {
			clear(got)
			if e.EditInt(got, coef); string(got) != want {
				t.Fatalf("EditInt gave %q, want %q", got, want)
			}
		}
		if v.KeepLow(e.Digits()); !strings.ContainsAny(text, "+-CD") {
			v.Abs(&v)
		}
		if e.DeEdit(got, &back); back.Cmp(&v) != 0 {
			t.Fatalf("%q de-edited to %s, want %s", got, &back, &v)
		}
	})
}

func TestEveryEditorTakesAnyContent(t *testing.T) {
	symbols := rapid.SampledFrom(strings.Fields("9 9 9 Z * $ $$ L + ++ - , . V P B 0 / CR S X N 1 (2)"))
	rapid.Check(t, func(t *rapid.T) {
		spec := Spec{
			Text:          strings.Join(rapid.SliceOfN(symbols, 1, 5).Draw(t, "symbols"), ""),
			DecimalComma:  rapid.Bool().Draw(t, "comma"),
			BlankWhenZero: rapid.Bool().Draw(t, "blank"),
			National:      rapid.Bool().Draw(t, "national"),
			Currency:      Currency{rapid.SampledFrom([]string{"L", "$", "9", ""}).Draw(t, "symbol"), rapid.String().Draw(t, "currency")},
		}
		e, err := NewEditor(spec)
		if err != nil {
			return
		}
		item := append(rapid.SliceOfN(rapid.Byte(), e.Size(), e.Size()).Draw(t, "item"), '!')
		var v decimal.Value
		e.DeEdit(item, &v)
		e.Edit(item, &v)
		e.EditInt(item, rapid.Int64().Draw(t, "integer"))
		e.EditText(item, rapid.SliceOf(rapid.Byte()).Draw(t, "text"))
		if !v.Defined() || item[e.Size()] != '!' {
			t.Fatalf("%+v: value %s, item %q", spec, &v, item)
		}
	})
}
