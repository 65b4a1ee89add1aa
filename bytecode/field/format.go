// Package field converts between numbers and the bytes of COBOL numeric items.
// The bytes are those that GnuCOBOL 3 uses by default.
package field

// Encoding is how a numeric item represents its digits.
type Encoding uint8

const (
	Zoned         Encoding = iota // USAGE DISPLAY: one ASCII digit a byte
	Packed                        // two digits a byte, then a sign nibble
	PackedNoSign                  // COMP-6: no sign nibble
	BigEndian                     // BINARY, COMP, COMP-4, COMP-X: 1 to 8 bytes
	LittleEndian                  // COMP-5, BINARY-CHAR to -DOUBLE, INDEX: 1, 2, 4 or 8 bytes
	Float                         // IEEE 754, little-endian: 4 or 8 bytes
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
}
