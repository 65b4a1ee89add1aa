package generate

import (
	"fmt"
	"strings"
)

// A pool is the data of a wild program, which all its statements share.
type pool struct {
	items      map[category][]*item
	tables     []*item // numeric elements, which need a subscript
	subscripts []*item // stay between 1 and maxSubscript
	counters   []*item
}

const (
	tableLength  = 5
	maxSubscript = 9   // beyond the tables, and within the margins
	margin       = 400 // bytes around the items of a record
	paragraphs   = 6
)

func (g *generator) pooled(c category) *item {
	if c == numeric && g.oneIn(4) {
		element := *pick(g, g.pool.tables...)
		element.name += "(" + pick(g, g.pool.subscripts...).name + pick(g, "", "", " + 1", " - 2") + ")"
		return &element
	}
	return pick(g, g.pool.items[c]...)
}

// Wild returns a program, in free format, that avoids nothing: its items alias
// one another and hold invalid bytes, and its subscripts leave their tables. It
// loops, performs, jumps and calls, and shows all its data after each round.
// It always ends, and some seeds end it with a run-time error.
func Wild(seed uint64) string {
	g := &generator{Rand: newRand(seed, 0), prefix: "W", modelled: true, pool: &pool{items: map[category][]*item{}}}
	record := g.wildRecord()
	controls := g.wildControls()
	var out strings.Builder
	out.WriteString(header("WILD") + record + controls + "PROCEDURE DIVISION.\nMAIN.\n")
	out.WriteString(folded(fmt.Sprintf("PERFORM VARYING ROUND FROM 1 BY 1 UNTIL ROUND > %d\n%s\nPERFORM P1 THRU P%d\nDISPLAY ROUND POOL COUNTERS\nEND-PERFORM",
		g.between(5, 20), g.damage(), paragraphs)))
	if g.oneIn(3) {
		out.WriteString(folded(fmt.Sprintf("PERFORM VARYING ROUND FROM 1 BY %s UNTIL ROUND > 9000\nMOVE ROUND TO %s(ROUND)\nDISPLAY ROUND\nEND-PERFORM",
			pick(g, "1", "-1", "7"), pick(g, g.pool.tables...))))
	}
	out.WriteString("    STOP RUN.\n")
	for n := 1; n <= paragraphs; n++ {
		fmt.Fprintf(&out, "P%d.\n%s", n, folded(g.block(2, g.between(3, 7), true)+g.jump(n)+"."))
	}
	for n := 1; n <= 2; n++ {
		fmt.Fprintf(&out, "LEAF%d.\n%s", n, folded(g.block(0, 3, false)+"."))
	}
	out.WriteString("END PROGRAM WILD.\n")

	// The callee sees the pool twice: whole, and through an argument that lies inside it.
	out.WriteString(header("CALLEE") + controls + "LINKAGE SECTION.\n" + withoutValues(record))
	parameter := g.newFixed()
	parameter.name = "PARAMETER"
	g.pool.items[numeric] = append(g.pool.items[numeric][:3], parameter)
	fmt.Fprintf(&out, "01 PARAMETER %s.\n01 AMOUNT BINARY-LONG.\nPROCEDURE DIVISION USING POOL PARAMETER BY VALUE AMOUNT.\n", parameter.clauses)
	out.WriteString(folded("ADD AMOUNT TO PARAMETER\n"+g.block(1, 4, false)+"\nGOBACK.") + "END PROGRAM CALLEE.\n")
	return out.String()
}

func withoutValues(entries string) string {
	lines := strings.Split(entries, "\n")
	for i, line := range lines {
		if entry, _, found := strings.Cut(line, " VALUE "); found {
			lines[i] = entry + "."
		}
	}
	return strings.Join(lines, "\n")
}

// wildRecord declares the record POOL, half of whose items overlay the others.
func (g *generator) wildRecord() string {
	var out strings.Builder
	entry := func(it *item, occurs string) {
		g.declare(it)
		fmt.Fprintf(&out, "      07 %s %s%s.\n", it, occurs, it.description())
		if occurs == "" {
			g.pool.items[it.category] = append(g.pool.items[it.category], it)
		}
	}
	fmt.Fprintf(&out, "01 POOL.\n   05 FILLER PIC X(%d) VALUE ALL \"1\".\n   05 ITEMS.\n", margin)
	entry(textItem(g.letters(20, fewLetters)), "")
	for range 14 {
		entry(g.newNumber(), "")
	}
	for _, create := range []func() *item{g.newText, g.newText, g.newText, g.newAlphabetic, g.newAlphanumericEdited, g.newGroup, g.newEdited, g.newEdited} {
		entry(create(), "")
	}
	for range 3 {
		element := g.newFixed()
		entry(element, fmt.Sprintf("OCCURS %d ", tableLength))
		g.pool.tables = append(g.pool.tables, element)
	}
	fmt.Fprintf(&out, "      07 FILLER PIC X(%d) VALUE ALL \"2\".\n   05 FILLER REDEFINES ITEMS.\n", margin)
	for range 5 {
		alias := pick(g, g.newFixed, g.newFixed, g.newText)()
		alias.initial = ""
		entry(alias, "")
	}
	return out.String()
}

