package main

import (
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// Most Linux systems give huge pages only to a program that asks, and Go does
// not. On a virtual machine the faults of small pages can take half the time of
// a short run. So mark the first stretch of the heap, without touching it, and
// hand it back to the allocator. A kernel that declines changes nothing.
func init() {
	const stretchBytes = 512 << 20
	var space unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &space) == nil && space.Cur == unix.RLIM_INFINITY {
		_ = unix.Madvise(make([]byte, stretchBytes), unix.MADV_HUGEPAGE)
		debug.FreeOSMemory()
	}
}
