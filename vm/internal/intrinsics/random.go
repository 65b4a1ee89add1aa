package intrinsics

import "strconv"

// generator is the additive feedback generator of the GNU C library's rand, so
// that a seed gives the numbers that it gives in GnuCOBOL on Linux.
type generator struct {
	state  [31]uint32
	rear   int
	seeded bool
}

const (
	generatorLag = 3
	randomMax    = 1<<31 - 1
	randomDigits = 16
)

func (g *generator) seed(seed int32) {
	g.state[0], g.rear, g.seeded = uint32(max(seed, 1)), 0, true
	for i := 1; i < len(g.state); i++ {
		g.state[i] = uint32(uint64(g.state[i-1]) * 16807 % randomMax)
	}
	for range 10 * len(g.state) {
		g.next()
	}
}

func (g *generator) next() uint32 {
	front := (g.rear + generatorLag) % len(g.state)
	g.state[front] += g.state[g.rear]
	g.rear = (g.rear + 1) % len(g.state)
	return g.state[front] >> 1
}

func random(env *Env, args []Value, result *Value) (err error) {
	if len(args) > 0 || !env.generator.seeded {
		seed := optional(args, 0, 1)
		if seed < 0 {
			seed, err = 1, ErrArgument
		}
		env.generator.seed(int32(seed))
	}
	// The standard excludes 1.
	fraction := float64(min(env.generator.next(), randomMax-1)) / randomMax

	// The digits are d.ddd…e-nn; the exponent is 0 only for zero.
	var buffer [32]byte
	digits := strconv.AppendFloat(buffer[:0], fraction, 'e', randomDigits-1, 64)
	coefficient := int64(digits[0] - '0')
	for _, c := range digits[2 : randomDigits+1] {
		coefficient = coefficient*10 + int64(c-'0')
	}
	exponent := int(digits[len(digits)-2]-'0')*10 + int(digits[len(digits)-1]-'0')
	result.Number.SetInt(coefficient, randomDigits-1+exponent)
	return err
}
