package bytecode

// SearchOrder lists a class and its ancestors in the order in which methods are
// sought and finalizers run: each before all that it inherits from, and
// otherwise depth first, from left to right. The hierarchy must have no cycle.
func SearchOrder[C comparable](class C, inherits func(C) []C) []C {
	heirs := map[C]int{}
	var count, emit func(C)
	count = func(c C) {
		for _, super := range inherits(c) {
			if heirs[super]++; heirs[super] == 1 {
				count(super)
			}
		}
	}
	var order []C
	emit = func(c C) {
		order = append(order, c)
		for _, super := range inherits(c) {
			if heirs[super]--; heirs[super] == 0 {
				emit(super)
			}
		}
	}
	count(class)
	emit(class)
	return order
}
