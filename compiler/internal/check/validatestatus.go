package check

import (
	"slices"

	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/declare"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// indicateErrors is the last stage of VALIDATE.
func (v *validator) indicateErrors() {
	for _, holder := range v.home.StatusItems() {
		if !v.reportsOnOperand(holder) {
			continue
		}
		if within(holder, v.operand.Item) {
			v.errorf(holder, "this item's VALIDATE-STATUS clause is for %s, so it cannot be part of it", v.operand.Item.Name)
		}
		v.counters = nil
		v.eachStatus(&tree.Ref{Pos: v.at, Item: holder}, holder.Dimensions())
	}
}

func (v *validator) reportsOnOperand(holder *tree.Item) bool {
	scope := v.home.ForClauses(holder, nil)
	for _, clause := range v.home.Validation(holder).Statuses {
		for _, name := range clause.For {
			if slices.ContainsFunc(scope.Find(name.Name, name.Qualifiers...), func(s *declare.Symbol) bool { return v.elements[s.Item] != nil }) {
				return true
			}
		}
	}
	return false
}

// eachStatus sets each occurrence of an item with VALIDATE-STATUS clauses, given its remaining tables.
func (v *validator) eachStatus(ref *tree.Ref, tables []*tree.Item) {
	if len(tables) == 0 {
		v.setStatus(ref)
		return
	}
	inner := func(index tree.Expr) {
		v.eachStatus(&tree.Ref{Pos: ref.Pos, Item: ref.Item, Subscripts: append(slices.Clip(ref.Subscripts), index)}, tables[1:])
	}
	if depth := len(ref.Subscripts); depth < len(v.operand.Subscripts) {
		v.advanceCounters(tables[0], v.operand.Subscripts[depth])
		inner(v.operand.Subscripts[depth])
	} else {
		v.eachOccurrence(tables[0], tree.Int(tables[0].Occurs.Max), inner)
	}
}

func (v *validator) setStatus(ref *tree.Ref) {
	choice, referenced := &tree.If{}, tree.Or{}
	for _, clause := range v.home.Validation(ref.Item).Statuses {
		var seen, rejected tree.Or
		for _, name := range clause.For {
			subject := v.statusSubject(ref, name)
			if subject == nil || v.elements[subject.Item] == nil {
				continue
			}
			e := v.elements[subject.Item]
			referenced = append(referenced, v.inOperand(subject))
			seen = append(seen, append(v.inOperand(subject), v.has(e, subject, processed)))
			for _, stage := range clause.Stages {
				rejected = append(rejected, append(v.inOperand(subject), v.has(e, subject, flag(stage))))
			}
		}
		choice.Branches = append(choice.Branches, tree.Branch{
			Cond: tree.And{seen, negatedIf(clause.NoError, rejected)},
			Body: v.block(func() { v.moveStatus(clause, ref) }),
		})
	}
	choice.Else = v.block(func() { v.only(referenced, func() { v.initializePlainly(ref) }) })
	v.emit(choice)
}

func (v *validator) moveStatus(clause *ast.ValidateStatus, ref *tree.Ref) {
	v.inClauses(ref.Item, func() {
		from, to := v.value(clause.Value), (&element{item: ref.Item}).operand(ref)
		if to.Pos = clause.Pos; from.literal() != nil && from.literal().Bytes == "" {
			v.errorf(from, "the literal of VALIDATE-STATUS cannot be empty")
		}
		v.moveTo(from, to)
	})
}

// statusSubject returns the occurrence that a FOR phrase names for one of the holder, or nil after an error.
func (v *validator) statusSubject(holder *tree.Ref, name *ast.Ref) (subject *tree.Ref) {
	v.inClauses(holder.Item, func() {
		use := read
		if v.substitute = nil; len(holder.Subscripts) > 0 {
			use = measured
		}
		subject = v.name(name, use).ref()
	})
	sameLength := func(a, b *tree.Item) bool { return a.Occurs.Max == b.Occurs.Max }
	switch {
	case subject == nil:
	case subject.Start != nil || !isValidated(subject.Item):
		v.errorf(name, "FOR needs a whole item that is not an index, a pointer or an object reference")
	case len(holder.Subscripts) == 0:
		if !slices.ContainsFunc(subject.Subscripts, func(e tree.Expr) bool { _, ok := constant(e); return !ok }) {
			return subject
		}
		v.errorf(name, "the subscripts after FOR must be literals")
	case len(name.Subscripts) > 0:
		v.errorf(name, "this VALIDATE-STATUS clause is in a table, so %s takes no subscript", name.Spelling)
	case !slices.EqualFunc(holder.Item.Dimensions(), subject.Item.Dimensions(), sameLength):
		v.errorf(name, "this VALIDATE-STATUS clause is in a table, so %s must be in one with the same dimensions", name.Spelling)
	default:
		subject.Subscripts = holder.Subscripts
		return subject
	}
	return nil
}

// checkStatusesWithin checks the operand's own VALIDATE-STATUS clauses.
func (v *validator) checkStatusesWithin() {
	for _, holder := range v.home.StatusItems() {
		if !within(holder, v.operand.Item) {
			continue
		}
		v.counters = nil
		v.eachStatus(&tree.Ref{Pos: v.at, Item: holder}, holder.Dimensions())
		if len(v.syntax.Units) > 0 { // one of them may validate it
			continue
		}
		for _, clause := range v.home.Validation(holder).Statuses {
			for _, name := range clause.For {
				symbol := v.names(name, declare.DataName)
				if symbol != nil && !slices.ContainsFunc(v.validated, func(operand *tree.Item) bool { return within(symbol.Item, operand) }) {
					v.diags.Warnf(name.Pos, "no VALIDATE statement covers %s, so this clause does nothing", name.Spelling)
				}
			}
		}
	}
}
