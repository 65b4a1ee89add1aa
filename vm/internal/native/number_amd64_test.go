package native

import (
	"bytes"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/gc/pages"
	"github.com/cobvm/cobvm/vm/internal/ir"
	"github.com/cobvm/cobvm/vm/internal/mem"
)

// The variables of a bench's frame.
const (
	x = ir.HeaderSize + 8*iota
	y
	z
	temporaries
)

// bench runs instructions on a frame of its own, whose static storage starts at data.
type bench struct {
	*Engine
	fp, data mem.Addr
}

func newBench(t *testing.T) *bench {
	region, err := pages.Allocate(4096)
	if err != nil {
		t.Fatal(err)
	}
	digits := new(ir.DigitTables)
	digits.Fill()
	b := &bench{Engine: New(new(ir.State), new(gc.Bump), digits), fp: mem.Addr(region.Base())}
	b.data = b.fp + 1024
	ir.HeaderAt(b.fp).Static = b.data
	t.Cleanup(region.Release)
	t.Cleanup(b.Close)
	return b
}

// function compiles an instruction, and returns a function that sets x and y, runs it and gives z.
func (b *bench) function(in ir.Instr) func(int64, int64) int64 {
	in.Fresh = true
	code := &ir.Code{Instrs: []ir.Instr{in, {Op: ir.Halt, Fresh: true}}, Cold: 2, Entries: []int32{0}, Temporaries: temporaries}
	b.Compile(code)
	return func(first, second int64) int64 {
		*b.fp.Int(x), *b.fp.Int(y) = first, second
		b.Run(code.Instrs[0].Native, b.fp)
		return *b.fp.Int(z)
	}
}

// awkward returns numbers at the edges of every width, and random ones of every length.
func awkward(random *rand.Rand) []int64 {
	numbers := []int64{math.MinInt64, math.MaxInt64}
	for digits := range 19 {
		power := int64(math.Pow10(digits))
		numbers = append(numbers, power-1, power, power/2, random.Int64N(power), 1<<(digits*3+8)-1, 1<<(digits*3+8))
	}
	for _, n := range numbers {
		numbers = append(numbers, -n)
	}
	return numbers
}

func TestDivisionMatchesExactArithmetic(t *testing.T) {
	b, numbers := newBench(t), awkward(rand.New(rand.NewPCG(1, 2)))
	modulo := func(n, d int64) int64 {
		rest := new(big.Int).Mod(big.NewInt(n), big.NewInt(d)).Int64()
		if d < 0 && rest != 0 {
			rest += d
		}
		return rest
	}
	truncated := b.function(ir.Instr{Op: ir.Div, A: z, B: x, C: y})
	rounded := b.function(ir.Instr{Op: ir.Div, Aux: uint8(decimal.NearestAwayFromZero), A: z, B: x, C: y})
	rest := b.function(ir.Instr{Op: ir.Mod, A: z, B: x, C: y})
	for _, d := range append(numbers, 2, 3, 7, 12, 1200) {
		check := func(name string, f func(int64, int64) int64, want func(n int64) int64) {
			for _, n := range numbers {
				if got := f(n, d); got != want(n) {
					t.Fatalf("%s of %d by %d: got %d, want %d", name, n, d, got, want(n))
				}
			}
		}
		wantTruncated := func(n int64) int64 { return decimal.DivideRounded(n, d, decimal.Truncation) }
		wantRounded := func(n int64) int64 { return decimal.DivideRounded(n, d, decimal.NearestAwayFromZero) }
		check("Div", truncated, wantTruncated)
		check("rounded Div", rounded, wantRounded)
		if d == 0 {
			check("Mod", rest, func(int64) int64 { return 0 })
			continue
		}
		check("Mod", rest, func(n int64) int64 { return modulo(n, d) })
		if d > 1 {
			check("DivK", b.function(ir.Instr{Op: ir.DivK, A: z, B: x, K: d}), wantTruncated)
			check("DivRoundK", b.function(ir.Instr{Op: ir.DivRoundK, A: z, B: x, K: d}), wantRounded)
			check("ModK", b.function(ir.Instr{Op: ir.ModK, A: z, B: x, K: d}), func(n int64) int64 { return modulo(n, d) })
		}
	}
}

func TestDecimalFormatsMatchPackageField(t *testing.T) {
	b, random := newBench(t), rand.New(rand.NewPCG(3, 4))
	for _, encoding := range []field.Encoding{field.Packed, field.Zoned} {
		for digits := 1; digits <= 16 || digits <= 18 && encoding == field.Packed; digits++ {
			for _, sign := range []field.Sign{field.Unsigned, field.Trailing} {
				f := field.Format{Encoding: encoding, Sign: sign, Digits: digits, Size: field.SizeOf(encoding, sign, digits)}
				item := ir.Instr{Op: ir.LoadZoned, Size: uint8(f.Size), Aux: uint8(sign), A: z, M: ir.Mem{Disp: 8}}
				store := ir.Instr{Op: ir.StoreZoned, Size: item.Size, Aux: item.Aux, B: x, M: item.M, K: int64(math.Pow10(digits))}
				if encoding == field.Packed {
					item.Op, item.K, store.Op = ir.LoadPacked, ir.PackedMask(digits), ir.StorePacked
				}
				load, save, around := b.function(item), b.function(store), b.data.Bytes(f.Size+16)
				for _, n := range awkward(random) {
					for i := range around {
						around[i] = byte(random.Uint32())
					}
					if got, want := load(0, 0), f.LoadInt(around[8:]); got != want {
						t.Fatalf("%+v: % x loads as %d, want %d", f, around[8:][:f.Size], got, want)
					}
					want := bytes.Clone(around)
					f.StoreInt(want[8:], n)
					if save(n, 0); !bytes.Equal(around, want) {
						t.Fatalf("%+v: storing %d gives % x, want % x", f, n, around, want)
					}
					if got, want := load(0, 0), f.LoadInt(around[8:]); got != want {
						t.Fatalf("%+v: %d loads back as %d, want %d", f, n, got, want)
					}
				}
			}
		}
	}
}
