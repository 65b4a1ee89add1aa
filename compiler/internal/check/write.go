package check

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/declare"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// output starts a WRITE, REWRITE or RELEASE of a record, or else of a file, and
// emits the move of its FROM phrase. The File is nil after an error.
func (c *checker) output(verb bytecode.FileVerb, record *ast.Ref, file *ast.Name, from ast.Expr) *tree.FileOp {
	op := fileOp(nil, verb)
	sender := c.value(from)
	var to operand
	if file != nil {
		if from == nil {
			c.errorf(file, "the FILE phrase needs FROM")
		}
		if op.File = c.file(*file); op.File == nil {
			return op
		}
		to = operandFor(c.refTo(op.File.Area), "the record of "+file.Spelling)
		if ref := sender.ref(); ref != nil && c.scope.Traits(ref.Item).File == op.File && ref.Item.Parent == nil {
			op.Record = ref
			return op
		}
		sender, op.Record = c.asText(sender), to.ref()
		if sender.valid() && op.File.Description.Variable {
			op.Length = &tree.Variable{}
			c.emit(set(op.Length, lengthOf(once(sender.expr), 1)))
		}
	} else if symbol := c.names(record, declare.FileName); symbol != nil {
		c.errorf(record, "%s is a file; name one of its records instead", record.Spelling)
		return op
	} else if to = c.target(record, updated); to.valid() {
		item := to.ref().Item
		if item.Parent != nil || to.ref().Start != nil || c.scope.Traits(item).File == nil {
			c.errorf(record, "%s is not a record of a file", to.name)
			return op
		}
		op.File, op.Record = c.scope.Traits(item).File, &tree.Ref{Pos: to.Pos, Item: item, Subscripts: to.ref().Subscripts}
	}
	c.moveTo(sender, to)
	c.flush()
	return op
}

func (c *checker) write(s *ast.Write) {
	op := c.output(bytecode.Write, s.Record, s.File, s.From)
	op.Site.Retry = c.retry(s.Retry)
	c.lockPhrase(op, s, s.Lock)
	if s.Advancing != nil {
		c.advancing(op, s.Advancing)
	}
	if file := c.notSortFile(op.File, s, "WRITE"); file != nil {
		switch name := file.Description.Name; {
		case s.Advancing != nil && isKeyed(file):
			c.errorf(s.Advancing, "ADVANCING is only for a sequential file, and %s is not one", name)
		case present(s.EndOfPage) && file.Linage == nil:
			c.errorf(s, "END-OF-PAGE needs a LINAGE clause for %s", name)
		default:
			c.checkInvalidKey(s, file, s.InvalidKey)
		}
	}
	op.Failure = c.phrases(s.EndOfPage)
	if present(s.InvalidKey) {
		op.Failure = c.phrases(s.InvalidKey)
	}
	c.emit(op)
}

func (c *checker) checkInvalidKey(at ast.Node, file *tree.File, invalidKey ast.Handlers) {
	if file != nil && present(invalidKey) && !isKeyed(file) {
		c.errorf(at, "INVALID KEY is only for a relative or indexed file, and %s is sequential", file.Description.Name)
	}
}

func (c *checker) advancing(op *tree.FileOp, a *ast.Advancing) {
	page := a.Page
	if mnemonic := c.names(a.Lines, declare.DeviceName); mnemonic == nil {
		op.Count = c.integer(a.Lines).expr
	} else if system := mnemonic.System; system == "CSP" {
		op.Count = tree.Int(0)
	} else if page = true; isInputDevice(system) || isOutputDevice(system) {
		c.errorf(a.Lines, "%s names the device %s, not a place on the page", mnemonic.Name, system)
	}
	switch {
	case page && a.Before:
		op.Site.Advancing = bytecode.BeforePage
	case page:
		op.Site.Advancing = bytecode.AfterPage
	case a.Before:
		op.Site.Advancing = bytecode.BeforeLines
	default:
		op.Site.Advancing = bytecode.AfterLines
	}
	if n, known := constant(op.Count); known && n < 0 {
		c.errorf(a.Lines, "ADVANCING cannot go back %s", count(-n, "line"))
	}
}

func (c *checker) rewrite(s *ast.Rewrite) {
	op := c.output(bytecode.Rewrite, s.Record, s.File, s.From)
	op.Site.Retry = c.retry(s.Retry)
	c.lockPhrase(op, s, s.Lock)
	c.checkInvalidKey(s, c.notSortFile(op.File, s, "REWRITE"), s.InvalidKey)
	op.Failure = c.phrases(s.InvalidKey)
	c.emit(op)
}
