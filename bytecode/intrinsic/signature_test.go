package intrinsic

import (
	"slices"
	"testing"
)

func TestCatalogueIsConsistent(t *testing.T) {
	if !slices.IsSorted(Names()) {
		t.Fatal("the catalogue is not sorted")
	}
	for _, name := range Names() {
		s, ok := Lookup(name)
		if !ok || s.Name != name {
			t.Fatalf("Lookup(%q) = %v, %v", name, s, ok)
		}
		if (s.Max == Unbounded) != (s.Repeat > 0) || s.Max != Unbounded && s.Max != len(s.Params) || !s.Accepts(s.Min) {
			t.Errorf("%s: counts disagree with parameters: %+v", name, s)
		}
		if len(s.Keywords) > 0 && s.Param(s.Max-1) != Integer {
			t.Errorf("%s: its keyword has no Integer parameter", name)
		}
	}
	if _, ok := Lookup("LENGTH"); ok {
		t.Error("LENGTH belongs to the compiler")
	}
}

func TestAccepts(t *testing.T) {
	for name, want := range map[string][]int{
		"PI": {0}, "RANDOM": {0, 1}, "TRIM": {1, 2}, "PRESENT-VALUE": {2, 3, 4, 5}, "SUBSTITUTE": {3, 5},
	} {
		s, _ := Lookup(name)
		for count := -1; count <= 5; count++ {
			if got := s.Accepts(count); got != slices.Contains(want, count) {
				t.Errorf("%s.Accepts(%d) = %v", name, count, got)
			}
		}
	}
}

func TestKinds(t *testing.T) {
	largest, _ := Lookup("MAX")
	trim, _ := Lookup("TRIM")
	got := []Kind{largest.Param(9), trim.Param(1), trim.Param(2), trim.Param(-1),
		largest.ResultFor(Integer), largest.ResultFor(National), trim.ResultFor(Numeric)}
	if want := []Kind{NumericOrText, Integer, 0, 0, Numeric, National, Alphanumeric}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if v, ok := trim.Keyword("TRAILING"); !ok || v != Trailing {
		t.Errorf("TRAILING = %d, %v", v, ok)
	}
	if _, ok := largest.Keyword("TRAILING"); ok {
		t.Error("MAX takes no keyword")
	}
}
