// Package ccvs runs the NIST COBOL-85 validation suite (CCVS85 4.2) through a
// compiler's real commands and judges the results.
//
// The suite has a folder for each module. NAME.CBL starts a chain, the
// NAME.SUB files after it continue the chain in the same work folder, and
// NAME.DAT is standard input; lib/ holds called programs and ../copy/ copybooks.
//
// Invariant: a program passes only if its report shows the counts in
// counts.txt, because one that skips tests also reports no failures.
package ccvs

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
)

// modules lists the scored modules in the order of the results table. CM
// (communication) is left out: its queue settings are not filled in.
func modules() []string {
	return []string{"NC", "SM", "IC", "SQ", "RL", "IX", "ST", "SG", "OB", "IF", "RW", "DB"}
}

// Program is one test program. Paths are relative to the suite's folder.
type Program struct {
	Name, Module string
	Source       string
	Input        string // a file for standard input, or empty
}

// Plan is the work that a selection of the suite calls for.
type Plan struct {
	Chains    [][]Program // each runs in order, in a folder of its own
	Libraries []Program   // called programs, compiled first
}

// NewPlan selects the named modules and programs, or everything if names is
// empty. A program brings along those before it in its chain.
func NewPlan(suite fs.FS, names []string, known Table) (Plan, error) {
	wanted := map[string]bool{}
	for _, name := range names {
		wanted[strings.ToUpper(name)] = true
	}
	selects := func(p Program) bool { return len(names) == 0 || wanted[p.Module] || wanted[p.Name] }

	var plan Plan
	found := map[string]bool{}
	for _, module := range modules() {
		before := len(plan.Chains)
		for _, chain := range readChains(suite, module) {
			end := 0
			for i, p := range chain {
				found[p.Name], found[p.Module] = true, true
				if selects(p) {
					end = i + 1
				}
			}
			if end > 0 {
				plan.Chains = append(plan.Chains, chain[:end])
			}
		}
		if len(plan.Chains) > before {
			for _, chain := range readChains(suite, path.Join(module, "lib")) {
				plan.Libraries = append(plan.Libraries, chain...)
			}
		}
	}

	if len(found) == 0 {
		return Plan{}, fmt.Errorf("no programs found: the suite's folder holds %s and so on", strings.Join(modules()[:3], "/, ")+"/")
	}
	for _, name := range names {
		if !found[strings.ToUpper(name)] {
			return Plan{}, fmt.Errorf("the suite has no scored module or program named %s", name)
		}
	}
	var missing []string
	for name := range known {
		if !found[name] && selects(Program{Name: name, Module: name[:2]}) {
			missing = append(missing, name)
		}
	}
	if len(missing) > 0 {
		slices.Sort(missing)
		return Plan{}, fmt.Errorf("the suite is incomplete: it lacks %s", strings.Join(missing, " "))
	}
	return plan, nil
}

func readChains(suite fs.FS, folder string) [][]Program {
	entries, _ := fs.ReadDir(suite, folder) // NewPlan reports what a missing folder should have held
	module, _, _ := strings.Cut(folder, "/")
	var chains [][]Program
	for _, entry := range entries {
		name, extension, _ := strings.Cut(entry.Name(), ".")
		if extension != "CBL" && extension != "SUB" || isDamaged(name) {
			continue
		}
		p := Program{Name: name, Module: module, Source: path.Join(folder, entry.Name())}
		input := path.Join(folder, name+".DAT")
		if _, err := fs.Stat(suite, input); err == nil {
			p.Input = input
		}
		if extension == "CBL" || len(chains) == 0 {
			chains = append(chains, nil)
		}
		chains[len(chains)-1] = append(chains[len(chains)-1], p)
	}
	return chains
}
