package generate

import (
	"math/big"

	"github.com/cobvm/cobvm/bytecode/field"
)

const zoned = field.Zoned

func zero() *big.Rat { return new(big.Rat) }

// apply does exact arithmetic, in which nil stands for no value.
func apply(a *big.Rat, operator string, b *big.Rat) *big.Rat {
	switch {
	case a == nil || b == nil || operator == "/" && b.Sign() == 0:
		return nil
	case operator == "+":
		return zero().Add(a, b)
	case operator == "-":
		return zero().Sub(a, b)
	case operator == "*":
		return zero().Mul(a, b)
	}
	return zero().Quo(a, b)
}

func (g *generator) modelMove(from, to *item) {}

func (g *generator) modelCalculation(c calculation) {}
