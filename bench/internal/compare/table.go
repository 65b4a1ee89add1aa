package compare

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

const rowFormat = "%-10s %-9s %8s %8s %8s %11s %10s"

// Heading returns the lines above the rows.
func Heading(rounds int) string {
	return fmt.Sprintf("Medians of %d round(s). A ratio is the rival's time over cobvm's: above 1, cobvm is faster.\n\n", rounds) +
		row("workload", "system", "wall s", "CPU s", "peak MB", "wall ratio", "CPU ratio")
}

func row(workload, system, wall, cpu, peak, wallRatio, cpuRatio string) string {
	return strings.TrimRight(fmt.Sprintf(rowFormat, workload, system, wall, cpu, peak, wallRatio, cpuRatio), " ") + "\n"
}

// Rows returns a line for each system.
func (r Result) Rows() string {
	var out strings.Builder
	for i, e := range r.Entries {
		switch {
		case e.Absent:
			fmt.Fprintf(&out, "%-10s %-9s not installed\n", r.Workload, e.System)
		case e.Problem != nil:
			fmt.Fprintf(&out, "%-10s %-9s %v\n", r.Workload, e.System, e.Problem)
		default:
			typical := e.median()
			peak, wallRatio, cpuRatio := "-", "", ""
			if typical.PeakBytes > 0 {
				peak = strconv.FormatInt(typical.PeakBytes>>20, 10)
			}
			if wall, cpu, ok := r.ratios(i); ok {
				wallRatio, cpuRatio = fmt.Sprintf("%.2f", wall), fmt.Sprintf("%.2f", cpu)
			}
			out.WriteString(row(r.Workload, e.System,
				fmt.Sprintf("%.3f", typical.Wall.Seconds()), fmt.Sprintf("%.3f", typical.CPU.Seconds()), peak, wallRatio, cpuRatio))
		}
	}
	return out.String()
}

func (e Entry) median() Sample {
	return Sample{
		Wall:      median(e.Samples, func(s Sample) time.Duration { return s.Wall }),
		CPU:       median(e.Samples, func(s Sample) time.Duration { return s.CPU }),
		PeakBytes: median(e.Samples, func(s Sample) int64 { return s.PeakBytes }),
	}
}

func median[T ~int64](samples []Sample, measure func(Sample) T) T {
	values := make([]T, len(samples))
	for i, s := range samples {
		values[i] = measure(s)
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// ratios compares a rival's entry with cobvm's, if both have figures.
func (r Result) ratios(rival int) (wall, cpu float64, ok bool) {
	if rival == 0 || len(r.Entries[0].Samples) == 0 || len(r.Entries[rival].Samples) == 0 {
		return 0, 0, false
	}
	ours, theirs := r.Entries[0].median(), r.Entries[rival].median()
	return float64(theirs.Wall) / float64(ours.Wall), float64(theirs.CPU) / float64(ours.CPU), true
}

// Summary returns the geometric mean of the ratios for each rival and names
// what failed. It reports whether everything that is installed ran correctly.
func Summary(results []Result) (text string, ok bool) {
	type logSums struct{ wall, cpu, count float64 }
	sums := map[string]logSums{}
	var failed []string
	for _, r := range results {
		for i, e := range r.Entries {
			if e.Problem != nil {
				failed = append(failed, r.Workload+" on "+e.System)
			}
			if wall, cpu, ok := r.ratios(i); ok {
				s := sums[e.System]
				sums[e.System] = logSums{s.wall + math.Log(wall), s.cpu + math.Log(cpu), s.count + 1}
			}
		}
	}
	var out strings.Builder
	for _, system := range slices.Sorted(maps.Keys(sums)) {
		s := sums[system]
		fmt.Fprintf(&out, "Geometric mean beside %s, over %.0f workload(s): %.2f wall, %.2f CPU\n",
			system, s.count, math.Exp(s.wall/s.count), math.Exp(s.cpu/s.count))
	}
	if len(failed) > 0 {
		fmt.Fprintf(&out, "Failed, and left out of the means: %s\n", strings.Join(failed, ", "))
	}
	return out.String(), len(failed) == 0
}
