package compare

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

func TestFind(t *testing.T) {
	folder := fstest.MapFS{"a.cob": {}, "a.out": {Data: []byte("1\n")}, "objects/b.cob": {}, "objects/b.out": {}, "objects/b.lua": {}}
	a, b := Workload{Name: "a", Stem: "a", Expected: "1\n"}, Workload{Name: "b", Stem: "objects/b", Lua: true}
	for names, want := range map[string][]Workload{"": {a, b}, "a": {a}, "b": {b}, "objects": {b}} {
		if got, err := Find(folder, strings.Fields(names)); err != nil || !slices.Equal(got, want) {
			t.Errorf("Find(%q) = %v, %v; want %v", names, got, err, want)
		}
	}
	if _, err := Find(folder, []string{"c"}); fmt.Sprint(err) != "no workload is named c; choose from a b objects" {
		t.Errorf("unknown name: %v", err)
	}
	if _, err := Find(fstest.MapFS{"a.cob": {}}, nil); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("no expected output: %v", err)
	}
}

func TestRivals(t *testing.T) {
	workloads, err := Find(os.DirFS("../../workloads"), nil)
	if err != nil {
		t.Fatal(err)
	}
	r := Runner{Engine: "interp"}
	for _, w := range workloads {
		want := []string{"cobvm", "GnuCOBOL"}
		if strings.HasPrefix(w.Stem, "objects/") {
			want = []string{"cobvm", "Lua", "Java"}
		}
		entries := r.entries(w, "")
		if !slices.EqualFunc(entries, want, func(e Entry, system string) bool { return e.System == system }) {
			t.Errorf("%s runs on %v, want %v", w.Name, entries, want)
		}
		if got := strings.Join(entries[0].run[1:], " "); got != "run --engine interp "+w.Name+".cbx" {
			t.Errorf("%s runs as cobvm %s", w.Name, got)
		}
	}
}

func TestCheckOutput(t *testing.T) {
	for output, want := range map[string]string{
		"a  \r\nb": "<nil>",
		"a\n b\n":  `wrong output: line 2 is " b", expected "b"`,
		"a\n":      "wrong output: 1 lines, expected 2",
		"a\nb\n\n": "wrong output: 3 lines, expected 2",
	} {
		if got := fmt.Sprint(checkOutput(output, "a\nb\n")); got != want {
			t.Errorf("checkOutput(%q) = %s, want %s", output, got, want)
		}
	}
}

func TestTable(t *testing.T) {
	timed := func(system string, seconds ...time.Duration) Entry {
		e := Entry{System: system}
		for _, s := range seconds {
			e.Samples = append(e.Samples, Sample{s * time.Second, time.Second, 5 << 20})
		}
		return e
	}
	results := []Result{
		{"a", []Entry{timed("cobvm", 9, 1, 2), timed("GnuCOBOL", 3, 5)}},
		{"b", []Entry{timed("cobvm", 1), timed("GnuCOBOL", 8), {System: "Lua", Absent: true}}},
		{"c", []Entry{{System: "cobvm", Problem: errors.New("does not compile")}, timed("GnuCOBOL", 1)}},
	}
	var got string
	for _, r := range results {
		got += r.Rows()
	}
	summary, ok := Summary(results)
	const want = `a          cobvm        2.000    1.000        5
a          GnuCOBOL     4.000    1.000        5        2.00       1.00
b          cobvm        1.000    1.000        5
b          GnuCOBOL     8.000    1.000        5        8.00       1.00
b          Lua       not installed
c          cobvm     does not compile
c          GnuCOBOL     1.000    1.000        5
Geometric mean beside GnuCOBOL, over 2 workload(s): 4.00 wall, 1.00 CPU
Failed, and left out of the means: c on cobvm
`
	if got += summary; got != want || ok {
		t.Errorf("ok = %v, table:\n%s\nwant:\n%s", ok, got, want)
	}
	if _, ok := Summary(results[:2]); !ok {
		t.Error("a rival that is not installed counted as a failure")
	}
}
