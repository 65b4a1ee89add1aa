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
	chunks [][]line // so that a long routine is never copied as it grows
	count  int
}

func (a *assembler) add(l line) {
	if last := len(a.chunks) - 1; last < 0 || len(a.chunks[last]) == cap(a.chunks[last]) {
		a.chunks = append(a.chunks, make([]line, 0, min(max(a.count, 32), 4096)))
	}
	chunk := &a.chunks[len(a.chunks)-1]
	*chunk = append(*chunk, l)
	a.count++
}

func (a *assembler) lines(yield func(*line) bool) {
	for _, chunk := range a.chunks {
		for i := range chunk {
			if !yield(&chunk[i]) {
				return
			}
		}
	}
}

func (a *assembler) emit(op bytecode.Op, operands ...int) {
	instr := bytecode.Instr{Op: op}
	if len(operands) > 0 {
		instr.A = int64(operands[0])
	}
	if len(operands) > 1 {
		instr.B = int64(operands[1])
	}
	a.add(line{instr: instr})
}

func (a *assembler) constant(v int64) {
	a.add(line{instr: bytecode.Instr{Op: bytecode.OpConst, A: v}})
}

// branch emits an instruction whose A is a place.
func (a *assembler) branch(op bytecode.Op, target *label) {
	a.add(line{instr: bytecode.Instr{Op: op}, a: target})
}

// branchB emits an instruction whose B is a place.
func (a *assembler) branchB(op bytecode.Op, operand int, target *label) {
	a.add(line{instr: bytecode.Instr{Op: op, A: int64(operand)}, b: target})
}

func (a *assembler) jump(target *label) { a.branch(bytecode.OpJump, target) }

func (a *assembler) mark(l *label) { a.add(line{mark: l}) }

// here returns a new label for the next instruction.
func (a *assembler) here() *label {
	l := new(label)
	a.mark(l)
	return l
}

// assemble gives every label its pc and returns the code.
func (a *assembler) assemble() bytecode.Code {
	code := make(bytecode.Code, 0, a.count)
	type patch struct {
		pc int
		*line
	}
	var patches []patch
	taken := -1 // the pc of the last label that is alone
	for l := range a.lines {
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
				patches = append(patches, patch{len(code), l})
			}
			code = append(code, l.instr)
		}
	}
	for _, p := range patches {
		if p.a != nil {
			code[p.pc].A = int64(p.a.pc)
		}
		if p.b != nil {
			code[p.pc].B = int64(p.b.pc)
		}
	}
	return code
}
