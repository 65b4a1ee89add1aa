package generate

import (
	"fmt"
	"strings"
)

// loopData is a few items that overlap in every way, so that a store through
// one name, a subscript, a parameter or a pointer changes what others hold.
const loopData = `01 POOL.
   05 A PIC S9(9) COMP-5.
   05 B PIC S9(9) COMP-5.
   05 C PIC S9(9) COMP-5.
   05 D PIC S9(9) COMP-5.
   05 E PIC S9(18) COMP-5.
   05 F PIC S9(4) COMP-5.
   05 G BINARY-CHAR UNSIGNED.
   05 H PIC X.
   05 P PIC S9(5)V99 COMP-3.
   05 Q PIC S9(7).
   05 R PIC S9(8) COMP.
   05 S PIC 9(4) COMP-3.
   05 FILLER PIC X(2).
01 FILLER REDEFINES POOL.
   05 WORD PIC S9(9) COMP-5 OCCURS 12.
01 FILLER REDEFINES POOL.
   05 UNSIGNED-A PIC 9(9) COMP-5.
   05 FILLER PIC X(2).
   05 ASTRIDE PIC S9(9) COMP-5.
   05 OCTET BINARY-CHAR UNSIGNED OCCURS 38.
`

const loopParagraphs = 5

// looper writes one program for Loops.
type looper struct {
	*generator
	counters  int
	paragraph int // performs go only to later ones
	calls     bool
	names     []string
}

// Loops returns a program, in free format, of tight loops over a few aliased
// items: the code that a compiler keeps in registers and inlines. It always
// ends, and some seeds end it with a run-time error deep in a loop.
func Loops(seed uint64) string {
	l := &looper{generator: &generator{Rand: newRand(seed, 1)}}
	var out strings.Builder
	for _, name := range []string{"LOOPS", "CALLEE"} {
		l.counters, l.calls = 0, name == "LOOPS"
		l.names = strings.Fields("A A B B C D E F G P Q R S OWN OWN TOTAL UNSIGNED-A ASTRIDE")
		var code strings.Builder
		if l.paragraph = 0; l.calls {
			fmt.Fprintf(&code, "PROCEDURE DIVISION.\nMAIN.\nSET ADDRESS OF FAR TO ADDRESS OF %s\n", pick(l.generator, "A", "C", "OWN"))
			l.names = append(l.names, "FAR")
			fmt.Fprintf(&code, "PERFORM 5 TIMES\n%s\nDISPLAY POOL OWN TOTAL\nEND-PERFORM\nDISPLAY \"DONE\"\nSTOP RUN.\n", l.loop(2))
		} else {
			l.names = append(l.names, "FAR", "FAR")
			fmt.Fprintf(&code, "PROCEDURE DIVISION USING POOL FAR.\nMAIN.\n%s\nADD OWN TO A\nGOBACK.\n", l.block(1))
		}
		for l.paragraph = 1; l.paragraph <= loopParagraphs; l.paragraph++ {
			fmt.Fprintf(&code, "P%d.\n%s.\n", l.paragraph, l.block(l.between(0, 1)))
		}

		fmt.Fprintf(&out, "IDENTIFICATION DIVISION.\nPROGRAM-ID. %s.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n01 TOTAL PIC S9(18) COMP-5.\n", name)
		for n := range l.counters {
			fmt.Fprintf(&out, "01 I%d PIC %s.\n", n, pick(l.generator, "S9(9) COMP-5", "S9(9) COMP-5", "S9(4) COMP", "99", "S999 COMP-3"))
		}
		const local, linkage = "LOCAL-STORAGE SECTION.\n01 OWN PIC S9(9) COMP-5.\n", "LINKAGE SECTION.\n01 FAR PIC S9(9) COMP-5.\n"
		if l.calls {
			out.WriteString(loopData + local + linkage)
		} else {
			out.WriteString(local + linkage + loopData)
		}
		fmt.Fprintf(&out, "%sEND PROGRAM %s.\n", code.String(), name)
	}
	return out.String()
}

func (l *looper) item() string {
	subscript := fmt.Sprintf("FUNCTION MOD(%s, 6) + 1", l.whole())
	switch l.between(0, 11) {
	case 0:
		return "WORD(" + subscript + ")"
	case 1:
		return "OCTET(" + subscript + ")"
	}
	return pick(l.generator, l.names...)
}

