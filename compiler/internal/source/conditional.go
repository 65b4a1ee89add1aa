package source

import (
	"strings"

	"github.com/cobvm/cobvm/compiler/internal/token"
)

// variable is a compilation variable.
type variable struct {
	value
	constant      bool // it also stands for its value in the program text
	fromParameter bool // so >>DEFINE may change it without OVERRIDE
}

func (r *reader) defineParameters() {
	r.variables, r.parameters = map[string]variable{}, map[string]value{}
	for name, text := range r.opts.Defines {
		if text == "" {
			text = "1"
		}
		v, ok := parseNumber(text)
		if !ok {
			v = value{text: text}
			if literal, size := cutTextWord(text); isQuote(text[0]) && literal.kind == literalWord && size == len(text) {
				v.text = literal.text
			}
		}
		name = strings.ToUpper(name)
		r.parameters[name], r.variables[name] = v, variable{value: v, fromParameter: true}
	}
}

func (d *directiveParser) variableName() string {
	name := d.in.next()
	if _, isNumber := parseNumber(name.key); name.kind != plainWord || isNumber {
		d.expected("a name", &name)
	}
	return name.key
}

func (d *directiveParser) define() {
	v := variable{constant: accept(&d.in, "CONSTANT")}
	if v.constant {
		d.diags.Extension(d.pos, ">>DEFINE CONSTANT")
	}
	name := d.variableName()
	accept(&d.in, "AS")
	defined, override := true, true
	switch {
	case accept(&d.in, "OFF"):
		defined = false
	case accept(&d.in, "PARAMETER"):
		v.value, defined = d.parameters[name]
		accept(&d.in, "OVERRIDE")
	default:
		v.value = d.sum()
		override = accept(&d.in, "OVERRIDE")
	}
	d.finish()
	if old, exists := d.variables[name]; exists && !override && !old.fromParameter && !old.equals(v.value) {
		d.fail(name + " already has another value; add OVERRIDE to change it")
	}
	if defined {
		d.variables[name] = v
	} else {
		delete(d.variables, name)
	}
}

// inConstantEntry reports whether the words so far end with CONSTANT [IS] [GLOBAL].
func (r *reader) inConstantEntry() bool {
	i := len(r.words) - 1
	for _, optional := range []string{"GLOBAL", "IS"} {
		if i >= 0 && r.words[i].is(optional) {
			i--
		}
	}
	// The level number tells the entry from SUBTRACT CONSTANT FROM in an old program.
	return i >= 2 && r.words[i].is("CONSTANT") && isDigits(r.words[i-2].key) && !r.words[i-1].is("SUBTRACT")
}

// constantFrom turns "FROM name" into "AS literal".
func (r *reader) constantFrom(in wordStream, from word) {
	name := *in.peek()
	v, defined := r.variables[name.key]
	if name.kind != plainWord {
		r.diags.Errorf(name.pos, "expected the name of a compilation variable, found %s", name.describe())
	} else if in.next(); !defined {
		r.diags.Errorf(name.pos, "compilation variable %s is not defined; define it with >>DEFINE or -D", name.key)
	}
	if !defined {
		v.value, _ = parseNumber("1")
	}
	from.text, from.key = "AS", "AS"
	r.words = append(r.words, from, v.asWord(name))
}

// conditional is an open >>IF or >>EVALUATE.
type conditional struct {
	pos      token.Pos
	evaluate bool
	subject  *value // nil for >>EVALUATE TRUE
	active   bool   // the current branch is compiled
	settled  bool   // no later branch can be
	sawLast  bool   // >>ELSE or >>WHEN OTHER has passed
}

func (s *scanner) skipping() bool {
	return len(s.conditions) > 0 && !s.conditions[len(s.conditions)-1].active
}

func (s *scanner) closeConditionals() {
	for _, c := range s.conditions {
		if c.evaluate {
			s.diags.Errorf(c.pos, ">>EVALUATE has no >>END-EVALUATE in this file")
		} else {
			s.diags.Errorf(c.pos, ">>IF has no >>END-IF in this file")
		}
	}
}

// conditional carries out a directive of conditional compilation, if name is one.
func (d *directiveParser) conditional(name string) bool {
	switch name {
	case "IF":
		c := conditional{pos: d.pos, settled: d.skipping()}
		d.branch(&c, d.condition)
		d.conditions = append(d.conditions, c)
	case "EVALUATE":
		c := conditional{pos: d.pos, evaluate: true, settled: d.skipping()}
		if !c.settled && !accept(&d.in, "TRUE") {
			c.subject = new(d.sum())
			d.finish()
			c.settled = d.failed
		}
		d.conditions = append(d.conditions, c)
	case "ELIF", "ELSE-IF":
		d.diags.Extension(d.pos, d.name)
		d.branch(d.innermost(false), d.condition)
	case "ELSE":
		d.lastBranch(d.innermost(false))
	case "WHEN":
		if c := d.innermost(true); accept(&d.in, "OTHER") {
			d.lastBranch(c)
		} else if c.subject == nil {
			d.branch(c, d.condition)
		} else {
			d.branch(c, func() bool { return d.selects(*c.subject) })
		}
	case "END-IF", "END", "END-EVALUATE":
		if d.innermost(name == "END-EVALUATE"); !d.failed {
			d.conditions = d.conditions[:len(d.conditions)-1]
			d.finish()
		}
	default:
		return false
	}
	return true
}

// innermost returns the open conditional, or a settled stand-in after an error.
func (d *directiveParser) innermost(evaluate bool) *conditional {
	if n := len(d.conditions); n > 0 && d.conditions[n-1].evaluate == evaluate {
		return &d.conditions[n-1]
	}
	if evaluate {
		d.fail("no >>EVALUATE is open")
	} else {
		d.fail("no >>IF is open")
	}
	return &conditional{settled: true}
}

func (d *directiveParser) branch(c *conditional, test func() bool) {
	if c.sawLast {
		d.fail("it follows the last branch")
	}
	c.active = false
	if !c.settled {
		c.active = test()
		d.finish()
		c.settled = c.active
	}
}

func (d *directiveParser) lastBranch(c *conditional) {
	d.branch(c, func() bool { return true })
	c.sawLast = true
}

func (d *directiveParser) selects(subject value) bool {
	low := d.sum()
	high := low
	if accept(&d.in, "THRU") || accept(&d.in, "THROUGH") {
		high = d.sum()
	}
	return d.compare(subject, low) >= 0 && d.compare(subject, high) <= 0
}
