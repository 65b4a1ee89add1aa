//go:build !linux && !darwin && !windows

package gc

import "math"

func physicalMemory() int64     { return 0 }
func processMemoryLimit() int64 { return math.MaxInt64 }
