package cache

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

var entryName = regexp.MustCompile(`^[0-9a-f]{32}(\` + entrySuffix + `|\.\d+\` + partialSuffix + `)$`)

// abandonedAfter is the age at which a half-written entry is taken to be a dead run's.
const abandonedAfter = time.Hour

// Prune removes the entries of the cache in dir that were used longest ago,
// until it holds at most maxBytes. It leaves every other file alone.
func Prune(dir string, maxBytes int64) (keptBytes, freedBytes int64, err error) {
	files, err := entries(dir)
	if err != nil {
		return 0, 0, err
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	full := false
	for _, f := range files {
		full = full || keptBytes+f.Size() > maxBytes
		abandoned := strings.HasSuffix(f.Name(), partialSuffix) && time.Since(f.ModTime()) > abandonedAfter
		if !full && !abandoned {
			keptBytes += f.Size()
			continue
		}
		if err := os.Remove(filepath.Join(dir, f.Name())); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return keptBytes, freedBytes, err
		}
		freedBytes += f.Size()
	}
	return keptBytes, freedBytes, nil
}
