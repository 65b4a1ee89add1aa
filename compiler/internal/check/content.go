package check

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

func isContentFunction(name string) bool { return name == "CONTENT-OF" || name == "CONTENT-LENGTH" }

// content checks the functions that read the text at a data pointer.
func (c *checker) content(name ast.Name, args []ast.Expr) operand {
	c.diags.Extension(name.Pos, "FUNCTION "+name.Text)
	most, usage := 1, "a data pointer"
	if name.Text == "CONTENT-OF" {
		most, usage = 2, "a data pointer and, if wanted, a length"
	}
	if len(args) == 0 || len(args) > most {
		c.errorf(name, "FUNCTION %s takes %s", name.Text, usage)
		return operand{}
	}
	pointer := c.value(args[0])
	var length tree.Expr = tree.Int(0)
	if len(args) == 2 {
		length = c.integer(args[1]).expr
	}
	switch {
	case !pointer.valid() || length == nil:
		return operand{}
	case !pointer.is(bytecode.DataPointer):
		c.errorf(args[0], "%s is not a data pointer", pointer.name)
		return operand{}
	}
	c.calls++ // any store may change what the pointer leads to
	result := operand{expr: concatenation(service(bytecode.Content, pointer.expr, length)), name: "FUNCTION " + name.Text, category: bytecode.Alphanumeric}
	if name.Text == "CONTENT-LENGTH" {
		result.expr, result.category = &tree.ByteLength{Of: result.expr}, bytecode.Numeric
	}
	return result
}
