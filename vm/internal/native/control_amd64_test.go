package native

import (
	"testing"

	"github.com/cobvm/cobvm/vm/internal/ir"
)

// The compiler's guards only jump forward, but the verifier allows this too.
func TestTemporariesSurviveAGuardThatJumpsBack(t *testing.T) {
	const sum, unused = temporaries, temporaries + 8
	b := newBench(t)
	code := &ir.Code{Cold: 4, Entries: []int32{0}, Temporaries: temporaries, Instrs: []ir.Instr{
		{Op: ir.AddK, Fresh: true, A: sum, B: x, K: 5},
		{Op: ir.SubOr, A: unused, B: x, C: y, Arg: -ir.InstrSize},
		{Op: ir.Move, A: z, B: sum},
		{Op: ir.Halt, Fresh: true},
	}}
	b.Compile(code)
	*b.fp.Int(x) = 37
	if b.Run(code.Instrs[0].Native, b.fp); *b.fp.Int(z) != 42 {
		t.Errorf("got %d, want 42", *b.fp.Int(z))
	}
}
