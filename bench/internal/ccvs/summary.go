package ccvs

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// Failures describes each failed program with up to maxDetails lines of evidence.
func Failures(results []Result, maxDetails int) string {
	var out strings.Builder
	for _, result := range results {
		if result.Problem == nil {
			continue
		}
		fmt.Fprintf(&out, "FAIL %s: %v\n", result.Source, result.Problem)
		for i, line := range result.Details {
			if i == maxDetails {
				fmt.Fprintf(&out, "    (%d more lines)\n", len(result.Details)-i)
				break
			}
			fmt.Fprintf(&out, "    %s\n", line)
		}
	}
	return out.String()
}

// tally is one row of the summary.
type tally struct {
	Counts
	programs, passedPrograms, expectedTests int
}

// Summary returns a table with a row for each module that ran.
func Summary(results []Result, known Table) string {
	const all = "All"
	rows := map[string]tally{}
	for _, result := range results {
		if result.Called {
			continue
		}
		for _, name := range []string{result.Module, all} {
			row := rows[name]
			row.add(result.Counts)
			row.programs++
			row.expectedTests += max(known[result.Name].Passed, result.Counts.Passed)
			if result.Problem == nil {
				row.passedPrograms++
			}
			rows[name] = row
		}
	}

	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "Module\tPrograms\tTests passed\tFailed\tDeleted\tTo inspect\t")
	for _, name := range append(modules(), all) {
		if row, ran := rows[name]; ran {
			fmt.Fprintf(table, "%s\t%d/%d\t%d/%d\t%d\t%d\t%d\t\n",
				name, row.passedPrograms, row.programs, row.Passed, row.expectedTests, row.Failed, row.Deleted, row.Inspect)
		}
	}
	table.Flush()
	return out.String()
}
