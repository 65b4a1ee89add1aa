// Package lcov writes statement counts as an LCOV tracefile.
//
// Counts for the same place add up, as they do for a copybook that is copied
// twice. A line has the greatest count of its statements, and if it has several
// then each is a branch too, so that one that never ran still shows.
package lcov

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// Report gathers counts. The zero value is empty.
type Report struct{ files map[string]*file }

type file struct {
	lines     map[int][]uint64 // a count for each statement
	functions map[string]*function
}

type function struct {
	name  string
	line  int
	count uint64
}

func (r *Report) file(path string) *file {
	if r.files == nil {
		r.files = map[string]*file{}
	}
	if r.files[path] == nil {
		r.files[path] = &file{map[int][]uint64{}, map[string]*function{}}
	}
	return r.files[path]
}

// AddStatement counts the statement of a line that has so many before it.
func (r *Report) AddStatement(path string, line, ordinal int, count uint64) {
	lines := r.file(path).lines
	for len(lines[line]) <= ordinal {
		lines[line] = append(lines[line], 0)
	}
	lines[line][ordinal] += count
}

// AddFunction counts the entries to a named piece of code.
func (r *Report) AddFunction(path string, line int, name string, count uint64) {
	functions, name := r.file(path).functions, strings.ReplaceAll(name, ",", "_")
	if f := functions[name]; f != nil && f.line != line {
		name = fmt.Sprintf("%s at line %d", name, line)
	}
	if functions[name] == nil {
		functions[name] = &function{name: name, line: line}
	}
	functions[name].count += count
}

// Write writes the report, in order of path and line.
func (r *Report) Write(to io.Writer) error {
	out := bufio.NewWriter(to)
	for _, path := range slices.Sorted(maps.Keys(r.files)) {
		fmt.Fprintf(out, "TN:\nSF:%s\n", path)
		r.files[path].write(out)
		fmt.Fprintln(out, "end_of_record")
	}
	return out.Flush()
}

func (f *file) write(out io.Writer) {
	functions := slices.SortedFunc(maps.Values(f.functions), func(a, b *function) int {
		return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.name, b.name))
	})
	var entered, branches, lines tally
	for _, fn := range functions {
		fmt.Fprintf(out, "FN:%d,%s\n", fn.line, fn.name)
	}
	for _, fn := range functions {
		fmt.Fprintf(out, "FNDA:%d,%s\n", entered.add(fn.count), fn.name)
	}
	fmt.Fprintf(out, "FNF:%d\nFNH:%d\n", entered.found, entered.hit)

	numbers := slices.Sorted(maps.Keys(f.lines))
	for _, line := range numbers {
		for ordinal, count := range f.lines[line] {
			if len(f.lines[line]) > 1 {
				fmt.Fprintf(out, "BRDA:%d,0,%d,%d\n", line, ordinal, branches.add(count))
			}
		}
	}
	fmt.Fprintf(out, "BRF:%d\nBRH:%d\n", branches.found, branches.hit)
	for _, line := range numbers {
		fmt.Fprintf(out, "DA:%d,%d\n", line, lines.add(slices.Max(f.lines[line])))
	}
	fmt.Fprintf(out, "LF:%d\nLH:%d\n", lines.found, lines.hit)
}

type tally struct{ found, hit int }

func (t *tally) add(count uint64) uint64 {
	if t.found++; count > 0 {
		t.hit++
	}
	return count
}
