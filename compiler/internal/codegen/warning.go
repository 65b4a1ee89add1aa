package codegen

import (
	"slices"

	"github.com/cobvm/cobvm/bytecode/exception"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// warnsOf reports whether EC-I-O-WARNING is checked for a file. Only its own name turns it on.
func (g *generator) warnsOf(f *tree.File) bool {
	const warning = "EC-I-O-WARNING"
	named := slices.DeleteFunc(slices.Clone(g.checks()), func(t exception.Turn) bool { return t.On && t.Name != warning })
	return named.EnabledFor(warning, f.Description.Name)
}

// raiseWarning raises the condition that an operation noted if its status is not 00.
func (g *generator) raiseWarning(status int) {
	clean := new(label)
	g.jumpIfVariable(status, tree.Equal, 0, clean)
	g.raise("", "")
	g.mark(clean)
}
