package ccvs

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestNewPlan(t *testing.T) {
	suite := fstest.MapFS{}
	for name := range strings.FieldsSeq(`NC/NC101A.CBL NC/NC109M.CBL NC/NC109M.DAT IC/IC101A.CBL IC/lib/IC102A.CBL
		SQ/SQ101A.CBL SQ/SQ102A.SUB SQ/SQ103A.SUB SQ/SQ104A.CBL SQ/SQ207M.CBL CM/CM101M.CBL copy/K1`) {
		suite[name] = &fstest.MapFile{}
	}
	for _, test := range []struct {
		names string
		known Table
		want  string
	}{
		{"", nil, "NC101A | NC109M<NC/NC109M.DAT | IC101A | SQ101A SQ102A SQ103A | SQ104A | IC/lib/IC102A.CBL"},
		{"sq", nil, "SQ101A SQ102A SQ103A | SQ104A |"},
		{"SQ102A NC101A", nil, "NC101A | SQ101A SQ102A |"},
		{"IC101A", Table{"NC999A": {}}, "IC101A | IC/lib/IC102A.CBL"},
		{"NC", Table{"NC999A": {}}, "the suite is incomplete: it lacks NC999A"},
		{"", Table{"RW101A": {}}, "the suite is incomplete: it lacks RW101A"},
		{"CM", nil, "the suite has no scored module or program named CM"},
		{"SQ207M", nil, "the suite has no scored module or program named SQ207M"},
	} {
		plan, err := NewPlan(suite, strings.Fields(test.names), test.known)
		var got []string
		for _, chain := range plan.Chains {
			for _, p := range chain {
				got = append(got, strings.TrimSuffix(p.Name+"<"+p.Input, "<"))
			}
			got = append(got, "|")
		}
		for _, p := range plan.Libraries {
			got = append(got, p.Source)
		}
		if err != nil {
			got = append(got, err.Error())
		}
		if got := strings.Join(got, " "); got != test.want {
			t.Errorf("plan for %q:\n got %s\nwant %s", test.names, got, test.want)
		}
	}
	if _, err := NewPlan(fstest.MapFS{}, nil, nil); err == nil {
		t.Error("an empty folder passed for the suite")
	}
}

func TestKnownCounts(t *testing.T) {
	known, err := KnownCounts()
	if err != nil {
		t.Fatal(err)
	}
	var total Counts
	for _, counts := range known {
		total.add(counts)
	}
	if want := (Counts{Passed: 9529, Deleted: 29, Inspect: 135}); len(known) != 419 || total != want {
		t.Errorf("%d programs with %v; want 419 with %v", len(known), total, want)
	}
	if known.String() != strings.ReplaceAll(knownCounts, "\r", "") {
		t.Error("counts.txt is not as --write-counts would write it")
	}
}
