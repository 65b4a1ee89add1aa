// Command cobvm runs and inspects what cobc-bc compiles.
package main

import (
	"os"

	"github.com/cobvm/cobvm/cmd/internal/cli"
)

func main() { os.Exit(cli.VM(os.Args[1:])) }
