package sorter

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cobvm/cobvm/bytecode/decimal"
	"github.com/cobvm/cobvm/bytecode/field"
)

func sortAll(t testing.TB, s *Sorter, records [][]byte) (sorted [][]byte) {
	t.Helper()
	defer s.Close()
	for _, record := range records {
		if err := s.Add(record); err != nil {
			t.Fatal(err)
		}
	}
	if err := s.Finish(); err != nil {
		t.Fatal(err)
	}
	for {
		record, ok, err := s.Next()
		if err != nil {
			t.Fatal(err)
		}
		if !ok {
			return sorted
		}
		sorted = append(sorted, bytes.Clone(record))
	}
}

// compareBy is the order that keys define, written the slow and plain way.
func compareBy(keys []Key) func(a, b []byte) int {
	weight := func(k Key, record []byte, i int) byte {
		b := byte(' ')
		if k.Offset+i < len(record) {
			b = record[k.Offset+i]
		}
		if k.Collating != nil {
			return k.Collating[b]
		}
		return b
	}
	var x, y decimal.Value
	return func(a, b []byte) (order int) {
		for _, k := range keys {
			if f := k.Numeric; f != nil {
				f.Load(a[k.Offset:][:f.Size], &x)
				f.Load(b[k.Offset:][:f.Size], &y)
				order = x.Cmp(&y)
			}
			for i := 0; k.Numeric == nil && i < k.Length && order == 0; i++ {
				order = cmp.Compare(weight(k, a, i), weight(k, b, i))
			}
			if order != 0 && k.Descending {
				return -order
			} else if order != 0 {
				return order
			}
		}
		return 0
	}
}

func checkSorted(t *testing.T, keys []Key, records, got [][]byte) {
	t.Helper()
	if want := slices.SortedStableFunc(slices.Values(records), compareBy(keys)); !slices.EqualFunc(got, want, bytes.Equal) {
		t.Fatalf("%d records came back as %d, or in the wrong order", len(records), len(got))
	}
}

func randomText(random *rand.Rand, count int, length func() int) [][]byte {
	records := make([][]byte, count)
	for i := range records {
		records[i] = make([]byte, length())
		for j := range records[i] {
			records[i][j] = "\x00 aAb\xff\xff\xff"[random.IntN(8)]
		}
	}
	return records
}

func textKeys() map[string][]Key {
	var folded [256]byte
	for i := range folded {
		folded[i] = byte(i) | 0x20
	}
	return map[string][]Key{
		"none":  nil,
		"short": {{Offset: 1, Length: 2}},
		"long":  {{Length: 3}, {Offset: 3, Length: 17}},
		"mixed": {{Offset: 9, Length: 2, Descending: true}, {Length: 9, Collating: &folded}, {Offset: 11, Length: 1}},
	}
}

func TestRecordsSortStably(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, keys := range textKeys() {
		// In turn: nothing, one batch, runs in memory, one merge of spilled runs, and two.
		for _, count := range []int{0, 1, 100, 2000, 12000, 40000} {
			t.Run(fmt.Sprint(name, count), func(t *testing.T) {
				records := randomText(random, count, func() int { return random.IntN(60) })
				checkSorted(t, keys, records, sortAll(t, New(keys, 1), records))
			})
		}
	}
}

func TestRecordsLargerThanTheBudget(t *testing.T) {
	random, keys := rand.New(rand.NewPCG(2, 2)), textKeys()["short"]
	records := randomText(random, 30, func() int { return random.IntN(2 * leastBudget) })
	checkSorted(t, keys, records, sortAll(t, New(keys, 1), records))
}

