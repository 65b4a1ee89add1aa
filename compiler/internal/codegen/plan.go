package codegen

import (
	"math"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// A plan computes a number as a 64-bit integer with a fixed scale. A nil plan
// means that there is no such way, and every function here passes nil on.
type plan struct {
	op          bytecode.Op // OpConst, OpLoad for any operand, or the operation
	left, right *plan
	operand     tree.Expr
	value       int64 // a constant, a rounding mode or a count of digits
	low, high   int64 // for OpWithinOr

	scale   int
	bound   float64 // on the magnitude of the integer
	guarded bool    // it, or a part of it, may jump to the decimal version
}

const (
	maxDigits = 18
	// safeBound leaves room for the rounding errors of the bounds themselves.
	safeBound = 9.2e18
	fullBound = 1 << 63
)

func pow10(n int) int64 { return int64(math.Pow10(n)) }

func (p *plan) isConstant() bool { return p.op == bytecode.OpConst }

func constantPlan(value int64, scale int) *plan {
	return &plan{op: bytecode.OpConst, value: value, scale: scale, bound: math.Abs(float64(value))}
}

func operandPlan(e tree.Expr, scale int, bound float64) *plan {
	return &plan{op: bytecode.OpLoad, operand: e, scale: scale, bound: bound}
}

// planOf plans the exact value of e.
func planOf(e tree.Expr) *plan {
	switch e := e.(type) {
	case *tree.Number:
		var reduced decimal.Value
		reduced.Reduce(&e.Value)
		if value, ok := reduced.Coefficient(); ok && value != math.MinInt64 {
			return upscale(constantPlan(value, reduced.Scale()), max(reduced.Scale(), 0))
		}
	case *tree.Ref:
		return itemPlan(e)
	case *tree.Binary:
		return binaryPlan(e)
	case *tree.Negate:
		return sum(bytecode.OpSub, constantPlan(0, 0), planOf(e.Operand))
	case *tree.Intrinsic:
		return intrinsicPlan(e)
	case *tree.ByteLength:
		if ref, ok := e.Of.(*tree.Ref); ok {
			if n, ok := fixedSize(ref); ok {
				return constantPlan(int64(n), 0)
			}
		}
		return operandPlan(e, 0, 1<<40)
	case *tree.Variable, *tree.Service, *tree.AddressOf, *tree.Allocate:
		return operandPlan(e, 0, fullBound)
	case *heldInteger:
		return operandPlan(e, e.scale, e.bound)
	case *truncated:
		return roundedPlan(e.Expr, e.scale, decimal.Truncation)
	}
	return nil
}

func isBinary(f field.Format) bool {
	return f.Encoding == field.BigEndian || f.Encoding == field.LittleEndian
}

// itemPlan bounds an item by what its bytes can hold, not by what they should.
func itemPlan(ref *tree.Ref) *plan {
	f := formatOf(ref.Item)
	switch {
	case isBinary(f) && f.Size == 8 && f.Sign == field.Unsigned:
		return within(operandPlan(ref, f.Scale, fullBound), 0, math.MaxInt64)
	case isBinary(f):
		return operandPlan(ref, f.Scale, math.Ldexp(1, 8*f.Size-flag(f.Sign != field.Unsigned)))
	case f.Encoding == field.Float || f.Digits > maxDigits:
		return nil
	}
	// An invalid digit can be as high as 15.
	return operandPlan(ref, f.Scale, math.Pow10(f.Digits)*15/9)
}

func binaryPlan(e *tree.Binary) *plan {
	left := planOf(e.Left)
	if left == nil || !suitsIntegers(e) {
		return nil
	}
	right := planOf(e.Right)
	switch {
	case right == nil:
	case e.Op == tree.Add:
		return sum(bytecode.OpAdd, left, right)
	case e.Op == tree.Subtract:
		return sum(bytecode.OpSub, left, right)
	case e.Op == tree.Multiply:
		return product(left, right)
	case e.Op == tree.Divide:
		return product(left, reciprocal(right))
	case right.isConstant() && right.scale == 0 && right.value == 2:
		return product(left, left)
	}
	return nil
}

// reciprocal plans 1/p for a constant whose reciprocal has few digits.
func reciprocal(p *plan) *plan {
	if !p.isConstant() || p.value == 0 {
		return nil
	}
	for digits := range 10 {
		if pow10(digits)%p.value == 0 {
			return constantPlan(pow10(digits)/p.value, digits-p.scale)
		}
	}
	return nil
}

func intrinsicPlan(e *tree.Intrinsic) *plan {
	switch {
	case e.Result == bytecode.IntegerValue:
		return operandPlan(e, 0, fullBound)
	case len(e.Args) == 0:
		return nil
	}
	for _, arg := range e.Args {
		if ref, ok := arg.(*tree.Ref); !isNumber(arg) || ok && hasAllSubscript(ref) {
			return nil
		}
	}
	switch e.Name {
	case "MOD":
		if a, b := align(planOf(e.Args[0]), planOf(e.Args[1])); a != nil && b != nil {
			return operation(bytecode.OpMod, a, nonZero(b), a.scale, b.bound)
		}
	case "ABS":
		if a := planOf(e.Args[0]); a != nil && a.bound < safeBound {
			return operation(bytecode.OpAbs, a, nil, a.scale, a.bound)
		}
	case "INTEGER":
		return roundedPlan(e.Args[0], 0, decimal.TowardLesser)
	case "INTEGER-PART":
		return roundedPlan(e.Args[0], 0, decimal.Truncation)
	}
	return nil
}

func operation(op bytecode.Op, left, right *plan, scale int, bound float64) *plan {
	return &plan{op: op, left: left, right: right, scale: scale, bound: bound, guarded: left.guarded || right != nil && right.guarded}
}

// checkedOp returns the form of an addition, subtraction or multiplication that notices overflow.
func checkedOp(op bytecode.Op) bytecode.Op { return op - bytecode.OpAdd + bytecode.OpAddOr }

func arithmetic(op bytecode.Op, a, b *plan, scale int, bound float64) *plan {
	switch {
	case bound >= safeBound && a.isConstant() && b.isConstant():
		return nil
	case bound >= safeBound:
		p := operation(checkedOp(op), a, b, scale, fullBound)
		p.guarded = true
		return p
	case !a.isConstant() || !b.isConstant():
		return operation(op, a, b, scale, bound)
	case op == bytecode.OpAdd:
		return constantPlan(a.value+b.value, scale)
	case op == bytecode.OpSub:
		return constantPlan(a.value-b.value, scale)
	}
	return constantPlan(a.value*b.value, scale)
}

func sum(op bytecode.Op, a, b *plan) *plan {
	if a, b = align(a, b); a == nil || b == nil {
		return nil
	}
	return arithmetic(op, a, b, a.scale, a.bound+b.bound)
}

func product(a, b *plan) *plan {
	switch {
	case a == nil || b == nil:
		return nil
	case b.isConstant() && b.value == 1:
		return withScale(a, a.scale+b.scale)
	}
	return arithmetic(bytecode.OpMul, a, b, a.scale+b.scale, a.bound*b.bound)
}

// withScale reads the same integer with another scale.
func withScale(p *plan, scale int) *plan {
	if p == nil {
		return nil
	}
	q := *p
	q.scale = scale
	return &q
}

func upscale(p *plan, scale int) *plan {
	switch {
	case p == nil || scale-p.scale > maxDigits:
		return nil
	case scale == p.scale:
		return p
	}
	return product(p, constantPlan(pow10(scale-p.scale), scale-p.scale))
}

func align(a, b *plan) (*plan, *plan) {
	if a == nil || b == nil {
		return nil, nil
	}
	scale := max(a.scale, b.scale)
	return upscale(a, scale), upscale(b, scale)
}

func nonZero(p *plan) *plan {
	if p.isConstant() && p.value != 0 {
		return p
	}
	q := operation(bytecode.OpNonZeroOr, p, nil, p.scale, p.bound)
	q.guarded = true
	return q
}

func within(p *plan, low, high int64) *plan {
	if p == nil || p.bound < float64(high)*0.999 && -p.bound > float64(low)*0.999 {
		return p
	}
	q := operation(bytecode.OpWithinOr, p, nil, p.scale, min(p.bound, max(float64(high), -float64(low))))
	q.low, q.high, q.guarded = low, high, true
	return q
}

// keepLow drops the digits above the given number.
func keepLow(p *plan, digits int) *plan {
	if p == nil || digits > maxDigits || p.bound < math.Pow10(digits) {
		return p
	}
	q := operation(bytecode.OpTruncate, p, nil, p.scale, math.Pow10(digits))
	q.value = int64(digits)
	return q
}

// quotient plans a/b, rounded to scale.
func quotient(a, b *plan, scale int, mode decimal.Rounding) *plan {
	if a == nil || b == nil || mode == decimal.Prohibited {
		return nil
	}
	if shift := scale - a.scale + b.scale; shift >= 0 {
		a = upscale(a, a.scale+shift)
	} else {
		b = upscale(b, b.scale-shift)
	}
	if a == nil || b == nil {
		return nil
	}
	bound := a.bound
	switch {
	case b.isConstant() && b.value != 0 && a.isConstant():
		return constantPlan(decimal.DivideRounded(a.value, b.value, mode), scale)
	case b.isConstant() && b.value > 0:
		bound = a.bound/b.bound + 1
	case a.bound >= safeBound:
		a = within(a, -math.MaxInt64, math.MaxInt64) // the lowest integer has no negation
	}
	p := operation(bytecode.OpDiv, a, nonZero(b), scale, bound)
	p.value = int64(mode)
	return p
}

func rescale(p *plan, scale int, mode decimal.Rounding) *plan {
	if p == nil || p.scale <= scale {
		return upscale(p, scale)
	}
	return quotient(p, constantPlan(1, 0), scale, mode)
}

// roundedPlan plans e rounded to scale. That makes a last division exact too.
func roundedPlan(e tree.Expr, scale int, mode decimal.Rounding) *plan {
	if division, ok := e.(*tree.Binary); ok && division.Op == tree.Divide && suitsIntegers(division) {
		return quotient(planOf(division.Left), planOf(division.Right), scale, mode)
	}
	return rescale(planOf(e), scale, mode)
}

// wrapping removes the overflow guards from the outer sums and products of p,
// for a use that only wants the result modulo 2^64.
func wrapping(p *plan) *plan {
	if p == nil || !p.guarded {
		return p
	}
	switch p.op {
	case bytecode.OpAddOr, bytecode.OpSubOr, bytecode.OpMulOr:
		return operation(p.op-bytecode.OpAddOr+bytecode.OpAdd, wrapping(p.left), wrapping(p.right), p.scale, p.bound)
	}
	return p
}
