package source

import (
	"strings"
	"testing"
)

func TestFormats(t *testing.T) {
	long := strings.Repeat("A", 70)
	check(t, []example{
		{name: "fixed", source: cards("*IT'S A NOTE", "/", " GO TO P.|PROG0001", toMargin("EXIT")+"PROG0002"), want: "GO TO P . EXIT"},
		{name: "fixed with no numbers", source: "      * NOTE\n       EXIT. *> it's more\n*> and more\n", want: "EXIT ."},
		{name: "change tags", source: "CHG001 EXIT.\nJS     GO TO P.\nADD        GOBACK.\n", want: "EXIT . GO TO P . GOBACK ."},
		{name: "short numbers", source: "10     01 A.\n20         05 B.\n", want: "#01 A . #05 B ."},
		{name: "remarks past the margin", source: cards(" EXIT.|this is why, at some length"), want: "EXIT ."},
		{name: "free", source: "* note\nDISPLAY " + long + ".\n", want: "DISPLAY " + long + " ."},
		{name: "free with a blank column 7", source: "    05 A PIC X.\n    05 B PIC X.\n", want: "#05 A PIC [X] . #05 B PIC [X] ."},
		{name: "free with D in column 7", source: "      DISPLAY A\n", want: "DISPLAY A"},
		{name: "free with an operator in column 7", source: "COMPUTE A = B\n      * C\n      - D.\n", want: "COMPUTE A = B * C - D ."},
		{name: "variable", source: cards("* NOTE", " DISPLAY '"+long+"'"), want: `DISPLAY "` + long + `"`},
		{name: "variable by a few columns", source: cards(toMargin("GO TO PAR") + "A-1."), want: "GO TO PARA-1 ."},
		{name: "a long comment is no evidence", source: cards(" EXIT *> "+long, " EXIT|TAG"), want: "EXIT EXIT"},
		{name: "lost code", source: cards(" EXIT|PROG0001", toMargin("GO TO PAR")+"A-1."), want: "EXIT GO TO PAR",
			messages: "2:73: warning: text past column 72 is ignored in fixed format: A-1."},
		{name: "lost period", source: cards(toMargin("EXIT") + "."), want: "EXIT", messages: "1:73: warning: text past column 72"},
		{name: "ambiguous", source: "000100 EXIT.\nDISPLAY A.\n", want: "#000100 EXIT . DISPLAY A .",
			messages: "1:1: warning: the source format is ambiguous: reading the file as free, which this line does not fit; choose one with --format"},
		{name: "code in column 7", source: cards("*", "*", "*", "*", "PARA."), want: "PARA .", messages: "5:7: warning: code starts in column 7"},
		{name: "forced fixed", source: "IDENTIFICATION DIVISION.\nPROGRAM-ID. P.\n", opts: Options{Format: Fixed},
			messages: "1:7: error: 'F' in column 7 is not an indicator"},
		{name: "forced free", source: "000100 A", opts: Options{Format: Free}, want: "#000100 A"},
		{name: ">>SOURCE", source: "000100 >>SOURCE FORMAT IS FREE\n123456 A\n>>source fixed\n123456 B\n", want: "#123456 A B"},
		{name: "$SET", source: "      $SET SOURCEFORMAT\"FREE\" NOLIST\n123456 A\n$SET SOURCEFORMAT(VARIABLE)\n123456 " + long, want: "#123456 A " + long},
		{name: "$SET with other options", source: "$SET IBMCOMP, SIGN(EBCDIC)", messages: "1:1: warning: $SET: ignoring IBMCOMP, SIGN"},
		{name: "CBL and PROCESS", source: " CBL LIB,OPT(2)\n" + cards(" PROCESS TRUNC(OPT)", " PERFORM", " PROCESS THRU X"),
			want: "PERFORM PROCESS THRU X", messages: "2:8: warning: PROCESS: ignoring TRUNC"},
		{name: "listing statements", source: cards(" A", "     EJECT", " SKIP2.", " TITLE 'T'.", " B"), want: "A B"},
		{name: "listing words as names", source: "PERFORM EJECT.\nEJECT.\nTITLE A", want: "PERFORM EJECT . EJECT . TITLE A"},
		{name: "strict", strict: true, source: cards(" PROGRAM-ID. P.", " AUTHOR. A.", " DATA DIVISION.", " EJECT", "D A", " Z''"),
			want: `PROGRAM-ID . P . DATA DIVISION . "\x00"`,
			messages: "2:8: warning: the AUTHOR paragraph is obsolete\n4:8: warning: EJECT is an extension\n" +
				"5:9: warning: a debugging line is obsolete\n6:8: warning: the Z\"...\" literal is an extension"},
	})
}

