package tree

// Order is a collating sequence. The zero value is the native one.
type Order struct {
	Weights string // 256 of them, for alphanumeric text
}
