// Package exception names the exception conditions of COBOL, and says which of
// them are being checked. Names are in upper case.
package exception

import "strings"

// All is the name at the top of the hierarchy.
const All = "EC-ALL"

// Covers reports whether general is the same name as specific or stands above it.
func Covers(general, specific string) bool {
	return general == All || general == specific || general == Family(specific)
}

// Family returns the second-level name that a condition belongs to.
func Family(name string) string {
	for _, family := range [...]string{"EC-I-O", "EC-SORT-MERGE"} {
		if strings.HasPrefix(name, family) {
			return family
		}
	}
	rest, _ := strings.CutPrefix(name, "EC-")
	if end := strings.IndexByte(rest, '-'); end >= 0 {
		return name[:len(name)-len(rest)+end]
	}
	return name
}

// Turn is one exception name of a TURN directive.
type Turn struct {
	Name string
	File string // the one file that an EC-I-O name applies to, or empty
	On   bool
}

// Checks is the TURN directives in force at a statement; later ones win.
type Checks []Turn

// Enabled reports whether the condition is checked.
func (c Checks) Enabled(name string) bool { return c.EnabledFor(name, "") }

// EnabledFor reports whether the condition is checked for the named file.
func (c Checks) EnabledFor(name, file string) bool {
	for i := len(c) - 1; i >= 0; i-- {
		if Covers(c[i].Name, name) && (c[i].File == "" || strings.EqualFold(c[i].File, file)) {
			return c[i].On
		}
	}
	return false
}

// AlwaysChecked reports whether the condition is raised even when it has not
// been turned on, because the run could not safely go on without.
func AlwaysChecked(name string) bool {
	switch name {
	case "EC-OO-NULL", "EC-OO-METHOD", "EC-OO-CONFORMANCE", "EC-OO-UNIVERSAL", "EC-OO-RESOURCE", "EC-OO-EXCEPTION",
		"EC-OO-FINALIZABLE", "EC-PROGRAM-RECURSIVE-CALL", "EC-PROGRAM-NOT-FOUND", "EC-DATA-PTR-NULL":
		return true
	}
	return false
}