func TestContinuation(t *testing.T) {
	check(t, []example{
		{name: "word", source: cards(" MO  ", "* NOTE", "", "-    VE 1", "-  .5"), want: "MOVE #1.5"},
		{name: "picture", source: cards(" PIC 9(", "-    6),", "-    99."), want: "PIC [9(6),99] ."},
		{name: "literal", source: cards(toMargin("'A*>")+"PROG0001", "-    'B' C"), want: `"A*>B" C`},
		{name: "short line is padded", source: cards(strings.TrimRight(toMargin("'A  "), " "), "-    'B'"), want: `"A  B"`},
		{name: "split doubled quote", source: cards(toMargin("'A'")+"PROG0001", "-    ''B'.|PROG0002"), want: `"A'B" .`},
		{name: "two literals", source: cards(" 'A'", "-    'B'"), want: `"A" "B"`},
		{name: "floating", source: "MOVE \"A \"- *> note\n\n  \"B\"-\n \"C\" TO", want: `MOVE "A BC" TO`},
		{name: "missing quote", source: cards(toMargin("'A"), "-    B'"), want: `"AB"`, messages: "2:12: error: a continued literal must resume"},
		{name: "nothing to continue", source: cards("-    A"), want: "A", messages: "1:7: error: there is no line"},
	})
}

func TestDebuggingLines(t *testing.T) {
	check(t, []example{
		{name: "off", source: cards(" A", "D    B", "-    C", " >>D E", " F"), want: "A F"},
		{name: "option", source: cards(" A", "D    B", "-    C", " >>D E"), opts: Options{DebugLines: true}, want: "A BC E"},
		{name: "clause", source: "PROGRAM-ID. P. DEBUGGING MODE.\n>>D A\nEND PROGRAM P.\n>>D B", want: "PROGRAM-ID . P . DEBUGGING MODE . A END PROGRAM P ."},
	})
}

func TestCommentEntries(t *testing.T) {
	const want = "PROGRAM-ID . P . PROCEDURE DIVISION ."
	check(t, []example{
		{name: "fixed", source: cards(" PROGRAM-ID. P.", " AUTHOR. O'NEIL", "     COPY THAT.", " REMARKS.", " DATA IS KEPT?", " PROCEDURE DIVISION."), want: want},
		{name: "free", source: "program-id. p. author.O'Neil\n and friends\ndate-written 1/2/03\nprocedure division.", want: want},
		{name: "code in area B is commentary", source: cards(" PROGRAM-ID. P.", " SECURITY.", "     PROCEDURE DIVISION.", "     STOP RUN.", " PROCEDURE DIVISION."), want: want},
		{name: "a header in the wrong area", source: cards(" PROGRAM-ID. P.", " AUTHOR. A.", "     DATA DIVISION.", " PROCEDURE DIVISION."),
			want: "PROGRAM-ID . P . DATA DIVISION . PROCEDURE DIVISION ."},
		{name: "as names", source: "PROGRAM-ID.\nSECURITY.\nPROCEDURE DIVISION.\nAUTHOR. EXIT.", want: "PROGRAM-ID . SECURITY . PROCEDURE DIVISION . AUTHOR . EXIT ."},
	})
}
