package source

import "testing"

func checkFree(t *testing.T, examples []example) {
	t.Helper()
	for i := range examples {
		examples[i].opts.Format = Free
	}
	check(t, examples)
}

func TestTokens(t *testing.T) {
	checkFree(t, []example{
		{name: "words", source: "a-b 1st 100-200 a_b 1E5 名前 A#1", want: "A-B 1ST 100-200 A_B 1E5 名前 A#1"},
		{name: "numbers", source: "1 +2 -3.50 .5 -.5 1.5e-3 1.E2 7. 8.", want: "#1 #+2 #-3.50 #.5 #-.5 #1.5E-3 #1.E2 #7 . #8 ."},
		{name: "signs", source: "A(I+1) B(-1) C(I -1) (A)-1 X=-2*-Y A- B", want: "A ( I + #1 ) B ( #-1 ) C ( I #-1 ) ( A ) - #1 X = #-2 * - Y A - B"},
		{name: "symbols", source: "A**2/B<=C>=D<>E<F>G O::'m' S(1:)", want: `A ** #2 / B <= C >= D <> E < F > G O :: "m" S ( #1 : )`},
		{name: "separators", source: "A, B; T(I,J,1,-2);C.D.", want: "A B T ( I J #1 #-2 ) C . D ."},
		{name: "pictures", source: "PIC 9(3).99. picture is $$,$$9.9cr, PIC **9 PIC 99.. PIC 9,. PIC X;VALUE PICTURE SYMBOL 'E'",
			want: `PIC [9(3).99] . PICTURE IS [$$,$$9.9cr] PIC [**9] PIC [99.] . PIC [9,] . PIC [X] VALUE PICTURE SYMBOL "E"`},
		{name: "decimal comma", source: "PROGRAM-ID. P. DECIMAL-POINT IS COMMA 1,5 -,5 T(I,1) T(1, 2) PROGRAM-ID. Q. END PROGRAM Q. 2,5 END PROGRAM P. 1.5",
			want: "PROGRAM-ID . P . DECIMAL-POINT IS COMMA #1.5 #-.5 T ( I #1 ) T ( #1 #2 ) PROGRAM-ID . Q . END PROGRAM Q . #2.5 END PROGRAM P . #1.5"},
		{name: "period under decimal comma", source: "DECIMAL-POINT COMMA 1.5", want: "DECIMAL-POINT COMMA #1.5", messages: "1:21: error: write 1.5 with a comma"},
		{name: "stray characters", source: "A ??? B “", want: "A B", messages: "1:3: error: the character '?'\n1:9: error: “ is a typographic"},
		{name: "double equals", source: "A == B", want: "A = B", messages: "1:3: error: == belongs only in COPY"},
		{name: "EXEC", source: "EXEC SQL INCLUDE X END-EXEC.\nPROCEDURE DIVISION.\nEXEC SQL COPY -- it's\nEND-EXEC\nEXEC CICS RETURN END-EXEC.",
			want: "PROCEDURE DIVISION . CONTINUE CONTINUE .", messages: "1:1: error: EXEC SQL needs a preprocessor"},
	})
}

func TestLiterals(t *testing.T) {
	checkFree(t, []example{
		{name: "quotes", source: `"a""b'" 'a''b"' "" ALL"x"`, want: `"a\"b'" "a'b\"" "" ALL "x"`},
		{name: "prefixes", source: `x"41ff" Z'a' N"é😀" NX"0041" B"01" BX"A1" H"FF" G"a" U"é"`,
			want: `"A\xff" "a\x00" N<00E9D83DDE00> N<0041> B<01> B<10100001> #255 N<0061> "é"`},
		{name: "concatenation", source: "'a' & X'42'\n&'c' N'a' & N'b' 'a' & NAME", want: `"aBc" N<00610062> "a" & NAME`},
		{name: "mixed concatenation", source: "'a' & N'b'", want: `"a"`, messages: "1:7: error: & joins literals of one class"},
		{name: "unclosed", source: "MOVE 'a.\nEXIT", want: `MOVE "a." . EXIT`, messages: "1:6: error: this literal has no closing"},
		{name: "bad digits", source: "X'4'\nX'4G'\nNX'41'\nB'2'\nBX'G'\nH''", want: `"\x00" "\x00" N<0000> B<0> B<0> #0`,
			messages: "1:1: error: X\"...\" needs 2\n2:1: error: 'G' is not\n3:1: error: NX\"...\" needs 4\n4:1: error: a boolean\n5:1: error: 'G' is not\n6:1: error: an H"},
	})
}
