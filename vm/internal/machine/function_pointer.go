package machine

import (
	"strings"

	"github.com/cobvm/cobvm/bytecode"
)

// functionAddress is ADDRESS OF FUNCTION.
func (m *Machine) functionAddress(name string) int64 {
	callee, err := find(m, m.userFuncs, "function", strings.TrimSpace(name))
	if err != nil {
		m.note(&fault{condition: "EC-FUNCTION-NOT-FOUND", detail: err.Error()})
		return 0
	}
	return m.regions.programPointer(callee)
}

// isFunction reports whether a pointer leads to a function with the given header.
func (m *Machine) isFunction(pointer int64, fingerprint string) bool {
	e := m.regions.program(pointer)
	return e != nil && e.routine.Kind == bytecode.Function && e.Signature.Fingerprint() == fingerprint
}
