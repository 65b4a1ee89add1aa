package declare

import (
	"slices"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/ast"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// Keys returns, for each of an indexed file's Description.Keys, the items it is made of.
func (s *Scope) Keys(file *tree.File) [][]*tree.Item { return s.d.files[file].keys }

func (s *Scope) declareKeys(f *file) {
	control, d := f.control, &f.Description
	indexed, relative := d.Organization == bytecode.Indexed, d.Organization == bytecode.Relative
	switch {
	case control.RelativeKey != nil && !relative:
		s.failFile(f, control.RelativeKey, "RELATIVE KEY needs ORGANIZATION IS RELATIVE")
	case (control.RecordKey != nil || len(control.AlternateKeys) > 0) && !indexed:
		s.failFile(f, control, "a RECORD KEY needs ORGANIZATION IS INDEXED")
	case d.Access != bytecode.SequentialAccess && !indexed && !relative:
		s.failFile(f, control, "RANDOM and DYNAMIC access need ORGANIZATION IS RELATIVE or INDEXED")
	case indexed && control.RecordKey == nil:
		s.failFile(f, control, "the indexed file %s needs a RECORD KEY clause", f.symbol.Name)
	case relative && control.RelativeKey == nil && d.Access != bytecode.SequentialAccess:
		s.failFile(f, control, "the relative file %s needs a RELATIVE KEY clause for RANDOM or DYNAMIC access", f.symbol.Name)
	case control.RelativeKey != nil:
		s.declareRelativeKey(f)
	case indexed:
		s.declareRecordKey(f, control.RecordKey)
		for _, key := range control.AlternateKeys {
			s.declareRecordKey(f, key)
		}
	}
}

func (s *Scope) declareRelativeKey(f *file) {
	ref := f.control.RelativeKey
	item := s.fileItem(f, ref, "RELATIVE KEY", "an integer", isInteger)
	if item == nil {
		return
	}
	if s.Traits(item).File == f.File {
		s.failFile(f, ref, "the RELATIVE KEY %s cannot be in a record of its own file", ref.Spelling)
	}
	f.RelativeKey, f.Description.RelativeDigits = item, item.Format.Digits
	if item.Format.FullRange {
		// Every number of this many digits, and some longer ones, fit its bytes.
		f.Description.RelativeDigits = min(item.Format.Digits+1, 18)
	}
}

func (s *Scope) declareRecordKey(f *file, clause *ast.RecordKey) {
	if clause.Ref == nil {
		return
	}
	refs, keys := clause.Parts, &f.Description.Keys
	if len(refs) == 0 {
		refs = []*ast.Ref{clause.Ref}
	} else {
		sym := s.define(newSymbol(clause.Ref.Name, RecordKeyName))
		sym.File, sym.Key, sym.parent, sym.global = f.File, len(*keys), f.symbol, f.symbol.global
	}
	key := bytecode.Key{Duplicates: clause.Duplicates}
	var items []*tree.Item
	for _, ref := range refs {
		item := s.keyItem(f, ref)
		if item == nil {
			f.symbol.Broken = true
			continue
		}
		items, key.Parts = append(items, item), append(key.Parts, bytecode.Extent{Offset: item.Offset, Size: item.Size})
	}
	switch {
	case len(*keys) == 0 && clause.Duplicates:
		s.failFile(f, clause, "the primary RECORD KEY cannot have DUPLICATES")
	case slices.ContainsFunc(*keys, func(other bytecode.Key) bool { return slices.Equal(other.Parts, key.Parts) }):
		s.failFile(f, clause, "%s covers the same bytes as an earlier key of %s", clause.Ref.Spelling, f.symbol.Name)
	}
	if clause.Suppress != nil {
		value := s.Literal(clause.Suppress)
		if text, ok := value.(*tree.Text); ok && len(text.Bytes) == 1 {
			key.Suppress = text.Bytes
		} else if value != nil {
			s.failFile(f, clause.Suppress, "SUPPRESS WHEN takes one character")
		}
	}
	*keys, f.keys = append(*keys, key), append(f.keys, items)
}

func (s *Scope) keyItem(f *file, ref *ast.Ref) *tree.Item {
	// The key is in one of the file's records, so its name need not be unique beyond them.
	inFile := *ref
	inFile.Qualifiers = append(slices.Clip(ref.Qualifiers), f.control.Name)
	if len(s.Find(ref.Name, inFile.Qualifiers...)) == 0 {
		inFile = *ref
	}
	item := s.plainItem(&inFile, "a RECORD KEY clause")
	switch {
	case item == nil:
	case s.Traits(item).File != f.File:
		s.d.Errorf(ref.Pos, "the key %s is not in a record of file %s", ref.Spelling, f.symbol.Name)
	case item.Variable != nil:
		s.d.Errorf(ref.Pos, "the length of %s varies, so it cannot be a key", ref.Spelling)
	default:
		return item
	}
	return nil
}
