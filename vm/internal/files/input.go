package files

import (
	"bufio"
	"bytes"
	"io"
	"os"
)

// Buffers start small, because a program may open thousands of short files, and
// grow while the file goes on.
const (
	firstBufferSize = 2 << 10
	fullBufferSize  = 128 << 10
)

// An input is a window on a file or stream that is read in sequence. Records
// can be changed in the window, which writes them back before it moves.
type input struct {
	file     *os.File
	shared   *bufio.Reader // instead of file; read no further than needed
	seekable bool

	buffer             []byte
	base               int64 // the file offset of buffer[0]
	at                 int   // the next byte to deliver
	dirtyFrom, dirtyTo int
	writeErr           error
}

func (in *input) offset() int64  { return in.base + int64(in.at) }
func (in *input) unread() []byte { return in.buffer[in.at:] }

// peek returns the next n bytes, or fewer at the end of the file.
func (in *input) peek(n int) ([]byte, error) {
	for len(in.buffer)-in.at < n {
		if more, err := in.fill(n - (len(in.buffer) - in.at)); !more {
			return in.unread(), err
		}
	}
	return in.buffer[in.at : in.at+n], nil
}

// peekLine returns the next line with its newline, if it has one. Of a line
// longer than limit it may return only a part, longer than limit.
func (in *input) peekLine(limit int) ([]byte, error) {
	for searched := 0; ; {
		rest := in.unread()
		if i := bytes.IndexByte(rest[searched:], '\n'); i >= 0 {
			return rest[:searched+i+1], nil
		}
		if searched = len(rest); searched > limit {
			return rest, nil
		}
		if more, err := in.fill(0); !more {
			return in.unread(), err
		}
	}
}

// fill adds to the unread bytes. A shared stream gives at most wanted bytes, or
// the rest of its line if wanted is 0.
func (in *input) fill(wanted int) (more bool, err error) {
	if err := in.writeBack(); err != nil {
		return false, err
	}
	rest := in.unread()
	size := max(cap(in.buffer), firstBufferSize)
	if len(rest) > size/2 || len(in.buffer) == size && size < fullBufferSize {
		size *= 4
	}
	if size > cap(in.buffer) {
		in.buffer = make([]byte, 0, size)
	}
	in.base += int64(in.at)
	in.buffer, in.at = append(in.buffer[:0], rest...), 0

	room := in.buffer[len(rest):size]
	var n int
	switch {
	case in.seekable:
		n, err = in.file.ReadAt(room, in.base+int64(len(rest)))
	case in.shared == nil:
		n, err = in.file.Read(room)
	case wanted > 0:
		n, err = io.ReadFull(in.shared, room[:min(wanted, len(room))])
	default:
		var line []byte
		line, err = in.shared.ReadSlice('\n')
		in.buffer, n = append(in.buffer, line...), len(line)
	}
	in.buffer = in.buffer[:len(rest)+n]
	if n > 0 || err == io.EOF {
		err = nil
	}
	return n > 0, err
}

// seek moves to an offset. Going back, it loads the bytes before the offset
// too, which are likely to be wanted next.
func (in *input) seek(offset int64) error {
	if offset >= in.base && offset <= in.base+int64(len(in.buffer)) {
		in.at = int(offset - in.base)
		return nil
	}
	if err := in.writeBack(); err != nil {
		return err
	}
	lead := int64(0)
	if offset < in.base {
		lead = min(offset, fullBufferSize/4)
	}
	in.buffer, in.base, in.at = in.buffer[:0], offset-lead, 0
	passed, err := in.peek(int(lead))
	in.at = len(passed)
	return err
}

// change returns the n bytes at an offset, to be modified in place.
func (in *input) change(offset int64, n int) ([]byte, error) {
	if err := in.seek(offset); err != nil {
		return nil, err
	}
	data, err := in.peek(n)
	if err != nil {
		return nil, err
	}
	if len(data) < n {
		return nil, io.ErrUnexpectedEOF
	}
	if in.dirtyTo == 0 || in.at < in.dirtyFrom {
		in.dirtyFrom = in.at
	}
	in.dirtyTo = max(in.dirtyTo, in.at+n)
	return data, nil
}

func (in *input) writeBack() error {
	if in.dirtyTo > 0 && in.writeErr == nil {
		_, in.writeErr = in.file.WriteAt(in.buffer[in.dirtyFrom:in.dirtyTo], in.base+int64(in.dirtyFrom))
	}
	in.dirtyTo = 0
	return in.writeErr
}

// forget empties the window of a seekable file without moving it.
func (in *input) forget() error {
	err := in.writeBack()
	in.buffer, in.base, in.at = in.buffer[:0], in.offset(), 0
	return err
}
