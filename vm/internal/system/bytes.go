package system

import "github.com/cobvm/cobvm/vm/internal/text"

// bitwise makes a routine of (source, target, length) that combines source into target.
func bitwise(combine func(source, target byte) byte) func(call) (int64, error) {
	return func(c call) (int64, error) {
		source, err := c.counted(0, 2)
		if err != nil {
			return 0, err
		}
		target, err := c.counted(1, 2)
		for i := range target {
			target[i] = combine(source[i], target[i])
		}
		return 0, err
	}
}

// inPlace makes a routine of (target, length).
func inPlace(change func([]byte)) func(call) (int64, error) {
	return func(c call) (int64, error) {
		target, err := c.counted(0, 1)
		change(target)
		return 0, err
	}
}

func invert(b []byte) {
	for i := range b {
		b[i] = ^b[i]
	}
}

// bitOperands gives the byte and the eight bytes, one for each of its bits, of X"F4" and X"F5".
func bitOperands(c call) (packed, bits []byte, err error) {
	if packed, err = c.bytes(0, 1); err == nil {
		bits, err = c.bytes(1, 8)
	}
	return packed, bits, err
}

func packBits(c call) (int64, error) {
	packed, bits, err := bitOperands(c)
	if err != nil {
		return 0, err
	}
	var all byte
	for _, bit := range bits[:8] {
		all = all<<1 | bit&1
	}
	packed[0] = all
	return 0, nil
}

func unpackBits(c call) (int64, error) {
	packed, bits, err := bitOperands(c)
	if err != nil {
		return 0, err
	}
	all := packed[0]
	for i := range 8 {
		bits[i] = all >> (7 - i) & 1
	}
	return 0, nil
}

func justify(c call) (int64, error) {
	target, err := c.bytes(0, 0)
	content := text.TrimLeft(text.TrimRight(target, 1), 1)
	margin := len(target) - len(content)
	switch c.character(1, 'R') {
	case 'L':
		margin = 0
	case 'C':
		margin /= 2
	}
	text.Move(target[margin:], content, 1)
	text.FillSpaces(target[:margin], 1)
	return 0, err
}

func printable(c call) (int64, error) {
	target, err := c.bytes(0, 0)
	substitute := c.character(1, '.')
	for i, b := range target {
		if b < ' ' || b > '~' {
			target[i] = substitute
		}
	}
	return 0, err
}
