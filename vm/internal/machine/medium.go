package machine

import (
	"bytes"
	"slices"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/vm/internal/files"
)

// medium converts records between a record area and its file.
type medium struct {
	*bytecode.Medium
	out, in [256]byte // the code set, each way
	lines   bool
	record  []byte // as the file has it
	scratch []byte
	number  decimal.Value
}

func newMedium(f *bytecode.File) *medium {
	if f.Medium == nil {
		return nil
	}
	m := &medium{Medium: f.Medium, lines: f.Organization == bytecode.LineSequential || f.Linage || f.Device != bytecode.Disk}
	for c := 255; c >= 0; c-- {
		if m.out[c] = byte(c); m.CodeSet != "" {
			m.out[c] = m.CodeSet[c]
		}
		m.in[m.out[c]] = byte(c)
	}
	return m
}

func appendCoded(to, from []byte, table *[256]byte) []byte {
	for _, c := range from {
		to = append(to, table[c])
	}
	return to
}

// layoutFor returns the record description that SELECT WHEN picks, or nil.
func (m *medium) layoutFor(selector []byte) *bytecode.Layout {
	for i, layout := range m.Layouts {
		if len(layout.When) == 0 || slices.ContainsFunc(layout.When, func(r bytecode.TextRange) bool {
			return r.Low <= string(selector) && string(selector) <= r.High
		}) {
			return &m.Layouts[i]
		}
	}
	return nil
}

// buffer returns room for a record of the file.
func (m *medium) buffer() []byte {
	m.record = slices.Grow(m.record[:0], m.MaxSize)[:m.MaxSize]
	return m.record
}

// encode converts a record for output, and returns its length in m.record.
// Without the number of a layout, counted from 1, the record's content selects one.
func (m *medium) encode(area []byte, length, named int) (int, files.Status) {
	layout := m.layoutFor(area[m.Selector.Offset:][:m.Selector.Size])
	if 0 < named && named <= len(m.Layouts) {
		layout = &m.Layouts[named-1]
	}
	switch {
	case layout == nil:
		return 0, files.Unidentified
	case length < 0 || length > len(area):
		return 0, files.BadRecordSize
	}
	rest, out := area[:length], m.buffer()[:0]
	for i := range layout.Fields {
		f := &layout.Fields[i]
		data := rest[:min(f.Size, len(rest))]
		switch rest = rest[len(data):]; {
		case f.Conversion == bytecode.Verbatim:
			out = append(out, data...)
		case f.Conversion == bytecode.ZonedSign && len(data) == 1 && data[0]-'0' <= 9:
			out = append(out, 0xC0|data[0]&0xF)
		case f.Conversion == bytecode.ZonedSign && len(data) == 1 && data[0]-'p' <= 9:
			out = append(out, 0xD0|data[0]&0xF)
		case f.Conversion == bytecode.Spelled && len(data) == f.Size:
			m.scratch = slices.Grow(m.scratch[:0], f.Spelling.Size)[:f.Spelling.Size]
			f.Format.Load(data, &m.number)
			f.Spelling.Store(m.scratch, &m.number, decimal.Truncation, false)
			out = appendCoded(out, m.scratch, &m.out)
		default:
			out = appendCoded(out, data, &m.out)
		}
	}
	out = appendCoded(out, rest, &m.out)
	if length = len(out); m.lines {
		for length > 0 && out[length-1] == m.out[' '] {
			length--
		}
	}
	m.record = append(out, bytes.Repeat([]byte{m.out[' ']}, max(m.MaxSize-len(out), 0))...)
	return min(length, m.MaxSize), files.OK
}

// decode converts the record just read into m.record, and returns its length in the area.
func (m *medium) decode(area []byte, length int) (int, bool) {
	rest := m.record[:length]
	for i := length; i < len(m.record); i++ {
		m.record[i] = m.out[' ']
	}
	if m.lines {
		rest = m.record
	}
	m.scratch = appendCoded(m.scratch[:0], m.record[m.Selector.Offset:][:m.Selector.Size], &m.in)
	layout := m.layoutFor(m.scratch)
	if layout == nil {
		return 0, false
	}
	out, padding := m.scratch[:0], len(rest)-length
	for i := range layout.Fields {
		f := &layout.Fields[i]
		data := rest[:min(f.FileSize(), len(rest))]
		switch rest = rest[len(data):]; {
		case f.Conversion == bytecode.Verbatim:
			out = append(out, data...)
		case f.Conversion == bytecode.ZonedSign && len(data) == 1 && data[0]-0xC0 <= 9:
			out = append(out, '0'|data[0]&0xF)
		case f.Conversion == bytecode.ZonedSign && len(data) == 1 && data[0]-0xD0 <= 9:
			out = append(out, 'p'|data[0]&0xF)
		case f.Conversion == bytecode.Spelled && len(data) == f.Spelling.Size:
			f.Spelling.Load(appendCoded(data[:0], data, &m.in), &m.number)
			out = append(out, make([]byte, f.Size)...)
			f.Format.Store(out[len(out)-f.Size:], &m.number, decimal.Truncation, false)
		default:
			out = appendCoded(out, data, &m.in)
		}
	}
	m.scratch = appendCoded(out, rest, &m.in)
	return max(min(copy(area, m.scratch), len(m.scratch)-padding), 0), true
}

// onMedium is onRecord for a file whose records are converted.
func (op *fileOperation) onMedium(c *connection, area []byte, length int, perform func(area []byte, length int) (int, files.Status)) (int, files.Status) {
	m, status := op.file.medium, files.OK
	area = area[:op.file.MaxSize]
	if m.buffer(); c.IsOpen() && (op.Verb == bytecode.Write || op.Verb == bytecode.Rewrite) {
		if !op.file.Variable && !m.lines {
			length = len(area)
		}
		if length, status = m.encode(area, length, op.Layout); status != files.OK {
			return 0, status
		}
	}
	if length, status = perform(m.record, length); op.Verb > bytecode.ReadKeyed || !status.Succeeded() {
		return length, status
	}
	length, identified := m.decode(area, length)
	if !identified {
		status = files.Unidentified
	}
	return length, status
}
