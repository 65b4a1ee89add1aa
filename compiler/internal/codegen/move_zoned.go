package codegen

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// moveZoned moves one zoned item to another, so that bytes that are not digits
// arrive as they do in GnuCOBOL, where a class test can still find them. Only
// if converting the number changed a digit's byte does it go byte by byte.
func (g *generator) moveZoned(from, to *tree.Ref) {
	f, t := from.Item.Format, to.Item.Format
	fromLow, fromHigh := plainDigits(f, true)
	toLow, toHigh := plainDigits(t, f.Sign != field.Unsigned)
	low, high := max(fromLow, toLow), min(fromHigh, toHigh)
	// A digit that is to carry the receiver's sign may rightly change, so it is tested on its own.
	allLow, allHigh := plainDigits(t, false)
	var signed []*tree.Ref
	for _, power := range [...]int{allLow, allHigh} {
		if fromLow <= power && power <= fromHigh && (power < toLow || power > toHigh) {
			signed = append(signed, digitBytes(from, power, power))
		}
	}
	if low > high && signed == nil {
		g.convertNumber(from, to)
		return
	}
	converted, invalid, end := g.scratchItem(t, bytecode.Numeric), new(label), new(label)
	for _, digit := range signed {
		g.compareTextsIn(tree.Order{}, digit, &tree.Text{Bytes: "0"}, tree.Less, invalid)
		g.compareTextsIn(tree.Order{}, digit, &tree.Text{Bytes: "9"}, tree.Greater, invalid)
	}
	g.convertNumber(from, converted)
	if low <= high {
		g.compareTextsIn(tree.Order{}, digitBytes(from, low, high), digitBytes(converted, low, high), tree.NotEqual, invalid)
	}
	g.span(converted)
	g.copyTo(to, false)
	g.jump(end)
	g.mark(invalid)
	g.address(from)
	g.address(to)
	g.emit(bytecode.OpMoveZoned, g.format(f), g.format(t))
	g.mark(end)
}

// plainDigits returns the powers of ten of a zoned item's lowest and highest
// digits, less the one that carries its sign if it may be negative.
func plainDigits(f field.Format, mayBeNegative bool) (low, high int) {
	low, high = -f.Scale, f.Digits-f.Scale-1
	return low + flag(mayBeNegative && f.Sign == field.Trailing), high - flag(mayBeNegative && f.Sign == field.Leading)
}

// digitBytes returns the digits of a zoned item between two powers of ten, as text.
func digitBytes(ref *tree.Ref, low, high int) *tree.Ref {
	f := ref.Item.Format
	part := *ref
	part.Start = tree.Int(f.Digits - f.Scale - high + flag(f.Sign == field.LeadingSeparate))
	part.Length = tree.Int(high - low + 1)
	return &part
}
