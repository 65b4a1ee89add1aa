package bench

import (
	"context"
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"testing"
	"time"

	"github.com/cobvm/cobvm/bench/internal/generate"
	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

var (
	mutants     = flag.Uint64("mutants", 600, "how many damaged modules TestVerifiedModulesCannotCrash makes")
	firstMutant = flag.Uint64("first-mutant", 0, "the seed of the first of them")
)

// TestVerifiedModulesCannotCrash changes numbers anywhere in real modules. One
// that still verifies may do anything that COBOL can, but a fault in the VM, or
// a heap that fails its checks, takes the test process down.
func TestVerifiedModulesCannotCrash(t *testing.T) {
	dir := t.TempDir()
	sources, err := filepath.Glob(filepath.Join("..", "examples", "finalization", "0[1-47]*.cob"))
	if err != nil {
		t.Fatal(err)
	}
	sources = append(sources, filepath.Join("..", "examples", "collections.cob"))
	for name, text := range map[string]string{"wild.cob": generate.Wild(1), "loops.cob": generate.Loops(11)} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var files [][]byte
	for _, source := range append(sources, filepath.Join(dir, "wild.cob"), filepath.Join(dir, "loops.cob")) {
		module, diagnostics, err := compiler.Compile([]string{source}, compiler.Options{})
		if module == nil {
			t.Fatal(source, diagnostics, err)
		}
		file, err := bytecode.Encode(module)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}

	var verified uint64
	for seed := *firstMutant; seed < *firstMutant+*mutants; seed++ {
		if testing.Verbose() {
			t.Log("seed", seed)
		}
		random := rand.New(rand.NewPCG(seed, 0))
		module, err := bytecode.Decode(files[seed%uint64(len(files))])
		if err != nil {
			t.Fatal(err)
		}
		mutate(module, random)
		if bytecode.Verify(module) != nil {
			continue
		}
		verified++
		// The limit only ends a mutant that loops.
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		_, _ = vm.Run(ctx, module, vm.Options{Dir: dir, Engine: []vm.Engine{vm.Interpreter, vm.Native}[random.IntN(2)], GCStress: true, MaxHeap: 16 << 20})
		cancel()
	}
	if verified < *mutants/10 || verified == *mutants {
		t.Errorf("%d of %d mutants verify", verified, *mutants)
	}
}

// mutate keeps trying changes until a few have passed the verifier, or one is left that does not.
func mutate(module *bytecode.Module, random *rand.Rand) {
	var numbers []reflect.Value
	var gather func(v reflect.Value)
	gather = func(v reflect.Value) {
		switch {
		case v.Type() == reflect.TypeFor[[]bytecode.Item]():
		case v.Kind() == reflect.Pointer && !v.IsNil():
			gather(v.Elem())
		case v.Kind() == reflect.Struct:
			for _, field := range v.Fields() {
				gather(field)
			}
		case v.Kind() == reflect.Slice:
			for i := range v.Len() {
				gather(v.Index(i))
			}
		case v.CanSet() && (v.CanInt() || v.CanUint() || v.Kind() == reflect.Bool):
			numbers = append(numbers, v)
		}
	}
	gather(reflect.ValueOf(module))

	for tries := 1 + random.IntN(12); tries > 0; tries-- {
		v := numbers[random.IntN(len(numbers))]
		before := reflect.New(v.Type()).Elem()
		before.Set(v)
		change := []int64{1, -1, 2, 8, -8, random.Int64N(64) - 32, 1 << 20, -1 << 31}[random.IntN(8)]
		switch {
		case v.CanInt():
			v.SetInt(v.Int() + change)
		case v.CanUint():
			v.SetUint(uint64(uint8(int64(v.Uint()) + change)))
		default:
			v.SetBool(!v.Bool())
		}
		if tries > 1 && bytecode.Verify(module) != nil {
			v.Set(before)
		}
	}
}
