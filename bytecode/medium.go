package bytecode

import "github.com/cobvm/cobvm/bytecode/field"

// Medium says how a file's records differ from its record area, by its
// CODE-SET and FORMAT clauses.
type Medium struct {
	CodeSet          string // the file's byte for each native one, or empty
	MinSize, MaxSize int    // of the records in the file
	// Selector is the conditional variable of SELECT WHEN. It lies in the same
	// place in the file, and holds characters.
	Selector Extent
	Layouts  []Layout
}

// Layout is one record description. Its fields follow each other from the
// start of the record; bytes past the last are Characters.
type Layout struct {
	When   []TextRange // the selector's values; none for OTHER
	Fields []LayoutField
}

// TextRange is the texts from Low to High, in the native order.
type TextRange struct{ Low, High string }

// Conversion is what becomes of a field on its way to a file.
type Conversion uint8

const (
	Characters Conversion = iota // they go through the code set
	Verbatim
	ZonedSign // a digit that carries a sign, which EBCDIC has in the zone C or D
	Spelled   // a number, as the Characters of LayoutField.Spelling
)

// LayoutField is a run of bytes in the record area.
type LayoutField struct {
	Size             int
	Conversion       Conversion
	Format, Spelling field.Format // for Spelled
}

// FileSize returns how many bytes the field takes in the file.
func (f *LayoutField) FileSize() int {
	if f.Conversion == Spelled {
		return f.Spelling.Size
	}
	return f.Size
}

// Retry is a RETRY phrase. The service SetRetry gives its amount beforehand.
type Retry uint8

const (
	NoRetry Retry = iota
	RetryTimes
	RetrySeconds
	RetryForever
)

func (v *verifier) medium(f *File) {
	m := f.Medium
	v.require(f.Organization < Indexed && len(m.Layouts) > 0, "the file's records cannot be converted")
	v.collation(m.CodeSet)
	v.extent(0, m.MaxSize, MaxRecordSize)
	v.extent(0, m.MinSize, m.MaxSize)
	v.extent(m.Selector.Offset, m.Selector.Size, min(f.MaxSize, m.MaxSize))
	for _, layout := range m.Layouts {
		for _, part := range layout.Fields {
			v.extent(0, part.Size, f.MaxSize)
			if v.require(part.Conversion <= Spelled, "unknown conversion"); part.Conversion == Spelled {
				v.format(part.Format, part.Size)
				v.succeeds(part.Spelling.Validate())
			}
		}
	}
}
