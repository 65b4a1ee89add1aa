package vm

import (
	"context"
	"encoding/json"
	"io"

	"github.com/cobvm/cobvm/bytecode"
	"github.com/cobvm/cobvm/vm/internal/debugger"
	"github.com/cobvm/cobvm/vm/internal/machine"
)

// Debug serves the Debug Adapter Protocol on in and out, until the client
// disconnects or ctx is cancelled. A Read that is blocked then is left to finish alone.
//
// launch is given the JSON arguments of the launch request, and returns what to
// run. The program is interpreted, and its output goes to the client.
func Debug(ctx context.Context, in io.Reader, out io.Writer, launch func(arguments []byte) (*bytecode.Module, Options, error)) error {
	return debugger.Serve(ctx, in, out, func(arguments json.RawMessage) (debugger.Program, error) {
		module, options, err := launch(arguments)
		return func(ctx context.Context, d machine.Debugger, stdout, stderr io.Writer) (int, error) {
			if options.Tools.debugger, options.Stdout, options.Stderr = d, stdout, stderr; d != nil {
				options.Engine = Interpreter
			}
			return Run(ctx, module, options)
		}, err
	})
}
