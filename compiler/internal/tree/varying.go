package tree

// Offsets and sizes are those of a record whose DEPENDING tables are full.
// When one is not, what follows it moves up, as in IBM's compilers.

// Varies reports whether the room that the item takes in its group can change.
func (it *Item) Varies() bool {
	return it.Variable != nil || it.Occurs != nil && it.Occurs.Depending != nil
}

// Shortfall returns how many bytes one occurrence lacks of its Size at present, or nil for none.
func (it *Item) Shortfall() Expr { return it.shortfallBefore(it.Offset + it.Size) }

// Slide returns how far before its Offset the item lies at present, or nil if it never moves.
func (it *Item) Slide() (slide Expr) {
	for ; it.Parent != nil; it = it.Parent {
		if it.Parent.Complex {
			slide = sum(slide, it.Parent.shortfallBefore(it.Offset))
		}
	}
	return slide
}

func (it *Item) shortfallBefore(offset int) (total Expr) {
	if it.Variable == nil {
		return nil
	}
	for _, child := range it.Children {
		if child.Offset >= offset || child.Redefines != nil || !child.Varies() {
			continue
		}
		lack := child.Shortfall()
		if child.Occurs != nil {
			used := &Binary{Op: Multiply, Left: child.Count(), Right: child.Stride()}
			lack = &Binary{Op: Subtract, Left: Int(child.Size * child.Occurs.Max), Right: used}
		}
		total = sum(total, lack)
	}
	return total
}

// Count returns how many elements a table has at present.
func (it *Item) Count() Expr {
	if it.Occurs.Depending != nil {
		return &Ref{Item: it.Occurs.Depending}
	}
	return Int(it.Occurs.Max)
}

// Stride returns the present size of one occurrence.
func (it *Item) Stride() Expr {
	if lack := it.Shortfall(); lack != nil {
		return &Binary{Op: Subtract, Left: Int(it.Size), Right: lack}
	}
	return Int(it.Size)
}

// Counters returns the DEPENDING ON items that the item's size or place depends on.
func (it *Item) Counters() []*Item {
	from := it
	for above := it.Parent; above != nil; above = above.Parent {
		if above.Complex {
			from = above
		}
	}
	return from.countersWithin()
}

func (it *Item) countersWithin() (counters []*Item) {
	if it.Variable == nil {
		return nil
	}
	for _, child := range it.Children {
		if child.Occurs != nil && child.Occurs.Depending != nil {
			counters = append(counters, child.Occurs.Depending)
		}
		counters = append(counters, child.countersWithin()...)
	}
	return counters
}

func sum(a, b Expr) Expr {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return &Binary{Op: Add, Left: a, Right: b}
}
