package intrinsics

import "github.com/cobvm/cobvm/vm/internal/text"

var powersOfTen = [...]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

func isDigit(c byte) bool { return c-'0' < 10 }

// appendDigits appends the low count digits of n, which is not negative.
func appendDigits(dst []byte, n int64, count int) []byte {
	dst = append(dst, make([]byte, count)...)
	for i := range count {
		dst[len(dst)-1-i] = '0' + byte(n%10)
		n /= 10
	}
	return dst
}

// cursor is a position in text that is being parsed.
type cursor struct {
	text []byte
	at   int
}

// peek gives the next byte, or 0 at the end.
func (c *cursor) peek() byte {
	if c.at < len(c.text) {
		return c.text[c.at]
	}
	return 0
}

// take passes the next byte if it is want.
func (c *cursor) take(want byte) bool {
	if c.peek() != want {
		return false
	}
	c.at++
	return true
}

func (c *cursor) skipSpaces() {
	if c.peek() == ' ' {
		c.at = len(c.text) - len(text.TrimLeft(c.text[c.at:], 1))
	}
}

// endsInSpaces skips spaces, and reports whether nothing else is left.
func (c *cursor) endsInSpaces() bool {
	c.skipSpaces()
	return c.at == len(c.text)
}
