package codegen

import (
	"slices"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// withPicture calls use with e, which is about to become text. As in GnuCOBOL,
// ABS, MAX and MIN of items then have the picture of the item that they return,
// so use may be called for several branches. The stack must be empty.
func (g *generator) withPicture(e tree.Expr, use func(tree.Expr)) {
	call, ok := e.(*tree.Intrinsic)
	if !ok || !isNumber(e) || slices.ContainsFunc(call.Args, lacksPicture) {
		use(e)
		return
	}
	switch call.Name {
	case "ABS":
		if ref, ok := call.Args[0].(*tree.Ref); ok {
			magnitude := g.scratchItem(ref.Item.Format, bytecode.Numeric)
			g.moveNumber(call, magnitude)
			e = magnitude
		}
	case "MAX", "MIN":
		ordinal, chosen, end := *call, g.newVariables(1), new(label)
		ordinal.Name, ordinal.Result = "ORD-"+call.Name, bytecode.IntegerValue
		g.intrinsic(&ordinal, false)
		g.emit(bytecode.OpSet, chosen)
		for i, arg := range call.Args {
			other := new(label)
			g.jumpIfVariable(chosen, tree.NotEqual, int64(i+1), other)
			use(arg)
			g.jump(end)
			g.mark(other)
		}
		g.mark(end)
		return
	}
	use(e)
}

func lacksPicture(e tree.Expr) bool {
	if ref, ok := e.(*tree.Ref); ok {
		return ref.Category() != bytecode.Numeric || hasAllSubscript(ref)
	}
	_, isLiteral := e.(*tree.Number)
	return !isLiteral
}
