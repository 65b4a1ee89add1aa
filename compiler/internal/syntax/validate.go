package syntax

import (
	"slices"
	"strconv"

	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/token"
)

// validate parses VALIDATE, which is one statement for each operand.
func (p *parser) validate(pos token.Pos) ast.Stmt {
	operands := p.operands()
	for _, operand := range operands[1:] {
		p.further = append(p.further, &ast.Validate{Pos: pos, Operand: operand})
	}
	return &ast.Validate{Pos: pos, Operand: operands[0]}
}

func validationOf(e *ast.DataEntry) *ast.Validation {
	if e.Validation == nil {
		e.Validation = &ast.Validation{}
	}
	return e.Validation
}

// validationClause parses a clause for VALIDATE, and returns its name. Clauses
// that may be repeated are numbered.
func (p *parser) validationClause(e *ast.DataEntry) string {
	v, pos := validationOf(e), p.pos()
	clause := p.next().Text
	switch clause {
	case "CLASS":
		p.got("IS")
		v.Class = &ast.Test{Pos: pos, Kind: ast.IsClass}
		if p.is("NUMERIC", "ALPHABETIC", "ALPHABETIC-LOWER", "ALPHABETIC-UPPER") || p.isKeyword("BOOLEAN") {
			v.Class.Kind = tests[p.next().Text]
		} else {
			v.Class.Class = p.name("NUMERIC, ALPHABETIC or the name of a class or an alphabet")
		}
	case "DEFAULT":
		p.got("IS")
		if v.DefaultNone = p.gotKeyword("NONE"); !v.DefaultNone {
			v.Default = p.operand()
		}
	case "DESTINATION":
		p.got("IS")
		for len(v.Destinations) == 0 || p.atClauseName() {
			v.Destinations = append(v.Destinations, p.operand())
		}
	case "INVALID":
		p.want("WHEN")
		v.InvalidWhen = append(v.InvalidWhen, p.condition())
		return clause + strconv.Itoa(len(v.InvalidWhen))
	case "PRESENT":
		p.want("WHEN")
		v.PresentWhen = p.condition()
	case "VARYING":
		for len(v.Counters) == 0 || p.atClauseName() {
			counter := &ast.ValidationCounter{Name: p.newName("a counter's name")}
			if p.got("FROM") {
				counter.From = p.expression()
			}
			if p.got("BY") {
				counter.By = p.expression()
			}
			v.Counters = append(v.Counters, counter)
		}
	default:
		v.Statuses = append(v.Statuses, p.validateStatus(pos))
		return "VALIDATE-STATUS" + strconv.Itoa(len(v.Statuses))
	}
	return clause
}

// atClauseName reports whether a list of names in a clause goes on.
func (p *parser) atClauseName() bool { return p.atName() && !p.is("VALIDATE-STATUS", "VAL-STATUS") }

var validationStages = map[string]ast.Stage{"FORMAT": ast.FormatStage, "CONTENT": ast.ContentStage, "RELATION": ast.RelationStage}

func (p *parser) validateStatus(pos token.Pos) *ast.ValidateStatus {
	p.got("IS")
	s := &ast.ValidateStatus{Pos: pos, Value: p.operand()}
	p.got("WHEN")
	s.NoError = p.got("NO")
	p.want("ERROR")
	if !p.got("ON") {
		s.Stages = []ast.Stage{ast.FormatStage, ast.ContentStage, ast.RelationStage}
	}
	for len(s.Stages) == 0 || p.is("FORMAT", "CONTENT", "RELATION") {
		at, word := p.pos(), p.word()
		stage := wantFrom(p, validationStages, "FORMAT, CONTENT or RELATION")
		if slices.Contains(s.Stages, stage) {
			p.failf(at, "%s is given twice, or without ON", word)
		}
		s.Stages = append(s.Stages, stage)
	}
	p.want("FOR")
	for len(s.For) == 0 || p.atClauseName() {
		s.For = append(s.For, p.reference("the item that is validated"))
	}
	return s
}

// contentPhrases parses what may follow the values of a level 88 entry, but for its FALSE phrase.
func (p *parser) contentPhrases(e *ast.DataEntry) {
	if p.got("IN") {
		validationOf(e).Alphabet = p.namePointer("an alphabet name")
	}
	if !p.got("IS", "ARE") && !p.is("VALID", "INVALID") {
		return
	}
	v := validationOf(e)
	v.Valid = p.want("VALID", "INVALID") == "VALID"
	v.Invalid = !v.Valid
	if p.got("WHEN") {
		v.When = p.condition()
	}
}
