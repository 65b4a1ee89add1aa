package declare

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

func (s *Scope) defineConditions(n *node) {
	if n.pattern {
		return
	}
	for _, e := range n.desc.conditions {
		sym := s.defineUnder(n, n, e.Name, ConditionName)
		sym.Item = n.item
		n.conditions = append(n.conditions, sym)
	}
}

func (s *Scope) evaluateConditions(n *node) {
	for i, sym := range n.conditions {
		e := n.desc.conditions[i]
		sym.Broken = e.Bad || n.broken
		if !sym.Broken && (len(n.item.Slots) > 0 || n.item.AnyLength) && n.item.Dynamic == nil {
			s.d.Errorf(e.Pos, "%s holds an object reference or is ANY LENGTH, so it cannot have condition-names", n.name())
			sym.Broken = true
		}
		if sym.Broken {
			continue
		}
		operand := func(e ast.Expr) tree.Expr {
			if e == nil {
				return nil
			}
			value := s.conditionValue(n, e)
			sym.Broken = sym.Broken || value == nil
			return value
		}
		for _, r := range e.Values {
			from, thru := operand(r.From), operand(r.Thru)
			low, lowOK := from.(*tree.Number)
			if high, ok := thru.(*tree.Number); ok && lowOK && low.Value.Cmp(&high.Value) > 0 {
				s.d.Warnf(r.From.Position(), "no value lies from %s through %s: write the smaller first", &low.Value, &high.Value)
			}
			sym.Values = append(sym.Values, Range{from, thru})
		}
		sym.False = operand(e.FalseValue)
		s.orderCondition(n, sym, e)
	}
}

func (s *Scope) conditionValue(n *node, e ast.Expr) tree.Expr {
	value := s.clauseLiteral(n, e)
	_, isNull := value.(*tree.Null)
	_, isText := value.(*tree.Text)
	switch {
	case value == nil:
	case isPointer(n.item) && !isFigurative(e, ast.Null):
		s.d.Errorf(e.Position(), "%s is a pointer, so the only value for its condition-names is NULL", n.name())
	case isNull:
		s.d.Errorf(e.Position(), "NULL is only for pointers and object references")
	case isText && (n.item.Category == bytecode.Index || isFloat(n.item)):
		s.d.Errorf(e.Position(), "the condition-names of %s need numbers as their values", n.name())
	case !isText && n.item.Category == bytecode.Boolean:
		s.d.Errorf(e.Position(), "%s is boolean, so its values are written like B\"1\"", n.name())
	default:
		return value
	}
	return nil
}

// clauseLiteral evaluates an operand of VALUE. A constant that a type's entry
// names may be known only where the type is defined.
func (s *Scope) clauseLiteral(n *node, e ast.Expr) tree.Expr {
	if ref, ok := e.(*ast.Ref); ok && len(n.home.Find(ref.Name)) > 0 {
		s = n.home
	}
	return s.LiteralFor(e, n.item)
}
