package declare

import (
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/bytecode/picture"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

// encodeNumber returns the bytes of a numeric or numeric-edited item after a MOVE of the number.
func encodeNumber(item *tree.Item, number *decimal.Value) string {
	bytes, _ := store(item, number)
	return string(bytes)
}

// fits reports whether the item can hold the number with no digit lost.
func fits(number *decimal.Value, item *tree.Item) bool {
	_, overflow := store(item, number)
	return !overflow && (isFloat(item) || item.Format.Encoding == field.Float || !new(decimal.Value).Round(number, item.Format.Scale, decimal.Truncation))
}

func store(item *tree.Item, number *decimal.Value) (bytes []byte, overflow bool) {
	bytes = make([]byte, item.Size)
	number = new(decimal.Value).Set(number)
	if item.Picture == nil {
		return bytes, item.Format.Store(bytes, number, decimal.Truncation, false)
	}
	if item.Picture.LocaleSize > 0 { // only the run knows the locale
		return []byte(repeatTo(padding(item), item.Size)), false
	}
	editor, err := picture.NewEditor(*item.Picture)
	return bytes, err != nil || editor.Store(bytes, number, decimal.Truncation, false)
}

// editedSpaces returns the bytes of an alphanumeric-edited or national-edited item after a MOVE of spaces.
func editedSpaces(item *tree.Item) string {
	bytes := make([]byte, item.Size)
	if editor, err := picture.NewEditor(*item.Picture); err == nil {
		editor.EditText(bytes, nil)
	}
	return string(bytes)
}
