package codegen

import "github.com/cobvm/cobvm/bytecode"

// A label is a place in the code. Its pc is known once the routine is assembled.
type label struct {
	pc int
	// endsRange asks for an OpPerformEnd at the label.
	endsRange bool
	// alone asks for a pc that no later label shares, so that tools can count arrivals.
	alone bool
}

// A line is an instruction, or something that assembly expands once the whole
// routine has been seen.
type line struct {
	instr    bytecode.Instr
	a, b     *label // operands that are places
	mark     *label
	boundary *statement // clean-up that the statement needs before control leaves it
}

// assembler gathers the code of one routine.
type assembler struct {
	lines []line
}

func (a *assembler) emit(op bytecode.Op, operands ...int) {
	instr := bytecode.Instr{Op: op}
	if len(operands) > 0 {
		instr.A = int64(operands[0])
	}
	if len(operands) > 1 {
		instr.B = int64(operands[1])
	}
	a.lines = append(a.lines, line{instr: instr})
}

func (a *assembler) constant(v int64) {
	a.lines = append(a.lines, line{instr: bytecode.Instr{Op: bytecode.OpConst, A: v}})
}

// branch emits an instruction whose A is a place.
func (a *assembler) branch(op bytecode.Op, target *label) {
	a.lines = append(a.lines, line{instr: bytecode.Instr{Op: op}, a: target})
}

// branchB emits an instruction whose B is a place.
func (a *assembler) branchB(op bytecode.Op, operand int, target *label) {
	a.lines = append(a.lines, line{instr: bytecode.Instr{Op: op, A: int64(operand)}, b: target})
}

func (a *assembler) jump(target *label) { a.branch(bytecode.OpJump, target) }

func (a *assembler) mark(l *label) { a.lines = append(a.lines, line{mark: l}) }

// here returns a new label for the next instruction.
func (a *assembler) here() *label {
	l := new(label)
	a.mark(l)
	return l
}

// assemble gives every label its pc and returns the code.
func (a *assembler) assemble() bytecode.Code {
	code := make(bytecode.Code, 0, len(a.lines))
	var patches []int
	pcs := make([]int, len(a.lines))
	taken := -1 // the pc of the last label that is alone
	for i, l := range a.lines {
		pcs[i] = len(code)
		switch {
		case l.mark != nil:
			if taken == len(code) {
				code = append(code, bytecode.Instr{Op: bytecode.OpJump, A: int64(len(code) + 1)})
			}
			if l.mark.pc = len(code); l.mark.alone {
				taken = len(code)
			}
			if l.mark.endsRange {
				code = append(code, bytecode.Instr{Op: bytecode.OpPerformEnd})
			}
		case l.boundary != nil:
			code = l.boundary.appendCleanUp(code)
		default:
			if l.a != nil || l.b != nil {
				patches = append(patches, i)
			}
			code = append(code, l.instr)
		}
	}
	for _, i := range patches {
		if target := a.lines[i].a; target != nil {
			code[pcs[i]].A = int64(target.pc)
		}
		if target := a.lines[i].b; target != nil {
			code[pcs[i]].B = int64(target.pc)
		}
	}
	return code
}
