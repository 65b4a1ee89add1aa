package ccvs

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// The checks below stand in for the person whom the suite asks to look at its output.

const informationMark = "*** INFORMATION ***"

func inspectFigurativeConstants(report, _ string) error {
	values := informationLines(report)
	for _, constant := range []struct{ name, value string }{
		{"ZERO", strings.Repeat("0", 18)},
		{"SPACE", ""},
		{"QUOTE", strings.Repeat(`"`, 20)},
		{"HIGH-VALUE", strings.Repeat("\xFF", 20)},
		{"LOW-VALUE", strings.Repeat("\x00", 20)},
	} {
		if !slices.ContainsFunc(values, func(line string) bool {
			value, _, named := strings.Cut(line, constant.name)
			return named && strings.Trim(value, " ") == constant.value
		}) {
			return fmt.Errorf("the report does not show the value of %s", constant.name)
		}
	}
	return nil
}

func inspectMargins(report, _ string) error {
	return countsUp(regexp.MustCompile(`MAR-TEST-\d+`).FindAllString(report, -1), "MAR-TEST-%d", 15)
}

func inspectNumberTable(report, _ string) error {
	rows := regexp.MustCompile(`\d{3}(  \d{3}){19}`).FindAllString(report, -1)
	return countsUp(strings.Fields(strings.Join(rows, " ")), "%03d", 300)
}

func countsUp(got []string, format string, last int) error {
	var want []string
	for n := range last {
		want = append(want, fmt.Sprintf(format, n+1))
	}
	return sameLines("the report", got, want)
}

func inspectDisplayedVerdict(_, displayed string) error {
	passed := false
	for _, line := range filledLines(displayed) {
		switch strings.TrimSpace(line) {
		case "FAIL":
			return errors.New("the program displayed FAIL")
		case "PASS":
			passed = true
		}
	}
	if !passed {
		return errors.New("the program did not display PASS")
	}
	return nil
}

func inspectCallMessages(_, displayed string) error {
	return sameLines("the display", filledLines(displayed), []string{"IC117M CALLED", "IC118M CALLED", "RETURNED TO IC117M"})
}

// inspectQuotedValues checks the display against the first word of each information line.
func inspectQuotedValues(report, displayed string) error {
	var quoted []string
	for _, line := range informationLines(report) {
		value, _, _ := strings.Cut(strings.TrimSpace(line), " ")
		quoted = append(quoted, value)
	}
	return sameLines("the display", filledLines(displayed), quoted)
}

// inspectQuotedLines checks the display against the report's blocks of correct
// data, in which a long line is folded and a page may break.
func inspectQuotedLines(report, displayed string) error {
	pageHeading := regexp.MustCompile(`OFFICIAL|CCVS85|TEST RESULT OF|PARAGRAPH-NAME|^ +TESTED +FAIL|\*{20}`)
	var quoted []string
	inBlock := false
	for _, line := range filledLines(report) {
		switch {
		case strings.Contains(line, "CORRECT DATA"):
			inBlock = strings.Contains(line, "CORRECT DATA FOLLOWS")
		case inBlock && !pageHeading.MatchString(line):
			quoted = append(quoted, line)
		}
	}
	for _, line := range filledLines(displayed) {
		for rest := line; rest != ""; quoted = quoted[1:] {
			if len(quoted) == 0 || !strings.HasPrefix(rest, quoted[0]) {
				return fmt.Errorf("the display has %q, which is not what the report quotes next", line)
			}
			rest = strings.TrimLeft(rest[len(quoted[0]):], " ")
			if len(quoted) > 1 && rest != "" {
				quoted[1] = strings.TrimLeft(quoted[1], " ")
			}
		}
	}
	if len(quoted) > 0 {
		return fmt.Errorf("the display lacks %q", quoted[0])
	}
	return nil
}

func informationLines(report string) []string {
	var values []string
	for _, line := range filledLines(report) {
		if _, rest, ok := strings.Cut(line, informationMark); ok {
			values = append(values, rest)
		}
	}
	return values
}

// filledLines returns the lines that are not blank, without trailing spaces.
func filledLines(text string) []string {
	var lines []string
	for line := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == '\n' || c == '\f' || c == '\r' }) {
		if line = strings.TrimRight(line, " "); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func sameLines(where string, got, want []string) error {
	for i, line := range got {
		if i == len(want) {
			return fmt.Errorf("%s has an extra %q", where, line)
		}
		if line != want[i] {
			return fmt.Errorf("%s has %q in place of %q", where, line, want[i])
		}
	}
	if len(got) < len(want) {
		return fmt.Errorf("%s lacks %q", where, want[len(got)])
	}
	return nil
}
