package ccvs

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

func summaryLines(passed, failed, deleted, inspect string) string {
	return fmt.Sprintf("  %s OF 009  TESTS WERE EXECUTED SUCCESSFULLY\n  %s TEST(S) FAILED\n  %s TEST(S) DELETED\n  %s TEST(S) REQUIRE INSPECTION\n",
		passed, failed, deleted, inspect)
}

func TestJudge(t *testing.T) {
	good := summaryLines("006", "NO ", "001", "002")
	runner := Runner{Known: Table{"NC101A": {Passed: 6, Deleted: 1, Inspect: 2}, "NC102A": {Inspect: 15}, "NC110M": {}}}
	for _, test := range []struct{ program, report, displayed, want string }{
		{"NC101A", "\xFF\x00\f" + good, "", "<nil>"},
		{"NC101A", strings.ReplaceAll(good, "\n", "   "), "", "<nil>"},
		{"NC102A", " 15 TESTS REQUIRE VISUAL INSPECTION\n NO TESTS DELETED\n", "", "<nil>"},
		{"NC101A", " MOVE PASS T-1\n", "", "the report has no summary"},
		{"NC101A", good + good, "", "the report has 2 summaries"},
		{"NC101A", summaryLines("005", "001", "001", "002"), "", "1 of its tests failed"},
		{"NC101A", " MOVE FAIL* T-1\n" + good, "", "the report has a line marked FAIL*"},
		{"NC101A", summaryLines("005", "NO ", "001", "002"), "",
			"5 passed, 0 failed, 1 deleted, 2 to inspect; expected 6 passed, 0 failed, 1 deleted, 2 to inspect"},
		{"NC999A", good, "", "it is not in the table of known counts"},
		{"NC110M", "", "UNLESS FAIL APPEARS\n   PASS\n", "<nil>"},
		{"NC110M", "", "   FAIL\n   PASS\n", "the program displayed FAIL"},
		{"NC110M", "", "UNLESS PASS APPEARS\n", "the program did not display PASS"},
	} {
		result := Result{Program: Program{Name: test.program}}
		if got := fmt.Sprint(runner.judge(&result, handlingOf(result.Program), test.report, test.displayed)); got != test.want {
			t.Errorf("%s with report %q:\n got %s\nwant %s", test.program, test.report, got, test.want)
		}
	}
}

func TestFailureLines(t *testing.T) {
	got := failureLines(" ADD      FAIL* T-1\n   COMPUTED= \xFF\n   CORRECT = 2\n ADD PASS T-2\n CORRECT DATA\n")
	if want := []string{"ADD    FAIL* T-1", `COMPUTED= \xff`, "CORRECT = 2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Each inspection must accept right output, and reject it after any one edit.
func TestInspections(t *testing.T) {
	var margins, table, constants string
	for n := 1; n <= 300; n++ {
		if n <= 15 {
			margins += fmt.Sprintf(" MAR-TEST-%d \n", n)
		}
		if table += fmt.Sprintf("  %03d", n); n%20 == 0 {
			table += "\n"
		}
	}
	for name, value := range map[string]string{"ZERO": strings.Repeat("0", 18), "SPACE": "", "QUOTE": strings.Repeat(`"`, 20),
		"HIGH-VALUE": strings.Repeat("\xFF", 20), "LOW-VALUE": strings.Repeat("\x00", 20)} {
		constants += informationMark + "  " + value + "  " + name + "\n"
	}
	const divider = "<display>"
	for _, test := range []struct {
		program, output string
		edits           [][2]string
	}{
		{"NC107A", constants, [][2]string{{"\xFF", "\x7F"}, {"  SPACE", "0 SPACE"}, {"00 ", " "}}},
		{"NC113M", margins, [][2]string{{"-7", "-8"}, {"MAR-TEST-15", ""}, {"-15", "-15 MAR-TEST-15"}}},
		{"NC135A", table, [][2]string{{"150", "151"}, {"  299", " 299"}}},
		{"IC116M", divider + " \nIC117M CALLED\nIC118M CALLED\nRETURNED TO IC117M\n", [][2]string{{"IC118M CALLED", ""}}},
		{"NC121M", informationMark + "  ONE  IV-21\n" + divider + "ONE\n", [][2]string{{"ONE\n", "ON\n"}, {"ONE\n", ""}}},
		{"NC109M", " CORRECT DATA FOLLOWS\nA B\n\f OFFICIAL\n C D\n END CORRECT DATA\nOTHER\n" + divider + "\nA B C D  \n",
			[][2]string{{"B C D", "B"}, {"A B C", "AB C"}, {"D  ", "D E"}}},
	} {
		inspect := func(output string) error {
			report, displayed, _ := strings.Cut(output, divider)
			return handlingOf(Program{Name: test.program}).inspect(report, displayed)
		}
		if err := inspect(test.output); err != nil {
			t.Errorf("%s: %v", test.program, err)
		}
		for _, edit := range test.edits {
			if inspect(strings.Replace(test.output, edit[0], edit[1], 1)) == nil {
				t.Errorf("%s accepts %q in place of %q", test.program, edit[1], edit[0])
			}
		}
	}
}

func TestSummary(t *testing.T) {
	results := []Result{
		{Program: Program{Name: "IC102A", Module: "IC", Source: "IC/lib/IC102A.CBL"}, Called: true, Problem: errors.New("broken")},
		{Program: Program{Name: "SM101A", Module: "SM"}, Counts: Counts{Passed: 8, Deleted: 1}},
		{Program: Program{Name: "NC101A", Module: "NC", Source: "NC/NC101A.CBL"}, Problem: errors.New("broken"), Details: []string{"a", "b", "c"}},
	}
	const want = `FAIL IC/lib/IC102A.CBL: broken
FAIL NC/NC101A.CBL: broken
    a
    (2 more lines)
  Module  Programs  Tests passed  Failed  Deleted  To inspect
      NC       0/1          0/90       0        0           0
      SM       1/1           8/8       0        1           0
     All       1/2          8/98       0        1           0
`
	if got := Failures(results, 1) + Summary(results, Table{"NC101A": {Passed: 90}}); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}
