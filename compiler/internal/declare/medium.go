package declare

import (
	"slices"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// declareMedium takes in the CODE-SET, FORMAT and SELECT WHEN clauses.
func (s *Scope) declareMedium(f *file) {
	m, format := new(bytecode.Medium), f.fd.Format
	if f.fd.CodeSet != nil {
		if alphabet := s.byteAlphabet(*f.fd.CodeSet, "a CODE-SET"); alphabet != nil {
			m.CodeSet = alphabet.Weights
		}
	}
	selects := slices.ContainsFunc(f.records, func(n *node) bool { return n.entry.SelectWhen != nil })
	if f.symbol.Broken {
		return
	}
	layouts := make([]bytecode.Layout, max(len(f.records), 1))
	if selects {
		s.declareSelections(f, m, layouts)
	}
	d := &f.Description
	switch {
	case m.CodeSet == "" && format == nil:
		return
	case d.Organization >= bytecode.Indexed:
		s.d.Unsupported(f.fd.Pos, "converting the records of an indexed or sort file by CODE-SET or FORMAT")
		return
	case format != nil && len(f.records) > 1 && !selects:
		s.failFile(f, f.fd, "file %s has a FORMAT clause and several records, so each needs SELECT WHEN", f.symbol.Name)
	}
	least, most := bytecode.MaxRecordSize, 0
	for i, record := range f.records {
		b := layoutBuilder{Scope: s, file: f, ebcdic: m.CodeSet != "" && m.CodeSet['0'] == 0xF0, selects: selects}
		b.add(record, 0)
		b.extend(record.item.Size, bytecode.LayoutField{})
		layouts[i].Fields = b.fields
		growth := 0
		for _, part := range b.fields {
			growth += part.FileSize() - part.Size
		}
		least, most = min(least, growth), max(most, record.item.Size+growth-d.MaxSize)
		if len(f.records) == 1 {
			most = growth
		}
	}
	m.Layouts, m.MaxSize = layouts, d.MaxSize+most
	if m.MinSize = m.MaxSize; d.Variable {
		m.MinSize = max(min(d.MinSize+min(least, 0), m.MaxSize), 0)
	}
	d.Medium = m
}

func (s *Scope) declareSelections(f *file, m *bytecode.Medium, layouts []bytecode.Layout) {
	var seen []*Symbol
	for i, record := range f.records {
		clause := record.entry.SelectWhen
		switch {
		case clause == nil:
			s.failFile(f, record.entry, "%s needs SELECT WHEN, since another record of %s has it", record.name(), f.symbol.Name)
			continue
		case clause.Condition == nil:
			if i < len(f.records)-1 {
				s.failFile(f, clause, "only the last record of a file can have SELECT WHEN OTHER")
			}
			continue
		}
		condition := s.LookupKind(ConditionName, clause.Condition.Name, clause.Condition.Qualifiers...)
		if condition == nil || condition.Broken {
			continue
		}
		item := condition.Item
		place := bytecode.Extent{Offset: item.Offset, Size: item.Size}
		switch {
		case s.Traits(item).File != f.File || len(item.Dimensions()) > 0:
			s.failFile(f, clause, "%s must test an item of a record of %s that is in no table", condition.Name, f.symbol.Name)
		case slices.Contains(seen, condition):
			s.failFile(f, clause, "%s already selects another record", condition.Name)
		case len(seen) > 0 && place != m.Selector:
			s.failFile(f, clause, "%s must test the same bytes as %s", condition.Name, seen[0].Name)
		case f.fd.Format != nil && item.Offset != 0:
			s.failFile(f, clause, "with a FORMAT clause, %s must test the first item of the record", condition.Name)
		case !isDisplay(item) || item.Category == bytecode.Numeric && isSigned(item):
			s.d.Unsupported(clause.Pos, "SELECT WHEN on an item that is signed or not of USAGE DISPLAY")
		}
		seen, m.Selector = append(seen, condition), place
		for _, r := range condition.Values {
			values := bytecode.TextRange{Low: selectorValue(item, r.From)}
			if values.High = values.Low; r.Thru != nil {
				values.High = selectorValue(item, r.Thru)
			}
			layouts[i].When = append(layouts[i].When, values)
		}
	}
}

func selectorValue(item *tree.Item, e tree.Expr) string {
	if number, ok := e.(*tree.Number); ok && item.Category == bytecode.Numeric {
		return encodeNumber(item, &number.Value)
	} else if ok {
		e = &tree.Text{Bytes: digitsOf(number)}
	}
	text, _ := e.(*tree.Text)
	switch {
	case text == nil:
		return ""
	case text.All && text.Bytes != "":
		return repeatTo(text.Bytes, item.Size)
	}
	return text.Bytes + repeatTo(" ", max(item.Size-len(text.Bytes), 0))
}

func isDisplay(item *tree.Item) bool {
	return !item.Wide && (item.Category <= bytecode.NumericEdited && item.Format.Encoding == field.Zoned || item.Category == bytecode.Boolean)
}

// layoutBuilder lists the fields of one record.
type layoutBuilder struct {
	*Scope
	file            *file
	ebcdic, selects bool
	fields          []bytecode.LayoutField
	end             int
}

// extend adds a field that reaches to the given offset.
func (b *layoutBuilder) extend(end int, part bytecode.LayoutField) {
	part.Size = end - b.end
	switch last := len(b.fields) - 1; {
	case part.Size <= 0:
		return
	case last >= 0 && part.Conversion <= bytecode.Verbatim && b.fields[last].Conversion == part.Conversion:
		b.fields[last].Size += part.Size
	default:
		b.fields = append(b.fields, part)
	}
	b.end = end
}

func (b *layoutBuilder) add(n *node, shift int) {
	item, formatted := n.item, b.file.fd.Format != nil
	switch {
	case formatted && (n.entry.Redefines != nil || len(n.aliases) > 0):
		b.failFile(b.file, n.entry, "a file with a FORMAT clause cannot have REDEFINES or RENAMES in its records")
	case formatted && item.Category >= bytecode.Index:
		b.failFile(b.file, n.entry, "%s is %s, which a file with a FORMAT clause cannot hold", n.name(), describeItem(item))
	case item.Complex:
		b.d.Unsupported(item.Pos, "converting items whose place varies with a DEPENDING ON table")
	}
	if n.parent != nil && item.Redefines != nil {
		return
	}
	for at := shift; at < shift+extent(item); at += item.Size {
		for _, child := range n.children {
			b.add(child, at)
		}
		if len(n.children) == 0 {
			b.extend(at+item.Offset, bytecode.LayoutField{Conversion: bytecode.Verbatim})
			b.addElementary(n, at+item.Offset)
		}
	}
}

func (b *layoutBuilder) addElementary(n *node, start int) {
	item, clause, part := n.item, b.file.fd.Format, bytecode.LayoutField{}
	f, numeric := item.Format, item.Category == bytecode.Numeric
	embedded := numeric && (f.Sign == field.Leading || f.Sign == field.Trailing)
	zoned := f.Encoding == field.Zoned || f.Encoding == field.NationalZoned
	switch {
	case clause != nil && numeric && (clause.Numeric && !zoned || clause.Character && zoned && isSigned(item)):
		if isFloat(item) {
			b.d.Unsupported(item.Pos, "FORMAT of a floating-point item")
		}
		spelling := field.Format{Digits: f.Digits, Scale: f.Scale}
		if f.FullRange {
			spelling.Digits = max(f.Digits, (5*f.Size+1)/2)
		}
		if isSigned(item) {
			spelling.Sign = field.LeadingSeparate
		}
		spelling.Size = field.SizeOf(field.Zoned, spelling.Sign, spelling.Digits)
		part = bytecode.LayoutField{Conversion: bytecode.Spelled, Format: f, Spelling: spelling}
	case n.usage == ast.UsageBit && clause != nil && clause.Bit:
		b.d.Unsupported(item.Pos, "FORMAT of an item of USAGE BIT")
	case !isDisplay(item) || n.usage == ast.UsageBit:
		b.notPlain(n)
		part.Conversion = bytecode.Verbatim
	case embedded && b.ebcdic:
		b.notPlain(n)
		sign := start
		if f.Sign == field.Trailing {
			sign += item.Size - 1
		}
		b.extend(sign, part)
		b.extend(sign+1, bytecode.LayoutField{Conversion: bytecode.ZonedSign})
	}
	b.extend(start+item.Size, part)
}

// notPlain judges an item that a code set cannot convert character by character.
func (b *layoutBuilder) notPlain(n *node) {
	switch {
	case b.selects || b.file.fd.CodeSet == nil:
	case len(b.file.records) > 1:
		b.failFile(b.file, n.entry, "%s is not plain characters, so each record of %s needs SELECT WHEN for its CODE-SET", n.name(), b.file.symbol.Name)
	default:
		b.d.Extension(n.item.Pos, "CODE-SET for an item that is not plain characters")
	}
}

// orderKeys takes in the COLLATING SEQUENCE clauses of a file.
func (s *Scope) orderKeys(f *file) {
	control, keys := f.control, f.Description.Keys
	if (control.Collating != nil || len(control.KeyOrders) > 0) && f.Description.Organization != bytecode.Indexed {
		s.failFile(f, control, "COLLATING SEQUENCE is only for an indexed file")
	}
	if f.symbol.Broken {
		return
	}
	order := func(key int, name ast.Name) {
		alphabet := s.byteAlphabet(name, "the order of a key")
		if alphabet != nil && !slices.ContainsFunc(f.keys[key], func(item *tree.Item) bool { return !isDisplay(item) }) {
			keys[key].Collation = alphabet.Weights
		}
	}
	clauses := append([]*ast.RecordKey{control.RecordKey}, control.AlternateKeys...)
	for key := range keys {
		if control.Collating != nil {
			order(key, *control.Collating)
		}
	}
	for _, clause := range control.KeyOrders {
		for _, ref := range clause.Keys {
			key := slices.IndexFunc(clauses[:len(keys)], func(k *ast.RecordKey) bool { return k.Ref.Text == ref.Text })
			if key < 0 {
				s.failFile(f, ref, "%s is not a record key of %s", ref.Spelling, f.symbol.Name)
			} else {
				order(key, clause.Alphabet)
			}
		}
	}
}
