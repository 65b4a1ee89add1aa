//go:build !linux

package pages

// Only Linux gives huge pages to an unprivileged process on request.
func preferHuge([]byte) {}
