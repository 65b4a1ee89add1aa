package intrinsics

import (
	"math"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cockroachdb/apd/v3"
)

const (
	resultDigits  = 96  // of a result that cannot be exact
	workingDigits = 108 // of the steps toward it
	// A financial result has the decimal places of a quotient.
	financialScale = 38
)

func working() *apd.Context { return apd.BaseContext.WithPrecision(workingDigits) }

// tooLarge makes z a size error, which is no fault of one argument.
func tooLarge(z *decimal.Value) error {
	z.SetUndefined(decimal.TooLarge)
	return nil
}

// setRounded sets z to d at resultDigits.
func setRounded(z *decimal.Value, d *apd.Decimal) error {
	if _, err := apd.BaseContext.WithPrecision(resultDigits).Round(d, d); err != nil {
		return tooLarge(z)
	}
	z.Reduce(z.SetApd(d))
	return nil
}

func sqrt(env *Env, args []Value, result *Value) error {
	x := args[0].number(&env.numbers[0])
	if x.Sign() < 0 {
		return ErrArgument
	}
	if square, ok := x.Coefficient(); ok && x.Scale()%2 == 0 {
		if root := int64(math.Sqrt(float64(square))); root*root == square {
			result.Number.SetInt(root, x.Scale()/2)
			return nil
		}
	}
	return setRoot(result.Number, x.Apd(new(apd.Decimal)))
}

// setRoot sets z to the square root of d, which it overwrites. An integer root
// is exact wherever the result can be, and faster than apd's iteration.
func setRoot(z *decimal.Value, d *apd.Decimal) error {
	shift := max(0, 2*(resultDigits+1)-d.NumDigits())
	shift += (int64(d.Exponent) - shift) & 1
	var scale apd.BigInt
	d.Coeff.Mul(&d.Coeff, scale.Exp(apd.NewBigInt(10), apd.NewBigInt(shift), nil))
	d.Coeff.Sqrt(&d.Coeff)
	d.Exponent = (d.Exponent - int32(shift)) / 2
	return setRounded(z, d)
}

func eulersNumber(_ *Env, _ []Value, result *Value) error { return setConstant(result.Number, eDigits) }
func pi(_ *Env, _ []Value, result *Value) error           { return setConstant(result.Number, piDigits) }

func setConstant(z *decimal.Value, digits string) error {
	if z.Parse(digits[:resultDigits+2]) != nil {
		return tooLarge(z)
	}
	z.Rescale(resultDigits-1, decimal.NearestAwayFromZero)
	return nil
}

func setFinancial(z *decimal.Value, d *apd.Decimal) {
	if z.SetApd(d).Scale() > financialScale {
		z.Rescale(financialScale, decimal.NearestAwayFromZero)
	}
	z.Reduce(z)
}

// annuity is rate / (1 - (1+rate)^-periods).
func annuity(env *Env, args []Value, result *Value) error {
	var rate, growth, gain, payment apd.Decimal
	args[0].number(&env.numbers[0]).Apd(&rate)
	periods := args[1].integer()
	if rate.Sign() < 0 || periods < 1 || !args[1].number(&env.numbers[1]).IsInteger() {
		return ErrArgument
	}
	steps, one := apd.MakeErrDecimal(working()), apd.New(1, 0)
	steps.Pow(&growth, steps.Add(&gain, &rate, one), apd.New(periods, 0))
	steps.Sub(&gain, &growth, one)
	switch {
	case steps.Err() != nil:
		// The growth is so great that the payment is all interest.
		payment.Set(&rate)
	case gain.IsZero():
		steps.Quo(&payment, one, apd.New(periods, 0))
	default:
		if steps.Mul(&payment, &rate, steps.Quo(&payment, &growth, &gain)); steps.Err() != nil {
			return tooLarge(result.Number)
		}
	}
	setFinancial(result.Number, &payment)
	return nil
}

func presentValue(env *Env, args []Value, result *Value) error {
	var growth, amount, total apd.Decimal
	steps := apd.MakeErrDecimal(working())
	steps.Add(&growth, args[0].number(&env.numbers[0]).Apd(&amount), apd.New(1, 0))
	if growth.Sign() <= 0 {
		return ErrArgument
	}
	for i := len(args) - 1; i > 0; i-- {
		steps.Add(&total, &total, args[i].number(&env.numbers[0]).Apd(&amount))
		steps.Quo(&total, &total, &growth)
	}
	if steps.Err() != nil {
		return tooLarge(result.Number)
	}
	setFinancial(result.Number, &total)
	return nil
}
