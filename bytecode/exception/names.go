package exception

import (
	"slices"
	"strings"
)

// family is a second-level name with the suffixes of its conditions. Every
// family also has an IMP condition, nonfatal if not listed, unless it is open.
type family struct {
	name            string
	fatal, nonfatal string
	open            bool // takes any suffix
}

// families is the standard's hierarchy, with TR 19755's EC-OO-FINALIZABLE.
var families = [...]family{
	{name: "EC-ARGUMENT", fatal: "FUNCTION"},
	{name: "EC-BOUND", fatal: "ODO PTR REF-MOD SUBSCRIPT TABLE-LIMIT", nonfatal: "FUNC-RET-VALUE OVERFLOW SET"},
	{name: "EC-CONTINUE", nonfatal: "LESS-THAN-ZERO"},
	{name: "EC-DATA", fatal: "INCOMPATIBLE NOT-FINITE OVERFLOW PTR-NULL", nonfatal: "CONVERSION"},
	{name: "EC-EXTERNAL", fatal: "DATA-MISMATCH FILE-MISMATCH FORMAT-CONFLICT"},
	{name: "EC-FLOW", fatal: "APPLY-COMMIT COMMIT GLOBAL-EXIT GLOBAL-GOBACK IMP RELEASE REPORT RETURN ROLLBACK SEARCH USE"},
	{name: "EC-FUNCTION", fatal: "ARG-OMITTED NOT-FOUND PTR-INVALID PTR-NULL"},
	{name: "EC-I-O", fatal: "LINAGE LOGIC-ERROR PERMANENT-ERROR RECORD-CONTENT",
		nonfatal: "AT-END EOP EOP-OVERFLOW FILE-SHARING INVALID-KEY RECORD-OPERATION WARNING"},
	{name: "EC-IMP", open: true},
	{name: "EC-LOCALE", fatal: "INCOMPATIBLE INVALID INVALID-PTR MISSING SIZE"},
	{name: "EC-MCS", nonfatal: "ABNORMAL-TERMINATION INVALID-TAG MESSAGE-LENGTH NO-REQUESTER NO-SERVER NORMAL-TERMINATION REQUESTOR-FAILED"},
	{name: "EC-OO", fatal: "ARG-OMITTED CONFORMANCE EXCEPTION FINALIZABLE METHOD NULL RESOURCE UNIVERSAL"},
	{name: "EC-ORDER", fatal: "NOT-SUPPORTED"},
	{name: "EC-OVERFLOW", nonfatal: "STRING UNSTRING"},
	{name: "EC-PROGRAM", fatal: "ARG-MISMATCH ARG-OMITTED CANCEL-ACTIVE NOT-FOUND PTR-NULL RECURSIVE-CALL RESOURCES"},
	{name: "EC-RAISING", fatal: "NOT-SPECIFIED"},
	{name: "EC-RANGE", fatal: "INDEX INSPECT-SIZE PERFORM-VARYING PTR", nonfatal: "INVALID SEARCH-INDEX SEARCH-NO-MATCH"},
	{name: "EC-REPORT", fatal: "ACTIVE FILE-MODE INACTIVE SUM-SIZE VARYING",
		nonfatal: "COLUMN-OVERLAP LINE-OVERLAP NOT-TERMINATED PAGE-LIMIT PAGE-WIDTH"},
	{name: "EC-SCREEN", nonfatal: "FIELD-OVERLAP ITEM-TRUNCATED LINE-NUMBER STARTING-COLUMN"},
	{name: "EC-SIZE", fatal: "ADDRESS EXPONENTIATION OVERFLOW TRUNCATION UNDERFLOW ZERO-DIVIDE"},
	{name: "EC-SORT-MERGE", fatal: "ACTIVE FILE-OPEN RELEASE RETURN SEQUENCE"},
	{name: "EC-STORAGE", fatal: "IMP", nonfatal: "NOT-ALLOC NOT-AVAIL"},
	{name: "EC-USER", open: true},
	{name: "EC-VALIDATE", fatal: "VARYING", nonfatal: "CONTENT FORMAT RELATION"},
}

// split returns the family of a third-level name, or nil, and its suffix.
func split(name string) (*family, string) {
	for i := range families {
		f := &families[i]
		if rest, ok := strings.CutPrefix(name, f.name); ok && len(rest) > 1 && rest[0] == '-' {
			return f, rest[1:]
		}
	}
	return nil, ""
}

func listed(list, suffix string) bool {
	for word := range strings.FieldsSeq(list) {
		if word == suffix {
			return true
		}
	}
	return false
}

// Known reports whether name is an exception-name, at any level.
func Known(name string) bool {
	if f, suffix := split(name); f != nil {
		return f.open || suffix == "IMP" || listed(f.fatal, suffix) || listed(f.nonfatal, suffix)
	}
	return name == All || slices.ContainsFunc(families[:], func(f family) bool { return f.name == name })
}

// Fatal reports whether the condition ends the run unit unless a declarative resumes.
func Fatal(name string) bool {
	f, suffix := split(name)
	return f != nil && listed(f.fatal, suffix)
}

// Names lists the predefined names of every level, in alphabetical order.
func Names() []string {
	names := []string{All}
	for _, f := range families {
		names = append(names, f.name)
		if f.open {
			continue
		}
		for suffix := range strings.FieldsSeq(f.fatal + " IMP " + f.nonfatal) {
			names = append(names, f.name+"-"+suffix)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
