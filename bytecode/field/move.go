package field

// MoveZoned moves one Zoned item to another digit by digit. As in GnuCOBOL, a
// space becomes 0 and any other byte that is not a digit arrives unchanged.
// It does nothing in other encodings.
func (f *Format) MoveZoned(from []byte, to *Format, b []byte) {
	if f.Encoding != Zoned || to.Encoding != Zoned {
		return
	}
	var text digitText
	digits, neg := f.read(&text, from[:f.Size])
	to.storeDecimal(b[:to.Size], 0, 0, neg && to.Sign != Unsigned)
	if to.Sign == LeadingSeparate {
		b = b[1:]
	}
	for i := range to.Digits {
		// Adding keeps the zone of a digit that carries the sign.
		if at := i + f.Digits - f.Scale - (to.Digits - to.Scale); 0 <= at && at < len(digits) && digits[at] != ' ' {
			b[i] += digits[at] - '0'
		}
	}
}
