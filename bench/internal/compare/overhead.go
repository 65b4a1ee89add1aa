package compare

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Overheads is the name that selects the measurements of starting and compiling.
const Overheads = "overheads"

const hello = `       IDENTIFICATION DIVISION.
       PROGRAM-ID. HELLO.
       PROCEDURE DIVISION.
           DISPLAY "hello".
`

// A long program repeats this record and this paragraph, with # numbered.
const (
	longRecord = `       01 ORDER-#.
          05 CODE-#      PIC X(8).
          05 KIND-#      PIC X.
             88 URGENT-# VALUE "U" "X".
          05 UNITS-#     PIC S9(5) COMP-3.
          05 PRICE-#     PIC S9(7)V99 COMP-3.
          05 MONTH-#     PIC S9(9)V99 OCCURS 12.
          05 SHOWN-#     PIC Z,ZZZ,ZZ9.99-.
`
	longParagraph = `       PRICE-ORDER-#.
           INITIALIZE ORDER-#
           MOVE "A#" TO CODE-#
           ADD 3 TO UNITS-#
           COMPUTE PRICE-# ROUNDED = UNITS-# * 19.99 / 1.2
               ON SIZE ERROR MOVE ZERO TO PRICE-#
           END-COMPUTE
           PERFORM VARYING N FROM 1 BY 1 UNTIL N > 12
               ADD PRICE-# TO MONTH-#(N) TOTAL
           END-PERFORM
           EVALUATE TRUE
               WHEN URGENT-# MULTIPLY 2 BY PRICE-#
               WHEN UNITS-# > 10 AND CODE-#(1:1) NOT = SPACE
                   SUBTRACT 1 FROM UNITS-#
           END-EVALUATE
           MOVE PRICE-# TO SHOWN-#
           STRING CODE-# SHOWN-# DELIMITED BY SIZE INTO OUT-LINE.
`
)

func longProgram(lines int) string {
	var data, code strings.Builder
	for n := range lines / strings.Count(longRecord+longParagraph, "\n") {
		data.WriteString(strings.ReplaceAll(longRecord, "#", fmt.Sprint(n)))
		code.WriteString(strings.ReplaceAll(longParagraph, "#", fmt.Sprint(n)))
	}
	return `       IDENTIFICATION DIVISION.
       PROGRAM-ID. LONG-ONE.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01 N PIC S9(4) COMP.
       01 TOTAL PIC S9(13)V99 COMP-3.
       01 OUT-LINE PIC X(80).
` + data.String() + "       PROCEDURE DIVISION.\n" + code.String()
}

// RunOverheads times starting hello world, and compiling 20,000 and 200,000
// lines. The rival compiler is cobc with no optimization, on the shorter program.
func (r *Runner) RunOverheads(ctx context.Context) ([]Result, error) {
	const startsPerRound = 20
	own := *r
	own.Workloads = r.Work
	var results []Result
	for _, m := range []struct{ name, source string }{{"hello", hello}, {"lines-20k", longProgram(20_000)}, {"lines-200k", longProgram(200_000)}} {
		source := filepath.Join(r.Work, m.name+".cob")
		if err := os.WriteFile(source, []byte(m.source), 0o666); err != nil {
			return nil, err
		}
		w := Workload{Name: m.name, Stem: m.name}
		own.Rounds, own.Alone = r.Rounds, r.Alone || m.name == "lines-200k"
		entries := own.entries(w, r.Work)
		if m.source == hello {
			w.Expected, own.Rounds = "hello\n", r.Rounds*startsPerRound
		} else {
			entries[0].build, entries[0].run = nil, entries[0].build
			if len(entries) > 1 {
				entries[1].build, entries[1].run = nil, []string{"cobc", "-x", source}
			}
		}
		result, err := own.measure(ctx, w, entries, r.Work)
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}
