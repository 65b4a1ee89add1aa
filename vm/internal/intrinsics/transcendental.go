package intrinsics

import (
	"math/big"

	"github.com/cockroachdb/apd/v3"
)

// The transcendental functions are series in binary floating point: apd has no
// trigonometry, and at this precision its Ln and Exp are slower than GnuCOBOL's.
const (
	seriesBits    = 384  // 65 more than resultDigits need
	reductionBits = 1024 // for steps in which leading digits cancel
)

// These are only ever read.
var (
	halfPi = wide().SetMantExp(constant(piDigits), -1)
	logTwo = float().Set(constant(logTwoDigits))
	logTen = float().Set(constant(logTenDigits))
)

func float() *big.Float { return new(big.Float).SetPrec(seriesBits) }
func wide() *big.Float  { return new(big.Float).SetPrec(reductionBits) }

func constant(digits string) *big.Float {
	f, _ := wide().SetString(digits)
	return f
}

// transcendental wraps a function that gives nil outside its domain.
func transcendental(function func(x *big.Float) *big.Float) Func {
	return func(env *Env, args []Value, result *Value) error {
		x, ok := wide().SetString(args[0].number(&env.numbers[0]).Apd(new(apd.Decimal)).Text('e'))
		if !ok {
			return ErrArgument
		}
		y := function(x)
		if y == nil {
			return ErrArgument
		}
		d, _, err := apd.NewFromString(y.Text('e', resultDigits-1))
		if err != nil {
			return tooLarge(result.Number)
		}
		return setRounded(result.Number, d)
	}
}

// negligible reports whether adding term can no longer change sum.
func negligible(term, sum *big.Float) bool {
	return term.Sign() == 0 || term.MantExp(nil) < sum.MantExp(nil)-seriesBits
}

// oddSeries gives x + xf/3 + xf²/5 + …: the arctangent if f is -x², and its hyperbolic kin if f is x².
func oddSeries(x, f *big.Float) *big.Float {
	sum, power, term, spare, divisor := float().Set(x), float().Set(x), float().Set(x), float(), new(big.Float)
	// Results go to spare because big.Float allocates when they overwrite an operand.
	for n := int64(3); !negligible(term, sum); n += 2 {
		power, spare = spare.Mul(power, f), power
		sum, spare = spare.Add(sum, term.Quo(power, divisor.SetInt64(n))), sum
	}
	return sum
}

// maxPower bounds the powers of EXP and EXP10: above it lies a size error, and below its negative, zero.
const maxPower = 2000

func power(function func(x *big.Float) *big.Float) Func {
	raise := transcendental(function)
	return func(env *Env, args []Value, result *Value) error {
		if whole := args[0].integer(); -maxPower <= whole && whole <= maxPower {
			return raise(env, args, result)
		}
		if args[0].number(&env.numbers[0]).Sign() < 0 {
			return nil
		}
		return tooLarge(result.Number)
	}
}

func exponential(x *big.Float) *big.Float {
	// Halving the power makes the series short, and squaring the sum undoes it.
	halvings := max(0, x.MantExp(nil)+12)
	small := float().Set(x)
	small.SetMantExp(small, -halvings)
	sum, term, spare, divisor := float().SetInt64(1), float().SetInt64(1), float(), new(big.Float)
	for n := int64(1); !negligible(term, sum); n++ {
		term.Quo(spare.Mul(term, small), divisor.SetInt64(n))
		sum, spare = spare.Add(sum, term), sum
	}
	for range halvings {
		sum, spare = spare.Mul(sum, sum), sum
	}
	return sum
}

func tenToThe(x *big.Float) *big.Float { return exponential(float().Mul(x, logTen)) }

// logarithm splits x into m × 2^e with m near 1, and is e log 2 + 2 atanh((m-1) / (m+1)).
func logarithm(x *big.Float) *big.Float {
	if x.Sign() <= 0 {
		return nil
	}
	m, one := wide(), big.NewFloat(1)
	e := x.MantExp(m)
	if m.Cmp(big.NewFloat(0.7)) < 0 {
		m, e = m.SetMantExp(m, 1), e-1
	}
	ratio := float().Quo(float().Sub(m, one), float().Add(m, one))
	sum := oddSeries(ratio, float().Mul(ratio, ratio))
	return sum.Add(sum.SetMantExp(sum, 1), float().Mul(logTwo, big.NewFloat(float64(e))))
}

func commonLogarithm(x *big.Float) *big.Float {
	y := logarithm(x)
	if y == nil {
		return nil
	}
	return y.Quo(y, logTen)
}
