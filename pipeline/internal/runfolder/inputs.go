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

func expand(pattern string) ([]string, error) {
	matches := []string{pattern}
	if _, err := os.Stat(pattern); errors.Is(err, fs.ErrPermission) {
		return nil, fs.ErrPermission
	} else if err != nil {
		if !strings.ContainsAny(pattern, "*?[") {
			return nil, errors.New("no such file; paths are taken from the folder of the survey file")
		}
		matches, _ = filepath.Glob(pattern)
		if len(matches) == 0 {
			return nil, errors.New("no file matches this pattern")
		}
	}
	var paths []string
	for _, match := range matches {
		if info, err := os.Stat(match); err != nil || !info.IsDir() {
			paths = append(append(paths, match), companions(match)...)
			continue
		}
		err := fs.WalkDir(os.DirFS(match), ".", func(name string, d fs.DirEntry, err error) error {
			if err != nil || name == "." {
				return err
			}
			if strings.HasPrefix(d.Name(), ".") && d.IsDir() {
				return fs.SkipDir
			}
			path := filepath.Join(match, name)
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !strings.HasPrefix(d.Name(), ".") {
				paths = append(paths, path)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), nil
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
	return slices.DeleteFunc(names, func(name string) bool {
		info, err := os.Stat(name)
		return err != nil || !info.Mode().IsRegular()
	})
}
