package generate

import (
	"fmt"
	"math/big"
	"strings"
)

// An expression is arithmetic as written, with its exact value.
type expression struct {
	text  string
	value *big.Rat // nil after a division by zero
	scale int
}

func (it *item) expression() expression { return expression{it.name, it.value, it.format.Scale} }

// A receiver is where an arithmetic statement puts a result.
type receiver struct {
	*item
	mode string // of rounding; "" for none
}

const defaultMode = "NEAREST-AWAY-FROM-ZERO"

func (r receiver) String() string {
	switch r.mode {
	case "":
		return r.name
	case defaultMode:
		return r.name + " ROUNDED"
	}
	return r.name + " ROUNDED MODE " + r.mode
}

func (g *generator) receivers(mayEdit bool, most int) []receiver {
	all := make([]receiver, min(most, pick(g, 1, 1, 1, 1, 2, 3)))
	for i := range all {
		if mayEdit && g.oneIn(8) {
			all[i].item = g.edited()
		} else {
			all[i].item = g.fixed()
		}
		if g.oneIn(2) {
			all[i].mode = pick(g, defaultMode, defaultMode, defaultMode, "AWAY-FROM-ZERO", "NEAREST-EVEN", "NEAREST-TOWARD-ZERO",
				"PROHIBITED", "TOWARD-GREATER", "TOWARD-LESSER", "TRUNCATION")
		}
	}
	return all
}

func list[T fmt.Stringer](all []T) string {
	words := make([]string, len(all))
	for i, each := range all {
		words[i] = each.String()
	}
	return strings.Join(words, " ")
}

// A calculation is an arithmetic statement, as the model needs to know it.
type calculation struct {
	verb      string
	operands  []*item
	value     *big.Rat
	operator  string // that combines each receiver with the value; "" to assign it
	receivers []receiver
	remainder *item
	flag      *item // set by the SIZE ERROR phrases, if there are any
}

// finish returns the statement with its last phrases.
func (g *generator) finish(c calculation, statement string) string {
	if g.oneIn(2) {
		c.flag = g.flag()
		statement += fmt.Sprintf("\n  ON SIZE ERROR MOVE \"E\" TO %s NOT ON SIZE ERROR MOVE \"N\" TO %[1]s", c.flag)
	}
	g.modelCalculation(c)
	return c.verb + " " + statement + " END-" + c.verb
}

func (g *generator) arithmetic() string {
	g.modelled = true
	c := calculation{verb: pick(g, "ADD", "ADD", "SUBTRACT", "MULTIPLY", "DIVIDE"), operands: []*item{g.sender()}}
	c.value = c.operands[0].value
	for (c.verb == "ADD" || c.verb == "SUBTRACT") && g.oneIn(4) {
		next := g.sender()
		c.operands, c.value = append(c.operands, next), apply(c.value, "+", next.value)
	}
	words := map[string][2]string{"ADD": {"TO", "+"}, "SUBTRACT": {"FROM", "-"}, "MULTIPLY": {"BY", "*"}, "DIVIDE": {"INTO", "/"}}[c.verb]
	statement := list(c.operands) + " " + words[0] + " "
	if g.oneIn(2) {
		c.operator, c.receivers = words[1], g.receivers(false, 3)
		return g.finish(c, statement+list(c.receivers))
	}
	last := g.sender()
	c.operands, c.value = append(c.operands, last), apply(last.value, words[1], c.value)
	statement += last.name
	if c.verb == "DIVIDE" && g.oneIn(2) {
		statement = fmt.Sprintf("%s BY %s", last, c.operands[0])
	}
	if c.verb == "DIVIDE" && !g.oneIn(3) {
		c.receivers, c.remainder = g.receivers(true, 1), g.fixed()
		return g.finish(c, fmt.Sprintf("%s GIVING %s REMAINDER %s", statement, list(c.receivers), c.remainder))
	}
	c.receivers = g.receivers(true, 3)
	return g.finish(c, statement+" GIVING "+list(c.receivers))
}

func (g *generator) compute() string {
	g.modelled = true
	c := calculation{verb: "COMPUTE"}
	e := g.expression(g.between(0, 3), &c.operands)
	c.value, c.receivers = e.value, g.receivers(true, 3)
	return g.finish(c, list(c.receivers)+" = "+e.text)
}

// expression returns an expression with so many operators, and notes its operands.
func (g *generator) expression(operators int, operands *[]*item) expression {
	if operators == 0 {
		it := pick(g, g.sender, g.sender, g.sender, g.number)()
		*operands = append(*operands, it)
		return it.expression()
	}
	inner := func(operators int) expression {
		e := g.expression(operators, operands)
		if operators > 0 {
			e.text = "(" + e.text + ")"
		}
		return e
	}
	switch g.IntN(16) {
	case 0:
		e := inner(operators - 1)
		return expression{"- (" + e.text + ")", apply(zero(), "-", e.value), e.scale}
	case 1:
		e, n := inner(0), g.between(1, 3)
		value := e.value
		for range n - 1 {
			value = apply(value, "*", e.value)
		}
		g.departs("constant-folding", (*operands)[len(*operands)-1].isLiteral() && value != nil && value.Num().BitLen() > 63)
		return expression{fmt.Sprintf("%s ** %d", e.text, n), value, n * e.scale}
	}
	onLeft := g.IntN(operators)
	left, operator, right := inner(onLeft), pick(g, "+", "-", "*", "+", "-", "*", "/"), inner(operators-1-onLeft)
	e := expression{left.text + " " + operator + " " + right.text, apply(left.value, operator, right.value), max(left.scale, right.scale)}
	switch operator {
	case "*":
		e.scale = left.scale + right.scale
	case "/":
		e.scale = 38 + max(left.scale-right.scale, 0)
		e.value = truncated(e.value, e.scale)
	}
	return e
}
