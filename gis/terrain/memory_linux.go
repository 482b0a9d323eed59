package terrain

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// makeLarge makes a slice, and asks for huge pages if it is large. Touching a
// gigabyte for the first time in small pages takes a fifth of a routing's time.
func makeLarge[T any](n int) []T {
	const worthwhile = 4 << 20
	s := make([]T, n)
	if bytes := n * int(unsafe.Sizeof(s[0])); bytes >= worthwhile {
		// Only advice: where it is refused, the pages stay small.
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), bytes), unix.MADV_HUGEPAGE)
	}
	return s
}