func TestNumericKeys(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, f := range []field.Format{
		{Encoding: field.Zoned, Sign: field.Trailing, Size: 5, Digits: 5, Scale: 2},
		{Encoding: field.Zoned, Sign: field.LeadingSeparate, Size: 32, Digits: 31},
		{Encoding: field.Packed, Sign: field.Trailing, Size: 5, Digits: 9},
		{Encoding: field.Packed, Sign: field.Trailing, Size: 10, Digits: 18},
		{Encoding: field.Packed, Sign: field.Trailing, Size: 20, Digits: 38, Scale: 4},
		{Encoding: field.BigEndian, Sign: field.Trailing, Size: 3, Digits: 6},
		{Encoding: field.LittleEndian, Size: 8, Digits: 20, FullRange: true},
		{Encoding: field.LittleEndian, Sign: field.Trailing, Size: 2, Digits: 4},
	} {
		records := make([][]byte, 500)
		for i := range records {
			text := []string{"-0", "0"}[random.IntN(2)]
			for range random.IntN(f.Digits + 1) {
				text += fmt.Sprint(random.IntN(10))
			}
			var v decimal.Value
			if err := v.Parse(text); err != nil {
				t.Fatal(err)
			}
			records[i] = make([]byte, 2+f.Size)
			binary.BigEndian.PutUint16(records[i], uint16(i))
			f.Store(records[i][2:], v.Shift(&v, -f.Scale), 0, false)
		}
		for _, descending := range []bool{false, true} {
			keys := []Key{{Offset: 2, Numeric: &f, Descending: descending}}
			checkSorted(t, keys, records, sortAll(t, New(keys, 0), records))
		}
	}
}

func TestFloatKeys(t *testing.T) {
	values := []float64{1.5, 0, math.Inf(-1), math.Copysign(0, -1), -2, -0.5, 1e30}
	for _, size := range []int{4, 8} {
		var data []byte
		for _, v := range values {
			if size == 4 {
				data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(v)))
			} else {
				data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
			}
		}
		table := NewTable([]Key{{Numeric: &field.Format{Encoding: field.Float, Size: size}}})
		if got, want := table.Order(data, size, len(values)), []int32{2, 4, 5, 1, 3, 0, 6}; !slices.Equal(got, want) {
			t.Errorf("size %d gives %v, want %v", size, got, want)
		}
	}
}

func TestTables(t *testing.T) {
	const size = 21
	random := rand.New(rand.NewPCG(4, 4))
	for _, keys := range textKeys() {
		table := NewTable(keys)
		for _, n := range []int{0, parallelTable + 1, 1, 300} {
			records := randomText(random, n, func() int { return size })
			data := append(bytes.Join(records, nil), "beyond"...)
			table.Permute(data, size, table.Order(data, size, n))
			checkSorted(t, keys, records, slices.Collect(slices.Chunk(data[:n*size], size)))
			if string(data[n*size:]) != "beyond" {
				t.Fatal("bytes after the table changed")
			}
		}
	}
}

func allocatedBytes() int {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.TotalAlloc)
}

// Counting every byte ever allocated bounds the memory whatever the collector does.
func TestSpillStaysWithinBudgetAndLeavesNothing(t *testing.T) {
	const budget = 2 << 20
	dir, record, random := t.TempDir(), make([]byte, 100), rand.New(rand.NewPCG(5, 5))
	start := allocatedBytes()
	s := New([]Key{{Length: 12}}, budget)
	s.SetTempDir(dir)
	for range 10 * budget / len(record) {
		binary.BigEndian.PutUint64(record, random.Uint64())
		if err := s.Add(record); err != nil {
			t.Fatal(err)
		}
	}
	if err := s.Finish(); err != nil || len(s.spill.runs) == 0 {
		t.Fatalf("%d runs were spilled: %v", len(s.spill.runs), err)
	}
	if _, ok, err := s.Next(); !ok {
		t.Fatal(err)
	}
	s.Close() // in mid-merge
	if used := allocatedBytes() - start; used > budget*3/2 {
		t.Errorf("a budget of %d took %d bytes", budget, used)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v is left behind", left)
	}
}

func TestFailedSpill(t *testing.T) {
	s := New(nil, 1)
	defer s.Close()
	s.SetTempDir(filepath.Join(t.TempDir(), "missing"))
	var err error
	for i := 0; i < 10000 && err == nil; i++ {
		err = s.Add(make([]byte, 100))
	}
	if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), "missing") {
		t.Fatalf("Add returned %v", err)
	}
	if _, ok, nextErr := s.Next(); s.Finish() != err || ok || nextErr != err {
		t.Error("the failure was forgotten")
	}
}

func TestCallsOutOfOrder(t *testing.T) {
	s := New(nil, 0)
	if _, _, err := s.Next(); err == nil {
		t.Error("Next worked before Finish")
	}
	if s.Finish() != nil || s.Finish() == nil || s.Add(nil) == nil {
		t.Error("Finish must work once, and end the input")
	}
	s.Close()
	s.Close()
	if _, _, err := s.Next(); err == nil {
		t.Error("Next worked after Close")
	}
}
