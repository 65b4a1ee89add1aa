//go:build !unix

package compare

import "os"

// peakBytes returns 0: these systems report no memory use for a finished process.
func peakBytes(*os.ProcessState) int64 { return 0 }
