package machine

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// standardOp translates an operation of the standard modes of arithmetic.
func (t *translator) standardOp(instr bytecode.Instr, x, y decimalFunc) {
	result := new(decimal.Value)
	context := decimal.Context{Precision: decimal.Precision(instr.A), Rounding: decimal.Rounding(instr.B)}
	operation := context.Mul
	switch instr.Op {
	case bytecode.OpDecFit:
		t.pushDecimal(func(fp mem.Addr) *decimal.Value { return context.Fit(result, x(fp)) })
		return
	case bytecode.OpDecFitDiv:
		operation = context.Quo
	case bytecode.OpDecFitPow:
		operation = context.Pow
	}
	t.pushDecimal(func(fp mem.Addr) *decimal.Value { return operation(result, x(fp), y(fp)) })
}

func floatClass(r serviceRequest) int64 {
	data := r.args[0].text.bytes(r.fp)
	f := field.Format{Encoding: field.Float, Size: len(data), Interchange: field.Interchange(r.number(0)), HighOrderLeft: r.number(1) != 0}
	if f.Validate() != nil {
		return int64(field.Finite)
	}
	class, _ := f.Class(data)
	return int64(class)
}
