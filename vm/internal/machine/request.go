package machine

import "github.com/cobvm/cobvm/bytecode"

// requestDeclarative is OpDeclarative.
func (m *Machine) requestDeclarative(name string) {
	if !m.runDeclarative(cause{}, func(_ *routine, h *bytecode.Handler) int {
		return int(truth(h.Trigger == bytecode.OnRequest && h.Name == name))
	}) {
		m.ip = m.ip.Next()
	}
}
