package runfolder

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
)

// FindInputs lists, without hashes, every file that a survey's settings name:
// the matches of a pattern, the content of a folder, and the files that lie
// beside a grid or a shapefile and change its meaning.
func FindInputs(s *configs.Survey) ([]File, error) {
	var files []File
	var faults []error
	named := s.Files()
	for _, setting := range slices.Sorted(maps.Keys(named)) {
		short := strings.TrimSuffix(setting, ".path")
		paths, err := expand(named[setting])
		if err != nil {
			faults = append(faults, s.Errorf(short, "%s: %w", named[setting], err))
		}
		for _, path := range paths {
			if path, err = filepath.Abs(path); err != nil {
				return nil, err
			}
			files = append(files, File{Setting: short, Path: path})
		}
	}
	return files, errors.Join(faults...)
}

// IsPresent reports whether a file, folder or pattern names anything that can be read.
func IsPresent(pattern string) bool {
	_, err := expand(pattern)
	return err == nil
}

// expand returns the files that a file, folder or pattern stands for, in order.
func expand(pattern string) ([]string, error) {
	matches, err := match(pattern)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, path := range matches {
		info, err := os.Stat(path)
		if err != nil || !info.IsDir() {
			paths = append(paths, path)
			paths = append(paths, companions(path)...)
			continue
		}
		inside, err := visibleFiles(path)
		if err != nil {
			return nil, err
		}
		paths = append(paths, inside...)
	}
	slices.Sort(paths)
	return slices.Compact(paths), nil
}

// match takes a name as a pattern only if nothing has that very name.
func match(pattern string) ([]string, error) {
	_, err := os.Stat(pattern)
	switch {
	case err == nil:
		return []string{pattern}, nil
	case errors.Is(err, fs.ErrPermission):
		return nil, fs.ErrPermission
	case !strings.ContainsAny(pattern, "*?["):
		return nil, errors.New("no such file; paths are taken from the folder of the survey file")
	}
	matches, _ := filepath.Glob(pattern) // A malformed pattern matches nothing.
	if len(matches) == 0 {
		return nil, errors.New("no file matches this pattern")
	}
	return matches, nil
}

// visibleFiles returns the regular files under a folder, without the hidden ones.
func visibleFiles(dir string) (paths []string, err error) {
	err = fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if strings.HasPrefix(d.Name(), ".") {
			if d.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		path := filepath.Join(dir, name)
		if isRegular(path) {
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}

// isRegular follows links.
func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// companions returns the files that are read with path: sidecars, and the tiles of a VRT.
func companions(path string) []string {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	names := []string{path + ".aux.xml", path + ".msk", path + ".prj", path + "w", path + "-wal"}
	for _, ext := range []string{".prj", ".dbf", ".shx", ".cpg", ".tfw", ".tifw", ".wld"} {
		names = append(names, stem+ext, stem+strings.ToUpper(ext))
	}
	// A fault in a VRT is reported when the stage that reads it opens it.
	if strings.EqualFold(filepath.Ext(path), ".vrt") {
		if g, err := raster.Open(path, raster.Options{Band: 1, CRS: crs.WGS84(), OverrideCRS: true}); err == nil {
			names = append(names, g.Files...)
			_ = g.Close() // nothing was written
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return !isRegular(name) })
}
