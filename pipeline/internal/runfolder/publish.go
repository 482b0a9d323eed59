package runfolder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// ErrBusy means that another live process is writing the folder.
var ErrBusy = errors.New("another run is writing this folder; wait for it, or choose another --out")

// Folder is a result folder that this process alone may write.
type Folder struct {
	// Path is the published folder, with links resolved.
	Path string
	// Staging is where the new result is written.
	Staging string
	// Previous describes the result in Path, and is nil if there is none.
	Previous *Manifest

	work string
	lock *flock.Flock
}

// Claim locks the folder at path, clears up after any run that died there, and
// makes an empty staging folder. It refuses a folder that holds files but no result.
func Claim(path string) (*Folder, error) {
	path, err := resolve(path)
	if err != nil {
		return nil, err
	}
	work := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".headrace")
	f := &Folder{Path: path, Staging: filepath.Join(work, "new"), work: work}
	if err := f.acquire(); err != nil {
		return nil, err
	}
	if err := f.prepare(); err != nil {
		f.Release()
		return nil, err
	}
	return f, nil
}

func resolve(path string) (string, error) {
	if path == "" {
		return "", errors.New("no output folder was given")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	info, err := os.Lstat(path)
	if err != nil {
		return path, nil // to be made
	}
	if !info.IsDir() {
		return "", fmt.Errorf("%s: is not a folder; choose another --out", path)
	}
	here, err := os.Stat(".")
	isCurrent := err == nil && os.SameFile(here, info)
	if isCurrent || isMountPoint(path) {
		return "", fmt.Errorf("%s: a result replaces its folder whole, which cannot be done to the current folder or a mount point; use a folder inside it, such as %s", path, filepath.Join(path, "result"))
	}
	return path, nil
}

// acquire takes the lock. A finished run removes the lock file, so the one that
// was locked must be checked to be the one still there.
func (f *Folder) acquire() error {
	path := filepath.Join(f.work, "lock")
	const attempts = 100
	for range attempts {
		if err := os.MkdirAll(f.work, 0o777); err != nil {
			return fmt.Errorf("%s: cannot work beside the output folder: %w", f.Path, err)
		}
		f.lock = flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		locked, err := f.lock.TryLock()
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return fmt.Errorf("%s: cannot lock the output folder: %w", f.Path, err)
		}
		if !locked {
			break
		}
		held, _ := f.lock.Stat()
		there, err := os.Stat(path)
		if err == nil && held != nil && os.SameFile(held, there) {
			return nil
		}
		f.lock.Close()
	}
	return fmt.Errorf("%s: %w", f.Path, ErrBusy)
}

func (f *Folder) prepare() error {
	if err := f.tidy(); err != nil {
		return err
	}
	entries, err := os.ReadDir(f.Path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if len(entries) > 0 {
		if f.Previous, err = ReadManifest(f.Path); err != nil {
			return fmt.Errorf("%w; the folder holds other files and is left alone, so choose an empty or new --out", err)
		}
	}
	return os.Mkdir(f.Staging, 0o777)
}

// tidy empties the hidden folder from any state that a run can die in, and
// restores the last result if that was left there.
func (f *Folder) tidy() error {
	old := filepath.Join(f.work, "old")
	if exists(old) && !exists(f.Path) {
		if err := os.Rename(old, f.Path); err != nil {
			return err
		}
	}
	return errors.Join(os.RemoveAll(f.Staging), f.retire(old), f.retire(filepath.Join(f.work, "swap")))
}

// Publish replaces the folder with the staged result, which must have its
// manifest. Files that Headrace did not write move with it. It returns the new
// names of any outputs that someone had edited, which are kept too.
func (f *Folder) Publish() (edited []string, err error) {
	if err := syncFolders(f.Staging); err != nil {
		return nil, err
	}
	if !exists(f.Path) {
		if err := os.Rename(f.Staging, f.Path); err != nil {
			return nil, err
		}
		syncFolder(filepath.Dir(f.Path))
		return nil, nil
	}
	if edited, err = f.carryOver(); err != nil {
		return nil, err
	}
	swap := filepath.Join(f.work, "swap")
	if err := os.Rename(f.Staging, swap); err != nil {
		return nil, err
	}
	if exchange(swap, f.Path) != nil {
		// Between these two there is no folder; tidy puts the old one back.
		if err := os.Rename(f.Path, filepath.Join(f.work, "old")); err != nil {
			return nil, err
		}
		if err := os.Rename(swap, f.Path); err != nil {
			return nil, err
		}
	}
	syncFolder(filepath.Dir(f.Path))
	return edited, nil
}

// Release discards whatever was not published and gives up the lock. What it
// cannot clear away, the next Claim does.
func (f *Folder) Release() {
	_ = f.tidy()
	removed := os.Remove(f.lock.Path()) == nil
	f.lock.Close()
	if !removed { // Windows removes no open file
		os.Remove(f.lock.Path())
	}
	os.Remove(f.work)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func syncFolders(root string) error {
	return filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() {
			syncFolder(path)
		}
		return err
	})
}

// syncFolder flushes a folder's entries, where the system can.
func syncFolder(path string) {
	if d, err := os.Open(path); err == nil {
		_ = d.Sync()
		d.Close()
	}
}
