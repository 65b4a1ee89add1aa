package declare

import (
	"slices"
	"testing"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

func image(record *tree.Record) string {
	bytes := make([]byte, record.Size)
	for _, fill := range record.Init {
		fill.Apply(bytes)
	}
	return string(bytes)
}

func TestInitialBytes(t *testing.T) {
	for _, c := range []struct{ name, entries, want string }{
		{"defaults", `01 r. 05 pic xx. 05 pic 99. 05 pic s9 comp-3. 05 pic z9.9. 05 pic x/0. 05 pic 9 blank when zero. 05 pic s9 sign leading separate.`,
			"  00\x0c 0.0 /0 +0"},
		{"binary sizes", `01 r. 05 pic 99 comp value 1. 05 pic 999 comp value 2. 05 pic 9(5) comp value 3. 05 pic 999 comp-5 value 4. 05 binary-char value -1.`,
			"\x01\x00\x02\x00\x00\x00\x03\x04\x00\xff"},
		{"COMP-X and COMP-6", `01 r. 05 pic 9(5) comp-x value 3. 05 pic x comp-x value 255. 05 pic xxx comp-5 value 7. 05 pic 999 comp-6 value 8. 05 pic s9 comp-6 value 9.`,
			"\x00\x00\x03\xff\x07\x00\x00\x00\x00\x08\x9c"},
		{"text is neither edited nor justified", `01 r. 05 pic xbx value "ab". 05 pic xx just value "c". 05 pic z9 value zero. 05 pic z9.9 value 1.5. 05 pic x(5) value all "de".`,
			"ab c 00 1.5deded"},
		{"national and boolean", `01 r. 05 pic nn value "é". 05 pic 9 national value 7. 05 pic 111 value b"1".`, "\x00\xe9\x00 \x007100"},
		{"group value and REDEFINES", `01 r. 05 a pic xx. 05 redefines a pic 99 value 12. 05 value "z". 10 pic 99 value 1.`, "  z "},
		{"group usage and sign", `01 r. 05 comp-3. 10 pic 9 value 1. 05 sign trailing separate. 10 pic s9 value -2. 10 pic 9.`, "\x1f2-0"},
		{"tables", `01 r. 05 occurs 2. 10 pic x value "a" occurs 2. 10 pic 9 comp. 05 pic x value "z".`, "aa\x00aa\x00z"},
		{"OCCURS at level 01", `01 r pic xx value "ab" occurs 2.`, "abab"},
		{"SYNCHRONIZED", `01 r. 05 occurs 2. 10 pic x value "a". 10 pic 9(9) comp sync value 1. 10 pic x value "b". 10 pic x value "c".`,
			"a\x00\x00\x00\x00\x00\x00\x01b\x00\x00ca\x00\x00\x00\x00\x00\x00\x01b\x00\x00c"},
		{"types", `01 pair typedef. 05 pic x value "p". 05 type digit. 01 digit typedef pic 9 value 4. 01 o pic x value "o".
			01 r. 05 type pair occurs 2. 05 type digit value 5. 05 same as o.`, "p4p45o"},
		{"constants", `78 flat value 2 + 3 * 4. 01 ranked constant as 2 + 3 * 4. 01 o pic xxx. 78 half value length of o / 2.
			01 r. 05 pic 99 value flat. 05 pic 99 value ranked. 05 pic x(half) value "h".`, "2014h"},
		{"EXTERNAL", `01 r pic xx external.`, "\x00\x00"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := image(lookup(t, workingStorageOf(t, c.entries), "r").Item.Record); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestLargeTableTakesFewFills(t *testing.T) {
	s := workingStorageOf(t, `01 r. 05 occurs 1000. 10 occurs 1000. 15 pic x(3) value "ab". 15 pic 9.`)
	record := lookup(t, s, "r").Item.Record
	if bytes := image(record); len(record.Init) > 3 || len(bytes) != 4_000_000 || bytes[len(bytes)-8:] != "ab 0ab 0" {
		t.Errorf("%d bytes from %+v", len(bytes), record.Init)
	}
}

func TestSlots(t *testing.T) {
	s := workingStorageOf(t, `01 r. 05 pic x. 05 object reference. 05 occurs 2. 10 pic xx. 10 object reference occurs 2.`)
	slots := lookup(t, s, "r").Item.Record.Slots
	var offsets []int
	for slot := range slots.Len() {
		offsets = append(offsets, slots.Offset(slot))
	}
	if want := []int{1, 11, 19, 29, 37}; !slices.Equal(offsets, want) {
		t.Errorf("references at %v, want %v", offsets, want)
	}
}

func TestRenamesAndVariableGroups(t *testing.T) {
	s := workingStorageOf(t, `01 r. 05 a pic x. 05 b pic 99. 05 c pic xxx. 05 g. 10 t pic x occurs 1 to 4 depending b indexed i. 66 span renames b thru c.`)
	if span := lookup(t, s, "span", "r").Item; span.Offset != 1 || span.Size != 5 || span.Record == nil {
		t.Errorf("span is %+v", span)
	}
	table := lookup(t, s, "t").Item
	if lookup(t, s, "r").Item.Variable != table || table.Occurs.Depending != lookup(t, s, "b").Item {
		t.Error("the record does not vary with b")
	}
	if got := image(lookup(t, s, "i").Item.Record); got != "\x01\x00\x00\x00" {
		t.Errorf("the index starts as %q", got)
	}
}

func TestStorage(t *testing.T) {
	s := mustDeclare(t, `program-id. p recursive. data division.
		working-storage section. 01 kept pic x. 01 floating pic x based.
		local-storage section. 01 fresh pic x occurs 2 indexed i.
		linkage section. 01 by-ref pic x. 01 by-val binary-long. 01 answer pic 9. 01 loose pic x.
		procedure division using by-ref by value by-val returning answer.
`, Options{}).Units[0].Scope
	for name, want := range map[string]bytecode.Storage{
		"kept": bytecode.Static, "floating": bytecode.Based, "fresh": bytecode.Local, "i": bytecode.Local, "return-code": bytecode.Static,
		"by-ref": bytecode.Parameter, "by-val": bytecode.Local, "answer": bytecode.Result, "loose": bytecode.Based,
	} {
		record := lookup(t, s, name).Item.Record
		if record.Storage != want || (record.Pointer != nil) != (want == bytecode.Based) {
			t.Errorf("%s has storage %d and pointer %v, want storage %d", name, record.Storage, record.Pointer, want)
		}
	}
}

func TestFiles(t *testing.T) {
	s := mustDeclare(t, `program-id. p. environment division. input-output section. file-control.
		select fixed assign "a". select mixed assign outside.
		select keyed assign path organization indexed record key k alternate record key both source v k duplicates.
		i-o-control. same record area for fixed keyed.
		data division. file section.
		fd fixed record contains 9. 01 pic x(4).
		fd mixed. 01 pic x(4). 01 pic x(6).
		fd keyed. 01 r. 05 k pic xx. 05 v pic xxx.
		working-storage section. 01 path pic x(9).
`, Options{}).Units[0].Scope
	for name, want := range map[string][2]int{"fixed": {9, 9}, "mixed": {4, 6}, "keyed": {5, 5}} {
		d := lookup(t, s, name).File.Description
		if got := [2]int{d.MinSize, d.MaxSize}; got != want || d.Variable != (want[0] != want[1]) {
			t.Errorf("%s is %+v, want sizes %v", name, d, want)
		}
	}
	keyed := lookup(t, s, "keyed").File
	if area := keyed.Area.Record; area != lookup(t, s, "fixed").File.Area.Record || area.Size != 9 {
		t.Error("the record area is not shared")
	}
	if got := keyed.Description.Keys[lookup(t, s, "both").Key].Parts; !slices.Equal(got, []bytecode.Extent{{Offset: 2, Size: 3}, {Size: 2}}) {
		t.Errorf("the split key is %v", got)
	}
	if _, ok := keyed.Assign.(*tree.Ref); !ok || lookup(t, s, "mixed").File.Assign.(*tree.Text).Bytes != "outside" {
		t.Error("ASSIGN takes a declared name as a data item, and any other as the file's name")
	}
}

func TestCollatingSequence(t *testing.T) {
	unit := mustDeclare(t, `program-id. p. environment division. configuration section.
		object-computer. box program collating sequence is odd.
		special-names. alphabet odd is "C" thru "A" "x" also "y" high-value.
		data division. working-storage section. 01 r. 05 pic x value low-value. 05 pic x value high-value.
`, Options{}).Units[0]
	w := unit.Routine.Collation.Weights
	if got := []byte{w['C'], w['A'], w['x'], w['y'], w[255], w[0]}; !slices.Equal(got, []byte{0, 2, 3, 3, 4, 5}) {
		t.Errorf("weights are %v", got)
	}
	if got := image(lookup(t, unit.Scope, "r").Item.Record); got != "C\xfe" {
		t.Errorf("LOW-VALUE and HIGH-VALUE are %q", got)
	}
}
