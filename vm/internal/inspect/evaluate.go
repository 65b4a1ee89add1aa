package inspect

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// Find returns the item that a reference names, as in "total OF sums (i, 2)".
// The last qualifier may be an object reference, which leads to its object's data.
func Find(scopes []Scope, reference string) (Value, error) {
	qualified, list, subscripted := strings.Cut(reference, "(")
	var names []string
	words := strings.Fields(qualified)
	for i, word := range words {
		if i%2 == 0 {
			names = append(names, word)
		} else if !strings.EqualFold(word, "OF") && !strings.EqualFold(word, "IN") {
			names = nil
			break
		}
	}
	list, closed := strings.CutSuffix(strings.TrimSpace(list), ")")
	if len(names) == 0 || len(words)%2 == 0 || subscripted != closed {
		return Value{}, fmt.Errorf("%q is not the name of a data item, with qualifiers and subscripts", reference)
	}
	var subscripts []int
	for _, word := range strings.Fields(strings.NewReplacer(",", " ", ";", " ").Replace(list)) {
		n, err := subscript(scopes, word)
		if err != nil {
			return Value{}, err
		}
		subscripts = append(subscripts, n)
	}
	return resolve(scopes, names, subscripts)
}

func subscript(scopes []Scope, word string) (int, error) {
	number := word
	if _, err := strconv.Atoi(word); err != nil {
		v, err := resolve(scopes, []string{word}, nil)
		if err != nil {
			return 0, err
		}
		number = v.number
	}
	n, err := strconv.Atoi(number)
	if err != nil {
		return 0, fmt.Errorf("the subscript %s is not an integer", word)
	}
	return n, nil
}

func resolve(scopes []Scope, names []string, subscripts []int) (Value, error) {
	for _, scope := range scopes {
		root := List(scope.Values)
		switch routes := search(root, names, nil, nil); {
		case len(routes) == 1:
			return follow(root, routes[0], subscripts)
		case len(routes) > 1:
			return Value{}, fmt.Errorf("%s is ambiguous: qualify it with OF", names[0])
		}
	}
	if last := len(names) - 1; last > 0 {
		if object, err := resolve(scopes, names[last:], nil); err == nil && object.Shape == Object {
			return resolve([]Scope{{Values: object.Open()}}, names[:last], subscripts)
		}
	}
	return Value{}, fmt.Errorf("%s is not defined here", strings.Join(names, " OF "))
}

// search returns, for each item under group that the names fit, which member to take at each level.
func search(group Value, names, ancestors []string, route []int) (routes [][]int) {
	for i := range group.Len {
		member, further := group.Child(i), append(slices.Clip(route), i)
		if strings.EqualFold(member.Name, names[0]) && qualifies(names[1:], ancestors) {
			routes = append(routes, further)
		}
		if member.Shape == Table && member.Len > 0 {
			member = member.Child(0)
		}
		if member.Shape == Group {
			routes = append(routes, search(member, names, append(slices.Clip(ancestors), member.Name), further)...)
		}
	}
	return routes
}

func qualifies(qualifiers, ancestors []string) bool {
	for _, ancestor := range slices.Backward(ancestors) {
		if len(qualifiers) > 0 && strings.EqualFold(qualifiers[0], ancestor) {
			qualifiers = qualifiers[1:]
		}
	}
	return len(qualifiers) == 0
}

func follow(v Value, route, subscripts []int) (Value, error) {
	for step, member := range route {
		if member >= v.Len {
			return Value{}, fmt.Errorf("%s has no storage", v.Title())
		}
		switch v = v.Child(member); {
		case v.Shape != Table, len(subscripts) == 0 && step == len(route)-1:
		case len(subscripts) == 0:
			return Value{}, fmt.Errorf("%s needs a subscript", v.Title())
		case subscripts[0] < 1 || subscripts[0] > v.Len:
			return Value{}, fmt.Errorf("the subscript %d of %s is not from 1 to %d", subscripts[0], v.Title(), v.Len)
		default:
			v, subscripts = v.Child(subscripts[0]-1), subscripts[1:]
		}
	}
	if len(subscripts) > 0 {
		return Value{}, fmt.Errorf("%s has too many subscripts", v.Title())
	}
	return v, nil
}

// Condition compares a data item with another, or with a literal.
type Condition struct {
	left, right string
	holds       [3]bool // when left is less, equal or greater
}

// ParseCondition reads a relation such as `total > 100` or `code NOT = "AB"`.
func ParseCondition(text string) (*Condition, error) {
	start := strings.IndexAny(text, "<=>")
	if start < 0 {
		return nil, errors.New("a condition compares a data item by =, <, >, <=, >=, <> or NOT =")
	}
	right := strings.TrimLeft(text[start:], "<=>")
	relation := text[start : len(text)-len(right)]
	c := &Condition{left: strings.TrimSpace(text[:start]), right: strings.TrimSpace(right)}
	negated := len(c.left) > 4 && strings.EqualFold(c.left[len(c.left)-4:], " NOT")
	if negated {
		c.left = c.left[:len(c.left)-4]
	}
	if c.left == "" || c.right == "" {
		return nil, fmt.Errorf("%s needs an operand on each side", relation)
	}
	for i, sign := range []string{"<", "=", ">"} {
		c.holds[i] = strings.Contains(relation, sign) != negated
	}
	return c, nil
}

// Holds compares numbers by value, and anything else as bytes padded with spaces.
func (c *Condition) Holds(scopes []Scope) (bool, error) {
	left, err := operand(scopes, c.left)
	if err != nil {
		return false, err
	}
	right, err := operand(scopes, c.right)
	if err != nil {
		return false, err
	}
	if a, ok := new(big.Rat).SetString(left.number); ok {
		if b, ok := new(big.Rat).SetString(right.number); ok {
			return c.holds[a.Cmp(b)+1], nil
		}
	}
	size := max(len(left.bytes), len(right.bytes))
	pad := func(text []byte) []byte { return slices.Concat(text, bytes.Repeat([]byte{' '}, size-len(text))) }
	return c.holds[bytes.Compare(pad(left.bytes), pad(right.bytes))+1], nil
}

func operand(scopes []Scope, text string) (Value, error) {
	if quote := text[:1]; (quote == `"` || quote == "'") && len(text) > 1 && strings.HasSuffix(text, quote) {
		return Value{bytes: []byte(strings.ReplaceAll(text[1:len(text)-1], quote+quote, quote))}, nil
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil && strings.Trim(text, "+-.0123456789") == "" {
		return Value{bytes: []byte(text), number: text}, nil
	}
	switch strings.ToUpper(text) {
	case "SPACE", "SPACES":
		return Value{}, nil
	case "ZERO", "ZEROS", "ZEROES":
		return Value{bytes: []byte("0"), number: "0"}, nil
	}
	v, err := Find(scopes, text)
	if err == nil && (v.bytes == nil || v.reference) {
		err = fmt.Errorf("%s cannot be compared: it is %s", text, v.Text)
	}
	return v, err
}
