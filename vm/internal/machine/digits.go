package machine

import (
	"math/bits"

	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// These load and store the common formats as package field does, but by whole
// words, which mem.Slack allows.

const (
	negativeNibble = 0xD
	positiveNibble = 0xC
	unsignedNibble = 0xF
	negativeZone   = 'p' - '0'
)

// unusedBits returns how many bits of a word lie beyond an item of 1 to 8 bytes.
func unusedBits(size uint8) uint { return uint(-size*8) & 63 }

func magnitude(v int64) uint64 { return uint64(v ^ v>>63 - v>>63) }

// withSign negates m if sign is -1, and leaves it if sign is 0.
func withSign(m uint64, sign int64) int64 { return int64(m) ^ sign - sign }

// storeLow writes the low size bytes of w.
func storeLow(at mem.Addr, size uint8, w uint64) {
	*at.U64() = *at.U64()&^(^uint64(0)>>unusedBits(size)) | w
}

func storeBig(at mem.Addr, size uint8, v uint64) {
	storeLow(at, size, bits.ReverseBytes64(v<<unusedBits(size)))
}

// packedMask selects the digits in the first word of a packed item: the whole
// item less its sign, or else the bytes before its last eight.
func packedMask(f field.Format) int64 {
	if f.Size > 8 {
		return 1<<(4*(f.Digits-15)) - 1
	}
	return 1<<(4*f.Digits) - 1
}

func loadPacked(at mem.Addr, in *ir.Instr) int64 {
	var w, m uint64
	if in.Size <= 8 {
		w = bits.ReverseBytes64(*at.U64()) >> unusedBits(in.Size)
		m = field.FromBCD(w >> 4 & uint64(in.K))
	} else {
		high := bits.ReverseBytes64(*at.U64()) >> unusedBits(in.Size-8)
		w = bits.ReverseBytes64(*(at + mem.Addr(in.Size-8)).U64())
		m = field.FromBCD(high&uint64(in.K))*1e15 + field.FromBCD(w>>4)
	}
	if w&0xF == negativeNibble && in.Aux != 0 {
		return -int64(m)
	}
	return int64(m)
}

func storePacked(at mem.Addr, in *ir.Instr, v int64) {
	m, sign := magnitude(v), uint64(unsignedNibble)
	if in.Aux != 0 {
		sign = positiveNibble + uint64(v)>>63
	}
	if m >= uint64(in.K) {
		m %= uint64(in.K)
	}
	switch {
	case in.Size > 8:
		storeBig(at, in.Size-8, field.ToBCD(m/1e15))
		*(at + mem.Addr(in.Size-8)).U64() = bits.ReverseBytes64(field.ToBCD(m%1e15)<<4 | sign)
	default:
		storeBig(at, in.Size, field.ToBCD(m)<<4|sign)
	}
}

func loadZoned(at mem.Addr, in *ir.Instr) int64 {
	var w, m uint64
	if in.Size <= 8 {
		w = *at.U64() << unusedBits(in.Size)
	} else {
		w = *(at + mem.Addr(in.Size-8)).U64()
		m = field.FromASCII(*at.U64()<<unusedBits(in.Size-8)) * 1e8
	}
	m += field.FromASCII(w)
	switch last := uint8(w >> 56); {
	case last-'0' <= 9 || in.Aux == 0:
		return int64(m)
	case last-'p' <= 9:
		return -int64(m)
	default:
		return int64(m - uint64(last&0xF))
	}
}

func storeZoned(at mem.Addr, in *ir.Instr, v int64) {
	m, zone := magnitude(v), uint64(v)>>63*uint64(in.Aux)*negativeZone<<56
	if m >= uint64(in.K) {
		m %= uint64(in.K)
	}
	if in.Size <= 8 {
		storeLow(at, in.Size, (field.ToASCII(m)|zone)>>unusedBits(in.Size))
		return
	}
	*at.U64() = field.ToASCII(m/1e8) >> unusedBits(in.Size-8)
	*(at + mem.Addr(in.Size-8)).U64() = field.ToASCII(m%1e8) | zone
}

// fill repeats the bytes of w over more than 8 bytes.
func fill(at mem.Addr, size int, w uint64) {
	const byWords = 128
	for i := 0; i < min(size-8, byWords); i += 8 {
		*(at + mem.Addr(i)).U64() = w
	}
	*(at + mem.Addr(size-8)).U64() = w
	for area, done := at.Bytes(size), byWords; done < size-8; done *= 2 {
		copy(area[done:], area[:done])
	}
}
