package declare

import (
	"slices"
	"testing"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/compiler/internal/tree"
)

const shapes = `program-id. p. environment division. configuration section. repository.
	class Circle class Shape interface Drawn class Box class Circles expands Box using Circle.
end program p.
class-id. Circle inherits Shape. environment division. configuration section. repository. class Shape.
object. data division. working-storage section. 01 radius pic 9 property. procedure division.
	method-id. Draw override. end method Draw.
	method-id. Draw. data division. linkage section. 01 x pic x. procedure division using x. end method Draw.
end object. end class Circle.
class-id. Shape inherits Base. environment division. configuration section. repository. class Base interface Drawn.
object. implements Drawn. procedure division. method-id. Draw. end method Draw. end object. end class Shape.
interface-id. Drawn. procedure division. method-id. Draw. end method Draw. end interface Drawn.
class-id. Box using T. environment division. configuration section. repository. class T.
object. data division. working-storage section. 01 member object reference T property. end object. end class Box.
`

func selectors(methods []*tree.Method) []string {
	var list []string
	for _, m := range methods {
		list = append(list, m.Class.Name+" "+m.Selector)
	}
	return list
}

func TestMethods(t *testing.T) {
	s := mustDeclare(t, shapes, Options{}).Units[0].Scope
	circle, circles := lookup(t, s, "Circle").Class, lookup(t, s, "Circles").Class
	got := selectors(slices.Concat(
		s.Methods(circle, false, "draw", bytecode.NotAccessor), s.Methods(circle, true, "new", bytecode.NotAccessor),
		s.Methods(circle, false, "radius", bytecode.Getter), s.Methods(circles, false, "member", bytecode.Setter),
		s.Methods(circles, true, "new", bytecode.NotAccessor),
	))
	want := []string{"Circle DRAW", "Circle DRAW(X 1)", "BASE NEW", "Circle get RADIUS", "Circles set MEMBER(object CIRCLE)"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestConformance(t *testing.T) {
	s := mustDeclare(t, shapes, Options{}).Units[0].Scope
	type object = tree.ObjectType
	circle, shape, drawn := lookup(t, s, "Circle").Class, lookup(t, s, "Shape").Class, lookup(t, s, "Drawn").Class
	made := Through(s.Methods(circle, true, "New", bytecode.NotAccessor)[0].Signature.Result.Object, object{Class: circle, Factory: true, Only: true})
	for _, c := range []struct {
		from, to object
		want     bool
	}{
		{object{Class: circle}, object{Class: shape}, true},
		{object{Class: shape}, object{Class: circle}, false},
		{object{Class: circle}, object{Class: drawn}, true},
		{object{Class: circle, Factory: true}, object{Class: drawn}, false},
		{object{Class: circle}, object{Class: circle, Only: true}, false},
		{made, object{Class: circle, Only: true}, true},
		{object{Class: circle}, object{Class: circle, ActiveClass: true}, false},
		{object{}, object{Class: shape}, false},
		{object{Class: drawn}, object{}, true},
	} {
		if s.Conforms(c.from, c.to) != c.want {
			t.Errorf("%s to %s: want %t", Describe(c.from), Describe(c.to), c.want)
		}
	}
}

func TestOverrideOfCompiledClass(t *testing.T) {
	compiled := &bytecode.Class{Name: "Shape", Inherits: []string{"BASE"}, Instance: bytecode.Side{Methods: []bytecode.Method{{
		Name: "Label", Selector: "its own", Signature: bytecode.Signature{Params: []bytecode.Param{{Type: bytecode.Type{Category: bytecode.Alphanumeric, Size: 4}}}},
	}}}}
	result := mustDeclare(t, `class-id. Circle inherits Shape. environment division. configuration section. repository. class Shape.
		object. procedure division.
		method-id. "Label" override. data division. linkage section. 01 x pic x(4). procedure division using x. end method.
		end object. end class Circle.
`, Options{ImportClass: func(name string) *bytecode.Class { return map[string]*bytecode.Class{"Shape": compiled}[name] }})
	classes := result.Compilation.Classes
	if len(classes) != 1 || classes[0].Instance.Methods[0].Selector != "its own" {
		t.Errorf("%d classes, with %q", len(classes), selectors(classes[0].Instance.Methods))
	}
}
