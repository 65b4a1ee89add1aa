package ccvs

import (
	_ "embed"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Counts is the summary that ends a report.
type Counts struct {
	Passed, Failed, Deleted, Inspect int
}

func (c Counts) String() string {
	return fmt.Sprintf("%d passed, %d failed, %d deleted, %d to inspect", c.Passed, c.Failed, c.Deleted, c.Inspect)
}

func (c *Counts) add(other Counts) {
	c.Passed += other.Passed
	c.Failed += other.Failed
	c.Deleted += other.Deleted
	c.Inspect += other.Inspect
}

// parseReport reads the summary. Lines marked PASS are not counted, as some programs omit them.
func parseReport(report string) (Counts, error) {
	pattern := regexp.MustCompile(`(\d+|NO) +(?:OF +\d+ +)?TEST(?:S|\(S\)) +(WERE EXECUTED SUCCESSFULLY|REQUIRE VISUAL|FAILED|DELETED|REQUIRE INSPECTION)`)
	var counts Counts
	summaries := 0
	for _, line := range filledLines(report) {
		if !strings.Contains(line, " TEST") {
			continue
		}
		for _, match := range pattern.FindAllStringSubmatch(line, -1) {
			n, _ := strconv.Atoi(match[1]) // NO is 0
			switch match[2] {
			case "WERE EXECUTED SUCCESSFULLY":
				counts.Passed = n
				summaries++
			case "REQUIRE VISUAL":
				counts.Inspect = n
				summaries++
			case "FAILED":
				counts.Failed = n
			case "DELETED":
				counts.Deleted = n
			default:
				counts.Inspect = n
			}
		}
	}
	switch {
	case summaries == 0:
		return Counts{}, errors.New("the report has no summary")
	case summaries > 1:
		return Counts{}, fmt.Errorf("the report has %d summaries", summaries)
	}
	return counts, nil
}

// failureLines returns each line marked FAIL* with the values printed beneath it.
func failureLines(report string) []string {
	var lines []string
	failing := false
	for _, line := range filledLines(report) {
		failing = strings.Contains(line, "FAIL*") ||
			failing && (strings.Contains(line, "COMPUTED") || strings.Contains(line, "CORRECT"))
		if failing {
			lines = append(lines, shorten(line))
		}
	}
	return lines
}

// shorten squeezes the gaps between a report's columns and makes its bytes printable.
func shorten(line string) string {
	quoted := strconv.QuoteToASCII(regexp.MustCompile(` {4,}`).ReplaceAllString(strings.TrimLeft(line, " "), "    "))
	return strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
}

// Table holds the counts of each program in a run with no failure.
type Table map[string]Counts

//go:embed counts.txt
var knownCounts string

// KnownCounts returns the table that runs are judged by.
func KnownCounts() (Table, error) { return parseTable(knownCounts) }

func parseTable(text string) (Table, error) {
	table := Table{}
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		var name string
		var c Counts
		if _, err := fmt.Sscan(line, &name, &c.Passed, &c.Deleted, &c.Inspect); err != nil {
			return nil, fmt.Errorf("table of counts: %q: %w", line, err)
		}
		table[name] = c
	}
	return table, nil
}

// String returns the table in the form of counts.txt.
func (t Table) String() string {
	var out strings.Builder
	out.WriteString("# Written by: conformance --gnucobol --write-counts FILE SUITE\n# program, tests passed, deleted, left to inspect\n")
	for _, name := range slices.Sorted(maps.Keys(t)) {
		fmt.Fprintf(&out, "%s %d %d %d\n", name, t[name].Passed, t[name].Deleted, t[name].Inspect)
	}
	return out.String()
}