// wildControls declares the items that steer a program, out of reach of its other statements.
func (g *generator) wildControls() string {
	out := "01 ROUND PIC S9(4) COMP-5.\n"
	for depth := range 3 {
		out += fmt.Sprintf("01 LOOP%d %s.\n", depth, g.newNumberOf(g.between(2, 10), 0, true).clauses)
	}
	for n := range 3 {
		it := g.newNumberOf(g.between(2, 10), 0, g.oneIn(2))
		it.name, it.value = fmt.Sprint("SUB", n), zero()
		g.pool.subscripts = append(g.pool.subscripts, it)
		out += fmt.Sprintf("01 %s %s VALUE %d.\n", it, it.clauses, n+1)
	}
	out += "01 COUNTERS.\n"
	for n := range 3 {
		it := g.newNumberOf(g.between(4, 10), 0, g.oneIn(2))
		it.name = fmt.Sprint("COUNTER", n)
		g.pool.counters = append(g.pool.counters, it)
		out += fmt.Sprintf("   05 %s %s VALUE 1.\n", it, it.clauses)
	}
	return out
}

// damage puts arbitrary bytes among the items.
func (g *generator) damage() string {
	bytes := make([]byte, g.between(1, 12))
	for i := range bytes {
		bytes[i] = pick(g, ' ', 0, 0xFF, 0x80, byte(g.IntN(256)), byte(g.IntN(256)))
	}
	return fmt.Sprintf(`MOVE X"%X" TO ITEMS(ROUND * %d + %d:%d)`, bytes, g.between(1, 7), g.IntN(60), len(bytes))
}

// jump may end paragraph n with a GO TO, which always leads forward.
func (g *generator) jump(n int) string {
	if n == paragraphs || g.oneIn(2) {
		return ""
	}
	later := func() string { return fmt.Sprint("P", g.between(n+1, paragraphs)) }
	if g.oneIn(2) {
		return fmt.Sprintf("\nGO TO %s DEPENDING ON %s", g.repeat(2, 4, later), pick(g, g.pool.subscripts...))
	}
	return fmt.Sprintf("\nIF %s GO TO %s END-IF", g.condition(), later())
}

// block returns n statements, nested up to depth.
func (g *generator) block(depth, n int, mayCall bool) string {
	statements := make([]string, n)
	for i := range statements {
		statements[i] = g.wildStatement(depth, mayCall)
	}
	return strings.Join(statements, "\n")
}

func (g *generator) wildStatement(depth int, mayCall bool) string {
	body := func() string { return g.block(depth-1, g.between(1, 3), mayCall) }
	subscript := pick(g, g.pool.subscripts...)
	switch n := g.IntN(24); {
	case n == 0:
		return fmt.Sprintf("COMPUTE %s = FUNCTION MOD(%[1]s * %d + %d, %d) + 1", subscript, g.between(1, 7), g.IntN(5), maxSubscript)
	case n == 1:
		return fmt.Sprintf("MOVE %s TO %s", subscript, g.counter())
	case n == 2:
		return fmt.Sprintf("DISPLAY %s %s", g.number(), g.number())
	case n == 3 && mayCall:
		return "PERFORM " + pick(g, "LEAF1", "LEAF2", "LEAF1 THRU LEAF2") + g.maybe(2, " "+subscript.name+" TIMES")
	case n == 4 && mayCall:
		argument := pick(g, "BY REFERENCE "+g.fixed().name, "BY CONTENT ITEMS")
		return fmt.Sprintf("CALL \"CALLEE\" USING POOL %s BY VALUE %d END-CALL", argument, g.between(-99, 99))
	case n < 7 && depth > 0:
		return fmt.Sprintf("IF %s\n%s\nELSE\n%s\nEND-IF", g.condition(), body(), body())
	case n == 7 && depth > 0:
		return fmt.Sprintf("EVALUATE %s\nWHEN 1 THRU 3\n%s\nWHEN 5 WHEN 7\n%s\nEND-EVALUATE", subscript, body(), body())
	case n < 10 && depth > 0:
		return fmt.Sprintf("PERFORM%s VARYING LOOP%d FROM 1 BY %d UNTIL LOOP%[2]d > %[4]d\nMOVE LOOP%[2]d TO %[5]s\n%s\nIF %s EXIT PERFORM%s END-IF\n%s\nEND-PERFORM",
			g.maybe(3, " TEST AFTER"), depth, g.between(1, 2), maxSubscript-2, subscript, body(), g.condition(), g.maybe(2, " CYCLE"), body())
	}
	return g.kind().write(g)
}
