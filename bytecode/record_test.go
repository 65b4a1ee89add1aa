package bytecode

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomSlots returns a map, the offset of each of its references, and the bytes that it spans.
func randomSlots(random *rand.Rand, depth int) (m SlotMap, offsets []int, size int) {
	free := 0
	for range 1 + random.IntN(3) {
		run := SlotRun{Offset: free + random.IntN(3), Count: 1 + random.IntN(3)}
		inner, innerSize := []int{0}, ReferenceSize
		if depth > 0 && random.IntN(2) == 0 {
			run.Inner, inner, innerSize = randomSlots(random, depth-1)
		}
		run.Stride = innerSize + random.IntN(12)
		for element := range run.Count {
			for _, offset := range inner {
				offsets = append(offsets, run.Offset+element*run.Stride+offset)
			}
		}
		m, size = append(m, run), run.Offset+run.Count*run.Stride
		if free = size; run.Inner == nil { // the next run may start in this one's last padding
			free -= run.Stride - ReferenceSize
		}
	}
	return m, offsets, size
}

func TestSlotMapAgreesWithList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		slots, offsets, size := randomSlots(random, 2)
		m := sample()
		m.Records[staticRecord].Slots, m.Records[staticRecord].Size = slots, size
		if err := Verify(m); err != nil || slots.Len() != len(offsets) {
			t.Fatalf("%v: %d slots, want %d; %v", slots, slots.Len(), len(offsets), err)
		}
		for offset := range size + 2 {
			want, wantFound := slices.BinarySearch(offsets, offset)
			if got, found := slots.Find(offset); got != want || found != wantFound {
				t.Fatalf("%v: Find(%d) = %d, %t, want %d, %t", slots, offset, got, found, want, wantFound)
			}
			if wantFound && slots.Offset(want) != offset {
				t.Fatalf("%v: Offset(%d) = %d, want %d", slots, want, slots.Offset(want), offset)
			}
		}
	}
}

func TestFills(t *testing.T) {
	record := []byte("...........")
	for _, f := range []Fill{{Offset: 1, Size: 3, Pattern: "ab"}, {Offset: 1, Size: 9, Period: 4}} {
		f.Apply(record)
	}
	if want := ".aba.aba.a."; string(record) != want {
		t.Errorf("got %q, want %q", record, want)
	}
}
