package native

import "github.com/cobvm/cobvm/vm/internal/mem"

const supported = true

// enter calls machine code with the frame, the static storage and the fuel in their registers.
func enter(code uintptr, fp mem.Addr) (exit uint64, left mem.Addr)
