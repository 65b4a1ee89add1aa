package pprof

import (
	"bytes"
	"fmt"
	"testing"
	"time"

	"github.com/google/pprof/profile"
)

// The profile is large enough to take several blocks, and numbers of several bytes.
func TestPprofReadsIt(t *testing.T) {
	const functions = 5000
	start := time.Unix(1, 0)
	p := New(start, time.Millisecond)
	for i := range 2 * functions {
		n := i % functions
		p.Add([]Frame{{fmt.Sprint("paragraph-", n), "a.cob", n + 1}, {"main", "b.cob", 7}}, time.Duration(n))
	}
	var file bytes.Buffer
	if err := p.Write(&file, "a.cbx", start.Add(time.Second)); err != nil {
		t.Fatal(err)
	}
	read, err := profile.Parse(&file)
	if err != nil {
		t.Fatal(err)
	}
	if len(read.Sample) != functions || read.DurationNanos != 1e9 || read.Mapping[0].File != "a.cbx" {
		t.Fatalf("got %d samples in %d ns, of %s", len(read.Sample), read.DurationNanos, read.Mapping[0].File)
	}
	for n, s := range read.Sample {
		leaf, root := s.Location[0].Line[0], s.Location[1].Line[0]
		got := fmt.Sprintln(s.Value, leaf.Function.Name, leaf.Function.Filename, leaf.Line, root.Function.Name, root.Line)
		if want := fmt.Sprintf("[2 %d] paragraph-%d a.cob %d main 7\n", 2*n, n, n+1); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}
