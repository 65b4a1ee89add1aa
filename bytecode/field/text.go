package field

import (
	"bytes"
	"math"
	"strconv"

	"github.com/cobvm/cobvm/bytecode/decimal"
)

// AppendDisplay appends the item as the DISPLAY statement shows it, in ASCII:
// the sign if it has one, every digit position, P included, and the decimal
// point. As in GnuCOBOL, a FullRange little-endian item (COMP-5) shows instead
// as many digits as its bytes can hold, and no point.
func (f *Format) AppendDisplay(dst, b []byte, decimalComma bool) []byte {
	b = b[:f.Size]
	point := byte('.')
	if decimalComma {
		point = ','
	}
	if f.Interchange != HardwareFloat {
		return f.appendInterchange(dst, b, point)
	}
	if f.Encoding == Float {
		return appendFloat(dst, loadFloat(b), f.Size, point)
	}
	var text digitText
	digits, neg := f.read(&text, b)
	scale := f.Scale
	if f.Encoding == LittleEndian && f.FullRange {
		digits, scale = text[len(text)-(5*f.Size+1)/2:], 0 // 3, 5, 10 or 20 digits
	}
	sign := byte('+')
	if neg && len(bytes.TrimLeft(digits, "0")) > 0 {
		sign = '-'
	}
	if f.Sign != Unsigned && f.Sign != TrailingSeparate {
		dst = append(dst, sign)
	}
	if scale <= 0 {
		dst = appendZeros(append(dst, digits...), -scale)
	} else {
		whole := max(len(digits)-scale, 0)
		dst = append(append(dst, digits[:whole]...), point)
		dst = append(appendZeros(dst, scale-len(digits)), digits[whole:]...)
	}
	if f.Sign == TrailingSeparate {
		dst = append(dst, sign)
	}
	return dst
}

// appendFloat follows C's %G with 8 or 16 digits, less the exponent's leading zero.
func appendFloat(dst []byte, x float64, size int, point byte) []byte {
	switch {
	case math.IsNaN(x):
		return append(dst, "NaN"...)
	case math.IsInf(x, 1):
		return append(dst, "INF"...)
	case math.IsInf(x, -1):
		return append(dst, "-INF"...)
	}
	precision := 2 * size
	var buf [32]byte
	number, exponent, _ := bytes.Cut(strconv.AppendFloat(buf[:0], x, 'E', precision-1, 64), []byte("E"))
	power, _ := strconv.Atoi(string(exponent))
	plain := -4 <= power && power < precision
	if plain {
		number = strconv.AppendFloat(buf[:0], x, 'f', precision-1-power, 64)
	}
	if i := bytes.IndexByte(number, '.'); i >= 0 {
		number = bytes.TrimSuffix(bytes.TrimRight(number, "0"), []byte("."))
		if i < len(number) {
			number[i] = point
		}
	}
	dst = append(dst, number...)
	if plain {
		return dst
	}
	return append(append(dst, 'E', exponent[0]), bytes.TrimLeft(exponent[1:], "0")...)
}

// AppendDigits appends what a MOVE of the item to an alphanumeric item sends:
// its Digits digits in ASCII with no sign, then a zero for each trailing P.
// A float sends the digits of its integer part.
func (f *Format) AppendDigits(dst, b []byte) []byte {
	b = b[:f.Size]
	if f.Interchange != HardwareFloat {
		var v decimal.Value
		f.loadInterchange(b, &v)
		v.Rescale(0, decimal.Truncation)
		return v.AppendCoefficient(dst, 1)
	}
	if f.Encoding == Float {
		return strconv.AppendFloat(dst, math.Trunc(math.Abs(finite(loadFloat(b)))), 'f', 0, 64)
	}
	var text digitText
	digits, _ := f.read(&text, b)
	return appendZeros(append(dst, digits...), -f.Scale)
}

func appendZeros(dst []byte, n int) []byte {
	for range n {
		dst = append(dst, '0')
	}
	return dst
}

// ParseAlphanumeric sets v to what a MOVE of text to a numeric item sends.
// ISO defines only a text of digits. As in GnuCOBOL, it may also have a leading
// sign and a decimal point, spaces and commas are skipped, and any other text
// is 0. Only MaxDigits digits count on each side of the point.
func ParseAlphanumeric(text []byte, v *decimal.Value) { parseText(text, v, '.', ',') }

// ParseAlphanumericComma is ParseAlphanumeric under DECIMAL-POINT IS COMMA.
func ParseAlphanumericComma(text []byte, v *decimal.Value) { parseText(text, v, ',', '.') }

func parseText(text []byte, v *decimal.Value, point, separator byte) {
	for len(text) > 0 && isSpace(text[0]) {
		text = text[1:]
	}
	neg := len(text) > 0 && text[0] == '-'
	if neg || len(text) > 0 && text[0] == '+' {
		text = text[1:]
	}
	v.SetInt(0, 0)
	// Digits gather in group, and pass to v when it fills.
	var group uint64
	var grouped, scale int
	var t decimal.Value
	pointSeen := false
	for _, c := range text {
		switch {
		case c-'0' <= 9 && scale < MaxDigits:
			if grouped == int64Digits {
				v.Add(v.Shift(v, grouped), t.SetUint(group, 0)).KeepLow(MaxDigits + scale)
				group, grouped = 0, 0
			}
			group = group*10 + uint64(c-'0')
			grouped++
			if pointSeen {
				scale++
			}
		case c == point && !pointSeen:
			pointSeen = true
		case c-'0' > 9 && c != separator && !isSpace(c):
			v.SetInt(0, 0)
			return
		}
	}
	v.Add(v.Shift(v, grouped), t.SetUint(group, 0)).KeepLow(MaxDigits + scale)
	if v.Shift(v, -scale); neg {
		v.Neg(v)
	}
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }
