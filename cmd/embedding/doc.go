// Package embedding holds the end-to-end tests of the Go API. They need both
// the compiler and the VM, which do not import each other.
package embedding
