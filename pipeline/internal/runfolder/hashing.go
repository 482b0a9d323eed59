package runfolder

import (
	"context"
	"fmt"
	"os"

	"github.com/headrace/headrace/pipeline/internal/parallel"
)

// HashInputs fills in the size and digest of each file.
func HashInputs(ctx context.Context, workers int, files []File) error {
	return parallel.Each(ctx, workers, len(files), func(i int) (err error) {
		f := &files[i]
		f.hashed, err = os.Stat(f.Path)
		if err != nil {
			return err
		}
		f.Bytes, f.SHA256, err = Hash(f.Path)
		return err
	})
}

// CheckUntouched returns an error if a file has been written since [HashInputs]
// saw it, as its hash may then not be that of what was read.
func CheckUntouched(files []File) error {
	for _, f := range files {
		if f.hashed == nil {
			continue
		}
		now, err := os.Stat(f.Path)
		untouched := err == nil && now.Size() == f.hashed.Size() && now.ModTime().Equal(f.hashed.ModTime())
		if !untouched {
			return fmt.Errorf("%s: changed while the survey was running; run it again", f.Path)
		}
	}
	return nil
}
