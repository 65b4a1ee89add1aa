package check

import (
	"slices"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// chain gives each item of a CHAINING phrase the bytes of its command-line argument, if it has one.
func (c *checker) chain(params []*ast.Param) {
	if len(params) == 0 {
		return
	}
	c.emit(service(bytecode.SetArgumentNumber, tree.Int(1)))
	for _, param := range params {
		to := c.target(&ast.Ref{Name: param.Name}, overwritten)
		switch {
		case to.ref() == nil:
		case to.isPointer() || len(to.ref().Item.Slots) > 0:
			c.errorf(param.Name, "%s cannot receive a command-line argument", to.described())
		default:
			given := compare(service(bytecode.NextArgument), tree.NotEqual, tree.Int(0))
			c.emit(when(given, &tree.Move{From: service(bytecode.ArgumentValue), To: asBytes(to.ref())}))
		}
	}
	c.emit(service(bytecode.SetArgumentNumber, tree.Int(1)))
}

// chainedPosition returns where e stands in the CHAINING phrase, from 1, or 0 if it is not there.
func (c *checker) chainedPosition(e ast.Expr) int {
	name, ok := e.(*ast.Ref)
	return 1 + slices.IndexFunc(c.syntax.Procedure.Chaining, func(p *ast.Param) bool { return ok && p.Text == name.Text })
}
