package intrinsics

import "github.com/cobvm/cobvm/bytecode/decimal"

func abs(env *Env, args []Value, result *Value) error {
	result.Number.Abs(args[0].number(&env.numbers[0]))
	return nil
}

func sign(env *Env, args []Value, result *Value) error {
	x := args[0].number(&env.numbers[0])
	if !x.Defined() {
		return ErrArgument
	}
	result.Int = int64(x.Sign())
	return nil
}

func toInteger(mode decimal.Rounding) Func {
	return func(env *Env, args []Value, result *Value) error {
		result.Number.Round(args[0].number(&env.numbers[0]), 0, mode)
		return nil
	}
}

func fractionPart(env *Env, args []Value, result *Value) error {
	x, whole := args[0].number(&env.numbers[0]), &env.numbers[1]
	whole.Round(x, 0, decimal.Truncation)
	result.Number.Sub(x, whole)
	return nil
}

func mod(env *Env, args []Value, result *Value) error {
	return remainder(env, args, result.Number, true)
}
func rem(env *Env, args []Value, result *Value) error {
	return remainder(env, args, result.Number, false)
}

// remainder has the sign of the divisor if floored, and otherwise that of the dividend.
func remainder(env *Env, args []Value, z *decimal.Value, floored bool) error {
	if x, ok := args[0].smallInteger(); ok {
		if y, ok := args[1].smallInteger(); ok && y != 0 {
			r := x % y
			if floored && r != 0 && r^y < 0 {
				r += y
			}
			z.SetInt(r, 0)
			return nil
		}
	}
	x, y := args[0].number(&env.numbers[0]), args[1].number(&env.numbers[1])
	if y.Sign() == 0 {
		return ErrArgument
	}
	z.Quo(x, y).Rescale(0, decimal.Truncation)
	z.Sub(x, z.Mul(z, y))
	if floored && z.Sign() == -y.Sign() {
		z.Add(z, y)
	}
	return nil
}

func factorial(env *Env, args []Value, result *Value) error {
	n := args[0].integer()
	if n < 0 {
		return ErrArgument
	}
	// The product outgrows a decimal, and so ends the loop, long before a huge n.
	product := result.Number.SetInt(1, 0)
	for i := int64(2); i <= n && product.Defined(); i++ {
		product.Mul(product, env.numbers[0].SetInt(i, 0))
	}
	return nil
}
