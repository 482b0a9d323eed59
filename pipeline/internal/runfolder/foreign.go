package runfolder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// ownFiles returns the outputs of a manifest by their path in the folder.
func ownFiles(m *Manifest) map[string]File {
	own := map[string]File{}
	if m != nil {
		for _, f := range m.Outputs {
			own[filepath.FromSlash(f.Path)] = f
		}
	}
	return own
}

// ownFolder reports whether any of the files lies under the folder name.
func ownFolder(own map[string]File, name string) bool {
	for path := range own {
		if strings.HasPrefix(path, name+string(filepath.Separator)) {
			return true
		}
	}
	return false
}

// walk visits everything under root by its relative name, a folder before its content.
func walk(root string, visit func(name string, info fs.FileInfo) error) error {
	return filepath.Walk(root, func(path string, info fs.FileInfo, err error) error {
		if err != nil {
			return err
		}
		name, err := filepath.Rel(root, path)
		if err != nil {
			return err
		}
		return visit(name, info)
	})
}

// carryOver links into the staging folder whatever the published one holds that
// Headrace did not write, so that it is there the moment the two are exchanged.
func (f *Folder) carryOver() (edited []string, err error) {
	own := ownFiles(f.Previous)
	err = walk(f.Path, func(name string, info fs.FileInfo) error {
		from := filepath.Join(f.Path, name)
		to := filepath.Join(f.Staging, name)
		record, ours := own[name]
		switch {
		case name == ".":
			return os.Chmod(to, info.Mode())
		case name == ManifestName && f.Previous != nil:
			return nil
		case info.IsDir() && ownFolder(own, name):
			return nil
		case info.IsDir():
			return os.MkdirAll(to, info.Mode().Perm()|0o700)
		case ours && info.Mode().IsRegular():
			keptName, err := f.nameIfEdited(name, info, record)
			if err != nil || keptName == "" {
				return err
			}
			edited = append(edited, keptName)
			to = filepath.Join(f.Staging, keptName)
		case exists(to):
			return fmt.Errorf("%s: was not written by headrace, and the new result has a file of that name; move it or choose another --out", from)
		}
		return duplicate(from, to, info)
	})
	return edited, err
}

// nameIfEdited returns the name under which to keep an output that someone has
// edited. It returns "" for one that is as it was written, or is already kept.
func (f *Folder) nameIfEdited(name string, info fs.FileInfo, record File) (string, error) {
	untouched := info.Size() == record.Bytes && !info.ModTime().After(f.Previous.Finished)
	if untouched {
		return "", nil
	}
	_, digest, err := Hash(filepath.Join(f.Path, name))
	if err != nil || digest == record.SHA256 {
		return "", err
	}
	const digitsInName = 8
	ext := filepath.Ext(name)
	keptName := strings.TrimSuffix(name, ext) + ".edited-" + digest[:digitsInName] + ext
	if exists(filepath.Join(f.Path, keptName)) {
		return "", nil
	}
	return keptName, nil
}

// duplicate makes a hard link, or a copy where the file system has none.
func duplicate(from, to string, info fs.FileInfo) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	if target, err := os.Readlink(from); err == nil {
		return os.Symlink(target, to)
	}
	if err := os.Link(from, to); err == nil || !info.Mode().IsRegular() {
		return err
	}
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	defer in.Close()
	out, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
	if err != nil {
		return err
	}
	_, err = io.Copy(out, in)
	return errors.Join(err, out.Sync(), out.Close(), os.Chtimes(to, info.ModTime(), info.ModTime()))
}

// retire removes a result that is not the published one. It deletes only that
// result's own outputs and files that the published folder also has; anything
// else, such as a file saved during the exchange, moves to the published folder.
func (f *Folder) retire(dir string) error {
	if !exists(dir) {
		return nil
	}
	m, _ := ReadManifest(dir) // without one, nothing left there is ours
	own := ownFiles(m)
	err := walk(dir, func(name string, info fs.FileInfo) error {
		_, isOutput := own[name]
		isManifest := name == ManifestName && m != nil
		if isOutput || isManifest || info.IsDir() {
			return nil
		}
		from := filepath.Join(dir, name)
		to := filepath.Join(f.Path, name)
		for {
			there, err := os.Lstat(to)
			if err != nil {
				break // The name is free.
			}
			if sameContent(from, to, info, there) {
				return nil
			}
			to += ".kept"
		}
		if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
			return err
		}
		return os.Rename(from, to)
	})
	if err != nil {
		return err
	}
	// Only disposable files are left. Under the staging name they are known to
	// be so even if the removal is cut short and the manifest goes first.
	if err := os.Rename(dir, f.Staging); err != nil {
		return err
	}
	return os.RemoveAll(f.Staging)
}

func sameContent(a, b string, infoA, infoB fs.FileInfo) bool {
	if os.SameFile(infoA, infoB) {
		return true
	}
	if !infoA.Mode().IsRegular() || !infoB.Mode().IsRegular() {
		targetA, errA := os.Readlink(a)
		targetB, errB := os.Readlink(b)
		return errA == nil && errB == nil && targetA == targetB
	}
	_, digestA, errA := Hash(a)
	_, digestB, errB := Hash(b)
	return errA == nil && errB == nil && digestA == digestB
}
