package check

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/declare"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

func (c *checker) functionAddress(e *ast.AddressOf) operand {
	o := operand{name: "the address of a function", category: bytecode.ProgramPointer, pointee: declare.Pointee{Function: true}}
	var name tree.Expr
	if ref, ok := e.Of.(*ast.Ref); ok && c.scope.Function(ref.Name) != nil {
		o.pointee.Callee = c.scope.Function(ref.Name)
		name = &tree.Text{Bytes: o.pointee.Callee.Name}
	} else if name = once(c.text(e.Of).expr); name == nil {
		return operand{}
	}
	o.expr = service(bytecode.FunctionAddress, name)
	c.raiseIf(compare(o.expr, tree.Equal, tree.Int(0)), "EC-FUNCTION-NOT-FOUND", "ADDRESS OF FUNCTION found no function")
	return o
}

func (c *checker) pointeeOf(o operand) declare.Pointee {
	if ref := o.ref(); ref != nil && o.pointee == (declare.Pointee{}) {
		return c.scope.Pointee(ref.Item)
	}
	return o.pointee
}

// fingerprint identifies a callee's header, or is empty if that is unknown.
func fingerprint(callee *declare.Callee) string {
	if callee == nil || callee.Signature == nil {
		return ""
	}
	signature := callee.Signature.External()
	return signature.Fingerprint()
}

func notFunction(pointer tree.Expr, callee *declare.Callee) tree.Cond {
	return compare(service(bytecode.IsFunction, &tree.Text{Bytes: fingerprint(callee)}, pointer), tree.Equal, tree.Int(0))
}

// checkRestriction holds a SET of one pointer to another to their TO phrases.
func (c *checker) checkRestriction(from, to operand) {
	if _, isNull := from.expr.(*tree.Number); isNull || !from.isPointer() {
		return
	}
	sent, wanted := c.pointeeOf(from), c.pointeeOf(to)
	// What a call or a property returns has lost its description.
	known := func(o operand) bool {
		return o.ref() == nil || o.ref().Item.Record.Storage != bytecode.Temporary || o.pointee != (declare.Pointee{})
	}
	switch {
	case !known(from) || !known(to):
	case sent.Function && !wanted.Function:
		c.errorf(to, "%s is not a function pointer, so it cannot be set to %s", to.name, from.name)
	case wanted.Function && !sent.Function:
		c.errorf(to, "%s is a function pointer, and %s is not", to.name, from.name)
	case sent.Type != wanted.Type && wanted.Type != "" && !to.isAddress:
		c.errorf(to, "%s points only to type %s, and %s is not restricted to that", to.name, wanted.Type, from.name)
	case sent.Type != wanted.Type && sent.Type != "" && !from.isAddress:
		c.errorf(to, "%s points only to type %s, and %s is not restricted to that", from.name, sent.Type, to.name)
	case wanted.Callee != nil && (sent.Callee != nil || !sent.Function) && fingerprint(sent.Callee) != fingerprint(wanted.Callee):
		c.errorf(to, "%s points only to what has the header of %s, and %s is not known to", to.name, wanted.Callee.Name, from.name)
	}
	if wanted.Function && wanted.Callee != nil {
		c.raiseIf(tree.And{compare(from.expr, tree.NotEqual, tree.Int(0)), notFunction(from.expr, wanted.Callee)},
			"EC-FUNCTION-PTR-INVALID", "the function's header is not that of "+wanted.Callee.Name)
	}
}

// pointedFunction is FUNCTION with the name of a function pointer, if name is one.
func (c *checker) pointedFunction(name ast.Name, args []ast.Expr) (operand, bool) {
	ref := &ast.Ref{Name: name}
	symbol := c.names(ref, declare.DataName)
	if symbol == nil || symbol.Broken || !c.scope.Pointee(symbol.Item).Function {
		return operand{}, false
	}
	pointer, callee := c.value(ref), c.scope.Pointee(symbol.Item).Callee
	if !pointer.valid() || callee == nil {
		return operand{}, true
	}
	c.emit(&tree.If{Branches: []tree.Branch{
		{Cond: compare(pointer.expr, tree.Equal, tree.Int(0)),
			Body: []tree.Op{&tree.Raise{Condition: "EC-FUNCTION-PTR-NULL", Detail: pointer.name + " is NULL"}}},
		{Cond: notFunction(pointer.expr, callee),
			Body: []tree.Op{&tree.Raise{Condition: "EC-FUNCTION-PTR-INVALID", Detail: pointer.name + " leads to no function with the header of " + callee.Name}}},
	}})
	return c.userFunction(name, callee, pointer.expr, args), true
}
