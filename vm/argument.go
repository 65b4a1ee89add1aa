package vm

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/vm/internal/machine"
)

// argument converts between a COBOL item and Go's values.
type argument machine.GoArgument

func (a argument) opaque() bool {
	c := a.Type.Category
	return c == bytecode.Object || c == bytecode.DataPointer || c == bytecode.ProgramPointer
}

func (a argument) numeric() bool {
	c := a.Type.Category
	return (c == bytecode.Numeric || c == bytecode.Index) && len(a.Bytes) == a.Type.Format.Size
}

func (a argument) national() bool {
	return a.Type.Category == bytecode.National || a.Type.Category == bytecode.NationalEdited
}

func (a argument) load(v *decimal.Value) problem {
	switch {
	case !a.numeric():
		return "is not numeric"
	case !a.Type.Format.Valid(a.Bytes):
		return problemf("holds no valid number: X\"%X\"", a.Bytes)
	}
	a.Type.Format.Load(a.Bytes, v)
	return ""
}

func (a argument) store(v *decimal.Value) problem {
	if !a.numeric() {
		return "is not numeric"
	}
	format, stored := &a.Type.Format, make([]byte, len(a.Bytes))
	var kept decimal.Value
	overflow := format.Store(stored, kept.Set(v), decimal.Truncation, true)
	// Reading it back shows a lost sign or fraction. A float is inexact by nature.
	if format.Load(stored, &kept); overflow || format.Encoding != field.Float && kept.Cmp(v) != 0 {
		return problemf("cannot hold %s", v.String())
	}
	copy(a.Bytes, stored)
	return ""
}

func (a argument) text() string {
	text := string(a.Bytes)
	if a.national() {
		units := make([]uint16, len(a.Bytes)/2)
		for i := range units {
			units[i] = binary.BigEndian.Uint16(a.Bytes[2*i:])
		}
		text = string(utf16.Decode(units))
	}
	if a.Type.Justified {
		return strings.TrimLeft(text, " ")
	}
	return strings.TrimRight(text, " ")
}

func (a argument) setText(text string) problem {
	data, space := []byte(text), []byte(" ")
	if a.national() {
		data, space = nil, []byte("\x00 ")
		for _, unit := range utf16.Encode([]rune(text)) {
			data = binary.BigEndian.AppendUint16(data, unit)
		}
	}
	spare := len(a.Bytes) - len(data)
	if spare < 0 {
		return problemf("has %d bytes, and the text needs %d", len(a.Bytes), len(data))
	}
	padding := bytes.Repeat(space, spare/len(space))
	if a.Type.Justified {
		copy(a.Bytes, append(padding, data...))
	} else {
		copy(a.Bytes, append(data, padding...))
	}
	return ""
}
