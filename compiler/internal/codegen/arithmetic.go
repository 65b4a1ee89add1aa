package codegen

import (
	"math"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// sizeConditions names the exception for each bytecode.SizeError.
var sizeConditions = [...]struct{ name, detail string }{
	bytecode.SizeTruncation:     {"EC-SIZE-TRUNCATION", "the result does not fit its receiver"},
	bytecode.SizeZeroDivide:     {"EC-SIZE-ZERO-DIVIDE", "division by zero"},
	bytecode.SizeExponentiation: {"EC-SIZE-EXPONENTIATION", "the power is not defined"},
	bytecode.SizeOverflow:       {"EC-SIZE-OVERFLOW", "an intermediate result is too large"},
}

// sizeWatch is how a statement deals with size errors.
type sizeWatch struct {
	variable int  // receives the last bytecode.SizeError, unless it is None
	keep     bool // a result that does not fit leaves its receiver alone
}

var unwatched = sizeWatch{variable: bytecode.None}

func (g *generator) arithmetic(op *tree.Arithmetic) {
	watch := unwatched
	watch.keep = op.SizeError.On != nil || op.SizeError.NotOn != nil || g.checking("EC-SIZE-TRUNCATION")
	watched := watch.keep
	for _, c := range sizeConditions[1:] {
		watched = watched || g.checking(c.name)
	}
	if watched {
		watch.variable = g.newVariables(1)
		g.constant(int64(bytecode.SizeOK))
		g.emit(bytecode.OpSet, watch.variable)
	}

	if op.Remainder != nil {
		g.divideWithRemainder(op.Steps[0], op.Remainder, watch)
	} else {
		for _, step := range op.Steps {
			g.step(step, watch)
		}
	}
	if !watched {
		return
	}

	failed := new(label)
	g.jumpIfVariable(watch.variable, tree.NotEqual, int64(bytecode.SizeOK), failed)
	g.outcomes(op.SizeError, failed, func() {
		g.signalSizeError(watch, op.SizeError, bytecode.SizeTruncation)
	})
}

// signalSizeError signals the watched error, if it is checked and is the given one or worse.
func (g *generator) signalSizeError(watch sizeWatch, p tree.Phrases, least bytecode.SizeError) {
	for code := int(least); code < len(sizeConditions); code++ {
		if c := sizeConditions[code]; g.checking(c.name) {
			other := new(label)
			g.jumpIfVariable(watch.variable, tree.NotEqual, int64(code), other)
			g.signal(p, c.name, c.detail)
			g.mark(other)
		}
	}
}

// defined returns an operand of a comparison, after raising the checked size
// error that leaves it with no value. It may take the given decimal variable.
func (g *generator) defined(e tree.Expr, decimalVariable int) tree.Expr {
	if _, calculated := e.(*tree.Binary); !calculated || !g.checking("EC-SIZE-ZERO-DIVIDE") && !g.checking("EC-SIZE-EXPONENTIATION") {
		return e
	}
	e = g.hold(e, decimalVariable)
	if _, inDoubt := e.(*heldDecimal); inDoubt {
		watch, digit := sizeWatch{variable: g.newVariables(1)}, field.Format{Encoding: field.Zoned, Size: 1, Digits: 1}
		g.decimal(e)
		g.address(g.scratchItem(digit, bytecode.Numeric))
		g.emit(bytecode.OpDecTryStore, g.format(digit), int(decimal.Truncation))
		g.emit(bytecode.OpSet, watch.variable)
		g.signalSizeError(watch, tree.Phrases{}, bytecode.SizeZeroDivide)
	}
	return e
}

func (g *generator) step(step tree.Step, watch sizeWatch) {
	value := step.Value
	if len(step.Receivers) > 1 {
		value = g.hold(value, 0)
	}
	for _, r := range step.Receivers {
		result := value
		if r.Op != tree.Assign {
			result = &tree.Binary{Op: r.Op, Left: r.Ref, Right: value}
		}
		g.assign(result, r.Ref, r.Rounding, watch)
	}
}

// hold evaluates e now, for use after its operands may have changed. If it
// needs a decimal variable, it takes the given one.
func (g *generator) hold(e tree.Expr, decimalVariable int) tree.Expr {
	p := planOf(e)
	switch {
	case p != nil && p.isConstant():
		return e
	case p != nil && !p.guarded:
		held := &heldInteger{variable: g.newVariables(1), scale: p.scale, bound: p.bound}
		g.plan(p, nil)
		g.emit(bytecode.OpSet, held.variable)
		return held
	}
	g.decimal(e)
	g.emit(bytecode.OpDecSet, decimalVariable)
	g.out.Decimals = max(g.out.Decimals, decimalVariable+1)
	return &heldDecimal{variable: decimalVariable}
}

func (g *generator) divideWithRemainder(step tree.Step, remainder *tree.Ref, watch sizeWatch) {
	operands, receiver := step.Value.(*tree.Binary), step.Receivers[0]
	dividend, divisor := g.hold(operands.Left, 0), g.hold(operands.Right, 1)
	quotient := &tree.Binary{Op: tree.Divide, Left: dividend, Right: divisor}
	g.assign(quotient, receiver.Ref, receiver.Rounding, watch)

	end := new(label)
	if watch.keep {
		g.jumpIfVariable(watch.variable, tree.NotEqual, int64(bytecode.SizeOK), end)
	}
	whole := &truncated{Expr: quotient, scale: receiver.Ref.Item.Format.Scale}
	g.assign(minus(dividend, &tree.Binary{Op: tree.Multiply, Left: whole, Right: divisor}), remainder, decimal.Truncation, watch)
	g.mark(end)
}

// receiverFormat returns a format with the digits, scale and range of a receiver.
func receiverFormat(it *tree.Item) field.Format {
	f := formatOf(it)
	if it.Category == bytecode.NumericEdited {
		f.Encoding, f.Size = field.Packed, f.Digits/2+1
	}
	return f
}

// integerRange returns the 64-bit integers that an item takes with no size error.
func integerRange(f field.Format) (low, high int64) {
	high = math.MaxInt64
	switch bits := 8*f.Size - flag(f.Sign != field.Unsigned); {
	case f.FullRange && bits < 63:
		high = 1<<bits - 1
	case !f.FullRange && f.Digits <= maxDigits:
		high = pow10(f.Digits) - 1
	}
	if isBinary(f) && f.Sign == field.Unsigned {
		return 0, high
	}
	return -high, high
}

// assign stores a number. Whatever is out of the ordinary, be it an overflow
// or a size error, leaves the integer version for the decimal one.
func (g *generator) assign(value tree.Expr, to *tree.Ref, mode decimal.Rounding, watch sizeWatch) {
	f := receiverFormat(to.Item)
	var p *plan
	if f.Encoding != field.Float {
		p = roundedPlan(value, f.Scale, mode)
	}
	switch low, high := integerRange(f); {
	case watch.variable != bytecode.None:
		p = within(p, low, high)
	case f.FullRange && f.Sign != field.Unsigned:
		p = wrapping(p)
	}

	end := new(label)
	if p != nil {
		slow := new(label)
		g.plan(p, slow)
		g.storeInteger(to)
		if !p.guarded {
			return
		}
		g.jump(end)
		g.mark(slow)
	}
	g.decimal(value)
	g.storeDecimal(to, mode, watch)
	g.mark(end)
}

// storeInteger stores the integer on the stack, which has the receiver's scale.
func (g *generator) storeInteger(to *tree.Ref) {
	if to.Item.Category == bytecode.NumericEdited {
		g.edit(bytecode.OpEdit, to)
		return
	}
	g.address(to)
	g.emit(bytecode.OpStore, g.format(formatOf(to.Item)))
}

// edit stores the number on the stack in a numeric-edited item.
func (g *generator) edit(op bytecode.Op, to *tree.Ref) {
	narrow := to
	if to.Item.Wide {
		narrow = g.scratchItem(field.Format{Size: to.Item.Size / 2}, bytecode.Alphanumeric)
	}
	g.address(narrow)
	g.emit(op, g.picture(to.Item.Picture))
	if to.Item.Wide {
		g.moveText(narrow, to, true)
	}
}

// storeDecimal stores the decimal on the stack.
func (g *generator) storeDecimal(to *tree.Ref, mode decimal.Rounding, watch sizeWatch) {
	target := to
	if to.Item.Category == bytecode.NumericEdited {
		target = g.scratchItem(receiverFormat(to.Item), bytecode.Numeric)
	}
	op := bytecode.OpDecStore
	if watch.keep {
		op = bytecode.OpDecTryStore
	}
	g.address(target)
	g.emit(op, g.format(formatOf(target.Item)), int(mode))
	if target == to && watch.variable == bytecode.None {
		g.emit(bytecode.OpDrop)
		return
	}

	outcome := g.newVariables(1)
	g.emit(bytecode.OpSet, outcome)
	if watch.variable != bytecode.None {
		fine := new(label)
		g.jumpIfVariable(outcome, tree.Equal, int64(bytecode.SizeOK), fine)
		g.emit(bytecode.OpGet, outcome)
		g.emit(bytecode.OpSet, watch.variable)
		g.mark(fine)
	}
	if target != to {
		stored := bytecode.SizeTruncation
		if watch.keep {
			stored = bytecode.SizeOK
		}
		unchanged := new(label)
		g.jumpIfVariable(outcome, tree.Greater, int64(stored), unchanged)
		g.decimal(target)
		g.edit(bytecode.OpDecEdit, to)
		g.mark(unchanged)
	}
}
