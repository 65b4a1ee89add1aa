package pages

import "golang.org/x/sys/unix"

func preferHuge(mem []byte) { _ = unix.Madvise(mem, unix.MADV_HUGEPAGE) }
