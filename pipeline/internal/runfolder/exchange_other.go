//go:build !linux && !darwin

package runfolder

import (
	"errors"
	"path/filepath"
)

// exchange fails, as this system cannot swap two folders in one step.
func exchange(a, b string) error { return errors.ErrUnsupported }

func isMountPoint(path string) bool { return filepath.Dir(path) == path }
