package sorter

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
)

// Key describes one sort key.
type Key struct {
	Offset, Length int // in the record, from 0; a numeric key's length is Numeric.Size
	Descending     bool
	Collating      *[256]byte    // the weight of each byte of a text key; nil is native order
	Numeric        *field.Format // nil for a text key

	// Encode, if set, turns a text key into Width bytes, on any goroutine.
	Encode func(out, data []byte)
	Width  int
}

// A keySet encodes a record's keys into bytes that compare as the record should.
type keySet struct {
	keys   []encodedKey
	extent int // the length of a record that holds every key
	width  int // of the encoding, padded to whole words
}

type encodedKey struct {
	Key
	width int
}

// A keyScratch is one goroutine's working memory for encode.
type keyScratch struct {
	padded []byte
	value  decimal.Value
	digits []byte
}

func newKeySet(keys []Key) keySet {
	var set keySet
	for _, key := range keys {
		width := key.Length
		if key.Encode != nil {
			width = key.Width
		}
		if f := key.Numeric; f != nil {
			key.Length, width = f.Size, numberWidth(f)
		}
		set.extent = max(set.extent, key.Offset+key.Length)
		set.width += width
		if n := len(set.keys) - 1; n >= 0 && set.keys[n].continuedBy(key) {
			set.keys[n].Length += width
			set.keys[n].width += width
		} else {
			set.keys = append(set.keys, encodedKey{key, width})
		}
	}
	set.width = max((set.width+wordSize-1)/wordSize, 1) * wordSize
	return set
}

// continuedBy reports whether two text keys can be treated as one.
func (k Key) continuedBy(next Key) bool {
	return k.Numeric == nil && next.Numeric == nil && k.Offset+k.Length == next.Offset &&
		k.Descending == next.Descending && k.Collating == next.Collating && k.Encode == nil && next.Encode == nil
}

func isBinary(f *field.Format) bool {
	return f.Encoding == field.BigEndian || f.Encoding == field.LittleEndian
}

func numberWidth(f *field.Format) int {
	switch {
	case isBinary(f):
		return f.Size
	case f.Interchange != field.HardwareFloat:
		return 3 + floatDigits
	case f.Encoding == field.Float:
		return wordSize
	case f.FitsInt64():
		// A digit takes 10/3 bits; the rest are for the sign and for invalid data.
		return min((f.Digits*10/3+6+7)/8, wordSize)
	}
	// A sign, then digits. Invalid data can give a packed item two more than it has.
	return 1 + f.Digits + 2
}

func (s *keySet) encode(to, record []byte, scratch *keyScratch) {
	if len(record) < s.extent {
		scratch.padded = append(scratch.padded[:0], record...)
		for len(scratch.padded) < s.extent {
			scratch.padded = append(scratch.padded, ' ')
		}
		record = scratch.padded
	}
	binary.BigEndian.PutUint64(to[len(to)-wordSize:], 0)
	for i := range s.keys {
		k := &s.keys[i]
		data, out := record[k.Offset:][:k.Length], to[:k.width]
		switch {
		case k.Numeric != nil:
			encodeNumber(out, data, k.Numeric, scratch)
		case k.Encode != nil:
			k.Encode(out, data)
		case k.Collating != nil:
			for j, b := range data {
				out[j] = k.Collating[b]
			}
		default:
			copy(out, data)
		}
		if k.Descending {
			invert(out)
		}
		to = to[k.width:]
	}
}

func invert(data []byte) {
	for ; len(data) >= wordSize; data = data[wordSize:] {
		binary.LittleEndian.PutUint64(data, ^binary.LittleEndian.Uint64(data))
	}
	for i := range data {
		data[i] = ^data[i]
	}
}

const signBit = 1 << 63

func encodeNumber(out, data []byte, f *field.Format, scratch *keyScratch) {
	switch {
	case isBinary(f):
		if copy(out, data); f.Encoding == field.LittleEndian {
			slices.Reverse(out)
		}
		if f.Sign != field.Unsigned {
			out[0] ^= 0x80
		}
	case f.Interchange != field.HardwareFloat:
		encodeInterchange(out, data, f, scratch)
	case f.Encoding == field.Float:
		binary.BigEndian.PutUint64(out, floatOrder(data))
	case f.FitsInt64():
		greatest := int64(math.MaxInt64) >> (64 - 8*len(out))
		order := uint64(min(max(f.LoadInt(data), -greatest), greatest)) + uint64(greatest)
		for i := len(out) - 1; i >= 0; i-- {
			out[i], order = byte(order), order>>8
		}
	default:
		f.Load(data, &scratch.value)
		width := len(out) - 1
		scratch.digits = scratch.value.AppendCoefficient(scratch.digits[:0], width)
		out[0] = 1
		copy(out[1:], scratch.digits[len(scratch.digits)-width:])
		if scratch.value.Sign() < 0 {
			out[0] = 0
			invert(out[1:])
		}
	}
}

// floatDigits is enough to tell any two floats apart.
const floatDigits = 36

// encodeInterchange gives a float a sign, two bytes of exponent and its leading digits.
func encodeInterchange(out, data []byte, f *field.Format, scratch *keyScratch) {
	v := &scratch.value
	f.Load(data, v)
	exponent, sign := v.Digits()-v.Scale()+math.MaxInt16, v.Sign()
	if class, neg := f.Class(data); class != field.Finite {
		if exponent, sign = math.MaxUint16, 1; neg {
			sign = -1
		}
	}
	out[0] = byte(1 + sign)
	binary.BigEndian.PutUint16(out[1:], uint16(exponent))
	scratch.digits = v.AppendCoefficient(scratch.digits[:0], 0)
	for i := 3 + copy(out[3:], scratch.digits); i < len(out); i++ {
		out[i] = '0'
	}
	if sign < 0 {
		invert(out[1:])
	}
}

func floatOrder(data []byte) uint64 {
	var value float64
	if len(data) == 4 {
		value = float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
	} else {
		value = math.Float64frombits(binary.LittleEndian.Uint64(data))
	}
	bits := math.Float64bits(value)
	if bits > signBit { // negative, and not minus zero
		return ^bits
	}
	return bits | signBit
}
