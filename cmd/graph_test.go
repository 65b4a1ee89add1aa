package cmd

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// This file makes random object graphs twice over: as a COBOL program that
// builds and changes one, and as the model that says what may then happen.

const (
	rootCount  = 12
	fieldCount = 2
	// A finalizer's child has its parent's number plus this.
	childBase = 5000
)

// graphClass is a class below Node, which has the fields and no finalizer.
type graphClass struct {
	name, inherits string
	finalizers     []string // the classes whose finalizers run, in rule R3's order
}

var graphClasses = []graphClass{
	{"Plain", "Node", nil},
	{"Root", "Node", []string{"Root"}},
	{"West", "Root", []string{"West", "Root"}},
	{"East", "Root", []string{"East", "Root"}},
	{"Both", "West East", []string{"Both", "West", "East", "Root"}},
	{"Swapped", "Plain East West", []string{"Swapped", "East", "West", "Root"}},
}

type node struct {
	id     int
	class  *graphClass
	fields [fieldCount]*node
	breeds bool // its finalizer creates an object of class Root
}

func (n *node) number() int {
	if n == nil {
		return 0
	}
	return n.id
}

type graph struct {
	roots [rootCount]*node
	nodes []*node
}

// leadsTo returns the given nodes and all that they lead to.
func leadsTo(from ...*node) map[*node]bool {
	found := map[*node]bool{}
	for from = slices.Clone(from); len(from) > 0; {
		n := from[len(from)-1]
		if from = from[:len(from)-1]; n != nil && !found[n] {
			found[n], from = true, append(from, n.fields[:]...)
		}
	}
	return found
}

// mutation is one step of the program, with its effect on the model.
type mutation struct {
	cobol    string
	apply    func(*graph)
	collects bool
}

func randomMutation(random *rand.Rand, g *graph) mutation {
	to, from, field := random.IntN(rootCount), random.IntN(rootCount), random.IntN(fieldCount)
	root := func(i int) string { return fmt.Sprintf("held (%d)", i+1) }
	member := func(i int) string { return fmt.Sprintf("field-%d OF %s", field, root(i)) }
	switch choice := random.IntN(100); {
	case choice < 40 && g.roots[to] != nil:
		return mutation{
			cobol: fmt.Sprintf("SET %s TO %s", member(to), root(from)),
			apply: func(g *graph) { g.roots[to].fields[field] = g.roots[from] },
		}
	case choice < 50 && g.roots[from] != nil:
		return mutation{
			cobol: fmt.Sprintf("SET %s TO %s", root(to), member(from)),
			apply: func(g *graph) { g.roots[to] = g.roots[from].fields[field] },
		}
	case choice < 55:
		return mutation{cobol: fmt.Sprintf("SET %s TO NULL", root(to)), apply: func(g *graph) { g.roots[to] = nil }}
	case choice < 57:
		return mutation{cobol: "INITIALIZE roots", apply: func(g *graph) { clear(g.roots[:]) }}
	case choice < 60:
		return mutation{cobol: `INVOKE BASE "InvokeFinalizers"`, apply: func(*graph) {}, collects: true}
	case choice < 65:
		return mutation{cobol: `PERFORM 20 TIMES SET junk TO Plain::"New" END-PERFORM`, apply: func(*graph) {}}
	}
	born := node{id: len(g.nodes) + 1, class: &graphClasses[random.IntN(len(graphClasses))], breeds: random.IntN(8) == 0}
	breeds := map[bool]string{true: "Y", false: "N"}[born.breeds]
	return mutation{
		cobol: fmt.Sprintf(`SET %s TO %s::"New" INVOKE %[1]s "Mark" USING %[3]d "%s"`, root(to), born.class.name, born.id, breeds),
		apply: func(g *graph) {
			n := born
			g.roots[to], g.nodes = &n, append(g.nodes, &n)
		},
	}
}

func randomMutations(seed uint64, count int) []mutation {
	random, g := rand.New(rand.NewPCG(seed, 0)), new(graph)
	mutations := make([]mutation, count)
	for i := range mutations {
		mutations[i] = randomMutation(random, g)
		mutations[i].apply(g)
	}
	return mutations
}

