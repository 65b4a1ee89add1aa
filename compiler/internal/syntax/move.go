package syntax

import (
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

func (p *parser) move(pos token.Pos) ast.Stmt {
	s := &ast.Move{Pos: pos, Corresponding: p.got("CORR", "CORRESPONDING"), From: p.operand()}
	p.want("TO")
	s.To = p.operands()
	return s
}

func (p *parser) set(pos token.Pos) ast.Stmt {
	switch {
	case p.gotKeyword("LOCALE"):
		return p.setLocale(pos)
	case p.gotAll("LAST", "EXCEPTION"):
		p.want("TO")
		p.want("OFF")
		return &ast.SetLastException{Pos: pos}
	case p.got("CONTENT"):
		p.got("OF")
		return p.setContent(pos)
	case p.atSetAttribute():
		return p.setAttribute(pos)
	case p.gotAll("SIZE", "OF"):
		return p.setSize(pos)
	case p.got("ENVIRONMENT"):
		p.diags.Extension(pos, "SET ENVIRONMENT")
		s := &ast.SetEnvironment{Pos: pos, Name: p.operand()}
		p.want("TO")
		s.Value = p.operand()
		s.Exception = p.unlikelyHandlers("SET")
		return s
	case p.isKeyword("SIZE"):
		p.refuse("SET " + p.word())
	}
	first, repeatable := p.setPhrase(pos)
	if first.Value == nil && p.isKeyword("LOCALE") {
		return p.saveLocale(first)
	}
	for repeatable && p.atName() {
		var next *ast.Set
		next, repeatable = p.setPhrase(p.pos())
		p.further = append(p.further, next)
	}
	return first
}

// setPhrase parses "targets TO value", and reports whether another such phrase may follow.
func (p *parser) setPhrase(pos token.Pos) (s *ast.Set, repeatable bool) {
	s = &ast.Set{Pos: pos}
	for len(s.Targets) == 0 || p.atOperand() {
		s.Targets = append(s.Targets, p.operand())
	}
	if direction := p.want("TO", "UP", "DOWN"); direction != "TO" {
		if s.Kind = ast.SetUp; direction == "DOWN" {
			s.Kind = ast.SetDown
		}
		p.want("BY")
		s.Value = p.expression()
		return s, false
	}
	at := p.pos()
	switch {
	case p.got("ON"):
		s.Kind = ast.SetOn
		return s, true
	case p.got("OFF"):
		s.Kind = ast.SetOff
		return s, true
	case p.is("TRUE", "FALSE"):
		s.Value = p.truthOrCondition()
		return s, true
	case p.gotKeyword("ENTRY"):
		p.diags.Extension(at, "SET TO ENTRY")
		s.Value = &ast.AddressOf{Pos: at, Kind: ast.AddressOfProgram, Of: p.operand()}
	case p.gotAll("SIZE", "OF"):
		p.diags.Extension(at, "SET TO SIZE OF")
		s.Value = &ast.LengthOf{Pos: at, Bytes: true, Of: p.operand()}
	case p.isKeyword("LOCALE") && len(p.further) == 0: // see saveLocale
	default:
		s.Value = p.expression()
	}
	return s, false
}

var categories = map[string]ast.Category{
	"ALPHABETIC": ast.Alphabetic, "ALPHANUMERIC": ast.Alphanumeric, "ALPHANUMERIC-EDITED": ast.AlphanumericEdited,
	"BOOLEAN": ast.Boolean, "DATA-POINTER": ast.DataPointer, "FUNCTION-POINTER": ast.FunctionPointer,
	"NATIONAL": ast.National, "NATIONAL-EDITED": ast.NationalEdited, "NUMERIC": ast.Numeric,
	"NUMERIC-EDITED": ast.NumericEdited, "OBJECT-REFERENCE": ast.ObjectReference, "PROGRAM-POINTER": ast.ProgramPointer,
}

func (p *parser) categoryList() []ast.Category {
	var list []ast.Category
	for {
		category, ok := gotFrom(p, categories)
		if !ok {
			return list
		}
		list = append(list, category)
	}
}

func (p *parser) initialize(pos token.Pos) ast.Stmt {
	s := &ast.Initialize{Pos: pos}
	for len(s.Targets) == 0 || p.atOperand() && !p.is("ALL") {
		s.Targets = append(s.Targets, p.operand())
	}
	s.WithFiller = p.gotWith("FILLER")
	s.AllToValue, s.ToValue = p.got("ALL"), p.categoryList()
	if s.AllToValue || s.ToValue != nil {
		p.got("TO")
		p.want("VALUE")
	}
	if p.got("REPLACING") || p.gotAll("THEN", "REPLACING") {
		for {
			at, list := p.pos(), p.categoryList()
			if list == nil {
				break
			}
			p.got("DATA")
			p.want("BY")
			value := p.operand()
			for _, category := range list {
				s.Replacing = append(s.Replacing, &ast.CategoryValue{Pos: at, Category: category, By: value})
			}
		}
		if s.Replacing == nil {
			p.fail("a category such as NUMERIC or ALPHANUMERIC")
		}
	}
	s.Default = p.got("DEFAULT") || p.gotAll("TO", "DEFAULT") || p.gotAll("THEN", "DEFAULT") || p.gotAll("THEN", "TO", "DEFAULT")
	return s
}

func (p *parser) allocate(pos token.Pos) ast.Stmt {
	s := &ast.Allocate{Pos: pos}
	x := p.expression()
	if ref, ok := x.(*ast.Ref); ok && !p.is("CHARACTERS") {
		s.Item = ref
	} else {
		p.want("CHARACTERS")
		s.Characters = x
	}
	s.Initialized = p.got("INITIALIZED", "INITIALISED")
	if s.Initialized && p.got("TO") {
		p.diags.Extension(p.peek(-1).Pos, "ALLOCATE with INITIALIZED TO")
		s.InitialValue = p.operand()
	}
	if s.Returning = p.operandAfter("RETURNING"); s.Returning == nil && s.Item == nil {
		p.fail("RETURNING and a pointer")
	}
	return s
}
