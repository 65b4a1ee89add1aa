//go:build !linux

package pages

import "math"

func headroom() int64 { return math.MaxInt64 }
