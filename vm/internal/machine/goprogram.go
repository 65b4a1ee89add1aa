package machine

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/gc"
	"github.com/cobvm/cobvm/vm/internal/system"
)

// GoProgram is a function of the embedder's that CALL can reach. No object moves
// while it runs. A *system.ArgumentError raises EC-PROGRAM-ARG-MISMATCH, and any
// other error ends the run.
type GoProgram func(ctx context.Context, args []GoArgument) (returnCode int64, err error)

// GoArgument is one operand of a CALL to a GoProgram.
type GoArgument struct {
	*bytecode.Argument
	Bytes []byte // the caller's own memory, valid until the GoProgram returns
}

func (m *Machine) linkGoProgram(s *site, name string) *link {
	program := m.config.GoPrograms[strings.ToUpper(name)]
	return &link{site: s, builtIn: func(gc.Ref) {
		args := make([]GoArgument, len(s.args))
		for i, arg := range s.args {
			if args[i].Argument = arg.Argument; arg.text != nil {
				args[i].Bytes = arg.text.bytes(m.fp)
			}
		}
		m.flushOutput() // the function may write to the same stream, or wait
		returnCode, err := program(m.context, args)
		if _, mismatch := errors.AsType[*system.ArgumentError](err); mismatch {
			throw("EC-PROGRAM-ARG-MISMATCH", "%v", err)
		} else if err != nil {
			m.abortFor(fmt.Errorf("%s: %w", name, err))
		}
		m.checkCancelled()
		m.finishCall(s, returnCode)
	}}
}

// abortFor is abort for a cause that the embedder may look for with errors.Is.
func (m *Machine) abortFor(cause error) {
	m.stopWith(caused{m.abnormalEnd(cause.Error()), cause})
}

// caused is the report of an abnormal end, with the error behind it.
type caused struct{ report, cause error }

func (c caused) Error() string   { return c.report.Error() }
func (c caused) Unwrap() []error { return []error{c.report, c.cause} }
