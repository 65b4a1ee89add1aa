package system

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"github.com/cobvm/cobvm/bytecode/decimal"
)

// call is one invocation of a routine, with checked access to its arguments,
// which are counted from 0. With an error, a method's other result is zero or empty.
type call struct {
	host *Host
	name string
	args []Argument
}

func (c call) wrong(i int, problem string) error {
	return &ArgumentError{Routine: c.name, Position: i + 1, Problem: problem}
}

func (c call) has(i int) bool { return i < len(c.args) && !c.args[i].Omitted }

// bytes gives all of an argument, which must have at least size bytes.
func (c call) bytes(i int, size int64) ([]byte, error) {
	if !c.has(i) {
		return nil, c.wrong(i, "is missing")
	}
	b := c.args[i].Bytes
	if int64(len(b)) < size {
		return nil, c.wrong(i, fmt.Sprintf("has %d bytes, but needs %d", len(b), size))
	}
	return b, nil
}

// prefix gives the first size bytes of an argument.
func (c call) prefix(i int, size int64) ([]byte, error) {
	if size < 0 {
		return nil, c.wrong(i, fmt.Sprintf("cannot have a length of %d", size))
	}
	b, err := c.bytes(i, size)
	if err != nil {
		return nil, err
	}
	return b[:size], nil
}

// counted gives as much of an argument as another argument says.
func (c call) counted(i, count int) ([]byte, error) {
	size, err := c.integer(count)
	if err != nil {
		return nil, err
	}
	return c.prefix(i, size)
}

// character gives the first byte of an optional argument.
func (c call) character(i int, fallback byte) byte {
	if !c.has(i) || len(c.args[i].Bytes) == 0 {
		return fallback
	}
	return c.args[i].Bytes[0]
}

// text gives an argument up to any NUL, without trailing spaces.
func (c call) text(i int) (string, error) {
	b, err := c.bytes(i, 0)
	b, _, _ = bytes.Cut(b, []byte{0})
	return string(bytes.TrimRight(b, " ")), err
}

func (c call) path(i int) (string, error) {
	name, err := c.text(i)
	return c.host.Path(strings.ReplaceAll(name, `"`, "")), err
}

// numericBytes gives the bytes that a numeric argument's format describes.
func (c call) numericBytes(i int) ([]byte, error) {
	if !c.has(i) {
		return nil, c.wrong(i, "is missing")
	}
	format := c.args[i].Format
	if format == nil || format.Validate() != nil {
		return nil, c.wrong(i, "is not numeric")
	}
	return c.prefix(i, int64(format.Size))
}

// number reads a numeric item, or text that spells a number.
func (c call) number(i int, z *decimal.Value) error {
	spelling, err := c.text(i)
	if err != nil {
		return err
	}
	if format := c.args[i].Format; format != nil {
		b, err := c.numericBytes(i)
		if err != nil {
			return err
		}
		format.Load(b, z)
	} else if z.Parse(strings.TrimSpace(spelling)) != nil {
		z.SetUndefined(decimal.TooLarge)
	}
	if !z.Defined() {
		return c.wrong(i, "is not a number")
	}
	return nil
}

func (c call) float(i int) (float64, error) {
	var x decimal.Value
	if err := c.number(i, &x); err != nil {
		return 0, err
	}
	return x.Float64(), nil
}

func (c call) integer(i int) (int64, error) {
	var x decimal.Value
	if err := c.number(i, &x); err != nil {
		return 0, err
	}
	n, ok := x.Int64()
	if !ok {
		return 0, c.wrong(i, "is too large")
	}
	return n, nil
}

// binary reads a parameter that is documented as size bytes of COMP-X. A numeric item of any usage also serves.
func (c call) binary(i int, size int64) (int64, error) {
	if c.has(i) && c.args[i].Format != nil {
		return c.integer(i)
	}
	b, err := c.prefix(i, size)
	var n uint64
	for _, digit := range b {
		n = n<<8 | uint64(digit)
	}
	return int64(min(n, math.MaxInt64)), err
}

// setInteger stores n in a numeric item, as MOVE would.
func (c call) setInteger(i int, n int64) error {
	b, err := c.numericBytes(i)
	if err == nil {
		c.args[i].Format.Store(b, new(decimal.Value).SetInt(n, 0), decimal.Truncation, false)
	}
	return err
}

// setBinary stores n in a parameter that is documented as eight bytes of COMP-X.
func (c call) setBinary(i int, n int64) error {
	if c.has(i) && c.args[i].Format != nil {
		return c.setInteger(i, n)
	}
	b, err := c.prefix(i, 8)
	if err == nil {
		binary.BigEndian.PutUint64(b, uint64(n))
	}
	return err
}
