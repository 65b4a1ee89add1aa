package bytecode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"unicode/utf8"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// FormatVersion is the version of the .cbx format that Encode writes.
const FormatVersion = 1

// A .cbx file is one msgpack array: magic, version, the CRC-32 of the body, and
// the body, a binary that holds the Module as maps keyed by field name. Fields
// with zero values are left out.
const (
	magic      = "cobvm"
	filePrefix = "\x94\xa5" + magic
	maxNesting = 200
)

var errDamaged = errors.New("the module is damaged")

// IsModule reports whether data begins as a .cbx file does.
func IsModule(data []byte) bool { return bytes.HasPrefix(data, []byte(filePrefix)) }

// Encode returns the bytes of m's .cbx file, which depend on m alone.
func Encode(m *Module) ([]byte, error) {
	var plain, body bytes.Buffer
	encoder := msgpack.NewEncoder(&plain)
	encoder.SetOmitEmpty(true)
	encoder.UseCompactInts(true)
	if err := encoder.Encode(m); err != nil {
		return nil, err
	}
	if err := transcode(plain.Bytes(), &body); err != nil {
		return nil, err
	}
	file := bytes.NewBufferString(filePrefix)
	encoder.Reset(file)
	err := errors.Join(
		encoder.EncodeUint(FormatVersion),
		encoder.EncodeUint32(crc32.ChecksumIEEE(body.Bytes())),
		encoder.EncodeBytes(body.Bytes()),
	)
	return file.Bytes(), err
}

// Decode reads a .cbx file. The module that it returns has passed Verify.
func Decode(data []byte) (*Module, error) {
	if !IsModule(data) {
		return nil, errors.New("not a cobvm module")
	}
	rest := bytes.NewReader(data[len(filePrefix):])
	decoder := msgpack.NewDecoder(rest)
	version, err := decoder.DecodeUint64()
	if err != nil || version == 0 {
		return nil, errDamaged
	}
	if version > FormatVersion {
		return nil, fmt.Errorf("the module has format version %d, but this cobvm reads only up to %d: use a newer cobvm", version, FormatVersion)
	}
	checksum, checksumErr := decoder.DecodeUint32()
	length, lengthErr := decoder.DecodeBytesLen()
	body := data[len(data)-rest.Len():]
	if checksumErr != nil || lengthErr != nil || length != len(body) || checksum != crc32.ChecksumIEEE(body) {
		return nil, fmt.Errorf("%w: its length or checksum is wrong", errDamaged)
	}

	m := new(Module)
	if err := transcode(body, io.Discard); err != nil {
		return nil, fmt.Errorf("%w: %v", errDamaged, err)
	}
	if err := msgpack.Unmarshal(body, m); err != nil {
		return nil, fmt.Errorf("%w: %v", errDamaged, err)
	}
	if err := Verify(m); err != nil {
		return nil, err
	}
	return m, nil
}

// transcode copies one msgpack value. Strings that are not UTF-8 become
// binaries, as other readers require. It also proves that every length is
// backed by data and that nesting is bounded, before reflection trusts them.
func transcode(value []byte, out io.Writer) error {
	in := bytes.NewReader(value)
	t := transcoder{value, in, msgpack.NewDecoder(in), msgpack.NewEncoder(out)}
	return t.copy(0)
}

type transcoder struct {
	data    []byte
	in      *bytes.Reader
	decoder *msgpack.Decoder
	encoder *msgpack.Encoder
}

func (t *transcoder) unread() []byte { return t.data[len(t.data)-t.in.Len():] }

func (t *transcoder) copy(depth int) error {
	start := t.unread()
	code, err := t.decoder.PeekCode()
	if err != nil {
		return err
	}
	children := 0
	switch {
	case depth > maxNesting || msgpcode.IsExt(code):
		return errors.New("unexpected content")
	case msgpcode.IsString(code) || msgpcode.IsBin(code):
		return t.copyBytes(msgpcode.IsString(code))
	case msgpcode.IsFixedArray(code) || code == msgpcode.Array16 || code == msgpcode.Array32:
		children, err = t.decoder.DecodeArrayLen()
	case msgpcode.IsFixedMap(code) || code == msgpcode.Map16 || code == msgpcode.Map32:
		children, err = t.decoder.DecodeMapLen()
		children *= 2
	default:
		err = t.decoder.Skip()
	}
	if err == nil {
		_, err = t.encoder.Writer().Write(start[:len(start)-t.in.Len()])
	}
	for i := 0; i < children && err == nil; i++ {
		err = t.copy(depth + 1)
	}
	return err
}

func (t *transcoder) copyBytes(isString bool) error {
	start := t.unread()
	length, err := t.decoder.DecodeBytesLen()
	if err != nil || length > t.in.Len() {
		return io.ErrUnexpectedEOF
	}
	content := t.unread()[:length]
	if _, err := t.in.Seek(int64(length), io.SeekCurrent); err != nil {
		return err
	}
	if isString && !utf8.Valid(content) {
		return t.encoder.EncodeBytes(content)
	}
	_, err = t.encoder.Writer().Write(start[:len(start)-t.in.Len()])
	return err
}

// MarshalBinary packs each instruction as its opcode and a varint for each operand that it has.
func (c Code) MarshalBinary() ([]byte, error) {
	data := make([]byte, 0, 3*len(c))
	for _, instr := range c {
		if !instr.Op.Valid() {
			return nil, fmt.Errorf("unknown operation %d", uint8(instr.Op))
		}
		data = append(data, byte(instr.Op))
		if ops[instr.Op].A != NoOperand {
			data = binary.AppendVarint(data, instr.A)
		}
		if ops[instr.Op].B != NoOperand {
			data = binary.AppendVarint(data, instr.B)
		}
	}
	return data, nil
}

// UnmarshalBinary reverses MarshalBinary.
func (c *Code) UnmarshalBinary(data []byte) (err error) {
	code := make(Code, 0, len(data)/2)
	for in := bytes.NewReader(data); in.Len() > 0 && err == nil; {
		op, _ := in.ReadByte()
		instr := Instr{Op: Op(op)}
		if !instr.Op.Valid() {
			return fmt.Errorf("unknown operation %d", op)
		}
		if ops[op].A != NoOperand {
			instr.A, err = binary.ReadVarint(in)
		}
		if ops[op].B != NoOperand && err == nil {
			instr.B, err = binary.ReadVarint(in)
		}
		code = append(code, instr)
	}
	*c = code
	return err
}
