package system

import (
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/cobvm/cobvm/vm/internal/text"
)

// onPath makes a routine of (name).
func onPath(operation func(path string) error) func(call) (int64, error) {
	return func(c call) (int64, error) {
		path, err := c.path(0)
		if err != nil || operation(path) != nil {
			return refused, err
		}
		return 0, nil
	}
}

// onTwoPaths makes a routine of (from, to).
func onTwoPaths(operation func(from, to string) error, failure int64) func(call) (int64, error) {
	return func(c call) (int64, error) {
		from, err := c.path(0)
		if err != nil {
			return failure, err
		}
		to, err := c.path(1)
		if err != nil || operation(from, to) != nil {
			return failure, err
		}
		return 0, nil
	}
}

// Unlike os.Remove, these two each refuse the other's kind of entry.
func deleteFile(path string) error   { return syscall.Unlink(path) }
func deleteFolder(path string) error { return syscall.Rmdir(path) }

func createFolder(path string) error { return os.Mkdir(path, 0o770) }

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	// Creating the target empties it, so refuse first what could only lose data.
	if existing, err := os.Stat(to); info.IsDir() || err == nil && os.SameFile(info, existing) {
		return os.ErrInvalid
	}
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return errors.Join(err, target.Close())
}

// fileDetails makes a routine of (name, details) that gives a file's size and then its time, in 8 bytes each.
func fileDetails(putTime func([]byte, time.Time)) func(call) (int64, error) {
	return func(c call) (int64, error) {
		path, err := c.path(0)
		if err != nil {
			return 0, err
		}
		details, err := c.bytes(1, 16)
		if err != nil {
			return 0, err
		}
		info, err := os.Stat(path)
		if err != nil {
			return notFound, nil
		}
		binary.BigEndian.PutUint64(details, uint64(info.Size()))
		putTime(details[8:], info.ModTime())
		return 0, nil
	}
}

func putBinaryTime(b []byte, t time.Time) {
	b[0], b[1] = byte(t.Day()), byte(t.Month())
	binary.BigEndian.PutUint16(b[2:], uint16(t.Year()))
	b[4], b[5], b[6], b[7] = byte(t.Hour()), byte(t.Minute()), byte(t.Second()), 0
}

// putDecimalTime stores the numbers YYYYMMDD and HHMMSS00.
func putDecimalTime(b []byte, t time.Time) {
	binary.BigEndian.PutUint32(b, uint32(t.Year()*10000+int(t.Month())*100+t.Day()))
	binary.BigEndian.PutUint32(b[4:], uint32((t.Hour()*10000+t.Minute()*100+t.Second())*100))
}

func changeFolder(c call) (int64, error) {
	return onPath(func(path string) error {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			return os.ErrNotExist
		}
		path, err := filepath.EvalSymlinks(path)
		if err == nil {
			path, err = filepath.Abs(path)
		}
		if err == nil {
			c.host.Dir = path
		}
		return err
	})(c)
}

func changeFolderWithStatus(c call) (int64, error) {
	code, err := changeFolder(c)
	if err == nil && c.has(1) {
		err = c.setInteger(1, code)
	}
	return code, err
}

// currentFolder takes (flags, length, name).
func currentFolder(c call) (int64, error) {
	const unknownFlags = 129
	flags, err := c.binary(0, 4)
	if err != nil || flags != 0 {
		return unknownFlags, err
	}
	name, err := c.counted(2, 1)
	if err != nil {
		return 0, err
	}
	text.FillSpaces(name, 1)
	path, err := filepath.Abs(c.host.Dir)
	if strings.Contains(path, " ") {
		path = `"` + path + `"`
	}
	if err != nil || len(path) > len(name) {
		return refused, nil
	}
	copy(name, path)
	return 0, nil
}
