package source

import "testing"

func TestCopySearch(t *testing.T) {
	type files = map[string]string
	include := Options{IncludeDirs: []string{"inc", "more"}}
	check(t, []example{
		{name: "within a line", source: "MOVE A COPY B SUPPRESS PRINTING. C", files: files{"src/B": "GO TO"}, want: "MOVE A GO TO C"},
		{name: "case and extension", source: `COPY "Sub\Book". COPY b.cpy.`, files: files{"src/sub/BOOK.CBL": "EXIT", "src/B.CPY": "GOBACK"}, want: "EXIT GOBACK"},
		{name: "exact case first", source: "COPY b.", files: files{"src/B": "EXIT", "src/b": "GOBACK"}, want: "GOBACK"},
		{name: "order", source: "COPY A. COPY B. COPY C.", opts: include, want: "GO #1 GO #2 GO #4",
			files: files{"src/A": "GO 1", "inc/A": "GO 2", "inc/B": "GO 2", "more/B": "GO 3", "B": "GO 4", "C": "GO 4", "src/C/x": ""}},
		{name: "libraries", source: `COPY A OF LIB. COPY A IN "../alt". COPY A OF SYSLIB.`, opts: include, want: "GO #1 GO #2 GO #3",
			files: files{"inc/lib/A": "GO 1", "alt/A": "GO 2", "inc/A": "GO 3"}},
		{name: "named like the program", source: "COPY MAIN.", opts: include, files: files{"inc/main.cpy": "EXIT"}, want: "EXIT"},
		{name: "each has its own format", source: "COPY A.\n123456 B", files: files{"src/A": cards("* NOTE", " EXIT.|PROG0001")},
			want: "EXIT . #123456 B", messages: "2:1: warning: the source format is ambiguous"},
		{name: "missing", source: "COPY A. EXIT", opts: include, want: "EXIT", messages: "1:1: error: copybook A not found; searched src, inc, more, ."},
		{name: "cycle", source: "COPY A.", files: files{"src/A": "COPY B.", "src/B": "COPY A."},
			messages: "src/B:1:1: error: copybook A copies itself: src/A -> src/B -> src/A"},
		{name: "no period", source: "COPY A\nEXIT", files: files{"src/A": "GO"}, want: "GO EXIT", messages: "1:1: error: the COPY statement must end with a period"},
		{name: "no name", source: "COPY. EXIT", want: "EXIT", messages: "1:5: error: expected the name of a copybook"},
	})
}

func TestCopyReplacing(t *testing.T) {
	var examples []example
	for _, test := range []struct{ name, book, phrase, want, messages string }{
		{"words, not parts", "a A-B 'A' T(I,A)", "A BY Z", `Z A-B "A" T ( I Z )`, ""},
		{"literals", `"a" "A" 1 +1 1.1`, `'a' BY 'b' 1 BY 2`, `"b" "A" #2 #+1 #1.1`, ""},
		{"identifiers", "A OF B (1) A", "A OF B (1) BY C IN D(I, 2) A BY E", "C IN D ( I #2 ) E", ""},
		{"separators and comments", "A, B. *> note\n\nC; D", "==A B. C,  D== BY ==E. ==", "E .", ""},
		{"no second pass", "A B", "==A== BY ==B== ==B== BY ==C==", "B C", ""},
		{"first rule wins", "A B", "==A== BY ==X== ==A B== BY ==Y==", "X B", ""},
		{"by nothing", "A NOT B :P:C", "==NOT== BY ==== ==:P:== BY ====", "A B C", ""},
		{"tags", ":T:-A B-:T:-C (P)-D 'Q'-E", "==:T:== BY == WS == ==(P)== BY ==X== 'Q' BY Y", "WS-A B-WS-C X-D Y-E", ""},
		{"pictures", "PIC X(:N:). PIC 9(5).", "==:N:== BY ==20== ==9(5)== BY ==Z(4)9.9==", "PIC [X(20)] . PIC [Z(4)9.9] .", ""},
		{"leading", "in-a B-IN-C IN-", "LEADING ==IN-== BY ==OUT==", "OUTA B-IN-C OUT", ""},
		{"trailing", "A-X X-A B-Y", "TRAILING ==-X== BY ==== TRAILING '-Y' BY '-Z'", "A X-A B-Z", ""},
		{"nested", "A COPY INNER REPLACING C BY A.", "A BY Z", "Z Z Z", ""},
		{"empty", "A", "==== BY ==A==", "", "1:18: error: the text to be replaced is empty"},
		{"no BY", "A", "==A== ==B. ==", "", "1:24: error: expected BY"},
		{"unclosed", "A", "==A BY B", "", "1:18: error: this pseudo-text has no closing"},
		{"two partial words", "A", "LEADING ==A B== BY ==C==", "", "1:18: error: LEADING and TRAILING replace part of one word"},
	} {
		examples = append(examples, example{name: test.name, source: "COPY B REPLACING " + test.phrase + ".", want: test.want,
			messages: test.messages, files: map[string]string{"src/B": test.book, "src/INNER": "A C"}})
	}
	checkFree(t, examples)
}

func TestReplace(t *testing.T) {
	checkFree(t, []example{
		{name: "off", source: "A REPLACE ==A== BY ==B==. A REPLACE OFF. A", want: "A B A"},
		{name: "supersedes", source: "REPLACE ==A== BY ==X==. REPLACE ==B== BY ==Y==. A B", want: "A Y"},
		{name: "also", source: "REPLACE ==A== BY ==X== ==B== BY ==Y==. REPLACE ALSO ==A== BY ==Z==. A B REPLACE LAST OFF. A REPLACE LAST OFF. A", want: "Z Y X A"},
		{name: "leading", source: "REPLACE LEADING ==A== BY ==B==. A1", want: "B1"},
		{name: "after COPY", source: "REPLACE ==B C== BY ==D==. COPY K REPLACING A BY B. C", files: map[string]string{"src/K": "A"}, want: "D"},
		{name: "from a copybook", source: "COPY K. A", files: map[string]string{"src/K": "REPLACE ==A== BY ==B==."}, want: "B"},
		{name: "no period", source: "REPLACE OFF A", want: "A", messages: "1:1: error: the REPLACE statement must end with a period"},
	})
}
