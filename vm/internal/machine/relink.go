package machine

import (
	"fmt"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
)

// This file checks again what the compiler checked, since a callee in another
// module may have changed since.

// checkHeader raises a condition unless the callee is as the site's compiler knew it.
func (s *site) checkHeader(callee *entry) {
	condition, problem := "EC-PROGRAM-ARG-MISMATCH", ""
	switch {
	case s.call != nil && s.call.Prototype != nil:
		problem = headerChange(s.call.Prototype, &callee.Signature)
	case s.invoke != nil && !s.isUniversal():
		// The selector vouches for the parameters.
		var expected *bytecode.Type
		if s.result != nil {
			expected = &s.ResultType
		}
		condition, problem = "EC-OO-CONFORMANCE", resultChange(expected, callee.Signature.Result)
	}
	if problem != "" {
		throw(condition, "%s is not what %s was compiled against: %s", callee.routine.title(), s.caller.title(), problem)
	}
}

func headerChange(expected, actual *bytecode.Signature) string {
	if len(expected.Params) != len(actual.Params) {
		return fmt.Sprintf("the number of its parameters is %d, not %d", len(actual.Params), len(expected.Params))
	}
	for i := range actual.Params {
		was, is := &expected.Params[i], &actual.Params[i]
		if was.Passing != is.Passing || was.Optional && !is.Optional || !sameType(&was.Type, &is.Type) {
			return "parameter " + is.Name + " is described differently"
		}
	}
	return resultChange(expected.Result, actual.Result)
}

// resultChange leaves the class of an object to be checked as each is returned.
func resultChange(expected, actual *bytecode.Type) string {
	switch {
	case expected == nil && actual == nil:
	case actual == nil:
		return "it returns nothing"
	case expected == nil:
		return "it has a RETURNING item"
	case expected.Category == bytecode.Object && actual.Category == bytecode.Object:
	case actual.AnyLength && expected.Category < bytecode.Object:
	case !sameType(expected, actual):
		return "its RETURNING item is described differently"
	}
	return ""
}

func sameType(a, b *bytecode.Type) bool {
	switch {
	case a.Category == bytecode.Object || b.Category == bytecode.Object:
		return a.Category == b.Category && sameObjectType(a.Object, b.Object)
	case a.AnyLength || b.AnyLength:
		return a.AnyLength == b.AnyLength && a.Category == b.Category
	}
	return sameDescription(a, b)
}

func sameObjectType(a, b bytecode.ObjectType) bool {
	a.Class, b.Class = strings.ToUpper(a.Class), strings.ToUpper(b.Class)
	return a == b
}

// trustsResult reports whether every object of a callee's result type suits the site's.
func (s *site) trustsResult(given *bytecode.ObjectType) bool {
	wanted := s.ResultType.Object
	if given.ActiveClass {
		return wanted.Class == "" || s.invoke != nil && !s.isUniversal() && wanted.Factory == given.Factory
	}
	return wanted.Class == "" || sameObjectType(wanted, *given)
}
