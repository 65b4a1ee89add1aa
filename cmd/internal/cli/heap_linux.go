package cli

import (
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

// prepareHeap asks for huge pages for the heap that compiling the files will
// take, where the system gives them only on request. Faulting in small pages is
// half the time of a long compilation.
func prepareHeap(files []string) {
	const bytesPerSourceByte, least, most = 100, 8 << 20, 128 << 20
	var size int64
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			size += info.Size() * bytesPerSourceByte
		}
	}
	if size < least {
		return
	}
	// The advice stays with the pages once the collector has freed them. Without it they are only slower.
	_ = unix.Madvise(make([]byte, min(size, most)), unix.MADV_HUGEPAGE)
	runtime.GC()
}
