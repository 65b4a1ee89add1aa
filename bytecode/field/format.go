// Package field converts between numbers and the bytes of COBOL numeric items.
// The bytes are those that GnuCOBOL 3 uses by default.
//
// A method that takes an item's bytes needs a Format that passes Validate and
// at least Size bytes, of which it touches no more. Given that, no content
// makes it panic, and invalid content has a definite value:
//   - A zoned digit counts as its low four bits, so a space is 0.
//   - A zoned digit that carries the sign is negative from 'p' to 'y'. Any other
//     byte there that is not a digit counts as a positive 0.
//   - A separate sign is negative only as '-', and a sign nibble only as D.
//   - A packed digit above 9 counts as its value; a padding nibble is ignored.
//   - A float that is infinite or not a number counts as 0.
package field

import (
	"errors"
	"fmt"
)

// MaxDigits is the most digits that an item can have.
const MaxDigits = 38

// int64Digits is the most digits that always fit an int64.
const int64Digits = 18

// Encoding is how a numeric item represents its digits.
type Encoding uint8

const (
	Zoned         Encoding = iota // USAGE DISPLAY: one ASCII digit a byte
	Packed                        // two digits a byte, then a sign nibble
	PackedNoSign                  // COMP-6: no sign nibble
	BigEndian                     // BINARY, COMP, COMP-4, COMP-X: 1 to 8 bytes
	LittleEndian                  // COMP-5, BINARY-CHAR to -DOUBLE, INDEX: 1, 2, 4 or 8 bytes
	Float                         // IEEE 754; see Interchange
	NationalZoned                 // USAGE NATIONAL: one UTF-16BE digit in two bytes
)

// Sign is whether and where an item keeps its sign. Encodings other than the
// zoned ones use only Unsigned and Trailing.
type Sign uint8

const (
	Unsigned Sign = iota
	Trailing
	Leading
	TrailingSeparate
	LeadingSeparate
)

// Format describes the bytes of a numeric item. Its value is the stored
// integer times ten to the power of -Scale.
type Format struct {
	Encoding Encoding
	Sign     Sign
	Size     int // bytes
	Digits   int // stored digit positions; P positions do not count
	Scale    int // negative for trailing P, above Digits for leading P
	// FullRange marks a binary item that holds whatever its bytes can,
	// rather than only Digits decimal digits.
	FullRange bool
	// Interchange and HighOrderLeft say more of a Float.
	Interchange   Interchange
	HighOrderLeft bool
}

// Validate reports why f describes no possible item.
func (f Format) Validate() error {
	zoned := f.Encoding == Zoned || f.Encoding == NationalZoned
	switch {
	case f.Encoding > NationalZoned:
		return fmt.Errorf("unknown numeric encoding %d", f.Encoding)
	case f.Sign > LeadingSeparate, f.Sign > Trailing && !zoned, f.Sign != Unsigned && f.Encoding == PackedNoSign:
		return fmt.Errorf("sign kind %d does not suit numeric encoding %d", f.Sign, f.Encoding)
	case f.Digits < 0, f.Digits == 0 && f.Encoding != Float, f.Digits > MaxDigits:
		return fmt.Errorf("a numeric item cannot have %d digits", f.Digits)
	case f.Scale < -MaxDigits || f.Scale > MaxDigits:
		return fmt.Errorf("a numeric item cannot have scale %d", f.Scale)
	case f.FullRange && !f.binary() && f.Encoding != Float:
		return errors.New("only a binary item can have the full range of its bytes")
	case f.Interchange > DecimalEncoded, f.Interchange != HardwareFloat && f.Encoding != Float, f.HighOrderLeft && f.Interchange == HardwareFloat:
		return errors.New("unknown floating-point format")
	case !f.sizeSuits():
		return fmt.Errorf("%d bytes do not suit %d digits in numeric encoding %d", f.Size, f.Digits, f.Encoding)
	}
	return nil
}

func (f *Format) sizeSuits() bool {
	switch {
	case f.Encoding == Float:
		return f.Size == 4 && f.Interchange <= BinaryFloat || f.Size == 8 || f.Size == 16 && f.Interchange != HardwareFloat
	case !f.binary():
		return f.Size == SizeOf(f.Encoding, f.Sign, f.Digits)
	case f.Size < 1 || f.Size > 8 || f.Encoding == LittleEndian && f.Size&(f.Size-1) != 0:
		return false
	}
	return f.FullRange || f.Digits < len(pow10) && pow10[f.Digits]-1 <= f.binaryMax()
}

// FitsInt64 reports whether LoadInt and StoreInt cover every value of the item.
func (f Format) FitsInt64() bool {
	if f.binary() && f.FullRange {
		return f.Size < 8 || f.Sign != Unsigned
	}
	return f.Encoding != Float && f.Digits <= int64Digits
}

// SizeOf returns the bytes that an item of so many digits takes. A binary item
// takes 1, 2, 4 or 8, and a float 8.
func SizeOf(encoding Encoding, sign Sign, digits int) int {
	switch encoding {
	case Zoned, NationalZoned:
		if sign >= TrailingSeparate {
			digits++
		}
		if encoding == NationalZoned {
			return 2 * digits
		}
		return digits
	case Packed:
		return digits/2 + 1
	case PackedNoSign:
		return (digits + 1) / 2
	}
	switch {
	case encoding == Float || digits > 9:
		return 8
	case digits > 4:
		return 4
	case digits > 2:
		return 2
	}
	return 1
}

// CompXSize returns the bytes that PIC 9(digits) COMP-X takes, at most 8.
func CompXSize(digits int) int {
	size := 1
	for size < 8 && CompXDigits(size) < digits {
		size++
	}
	return size
}

// CompXDigits returns the digits of PIC X(size) COMP-X, for a size from 1 to 8.
func CompXDigits(size int) int {
	return [...]int{2, 4, 7, 9, 12, 14, 16, 18}[max(1, min(size, 8))-1]
}

func (f *Format) binary() bool { return f.Encoding == BigEndian || f.Encoding == LittleEndian }

// binaryMax returns the greatest integer that a binary item's bytes can hold.
func (f *Format) binaryMax() uint64 {
	limit := ^uint64(0) >> ((64 - 8*f.Size) & 63)
	if f.Sign != Unsigned {
		return limit >> 1
	}
	return limit
}
