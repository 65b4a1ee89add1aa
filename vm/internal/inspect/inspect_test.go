package inspect

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/field"
)

func sample() []Scope {
	text := bytecode.Type{Category: bytecode.Alphanumeric, Size: 2}
	number := bytecode.Type{Category: bytecode.Numeric, Size: 2, Format: field.Format{Size: 2, Digits: 2, Scale: 1}}
	items := []bytecode.Item{
		{Name: "old", Type: bytecode.Type{Size: 4}},
		{Name: "code", Depth: 1, Type: text}, {Name: "rate", Depth: 1, Offset: 2, Type: number},
		{Name: "new", Offset: 4, Type: bytecode.Type{Size: 4}},
		{Name: "code", Depth: 1, Offset: 4, Type: text}, {Name: "cost", Depth: 1, Offset: 6, Type: number},
	}
	return []Scope{{Values: Record(items, &Storage{Bytes: []byte("A 15  20")})}}
}

func TestConditions(t *testing.T) {
	for text, want := range map[string]string{
		`rate = 1.50`: "true", `rate<>1.5`: "false", `rate not < cost`: "false", `cost >= +2`: "true", `rate > zero`: "true",
		`code of old = "A"`: "true", `code IN new = SPACES`: "true", `code of old <= '='`: "false",
		`code = "A"`: "ambiguous", `rate of new = 1`: "not defined", `rate`: "compares", `rate =`: "each side", `rate cost = 1`: "not the name",
	} {
		got := "false"
		condition, err := ParseCondition(text)
		if err == nil {
			var holds bool
			if holds, err = condition.Holds(sample()); holds {
				got = "true"
			}
		}
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// A damaged module can describe its items in any way.
func TestDumpSurvivesAnyItems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.OneOf(rapid.IntRange(-2, 12), rapid.Int())
		items := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) bytecode.Item {
			return bytecode.Item{
				Name: "item", Depth: rapid.IntRange(-1, 3).Draw(t, "depth"), Offset: size.Draw(t, "offset"), Occurs: size.Draw(t, "occurs"),
				Type: bytecode.Type{
					Category: bytecode.Category(rapid.IntRange(0, 14).Draw(t, "category")), Size: size.Draw(t, "size"),
					Format: field.Format{Encoding: field.Encoding(rapid.IntRange(0, 9).Draw(t, "encoding")), Size: size.Draw(t, "bytes"), Digits: size.Draw(t, "digits")},
				},
			}
		}), 1, 6).Draw(t, "items")
		storage := &Storage{Bytes: rapid.SliceOfN(rapid.Byte(), 0, 24).Draw(t, "data"), Pointer: func(int64) string { return "pointer" }}
		var out strings.Builder
		if Dump(&out, Scope{Values: Record(items, storage)}); !strings.Contains(out.String(), " item") {
			t.Fatalf("no item in %q", &out)
		}
	})
}
