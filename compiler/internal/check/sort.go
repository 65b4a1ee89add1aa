package check

import (
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/declare"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

func (c *checker) sortFile(file *tree.File, at ast.Node, verb string) *tree.File {
	if file != nil && file.Description.Organization != bytecode.SortFile {
		c.errorf(at, "%s needs a sort file, but %s is described by FD, not SD", verb, file.Description.Name)
		return nil
	}
	return file
}

func (c *checker) release(s *ast.Release) {
	op := c.output(bytecode.Release, s.Record, nil, s.From)
	c.sortFile(op.File, s, "RELEASE")
	c.emit(op)
}

func (c *checker) returnStatement(s *ast.Return) {
	op := fileOp(c.sortFile(c.file(s.File), s.File, "RETURN"), bytecode.Return)
	op.Then = c.into(op, s.Into)
	op.Failure = c.phrases(s.AtEnd)
	c.emit(op)
}

// sort is also MERGE: the sort is stable, so sorting the files' records in turn merges them.
func (c *checker) sort(s *ast.Sort) {
	if s.Subject == nil {
		return
	}
	verb := "SORT"
	if s.Merge {
		verb = "MERGE"
	} else if c.names(s.Subject, declare.DataName) != nil {
		c.sortTable(s)
		return
	}
	op := &tree.Sort{File: c.sortFile(c.file(s.Subject.Name), s.Subject, verb), Collation: c.collation(s)}
	if op.File == nil {
		return
	}
	op.Keys = c.fileKeys(s, op.File)
	switch {
	case len(s.Keys) == 0:
		c.errorf(s, "%s of a file needs a KEY phrase", verb)
	case s.Merge && len(s.Using) < 2:
		c.errorf(s, "MERGE needs at least two USING files")
	case s.Input == nil && len(s.Using) == 0:
		c.errorf(s, "SORT of a file needs USING or an INPUT PROCEDURE")
	case s.Output == nil && len(s.Giving) == 0:
		c.errorf(s, "%s of a file needs GIVING or an OUTPUT PROCEDURE", verb)
	}
	op.Input = c.block(func() {
		if s.Input != nil {
			c.emit(c.performRange(s.Input, verb+" INPUT")...)
		}
		for _, name := range s.Using {
			if file := c.dataFile(name, "USING"); file != nil {
				c.releaseAll(file, op.File, s.Merge && c.checks.Enabled("EC-SORT-MERGE-SEQUENCE"))
			}
		}
	})
	op.Output = c.block(func() {
		if s.Output != nil {
			c.emit(c.performRange(s.Output, verb+" OUTPUT")...)
		} else {
			c.returnAll(op.File, s.Giving)
		}
	})
	c.emit(op)
}

func (c *checker) collation(s *ast.Sort) tree.Order {
	order := c.routine.Collation
	if s.Collating != nil {
		order = declare.Reorder(order, c.scope.CollatingSequence(*s.Collating, false))
	}
	if s.NationalCollating != nil {
		order = declare.Reorder(order, c.scope.CollatingSequence(*s.NationalCollating, true))
	}
	return order
}

func (c *checker) fileKeys(s *ast.Sort, file *tree.File) (keys []tree.Key) {
	for _, key := range s.Keys {
		if key.Ref == nil {
			c.errorf(s, "a key of a sort file must be named")
			continue
		}
		owner := c.keyOwner(key.Ref, file)
		item := c.keyItem(key.Ref, func(item *tree.Item) bool { return c.scope.Traits(item).File == owner }, file.Description.Name)
		if item != nil && len(item.Dimensions()) > 0 {
			c.errorf(key.Ref, "%s is in a table, so it cannot be a key of the file", key.Ref.Spelling)
		}
		keys = append(keys, tree.Key{Item: item, Descending: key.Descending})
	}
	return keys
}

// keyOwner returns the file whose records describe a key. GnuCOBOL lets that be
// another than the sort file, and takes the same bytes of the sort record.
func (c *checker) keyOwner(name *ast.Ref, sorted *tree.File) *tree.File {
	found := c.scope.Find(name.Name, name.Qualifiers...)
	if len(found) != 1 || found[0].Kind != declare.DataName || found[0].Broken {
		return sorted
	}
	item := found[0].Item
	owner := c.scope.Traits(item).File
	if owner == nil || owner == sorted || item.Offset+item.Size > sorted.Description.MaxSize {
		return sorted
	}
	c.diags.Warnf(name.Pos, "%s is not part of %s, so the key is the bytes in the same place there", name.Spelling, sorted.Description.Name)
	return owner
}

// keyItem resolves a key among the items of what is sorted, where it needs no qualifier.
func (c *checker) keyItem(name *ast.Ref, belongs func(*tree.Item) bool, owner string) *tree.Item {
	var found []*tree.Item
	for _, symbol := range c.scope.Find(name.Name, name.Qualifiers...) {
		if symbol.Kind == declare.DataName && !symbol.Broken && belongs(symbol.Item) {
			found = append(found, symbol.Item)
		}
	}
	if len(found) != 1 {
		if c.scope.LookupKind(declare.DataName, name.Name, name.Qualifiers...) != nil {
			c.errorf(name, "%s cannot be a key: it is not part of %s", name.Spelling, owner)
		}
		return nil
	}
	if key := operandFor(c.refTo(found[0]), name.Spelling); key.isPointer() || key.is(bytecode.Object) {
		c.errorf(name, "%s %s cannot be a key", categoryName(key.category), key.name)
	}
	return found[0]
}

func (c *checker) sortTable(s *ast.Sort) {
	symbol := c.scope.LookupKind(declare.DataName, s.Subject.Name, s.Subject.Qualifiers...)
	if symbol == nil {
		return
	}
	table := symbol.Item
	if table.Occurs == nil {
		c.errorf(s.Subject, "%s cannot be sorted: it has no OCCURS clause", s.Subject.Spelling)
		return
	}
	if s.Input != nil || s.Output != nil || len(s.Using)+len(s.Giving) > 0 {
		c.errorf(s, "SORT of a table takes no USING, GIVING or PROCEDURE phrase")
	}
	// The table's own subscript may be left out, and counts for nothing.
	name, outer := *s.Subject, len(table.Dimensions())-1
	if n := len(name.Subscripts); n == outer || n == outer+1 {
		name.Subscripts = append(name.Subscripts[:outer:outer], &ast.Literal{Pos: name.Pos, Kind: ast.NumberLiteral, Text: "1"})
	}
	use := updated
	if table.IsDynamicTable() {
		use = read // or it would gain a first element
	}
	op := &tree.SortTable{Table: c.name(&name, use).ref(), Collation: c.collation(s)}
	for _, key := range s.Keys {
		item := table
		if key.Ref != nil {
			item = c.keyItem(key.Ref, func(item *tree.Item) bool { return within(item, table) }, table.Name)
			if item != nil && len(item.Dimensions()) > outer+1 {
				c.errorf(key.Ref, "%s is in a table within %s, so it cannot be a key", key.Ref.Spelling, table.Name)
			}
		}
		op.Keys = append(op.Keys, tree.Key{Item: item, Descending: key.Descending})
	}
	if len(s.Keys) == 0 {
		if op.Keys = table.Occurs.Keys; len(op.Keys) == 0 {
			c.errorf(s, "SORT needs a KEY phrase, since the OCCURS clause of %s has none", table.Name)
		}
	}
	for _, key := range op.Keys {
		if key.Item != nil && (key.Item.Dynamic != nil || key.Item.HoldsDynamic()) {
			c.diags.Unsupported(s.Pos, "SORT by a key of dynamic length")
		} else if key.Item != nil && key.Item.Bits != nil {
			c.errorf(s, "the key %s is boolean, so it has no order", key.Item.Name)
		}
	}
	c.emit(op)
}

// releaseAll is the USING phrase for one file.
func (c *checker) releaseAll(from, to *tree.File, inOrder bool) {
	var exhausted, unopened exit
	open, read := openOp(from, bytecode.Input), fileOp(from, bytecode.ReadNext)
	open.Error = []tree.Op{unopened.jump()}
	read.Length, read.Failure.On, read.Error = &tree.Variable{}, []tree.Op{exhausted.jump()}, []tree.Op{exhausted.jump()}
	release := fileOp(to, bytecode.Release)
	loop := &tree.Loop{Body: append([]tree.Op{read}, c.copyRecord(read, release)...)}
	if inOrder {
		place := &tree.Variable{Lasting: true}
		c.emit(set(place, tree.Int(1)))
		release.Count, loop.Step = place, []tree.Op{set(place, tree.Int(2))}
	}
	c.emit(open, loop)
	c.ops = unopened.placeAfter(append(exhausted.placeAfter(c.ops), fileOp(from, bytecode.Close)))
}

// returnAll is the GIVING phrase.
func (c *checker) returnAll(from *tree.File, names []ast.Name) {
	var exhausted, unopened exit
	next := fileOp(from, bytecode.Return)
	next.Length, next.Failure.On, next.Error = &tree.Variable{}, []tree.Op{exhausted.jump()}, []tree.Op{exhausted.jump()}
	body := []tree.Op{next}
	var closes []tree.Op
	for _, name := range names {
		to := c.dataFile(name, "GIVING")
		if to == nil {
			continue
		}
		open, write := openOp(to, bytecode.Output), fileOp(to, bytecode.Write)
		open.Error, write.Error = append(closes[:len(closes):len(closes)], unopened.jump()), []tree.Op{exhausted.jump()}
		c.emit(open)
		if to.RelativeKey != nil && to.Description.Access != bytecode.SequentialAccess {
			c.emit(&tree.Move{From: tree.Int(0), To: c.refTo(to.RelativeKey)})
			body = append(body, increase(c.refTo(to.RelativeKey), tree.Add, tree.Int(1)))
		}
		body, closes = append(body, c.copyRecord(next, write)...), append(closes, fileOp(to, bytecode.Close))
	}
	c.emit(&tree.Loop{Body: body})
	c.ops = unopened.placeAfter(append(exhausted.placeAfter(c.ops), closes...))
}

// copyRecord gives write the record that read got, cut or padded to a length that its file takes.
func (c *checker) copyRecord(read, write *tree.FileOp) []tree.Op {
	from, to := read.File.Description, write.File.Description
	record := c.refTo(read.File.Area)
	if from.Variable && from.Organization != bytecode.LineSequential {
		record = c.areaCut(read.File, read.Length)
	}
	write.Record, write.Length = c.refTo(write.File.Area), &tree.Variable{}
	ops := []tree.Op{&tree.Move{From: record, To: write.Record}}
	if !to.Variable {
		return append(ops, set(write.Length, tree.Int(to.MaxSize)), write)
	}
	least, most := tree.Int(to.MinSize), tree.Int(to.MaxSize)
	return append(ops, set(write.Length, read.Length), &tree.If{Branches: []tree.Branch{
		{Cond: compare(write.Length, tree.Less, least), Body: []tree.Op{set(write.Length, least)}},
		{Cond: compare(write.Length, tree.Greater, most), Body: []tree.Op{set(write.Length, most)}},
	}}, write)
}
