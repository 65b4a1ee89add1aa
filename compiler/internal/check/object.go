package check

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/declare"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

func (c *checker) self(at ast.Node) operand {
	if c.routine.Class == nil {
		c.errorf(at, "SELF is only for a method or a finalizer")
		return operand{}
	}
	return operand{
		expr: &tree.Self{}, name: "SELF", category: bytecode.Object, doomed: c.routine.Kind == bytecode.Finalizer,
		object: tree.ObjectType{Class: c.routine.Class, Factory: c.routine.Factory, ActiveClass: true},
	}
}

func (c *checker) object(e ast.Expr) operand {
	o := c.value(e)
	if o.valid() && !o.is(bytecode.Object) {
		c.errorf(e, "%s is not an object reference", o.name)
		return operand{}
	}
	return o
}

func (c *checker) view(e *ast.ObjectView) operand {
	o := c.object(e.Object)
	viewType, ok := c.scope.ObjectType(&e.Type)
	if !ok || !o.valid() {
		return operand{}
	}
	o.expr, o.object, o.variable = c.viewed(o, viewType), viewType, false
	if ref := o.ref(); ref != nil {
		// The item no longer has the operand's type, so it must not be passed in place.
		held := c.temporary(declare.Shape{Category: bytecode.Object, Object: viewType})
		c.emit(&tree.Move{From: ref, To: held})
		o.expr = held
	}
	return o
}

// viewed returns an object, checked at run time unless it is known to be of a type.
func (c *checker) viewed(o operand, wanted tree.ObjectType) tree.Expr {
	if o.isNull() || c.scope.Conforms(o.object, wanted) {
		return o.expr
	}
	return &tree.View{Object: o.expr, Type: wanted}
}

// assignable reports whether an object may go to an item of a type. A universal
// reference may, subject to a check at run time.
func (c *checker) assignable(from operand, to tree.ObjectType) bool {
	return from.object.Class == nil || c.scope.Conforms(from.object, to) || c.scope.Incomplete(from.object.Class)
}

func (c *checker) storeReference(from, to operand) {
	if !c.assignable(from, to.object) {
		hint := ""
		if c.scope.Conforms(to.object, from.object) {
			hint = "; AS checks an object's class at run time"
		}
		c.errorf(to, "%s cannot be stored in %s: %s does not conform to %s%s",
			from.name, to.name, declare.Describe(from.object), declare.Describe(to.object), hint)
		return
	}
	value := c.viewed(from, to.object)
	if value != from.expr {
		c.diags.Extension(from.Pos, "storing a universal reference in a typed one without AS")
	}
	if place := c.lastingPlace(to.ref().Item); from.doomed && place != "" {
		c.diags.Warnf(to.Pos, "this store always raises EC-OO-FINALIZABLE: a finalizer cannot keep %s in %s, which is %s", from.name, to.name, place)
	}
	c.emit(&tree.Move{From: value, To: to.ref()})
}

// lastingPlace describes an item in which a finalizer cannot store a doomed object, or returns "".
func (c *checker) lastingPlace(item *tree.Item) string {
	switch record := item.Record; {
	case record.Pointer != nil:
		return "a BASED item"
	case record.Storage == bytecode.External:
		return "EXTERNAL data"
	case record.Storage == bytecode.Factory || c.factoryProperties[item]:
		return "factory data"
	}
	return ""
}

// isProperty reports whether a qualified name is no data item, but a property of what qualifies it.
func (c *checker) isProperty(name ast.Name, qualifiers []ast.Name) bool {
	if len(qualifiers) == 0 || len(c.scope.Find(name, qualifiers...)) > 0 {
		return false
	}
	for _, symbol := range c.scope.Find(qualifiers[0], qualifiers[1:]...) {
		if symbol.Kind == declare.ClassName || symbol.Kind == declare.DataName && (symbol.Broken || symbol.Item.Category == bytecode.Object) {
			return true
		}
	}
	return c.isProperty(qualifiers[0], qualifiers[1:])
}

// property reads a property into a temporary, arranges for one to be stored in it, or both.
func (c *checker) property(name ast.Name, object ast.Expr, m *ast.RefMod, use usage) operand {
	if super, ok := object.(*ast.Super); ok && super.Class != nil && c.names(&ast.Ref{Name: *super.Class}, declare.ClassName) == nil {
		object = &ast.PropertyOf{Name: *super.Class, Object: &ast.Super{Pos: super.Pos}}
	}
	r := c.receiver(object)
	if !r.valid() || name.Text == "" {
		return operand{}
	}
	if r.classes == nil {
		c.errorf(object, "%s is a universal reference, which has no properties; give it a type with AS", r.name)
		return operand{}
	}
	written := name.Spelling + " OF " + r.name
	if symbol := c.names(&ast.Ref{Name: name}, declare.PropertyName); symbol == nil {
		c.diags.Extension(name.Pos, "a property that the REPOSITORY does not name")
	} else if symbol.System != name.Text {
		name.Spelling = symbol.System
	}
	var value operand
	if use != overwritten || m != nil {
		if value = c.getProperty(r, name, use); !value.valid() {
			return value
		}
	}
	if use.stores() {
		value = c.setProperty(r, name, value)
	}
	value.name = written
	return c.modified(value, m)
}

func (c *checker) getProperty(r receiver, name ast.Name, use usage) operand {
	methods, class := c.methods(r, name, bytecode.Getter)
	if len(methods) == 0 || methods[0].Signature.Result == nil {
		return operand{}
	}
	value := c.resultOf(name, methodFormals(c.fitted(methods[0], r, nil, operand{}), r), operand{})
	if value.valid() {
		op := invocation(r, class, methods[0])
		op.Result = value.ref().Item
		c.calls++
		c.emit(op)
	}
	if use.stores() {
		return value
	}
	return unpadded(value, methods[0])
}

// setProperty returns the temporary that the setter will be given: value, if that is valid.
func (c *checker) setProperty(r receiver, name ast.Name, value operand) operand {
	methods, class := c.methods(r, name, bytecode.Setter)
	if len(methods) == 0 || len(methods[0].Signature.Params) != 1 {
		return operand{}
	}
	m := fittedSetter(methods[0])
	f := methodFormals(m, r)
	if !value.valid() {
		value = c.resultOf(name, formals{signature: &tree.Signature{Result: m.Signature.Params[0].Item}, receiver: r.object}, operand{})
		if !value.valid() {
			return value
		}
	}
	// A class name leaves no room for an override, and a generated setter only stores.
	if _, named := r.expr.(*tree.Factory); named && m.Routine != nil && !c.written[m.Routine] {
		c.factoryProperties[value.ref().Item] = true
	}
	c.after = append(c.after, c.block(func() {
		op := invocation(r, class, m)
		if param := m.Signature.Params[0]; c.mismatch(argument{operand: value}, f.formal(param.Item)) == "" {
			op.Args = []tree.Argument{{Passing: max(param.Passing, bytecode.ByContent), Value: c.asStorage(value.ref())}}
		} else {
			op.Args, _ = c.pass(name, []argument{{operand: value}}, f)
		}
		c.emit(op)
	})...)
	return value
}
