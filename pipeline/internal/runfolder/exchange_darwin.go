package runfolder

import "golang.org/x/sys/unix"

// exchange swaps two folders in one step.
func exchange(a, b string) error { return unix.RenamexNp(a, b, unix.RENAME_SWAP) }

func isMountPoint(path string) bool {
	var s unix.Statfs_t
	return unix.Statfs(path, &s) == nil && unix.ByteSliceToString(s.Mntonname[:]) == path
}