func (l *looper) value() string {
	if l.oneIn(3) {
		return fmt.Sprint(pick(l.generator, 0, 1, 2, -1, 7, 255, 100000, -2000000000))
	}
	return l.item()
}

func (l *looper) condition() string {
	if l.oneIn(3) {
		return fmt.Sprintf("FUNCTION MOD(%s, %d) = 0", l.whole(), l.between(2, 4))
	}
	return l.item() + pick(l.generator, " = ", " NOT = ", " < ", " >= ", " > ") + l.value()
}

func (l *looper) loop(depth int) string {
	counter := fmt.Sprintf("I%d", l.counters)
	l.counters++
	body := l.block(depth)
	if l.oneIn(2) {
		body = fmt.Sprintf("ADD %s TO %s\n%s", counter, pick(l.generator, l.item(), "WORD("+counter+")"), body)
	}
	if l.oneIn(3) {
		body += fmt.Sprintf("\nIF %s = %s\n%s\nEND-IF", l.item(), l.value(), l.statement(0))
	}
	if l.oneIn(4) {
		return fmt.Sprintf("MOVE 2 TO %s\nPERFORM %d TIMES\n%s\nEND-PERFORM", counter, l.between(1, 7), body)
	}
	return fmt.Sprintf("PERFORM %sVARYING %s FROM 1 BY 1 UNTIL %[2]s > %d\n%s\nEND-PERFORM", pick(l.generator, "", "", "TEST AFTER "), counter, l.between(1, 6), body)
}

func (l *looper) block(depth int) string {
	var statements []string
	for range l.between(1, 4) {
		statements = append(statements, l.statement(depth))
	}
	return strings.Join(statements, "\n")
}

func (l *looper) statement(depth int) string {
	switch n := l.between(0, 39); {
	case n < 8 && depth > 0:
		return l.loop(depth - 1)
	case n < 13 && depth > 0:
		return fmt.Sprintf("IF %s\n%s\n%sEND-IF", l.condition(), l.block(depth-1), pick(l.generator, "", "ELSE\n"+l.block(0)+"\n"))
	case n < 16:
		return fmt.Sprintf("ADD %s TO %s", l.value(), l.item())
	case n < 19 && l.paragraph < loopParagraphs:
		first := l.between(l.paragraph+1, loopParagraphs)
		return fmt.Sprintf("PERFORM P%d THRU P%d", first, min(first+l.between(0, 1), loopParagraphs))
	case n < 23:
		return fmt.Sprintf("MOVE %s TO %s", l.value(), l.item())
	case n < 25:
		return fmt.Sprintf("SUBTRACT %s FROM %s", l.value(), l.item())
	case n < 29:
		return fmt.Sprintf("COMPUTE %s %s= (%s + %s) * %s / %s %s END-COMPUTE", l.item(), pick(l.generator, "", "ROUNDED "),
			l.value(), l.value(), l.value(), l.value(), pick(l.generator, "", "", "ON SIZE ERROR ADD 1 TO OWN"))
	case n < 32:
		return fmt.Sprintf("COMPUTE TOTAL = TOTAL * 31 + %s", l.item())
	case n < 34:
		size := l.between(1, 20)
		return fmt.Sprintf("MOVE POOL(%d:%d) TO POOL(%d:%[2]d)", l.between(1, 28), size, l.between(1, 28))
	case n < 35:
		return fmt.Sprintf("IF POOL(%d:%d) > POOL(%d:%[2]d) ADD 1 TO OWN END-IF", l.between(1, 20), l.between(1, 20), l.between(1, 20))
	case n < 36:
		return `INSPECT POOL REPLACING FIRST X"01" BY X"02"`
	case n < 38 && l.calls:
		return `CALL "CALLEE" USING POOL ` + pick(l.generator, "A", "B", "OWN", "WORD(3)", "BY CONTENT C")
	case n < 39 && l.paragraph > 0 && l.paragraph < loopParagraphs:
		return fmt.Sprintf("IF %s GO TO P%d END-IF", l.condition(), l.paragraph+1)
	case l.oneIn(4):
		return fmt.Sprintf("IF FUNCTION MOD(TOTAL, 97) = 1 ADD 1 TO WORD(%s) END-IF", l.whole())
	}
	return "ADD 1 TO " + l.item()
}

// whole returns an integer item with no subscript.
func (l *looper) whole() string {
	return pick(l.generator, "A", "B", "E", "F", "G", "OWN", "FAR", "TOTAL")
}
