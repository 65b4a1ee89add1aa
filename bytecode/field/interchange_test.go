package field

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/cobvm/cobvm/bytecode/decimal"
)

func randomNumber(t *testing.T, r *rand.Rand, digits, least, greatest int) (string, *decimal.Value) {
	text := []byte("+-"[r.IntN(2):][:1])
	for range 1 + r.IntN(digits) {
		text = append(text, byte('0'+r.IntN(10)))
	}
	text = fmt.Appendf(text, "E%d", least+r.IntN(greatest-least+1))
	v := new(decimal.Value)
	if err := v.Parse(string(text)); err != nil {
		t.Fatal(err)
	}
	return string(text), v
}

func TestBinaryFloatRoundsAsStrconv(t *testing.T) {
	r, f, b := rand.New(rand.NewPCG(1, 2)), Format{Encoding: Float, Size: 8, Interchange: BinaryFloat}, make([]byte, 8)
	for range 3000 {
		text, v := randomNumber(t, r, 25, -345, 300)
		want, _ := strconv.ParseFloat(text, 64)
		failed := f.Store(b, v, decimal.NearestEven, false)
		got := math.Float64frombits(binary.LittleEndian.Uint64(b))
		if got != want || failed != (math.IsInf(want, 0) || want == 0 && v.Sign() != 0) {
			t.Fatalf("%s is stored as %g, failed %t; want %g", text, got, failed, want)
		}
		if f.Load(b, v); !failed && v.Float64() != want {
			t.Fatalf("%g is loaded as %g", want, v.Float64())
		}
	}
}

func TestDecimalFloatsKeepEveryDigit(t *testing.T) {
	r, b := rand.New(rand.NewPCG(3, 4)), make([]byte, 16)
	for range 3000 {
		f := Format{Encoding: Float, Size: 8 << r.IntN(2), Interchange: BinaryEncoded + Interchange(r.IntN(2)), HighOrderLeft: r.IntN(2) == 0}
		width, least, greatest := f.Precision().Limits()
		text, v := randomNumber(t, r, width, least, greatest)
		var got decimal.Value
		failed := f.Store(b, v, decimal.Prohibited, true)
		if f.Load(b, &got); failed || got.Cmp(v) != 0 {
			t.Fatalf("%+v does not keep %s", f, text)
		}
	}
}

func TestEveryDecletHasAValue(t *testing.T) {
	for declet := range 1024 {
		if n := fromDeclet(declet); n > 999 || declet < 1000 && fromDeclet(toDeclet(declet)) != declet {
			t.Fatalf("declet %d gives %d, and the number %[1]d has declet %[3]d", declet, n, toDeclet(declet%1000))
		}
	}
}
