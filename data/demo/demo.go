package demo

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

//go:embed files
var files embed.FS

// SurveyFile is the name of the survey file in every example.
const SurveyFile = "survey.yaml"

// Example describes one example survey.
type Example struct {
	Name    string
	Summary string

	folders []string
}

// Examples lists the example surveys, the default first.
func Examples() []Example {
	return []Example{
		{Name: "discovery", Summary: "a search of the terrain of a synthetic island, with constraints and scenarios", folders: []string{"discovery", "region"}},
		{Name: "polygons", Summary: "a table of sites with catchment polygons, on the same island", folders: []string{"polygons", "region"}},
		{Name: "jones", Summary: "the eleven real sites of Jones (1988), Appendix A, with given flows", folders: []string{"jones"}},
	}
}

// ErrUnknown is wrapped by the error for an example that does not exist.
var ErrUnknown = errors.New("no such example")

// Write puts the files of an example in dir, which it creates if need be. An
// empty name means the default example. Write never replaces a file: if one is in
// the way, the error wraps [fs.ErrExist]. After any error it leaves no file behind.
func Write(dir, example string) error {
	sources, err := sourcesOf(example)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var clashes []string
	for _, source := range sources {
		if _, err := os.Lstat(filepath.Join(dir, path.Base(source))); err == nil {
			clashes = append(clashes, path.Base(source))
		}
	}
	if len(clashes) > 0 {
		return fmt.Errorf("%s: %w: %s; nothing was written, so choose a new or empty folder", dir, fs.ErrExist, strings.Join(clashes, ", "))
	}
	for i, source := range sources {
		if err := copyNew(filepath.Join(dir, path.Base(source)), source); err != nil {
			for _, written := range sources[:i] {
				os.Remove(filepath.Join(dir, path.Base(written)))
			}
			return err
		}
	}
	return nil
}

func sourcesOf(name string) (sources []string, err error) {
	var names []string
	for _, e := range Examples() {
		if name != "" && name != e.Name {
			names = append(names, e.Name)
			continue
		}
		for _, folder := range e.folders {
			found, err := fs.Glob(files, path.Join("files", folder, "*"))
			if err != nil {
				return nil, err
			}
			sources = append(sources, found...)
		}
		return sources, nil
	}
	return nil, fmt.Errorf("%w: %q; choose one of %s", ErrUnknown, name, strings.Join(names, ", "))
}

func copyNew(target, source string) error {
	content, err := files.ReadFile(source)
	if err != nil {
		return err
	}
	f, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(content)
	if err = errors.Join(err, f.Close()); err != nil {
		os.Remove(target)
	}
	return err
}
