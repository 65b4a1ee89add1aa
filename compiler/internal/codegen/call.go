package codegen

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

func (g *generator) call(op *tree.Call) {
	switch op.Callee {
	case bytecode.DynamicProgram:
		g.textAs(op.Target, false)
	case bytecode.PointedProgram:
		g.integer(op.Target)
	}
	if g.status == bytecode.None {
		g.status = g.newVariables(1)
	}
	site := push(&g.module.Calls, bytecode.CallSite{
		Callee: op.Callee, Name: op.Name, Status: g.status, Arguments: g.arguments(op.Args, op.Result),
	})
	failed := new(label)
	if op.Exception.On != nil {
		g.branchB(bytecode.OpCallOr, site, failed)
	} else {
		g.emit(bytecode.OpCall, site)
	}
	if op.Result == nil && op.Callee != bytecode.NamedFunction && g.source.ReturnCode != nil {
		g.emit(bytecode.OpGet, g.status)
		g.storeInteger(&tree.Ref{Item: g.source.ReturnCode})
	}
	g.ops(op.Then)
	g.phrases(op.Exception, failed, func() {})
}

func (g *generator) invoke(op *tree.Invoke) {
	site := bytecode.InvokeSite{Dispatch: op.Dispatch, Accessor: op.Accessor}
	if op.Class != nil {
		site.Class = op.Class.Name
	}
	g.object(op.Receiver)
	switch op.Dispatch {
	case bytecode.ByDynamicName:
		g.textAs(op.Name, false)
	case bytecode.ByName:
		site.Name = narrowed(op.Name.(*tree.Text))
	default:
		site.Name, site.Selector, site.Accessor = op.Method.Name, op.Method.Selector, op.Method.Accessor
	}
	site.Arguments = g.arguments(op.Args, op.Result)
	g.emit(bytecode.OpInvoke, push(&g.module.Invokes, site))
	// A method written in COBOL polls for itself.
	if op.Method == nil || op.Method.Routine == nil {
		g.current.allocates = true
	}
}

func (g *generator) arguments(args []tree.Argument, result *tree.Item) bytecode.Arguments {
	out := bytecode.Arguments{Result: bytecode.None}
	for _, arg := range args {
		out.Args = append(out.Args, g.argument(arg))
	}
	if result != nil {
		out.Result, out.ResultType = g.use(result.Record), result.Type()
	}
	return out
}

func (g *generator) argument(arg tree.Argument) bytecode.Argument {
	if arg.Value == nil {
		return bytecode.Argument{Passing: bytecode.Omitted}
	}
	out := bytecode.Argument{Passing: arg.Passing, Type: typeOf(arg.Value)}
	ref, isRef := arg.Value.(*tree.Ref)
	switch {
	case arg.Passing == bytecode.ByReference:
		whole := *ref
		whole.Whole = true
		g.span(&whole)
	case arg.Passing == bytecode.ByValue && isObject(arg.Value):
		g.object(arg.Value)
	default:
		out.Copy = arg.Passing == bytecode.ByContent && !(isRef && ref.Item.Record.Storage == bytecode.Temporary)
		g.bytes(arg.Value)
	}
	return out
}

// typeOf describes an argument.
func typeOf(e tree.Expr) bytecode.Type {
	if isObject(e) {
		if ref, ok := e.(*tree.Ref); ok {
			return ref.Item.Type()
		}
		return bytecode.Type{Category: bytecode.Object, Size: bytecode.ReferenceSize}
	}
	t := bytecode.Type{Category: bytecode.Alphanumeric, AnyLength: true}
	if isWide(e) {
		t.Category = bytecode.National
	}
	switch e := e.(type) {
	case *tree.Ref:
		if e.Start == nil {
			return e.Item.Type()
		}
		if size, ok := fixedSize(e); ok {
			t.Size, t.AnyLength = size, false
		}
	case *tree.Text:
		t.Size, t.AnyLength = len(e.Bytes), false
	}
	return t
}
