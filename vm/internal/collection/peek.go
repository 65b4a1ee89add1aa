package collection

import "github.com/cobvm/cobvm/gc"

// Peek returns the member with an ordinal, or nil, and leaves the current member as it is.
func (l List) Peek(ordinal int) gc.Ref {
	e, err := l.body().entryAt(ordinal)
	if err != nil {
		return 0
	}
	return l.body().member(e)
}
