// Command cobc-bc compiles COBOL to cobvm's bytecode.
package main

import (
	"os"

	"github.com/cobvm/cobvm/cmd/internal/cli"
)

func main() { os.Exit(cli.Compiler(os.Args[1:])) }
