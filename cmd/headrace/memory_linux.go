package main

import (
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// askForHugePages marks the first stretch of the heap, without touching it, and
// hands it back to the allocator. Most Linux systems give huge pages only to a
// program that asks, and Go does not. On a virtual machine the faults of small
// pages can take half the time of a short run. A kernel that declines changes nothing.
func askForHugePages() {
	const stretchBytes = 512 << 20
	// After a collection the stretch could start on used pages, and Go would then clear all of it.
	if runtimeMetric("/gc/cycles/total:gc-cycles") > 0 {
		return
	}
	var addressSpace unix.Rlimit
	if err := unix.Getrlimit(unix.RLIMIT_AS, &addressSpace); err != nil || addressSpace.Cur != unix.RLIM_INFINITY {
		return
	}
	_ = unix.Madvise(make([]byte, stretchBytes), unix.MADV_HUGEPAGE)
	debug.FreeOSMemory()
}
