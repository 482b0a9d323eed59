package raster

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster/internal/archive"
	"github.com/headrace/headrace/gis/raster/internal/hdf5"
	"github.com/headrace/headrace/gis/raster/internal/netcdf"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Options say what to read from an input. The zero value reads its only band
// or variable, unconverted.
type Options struct {
	// Band picks one band or time step, counted from 1.
	Band int
	// Variable picks a NetCDF variable, where the file has several grids.
	Variable string
	// Units replace those that the file states.
	Units string
	// NoData is a further stored value that marks a cell without data.
	NoData *float64
	// ValidMin and ValidMax bound the stored values that are data.
	ValidMin, ValidMax *float64
	// CRS is used where the file states none, or always if OverrideCRS is set.
	CRS         crs.CRS
	OverrideCRS bool
	// Quantity is what the values are wanted as.
	Quantity Quantity
	// Month, from 1 to 12, asks for the long-term mean of that calendar month
	// of a time axis, of twelve bands or of twelve files. 0 asks for the year.
	Month int
}

// input is what the grids made from one call of Open have in common.
type input struct {
	Options
	store   *archive.Store
	blocks  *source.Cache[blockKey, []float32]
	chunks  *hdf5.ChunkCache
	fills   fillLog
	notices []string
	// projections holds each .prj text as parsed, since tiles repeat them.
	projections map[string]*source.Image
	conversions map[conversionKey]conversion
}

// Open opens a grid file, an archive, or a folder or glob of tiles as one grid.
// It reads headers only; cells are read when asked for.
func Open(path string, o Options) (*Grid, error) {
	return openAll([]string{path}, o)
}

// openAll is Open for several paths that together make one grid. Where tiles
// overlap, the last that has data wins. Files that cover the same cells are
// taken as a time series, or as the twelve months.
func openAll(paths []string, o Options) (*Grid, error) {
	in := &input{
		Options:     o,
		store:       archive.NewStore(),
		projections: map[string]*source.Image{},
		conversions: map[conversionKey]conversion{},
		blocks:      source.NewCache[blockKey, []float32](cacheBytes),
		chunks:      source.NewCache[hdf5.ChunkKey, []byte](cacheBytes),
	}
	g, err := in.open(paths)
	if err != nil {
		return nil, errors.Join(err, in.store.Close())
	}
	g.Files = in.store.Paths
	g.Notices = in.notices
	return g, nil
}

func (in *input) open(patterns []string) (*Grid, error) {
	if len(patterns) == 0 || in.Band < 0 || in.Month < 0 || in.Month > 12 || in.Quantity < 0 || int(in.Quantity) >= len(quantities) {
		return nil, fmt.Errorf("%s: the path, band, month or quantity asked for is out of range", strings.Join(patterns, ", "))
	}
	paths, err := Files(patterns...)
	if err != nil {
		return nil, err
	}
	var frames []Frame
	stacks := map[Frame][]*dataset{}
	for _, path := range paths {
		entries, err := in.store.Open(path)
		if err != nil {
			return nil, err
		}
		found := false
		var lacking error // of the members of an archive that lack the variable
		for _, e := range entries {
			d, err := in.dataset(e)
			if errors.Is(err, netcdf.ErrNoGrid) && len(entries) > 1 {
				lacking = errors.Join(lacking, withFileName(e.Name, err))
				in.notice("%s has no %s, and is left out", filepath.Base(e.Name), in.Variable)
				continue
			}
			found = true
			if err != nil {
				return nil, withFileName(e.Name, err)
			}
			if stacks[d.frame] == nil {
				frames = append(frames, d.frame)
			}
			stacks[d.frame] = append(stacks[d.frame], d)
		}
		if !found {
			return nil, lacking
		}
	}
	var grids []*Grid
	var names []string
	for _, frame := range frames {
		d, err := in.stack(stacks[frame])
		if err != nil {
			return nil, err
		}
		g, err := in.choose(d)
		if err != nil {
			return nil, withFileName(d.name, err)
		}
		grids = append(grids, g)
		names = append(names, d.name)
	}
	g, err := in.mosaic(grids, names)
	if err != nil {
		return nil, err
	}
	return in.wrapLongitudes(g), nil
}

// Files returns the files that paths, folders and globs stand for, each once.
func Files(patterns ...string) ([]string, error) {
	var all []string
	seen := map[string]bool{}
	for _, pattern := range patterns {
		paths, err := archive.Expand(pattern)
		if err != nil {
			return nil, err
		}
		for _, path := range paths {
			if !seen[path] {
				all = append(all, path)
				seen[path] = true
			}
		}
	}
	return all, nil
}

// notice records something that the user should know, once for all tiles.
func (in *input) notice(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(in.notices, text) {
		in.notices = append(in.notices, text)
	}
}

// withFileName names the file at fault, in the message and in any command it gives.
func withFileName(name string, err error) error {
	if u, ok := errors.AsType[*source.UnsupportedError](err); ok && error(u) == err {
		arg := name
		if strings.Contains(strings.ToLower(name), ".zip/") {
			arg = "/vsizip/" + name
		}
		if strings.ContainsAny(arg, " '\"$&();<>|`") {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		err = &source.UnsupportedError{Feature: u.Feature, Command: strings.Replace(u.Command, "INPUT", arg, 1)}
	}
	return fmt.Errorf("%s: %w", name, err)
}
