package gc

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
)

// A ShapeID numbers the shapes of a heap from 0, in order of definition.
type ShapeID uint32

// A Kind says whether a shape's objects vary in length.
type Kind uint8

// The kinds of shape.
const (
	Fixed     Kind = iota // a payload of bytes and slots
	RefArray              // any number of slots, born nil
	ByteArray             // any number of bytes, born zero
)

// A SlotRange is a run of reference slots in a payload.
type SlotRange struct {
	Offset int // in bytes from the start of the payload; a multiple of SlotSize
	Count  int
}

// A ShapeSpec describes objects of one layout. An array has no Size, Slots or Template.
type ShapeSpec struct {
	Name      string
	Kind      Kind
	Size      int // of the payload, in bytes
	Slots     []SlotRange
	Template  []byte // the start of a new payload; the rest is zero, and slots are nil regardless
	Finalizer bool
}

// A Shape is a ShapeSpec that one heap has accepted.
type Shape struct {
	bumpSize Ref   // the size of an object, or more than any space if TryNew must refuse
	head     chunk // the first bytes of a new object
	tail     []byte
	layout
	id   ShapeID
	name string
}

// layout is the part of a shape that collections read.
type layout struct {
	size      Ref // with the header; without the elements of an array
	element   Ref // the size of an array's element, or 0
	runs      []run
	finalizer bool
}

// A run is a range of slots, as offsets from the header. That of an array ends
// past any object, so readers stop at the object's size.
type run struct{ start, end Ref }

const (
	maxObjectSize = 1 << 46
	neverFits     = 1 << 62
)

// Define adds a shape to the heap. It keeps no reference to the spec's slices.
func (h *Heap) Define(spec ShapeSpec) (*Shape, error) {
	l, err := spec.layout()
	if err != nil {
		return nil, fmt.Errorf("shape %s: %w", spec.Name, err)
	}
	s := &Shape{bumpSize: neverFits, layout: l, id: ShapeID(len(h.shapes)), name: spec.Name}

	// A large object gets fresh pages, so its image can stop with its template.
	length := l.size
	if l.size >= largeSize {
		length = HeaderSize + Ref(len(spec.Template))
	} else if spec.Kind == Fixed && !spec.Finalizer {
		s.bumpSize = l.size
	}
	image := make([]byte, max(length, chunkSize))
	binary.LittleEndian.PutUint64(image, uint64(s.id)|FlagYoung<<flagsShift)
	copy(image[HeaderSize:], spec.Template)
	for _, run := range l.runs {
		clear(image[min(run.start, length):min(run.end, length)])
	}
	copy(s.head.low[:], image)
	copy(s.head.high[:], image[len(s.head.low):])
	s.tail = image[chunkSize:]

	h.shapes = append(h.shapes, s)
	h.layouts = append(h.layouts, l)
	return s, nil
}

func (spec *ShapeSpec) layout() (layout, error) {
	l := layout{finalizer: spec.Finalizer}
	switch {
	case spec.Kind > ByteArray:
		return l, fmt.Errorf("unknown kind %d", spec.Kind)
	case spec.Size < 0 || spec.Size > maxObjectSize:
		return l, fmt.Errorf("size %d is out of range", spec.Size)
	case len(spec.Template) > spec.Size:
		return l, fmt.Errorf("a template of %d bytes exceeds the payload of %d", len(spec.Template), spec.Size)
	case spec.Kind != Fixed && (spec.Size > 0 || len(spec.Slots) > 0):
		return l, fmt.Errorf("an array has no payload besides its elements")
	case spec.Kind == RefArray:
		l.size, l.element, l.runs = ElementsOffset, SlotSize, []run{{ElementsOffset, neverFits}}
		return l, nil
	case spec.Kind == ByteArray:
		l.size, l.element = ElementsOffset, 1
		return l, nil
	}
	l.size = HeaderSize + alignUp(Ref(spec.Size), SlotSize)
	byOffset := func(a, b SlotRange) int { return cmp.Compare(a.Offset, b.Offset) }
	for _, r := range slices.SortedFunc(slices.Values(spec.Slots), byOffset) {
		if r.Count == 0 {
			continue
		}
		if r.Offset < 0 || r.Offset%SlotSize != 0 || r.Count < 0 || r.Count > (spec.Size-r.Offset)/SlotSize {
			return l, fmt.Errorf("%d slots at offset %d are misaligned or outside the payload", r.Count, r.Offset)
		}
		start := HeaderSize + Ref(r.Offset)
		end := start + Ref(r.Count)*SlotSize
		switch last := len(l.runs) - 1; {
		case last < 0 || l.runs[last].end < start:
			l.runs = append(l.runs, run{start, end})
		case l.runs[last].end == start:
			l.runs[last].end = end
		default:
			return l, fmt.Errorf("the slots at offset %d overlap others", r.Offset)
		}
	}
	return l, nil
}

// ID returns the number that the headers of the shape's objects hold.
func (s *Shape) ID() ShapeID { return s.id }

// Name returns the name that the shape was defined with.
func (s *Shape) Name() string { return s.name }

// Image returns the bytes of a new object, header included, for native code
// that allocates through Bump. It returns nil if the shape must go through New.
func (s *Shape) Image() []byte {
	if s.bumpSize == neverFits {
		return nil
	}
	return slices.Concat(s.head.low[:], s.head.high[:], s.tail)[:s.size]
}

func (h *Heap) layoutOf(r Ref) *layout { return &h.layouts[r.Shape()] }

func (l *layout) sizeOf(r Ref) Ref {
	if l.element == 0 {
		return l.size
	}
	return l.sizeFor(r.Len())
}

func (l *layout) sizeFor(length int) Ref { return l.size + alignUp(l.element*Ref(length), SlotSize) }

// slotsOf yields the slots of an object. The loops that copy, mark and compact
// spell this out, since they need the size as well.
func (h *Heap) slotsOf(r Ref) iter.Seq[*Ref] {
	return func(yield func(*Ref) bool) {
		l := h.layoutOf(r)
		size := l.sizeOf(r)
		for _, run := range l.runs {
			for p, end := r+run.start, r+min(run.end, size); p < end; p += SlotSize {
				if !yield(p.slot()) {
					return
				}
			}
		}
	}
}

func alignUp(n, unit Ref) Ref { return (n + unit - 1) &^ (unit - 1) }
