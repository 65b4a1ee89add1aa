package cmd

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

// Each finalizer runs once, never early and in order; nothing is resurrected; and a second run does the same.
func TestFinalizationAgainstModel(t *testing.T) {
	const seeds, steps = 20, 300
	heaps := map[string]vm.Options{"default": {}, "small nursery": {Nursery: 4 << 10}, "stress": {GCStress: true}}
	for seed := range uint64(seeds) {
		mutations := randomMutations(seed, steps)
		module := compileText(t, graphProgram(mutations))
		for name, options := range heaps {
			t.Run(fmt.Sprintf("seed %d/%s", seed, name), func(t *testing.T) {
				output := outputOf(t, module, options)
				if output != outputOf(t, module, options) {
					t.Error("R4: two runs differ")
				}
				j := judge{T: t, lines: strings.Split(strings.TrimSuffix(output, "\n"), "\n"), finalized: map[*node]bool{}}
				j.follow(mutations)
			})
		}
	}
}

func compileText(t *testing.T, text string) *bytecode.Module {
	path := filepath.Join(t.TempDir(), "graph.cob")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	module, diagnostics, err := compiler.Compile([]string{path}, compiler.Options{Format: "free"})
	if module == nil {
		t.Fatal(err, diagnostics)
	}
	return module
}

func outputOf(t *testing.T, module *bytecode.Module, options vm.Options) string {
	var output strings.Builder
	options.Stdout = &output
	if status, err := vm.Run(t.Context(), module, options); status != 0 || err != nil {
		t.Fatalf("exit status %d: %v", status, err)
	}
	return output.String()
}

// judge reads a program's output beside the model. It allows a collection in any step.
type judge struct {
	*testing.T
	graph
	lines     []string
	finalized map[*node]bool
	children  []*node // born in finalization and not yet finalized, the eldest first
}

func (j *judge) follow(mutations []mutation) {
	for _, m := range mutations {
		due := append([]*node(nil), j.children...)
		for len(j.lines) > 0 && j.lines[0] != "step" {
			j.finalization()
		}
		// A step collects as it allocates, which is before it changes anything.
		m.apply(&j.graph)
		j.expect("step")
		if m.collects {
			j.requireFinalized("L2, R5", append(due, j.nodes...))
		}
	}
	clear(j.roots[:])
	for len(j.lines) > 0 {
		j.finalization()
	}
	j.requireFinalized("T1", append(j.children, j.nodes...))
}

func (j *judge) requireFinalized(rule string, nodes []*node) {
	reachable := leadsTo(j.roots[:]...)
	for _, n := range nodes {
		if !reachable[n] && j.waits(n) {
			j.Fatalf("%s: object %d has not been finalized", rule, n.id)
		}
	}
}

func (j *judge) waits(n *node) bool { return n.class.finalizers != nil && !j.finalized[n] }

// finalization checks the lines of one object's finalizers.
func (j *judge) finalization() {
	n, reachable := j.nextObject(), leadsTo(j.roots[:]...)
	switch {
	case !j.waits(n):
		j.Fatalf("R2: object %d is finalized twice, or has no finalizer", n.id)
	case reachable[n]:
		j.Fatalf("L2: object %d is finalized while it is reachable", n.id)
	}
	owned := leadsTo(n)
	for _, owner := range j.nodes {
		if j.waits(owner) && !owned[owner] && leadsTo(owner)[n] {
			j.Fatalf("R4: object %d is finalized before its owner %d", n.id, owner.id)
		}
	}
	j.finalized[n] = true
	for _, class := range n.class.finalizers {
		j.expect("%s %04d", class, n.id)
	}

	j.expect("doomed %04d", n.id)
	for _, field := range n.fields {
		if field == nil || reachable[field] {
			j.expect("stored %04d", field.number())
		} else {
			j.expect("doomed %04d", field.id)
		}
	}
	if n.breeds {
		child := &node{id: n.id + childBase, class: &graphClasses[1]}
		j.children = append(j.children, child)
		j.expect("doomed %04d", child.id)
	}
}

func (j *judge) nextObject() *node {
	_, digits, _ := strings.Cut(j.lines[0], " ")
	switch id, _ := strconv.Atoi(digits); {
	case id >= 1 && id <= len(j.nodes):
		return j.nodes[id-1]
	case len(j.children) > 0 && j.children[0].id == id:
		eldest := j.children[0]
		j.children = j.children[1:]
		return eldest
	}
	j.Fatalf("R4: %q is neither an object of the program's nor the eldest born in finalization", j.lines[0])
	return nil
}

func (j *judge) expect(format string, args ...any) {
	if want := fmt.Sprintf(format, args...); len(j.lines) == 0 || j.lines[0] != want {
		j.Fatalf("the output goes on %q, want %q", j.lines[:min(len(j.lines), 3)], want)
	}
	j.lines = j.lines[1:]
}
