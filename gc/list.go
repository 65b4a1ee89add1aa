package gc

// A refList is a list of objects that minor collections keep. It grows at its
// end, so they can skip the old objects at its start.
type refList struct {
	refs []Ref
	old  int // refs[:old] holds no young object
}

// push is append for lists that may reach millions. It doubles them, where
// append would add a quarter and so touch five times their size in fresh memory.
func push[T any](s []T, v T) []T {
	if len(s) == cap(s) {
		s = append(make([]T, 0, 2*len(s)+1), s...)
	}
	return append(s, v)
}

// shrink drops the spare capacity that a spike left in a list.
func shrink[T any](s []T) []T {
	const worthKeeping = 1 << 18
	if cap(s) <= max(worthKeeping, 4*len(s)) {
		return s
	}
	return append([]T(nil), s...)
}

func swapRemove[T any](s []T, i int) []T {
	last := len(s) - 1
	s[i] = s[last]
	clear(s[last:])
	return s[:last]
}
