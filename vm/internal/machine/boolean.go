package machine

import "github.com/cobvm/cobvm/bytecode"

// booleanService works on boolean values, which are text of '0' and '1'. Only
// the low bit of a character counts, and a value is zero beyond its end.
func booleanService(service bytecode.Service, r serviceRequest, out []byte) []byte {
	first := r.args[0].text.bytes(r.fp)
	switch service {
	case bytecode.BooleanNot:
		for _, c := range first {
			out = append(out, '1'-c&1)
		}
	case bytecode.BooleanAnd, bytecode.BooleanOr, bytecode.BooleanXor:
		second := r.args[1].text.bytes(r.fp)
		for i := range max(len(first), len(second)) {
			switch a, b := positionAt(first, i), positionAt(second, i); service {
			case bytecode.BooleanAnd:
				out = append(out, '0'+a&b)
			case bytecode.BooleanOr:
				out = append(out, '0'+(a|b))
			default:
				out = append(out, '0'+(a^b))
			}
		}
	case bytecode.BooleanFit:
		length, fit := int(min(r.number(0), bytecode.MaxRecordSize)), bytecode.Fit(r.number(1))
		for i := range length {
			if fit == bytecode.FitRight {
				i += len(first) - length
			} else if fit == bytecode.FitRepeated && len(first) > 0 {
				i %= len(first)
			}
			if out = append(out, '0'); i >= 0 && i < len(first) {
				out[len(out)-1] = first[i]
			}
		}
	case bytecode.UnpackBits:
		for bit := int(r.number(0) & 7); bit < 8*len(first) && int64(len(out)) < r.number(1); bit++ {
			out = append(out, '0'+first[bit/8]>>(7-bit%8)&1)
		}
	case bytecode.PackBits:
		out = append(out, first...)
		start := int(r.number(0) & 7)
		for i, c := range r.args[2].text.bytes(r.fp) {
			if bit := start + i; bit < 8*len(out) {
				out[bit/8] = out[bit/8]&^(0x80>>(bit%8)) | c&1<<(7-bit%8)
			}
		}
	}
	return out
}

func positionAt(value []byte, i int) byte {
	if i >= len(value) {
		return 0
	}
	return value[i] & 1
}
