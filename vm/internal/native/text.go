package native

import "github.com/cobvm/cobvm/gc/pages"

const (
	textSize      = 128 << 20
	textAlignment = 64
)

// text is the executable memory. It is one range, so that any jump within it is short.
type text struct {
	region  *pages.Region
	used    int
	refused bool
}

// next returns where size bytes of code would go.
func (t *text) next(size int) (uintptr, bool) {
	if t.region == nil && !t.refused {
		var err error
		// Under a resource limit, the heap and Go need their share.
		t.region, err = pages.Reserve(int(min(textSize, pages.Headroom()/8)))
		t.refused = err != nil
	}
	if t.refused || size > len(t.region.Bytes())-t.used {
		return 0, false
	}
	return t.region.Base() + uintptr(t.used), true
}

// write appends code. None may be running, since the last page stops being executable meanwhile.
func (t *text) write(code []byte) bool {
	if t.region.Commit(t.used, len(code)) != nil {
		return false
	}
	copy(t.region.Bytes()[t.used:], code)
	if err := t.region.MakeExecutable(t.used, len(code)); err != nil {
		if t.used > 0 {
			panic("native: the system took executable memory away: " + err.Error())
		}
		t.refused = true
		return false
	}
	t.used = (t.used + len(code) + textAlignment - 1) &^ (textAlignment - 1)
	return true
}

func (t *text) release() {
	if t.region != nil {
		t.region.Release()
	}
}
