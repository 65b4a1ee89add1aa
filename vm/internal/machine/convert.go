package machine

import (
	"reflect"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/bytecode/picture"
	"github.com/cobvm/cobvm/vm/internal/text"
)

// This file is MOVE between items whose types only meet at run time: arguments
// and results of calls that the compiler could not check.

func isNumeric(t *bytecode.Type) bool {
	return t.Category == bytecode.Numeric || t.Category == bytecode.Index
}

func isNational(t *bytecode.Type) bool {
	return t.Category == bytecode.National || t.Category == bytecode.NationalEdited
}

func isPlainText(t *bytecode.Type) bool { return t.Category <= bytecode.Alphanumeric }

// sameDescription reports whether the bytes of one type mean the same as the other.
func sameDescription(a, b *bytecode.Type) bool {
	switch {
	case a.AnyLength || b.AnyLength || a.Size != b.Size:
		return false
	case isPlainText(a) && isPlainText(b):
		return strings.EqualFold(a.Strong, b.Strong) && (len(a.Slots)+len(b.Slots) == 0 || reflect.DeepEqual(a.Slots, b.Slots))
	}
	return a.Category == b.Category && a.Format == b.Format && strings.EqualFold(a.Picture, b.Picture)
}

// editorFor returns the editor of an edited type, or nil.
func editorFor(t *bytecode.Type, size int) *picture.Editor {
	if t.Picture == "" {
		return nil
	}
	editor, err := picture.NewEditor(picture.Spec{Text: t.Picture})
	if err != nil || editor.Size() != size {
		return nil
	}
	return editor
}

// convert moves from, of type fromType, to to.
func convert(to []byte, toType *bytecode.Type, from []byte, fromType *bytecode.Type) {
	switch {
	case toType.Category == bytecode.Group || fromType.Category == bytecode.Group || sameDescription(toType, fromType):
		text.Move(to, from, 1)
	case isNumeric(toType) || toType.Category == bytecode.NumericEdited:
		var v decimal.Value
		putNumber(to, toType, numberIn(from, fromType, &v))
	case isNumeric(fromType) && len(from) == fromType.Size:
		putText(to, toType, fromType.Format.AppendDigits(nil, from), false)
	default:
		putText(to, toType, from, isNational(fromType))
	}
}

// numberIn sets v to the number that an item sends.
func numberIn(from []byte, t *bytecode.Type, v *decimal.Value) *decimal.Value {
	switch editor := editorFor(t, len(from)); {
	case isNumeric(t) && len(from) == t.Size:
		t.Format.Load(from, v)
	case t.Category == bytecode.NumericEdited && editor != nil:
		editor.DeEdit(from, v)
	case isNational(t):
		field.ParseAlphanumeric(text.AppendUTF8(nil, from), v)
	default:
		field.ParseAlphanumeric(from, v)
	}
	return v
}

func putNumber(to []byte, t *bytecode.Type, v *decimal.Value) {
	switch editor := editorFor(t, len(to)); {
	case isNumeric(t):
		t.Format.Store(to, v, decimal.Truncation, false)
	case t.Category == bytecode.NumericEdited && editor != nil:
		editor.Edit(to, v)
	case t.Category >= bytecode.Object:
		clear(to)
	default:
		putText(to, t, v.AppendCoefficient(nil, 1), false)
	}
}

func putText(to []byte, t *bytecode.Type, from []byte, national bool) {
	switch {
	case isNational(t) && !national:
		from = text.AppendNational(nil, from)
	case national && !isNational(t):
		from = text.AppendUTF8(nil, from)
	}
	switch editor := editorFor(t, len(to)); {
	case editor != nil:
		editor.EditText(to, from)
	case t.Justified:
		text.MoveJustified(to, from, widthOf(isNational(t)))
	default:
		text.Move(to, from, widthOf(isNational(t)))
	}
}
