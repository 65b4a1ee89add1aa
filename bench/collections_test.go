package bench

import (
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cobvm/cobvm/compiler"
	"github.com/cobvm/cobvm/vm"
)

type account struct{ code string }

// accountKey is the key that testdata/collections.cob gives its member i.
func accountKey(i int) (key [10]byte) {
	n := uint32(i) * 2654435761
	for at := len(key) - 1; at >= 0; at-- {
		key[at], n = '0'+byte(n%10), n/10
	}
	return key
}

func newAccount(i int) *account {
	key := accountKey(i)
	return &account{string(key[:])}
}

func keyedInGo(members int) (found *account) {
	accounts := map[string]*account{}
	for i := 1; i <= members; i++ {
		a := newAccount(i)
		accounts[a.code] = a
	}
	for i := 1; i <= members; i++ {
		key := accountKey(i)
		found = accounts[string(key[:])]
	}
	return found
}

func sortedInGo(members int) *account {
	var accounts []*account
	for i := 1; i <= members; i++ {
		accounts = append(accounts, newAccount(i))
	}
	slices.SortFunc(accounts, func(a, b *account) int { return strings.Compare(a.code, b.code) })
	return accounts[members/2-1]
}

// BenchmarkCollections does the same work in compiled COBOL and in Go, by turns,
// and reports the processor time of each for one member.
func BenchmarkCollections(b *testing.B) {
	module, diagnostics, err := compiler.Compile([]string{"testdata/collections.cob"}, compiler.Options{})
	if module == nil {
		b.Fatal(diagnostics, err)
	}
	for _, work := range []struct {
		name string
		inGo func(members int) *account
	}{{"keyed", keyedInGo}, {"sorted", sortedInGo}} {
		for _, members := range []int{100_000, 1_000_000} {
			b.Run(work.name+"/"+strconv.Itoa(members), func(b *testing.B) {
				var ours, theirs time.Duration
				for b.Loop() {
					var output strings.Builder
					var want *account
					theirs += cpuTimeOf(b, func() { want = work.inGo(members) })
					ours += cpuTimeOf(b, func() {
						_, err = vm.Run(b.Context(), module, vm.Options{Args: []string{work.name, strconv.Itoa(members)}, Stdout: &output})
					})
					if err != nil || output.String() != want.code+"\n" {
						b.Fatalf("the program shows %q, not %s (%v)", &output, want.code, err)
					}
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(float64(ours)/float64(b.N*members), "cobol-ns/member")
				b.ReportMetric(float64(theirs)/float64(b.N*members), "go-ns/member")
				b.ReportMetric(float64(ours)/float64(theirs), "cobol/go")
			})
		}
	}
}

func cpuTimeOf(b *testing.B, work func()) time.Duration {
	runtime.GC()
	start, err := processCPU()
	if err != nil {
		b.Skip(err)
	}
	work()
	end, _ := processCPU()
	return end - start
}
