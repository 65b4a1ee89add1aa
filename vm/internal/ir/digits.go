package ir

import "github.com/cobvm/cobvm/bytecode/field"

// DigitTables spell every number below 10,000, for StorePacked and StoreZoned.
type DigitTables struct {
	ASCII [1e4]uint32 // as a little-endian store writes four digits
	BCD   [1e4]uint16
}

// Fill computes the tables, unless that has been done.
func (t *DigitTables) Fill() {
	if t.BCD[1] != 0 {
		return
	}
	var ascii [100]uint32
	for n := range ascii {
		ascii[n] = uint32(field.ToASCII(uint64(n)) >> 48)
	}
	for high := range 100 {
		for low := range 100 {
			t.ASCII[high*100+low] = ascii[high] | ascii[low]<<16
			t.BCD[high*100+low] = uint16(high+high/10*6)<<8 | uint16(low+low/10*6)
		}
	}
}

// How packed and zoned items show their signs.
const (
	PositiveNibble = 0xC
	NegativeNibble = 0xD
	UnsignedNibble = 0xF
	NegativeZone   = 'p' - '0'
)

// PackedMask is the K of a LoadPacked. It selects the digits in the item's
// first word: all of them, or else those before the last eight bytes.
func PackedMask(digits int) int64 {
	if digits > 15 {
		digits -= 15
	}
	return 1<<(4*digits) - 1
}
