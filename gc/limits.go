package gc

// defaultMaxHeap leaves most of the memory alone: the rest of the process needs
// its share, and so do the collector's own lists, which for a long chain of
// tiny objects with finalizers outweigh the objects.
func defaultMaxHeap() int64 {
	const assumedMemory = 4 << 30
	physical := physicalMemory()
	if physical <= 0 {
		physical = assumedMemory
	}
	return min(physical, processMemoryLimit()) / 4
}
