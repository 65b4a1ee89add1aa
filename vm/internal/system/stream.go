package system

import (
	"encoding/binary"
	"errors"
	"io"
	"os"
)

// A handle is a number that the Host never gives out twice, not a descriptor,
// so that a stale or forged one reaches no file.
const handleSize = 4

// openStream makes a routine of (name, access mode, deny mode, device, handle).
func openStream(flags int) func(call) (int64, error) {
	return func(c call) (int64, error) {
		path, err := c.path(0)
		if err != nil {
			return 0, err
		}
		access, err := c.binary(1, 1)
		if err != nil {
			return 0, err
		}
		handle, err := c.bytes(4, handleSize)
		if err != nil {
			return 0, err
		}
		binary.LittleEndian.PutUint32(handle, 0xFFFFFFFF)
		var mode int
		// Higher bits ask for large files, which need nothing special.
		switch access & 0x3F {
		case 1:
			mode = os.O_RDONLY
		case 2:
			mode = os.O_WRONLY | os.O_CREATE | os.O_TRUNC
		case 3:
			mode = os.O_RDWR
		default:
			return failed, nil
		}
		file, err := os.OpenFile(path, mode|flags, 0o666)
		if err != nil {
			return notFound, nil
		}
		if c.host.files == nil {
			c.host.files = map[uint32]*os.File{}
		}
		c.host.lastHandle++
		c.host.files[c.host.lastHandle] = file
		binary.LittleEndian.PutUint32(handle, c.host.lastHandle)
		return 0, nil
	}
}

// stream gives the file whose handle is the first argument, or nil.
func (c call) stream() (*os.File, error) {
	handle, err := c.bytes(0, handleSize)
	if err != nil {
		return nil, err
	}
	return c.host.files[binary.LittleEndian.Uint32(handle)], nil
}

// transfer reads the arguments (handle, offset, length, flags, buffer).
func (c call) transfer() (file *os.File, offset int64, buffer []byte, err error) {
	if file, err = c.stream(); err != nil {
		return nil, 0, nil, err
	}
	if offset, err = c.binary(1, 8); err != nil {
		return nil, 0, nil, err
	}
	length, err := c.binary(2, 4)
	if err == nil {
		buffer, err = c.prefix(4, length)
	}
	return file, offset, buffer, err
}

func readStream(c call) (int64, error) {
	const wantSize = 0x80
	file, offset, buffer, err := c.transfer()
	if err != nil || file == nil {
		return failed, err
	}
	flags, err := c.binary(3, 1)
	if err != nil {
		return failed, err
	}
	var code int64
	if n, err := file.ReadAt(buffer, offset); err != nil && !errors.Is(err, io.EOF) {
		return failed, nil
	} else if n == 0 && len(buffer) > 0 {
		code = endOfFile
	}
	if flags&wantSize == 0 {
		return code, nil
	}
	info, err := file.Stat()
	if err != nil {
		return failed, nil
	}
	return code, c.setBinary(1, info.Size())
}

func writeStream(c call) (int64, error) {
	file, offset, buffer, err := c.transfer()
	if err != nil || file == nil {
		return failed, err
	}
	if _, err := file.WriteAt(buffer, offset); err != nil {
		return ioError, nil
	}
	return 0, nil
}

func flushStream(c call) (int64, error) {
	file, err := c.stream()
	if file == nil {
		return failed, err
	}
	// Writes go straight to the operating system, so nothing is held back.
	return 0, nil
}

func closeStream(c call) (int64, error) {
	file, err := c.stream()
	if file == nil {
		return failed, err
	}
	delete(c.host.files, binary.LittleEndian.Uint32(c.args[0].Bytes))
	if file.Close() != nil {
		return failed, nil
	}
	return 0, nil
}
