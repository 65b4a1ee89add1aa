package check

import (
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/declare"
)

// propertyOfView returns "P OF (X AS T)" for what was parsed as "(P OF X) AS T",
// since a view binds more tightly than a property's OF. It returns nil if P is
// no property, or if X is a class name or SUPER, which take no view.
func (c *checker) propertyOfView(e *ast.ObjectView) *ast.PropertyOf {
	var property ast.PropertyOf
	switch o := e.Object.(type) {
	case *ast.PropertyOf:
		property = *o
	case *ast.Ref:
		if !c.isProperty(o.Name, o.Qualifiers) {
			return nil
		}
		property = ast.PropertyOf{Name: o.Name, Object: &ast.Ref{Name: o.Qualifiers[0], Qualifiers: o.Qualifiers[1:], Subscripts: o.Subscripts}}
	default:
		return nil
	}
	if _, super := property.Object.(*ast.Super); super || c.names(property.Object, declare.ClassName) != nil {
		return nil
	}
	property.Object = &ast.ObjectView{Pos: property.Object.Position(), Object: property.Object, Type: e.Type}
	return &property
}
