// Package compare times the workloads on cobvm beside other systems.
//
// A workload is NAME.cob with its expected output in NAME.out. Its rival is
// GnuCOBOL, unless NAME.lua or NAME.java lies beside it: those stand in where
// GnuCOBOL lacks the features, as it does objects.
//
// Invariants: the systems take turns within each round, so that noise falls on
// all alike; each run starts in an empty folder; and a run whose output is
// wrong yields no figure.
package compare

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// Workload is one program, in each language that has it.
type Workload struct {
	Name      string
	Stem      string // its path within the workloads' folder, without an extension
	Expected  string
	Lua, Java bool
}

// Find returns the named workloads, or all of them if names is empty. A folder's name selects all in it.
func Find(folder fs.FS, names []string) ([]Workload, error) {
	var workloads []Workload
	var offered []string
	err := fs.WalkDir(folder, ".", func(file string, _ fs.DirEntry, err error) error {
		stem, isSource := strings.CutSuffix(file, ".cob")
		if err != nil || !isSource {
			return err
		}
		name, group := path.Base(stem), path.Dir(stem)
		offered = append(offered, name, group)
		if len(names) > 0 && !slices.Contains(names, name) && !slices.Contains(names, group) {
			return nil
		}
		exists := func(extension string) bool {
			_, err := fs.Stat(folder, stem+extension)
			return err == nil
		}
		expected, err := fs.ReadFile(folder, stem+".out")
		workloads = append(workloads, Workload{name, stem, string(expected), exists(".lua"), exists(".java")})
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(offered) == 0 {
		return nil, errors.New("no workloads found")
	}
	for _, name := range names {
		if !slices.Contains(offered, name) {
			offered = slices.DeleteFunc(offered, func(name string) bool { return name == "." })
			slices.Sort(offered)
			return nil, fmt.Errorf("no workload is named %s; choose from %s", name, strings.Join(slices.Compact(offered), " "))
		}
	}
	return workloads, nil
}

// checkOutput compares line by line, ignoring trailing spaces.
func checkOutput(output, expected string) error {
	got, want := trimmedLines(output), trimmedLines(expected)
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			return fmt.Errorf("wrong output: line %d is %q, expected %q", i+1, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		return fmt.Errorf("wrong output: %d lines, expected %d", len(got), len(want))
	}
	return nil
}

func trimmedLines(text string) []string {
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimRight(line, " \r\n"))
	}
	return lines
}