const graphRepository = `ENVIRONMENT DIVISION. CONFIGURATION SECTION.
REPOSITORY. CLASS BASE CLASS Node CLASS Plain CLASS Root CLASS West CLASS East CLASS Both CLASS Swapped.
`

// graphNode's Finish shows the object's fields, and tries to resurrect it and them.
const graphNode = `CLASS-ID. Node INHERITS FROM BASE.
` + graphRepository + `OBJECT. DATA DIVISION. WORKING-STORAGE SECTION.
01 serial PIC 9(4) PROPERTY.
01 breeds PIC X.
01 field-0 USAGE OBJECT REFERENCE Node PROPERTY.
01 field-1 USAGE OBJECT REFERENCE Node PROPERTY.
PROCEDURE DIVISION.
METHOD-ID. Mark. DATA DIVISION. LINKAGE SECTION.
01 a-serial PIC 9(4).
01 a-flag PIC X.
PROCEDURE DIVISION USING a-serial a-flag.
    MOVE a-serial TO serial MOVE a-flag TO breeds.
END METHOD Mark.
METHOD-ID. Finish. DATA DIVISION. LOCAL-STORAGE SECTION.
01 child USAGE OBJECT REFERENCE Node.
PROCEDURE DIVISION.
    CALL "probe" USING BY VALUE SELF
    CALL "probe" USING BY VALUE field-0
    CALL "probe" USING BY VALUE field-1
    IF breeds = "Y"
        SET child TO Root::"New"
        COMPUTE serial OF child = serial + %d
        CALL "probe" USING BY VALUE child
    END-IF.
END METHOD Finish.
END OBJECT. END CLASS Node.

PROGRAM-ID. probe.
` + graphRepository + `DATA DIVISION. WORKING-STORAGE SECTION.
01 kept USAGE OBJECT REFERENCE Node.
LINKAGE SECTION.
01 given USAGE OBJECT REFERENCE Node.
PROCEDURE DIVISION USING BY VALUE given.
DECLARATIVES.
refused SECTION. USE AFTER EXCEPTION CONDITION EC-OO-FINALIZABLE.
    DISPLAY "doomed " serial OF given
    GOBACK.
END DECLARATIVES.
main SECTION.
    IF given = NULL DISPLAY "stored 0000" GOBACK END-IF
    SET kept TO given
    DISPLAY "stored " serial OF kept
    SET kept TO NULL.
END PROGRAM probe.
`

func graphProgram(mutations []mutation) string {
	var b strings.Builder
	fmt.Fprintf(&b, "PROGRAM-ID. graph.\n%sDATA DIVISION. WORKING-STORAGE SECTION.\n01 junk USAGE OBJECT REFERENCE.\n", graphRepository)
	fmt.Fprintf(&b, "01 roots.\n  05 held USAGE OBJECT REFERENCE Node OCCURS %d.\nPROCEDURE DIVISION.\n", rootCount)
	for _, m := range mutations {
		fmt.Fprintf(&b, "    %s\n    DISPLAY \"step\"\n", m.cobol)
	}
	fmt.Fprintf(&b, "    STOP RUN.\nEND PROGRAM graph.\n"+graphNode, childBase)
	for _, c := range graphClasses {
		fmt.Fprintf(&b, "CLASS-ID. %s INHERITS FROM %s.\n%sOBJECT. PROCEDURE DIVISION.\n", c.name, c.inherits, graphRepository)
		if c.finalizers != nil {
			fmt.Fprintf(&b, "AUTO-METHOD. FINALIZER. PROCEDURE DIVISION.\n    DISPLAY \"%s \" serial OF SELF\n", c.name)
			if c.name == "Root" {
				b.WriteString("    INVOKE SELF \"Finish\"\n")
			}
			b.WriteString("    GOBACK.\nEND AUTO-METHOD.\n")
		}
		fmt.Fprintf(&b, "END OBJECT. END CLASS %s.\n", c.name)
	}
	return b.String()
}
