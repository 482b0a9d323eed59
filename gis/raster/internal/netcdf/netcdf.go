// Package netcdf reads grids from NetCDF classic and NetCDF-4 files that follow
// the CF conventions, to which section numbers refer.
package netcdf

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/hdf5"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Is reports whether head is the start of a NetCDF file.
func Is(head []byte) bool { return isClassic(head) || hdf5.Is(head) }

// ErrNoGrid marks a file that lacks the variable asked for.
var ErrNoGrid = errors.New("there is no grid")

type file struct {
	size      int64
	variables []*array.Variable
	byName    map[string]*array.Variable
	// coordinates holds the variable that labels each dimension.
	coordinates map[string]*array.Variable
}

// Decode describes the named variable, or the file's only grid if name is "".
func Decode(stored source.File, name string, chunks *hdf5.ChunkCache) (*source.Image, error) {
	head, err := source.Head(stored)
	if err != nil {
		return nil, err
	}
	f := &file{size: stored.Size()}
	format := "NetCDF-4"
	if isClassic(head) {
		format = "NetCDF classic"
		f.variables, err = classicVariables(stored)
	} else {
		f.variables, err = hdf5.Variables(stored, chunks)
	}
	if err != nil {
		return nil, err
	}
	f.index()
	chosen, err := f.choose(name)
	if err != nil {
		return nil, err
	}
	im, err := f.image(chosen)
	if err != nil {
		return nil, err
	}
	im.Format = format + ", variable " + chosen[0].Name
	im.Variable = chosen[0].Name
	return im, nil
}

func (f *file) index() {
	f.byName = map[string]*array.Variable{}
	f.coordinates = map[string]*array.Variable{}
	for _, v := range f.variables {
		f.byName[v.Name] = v
		if len(v.Shape) != 1 || !v.Sample.Valid() || v.Dimensions[0] == "" {
			continue
		}
		// The variable named after a dimension labels it; failing that, any axis on it.
		if d := v.Dimensions[0]; v.Name == d || (f.coordinates[d] == nil && axisOf(v) != 0) {
			f.coordinates[d] = v
		}
	}
}

// related returns the variable that an attribute of v names, or nil.
func (f *file) related(v *array.Variable, name string) *array.Variable {
	if name == "" {
		return nil
	}
	if other := f.byName[strings.TrimPrefix(path.Join(path.Dir(v.Name), name), "/")]; other != nil {
		return other
	}
	return f.byName[strings.TrimPrefix(name, "/")]
}

// dimension returns which dimension of v is an axis, or -1.
func (f *file) dimension(v *array.Variable, axis rune) int {
	return slices.IndexFunc(v.Dimensions, func(d string) bool { return f.coordinates[d] != nil && axisOf(f.coordinates[d]) == axis })
}

// choose returns the variable wanted, or GDAL's Band1, Band2 and so on together.
func (f *file) choose(name string) ([]*array.Variable, error) {
	supporting := map[*array.Variable]bool{}
	for _, v := range f.variables {
		for _, attribute := range []string{"coordinates", "ancillary_variables", "cell_measures"} {
			for other := range strings.FieldsSeq(v.Text(attribute)) {
				supporting[f.related(v, other)] = true
			}
		}
	}
	var grids []*array.Variable
	var names []string
	for _, v := range f.variables {
		if !v.Sample.Valid() || f.dimension(v, 'X') < 0 || f.dimension(v, 'Y') < 0 {
			continue
		}
		if name != "" && v.Name == strings.TrimPrefix(name, "/") {
			return []*array.Variable{v}, nil
		}
		if !supporting[v] && axisOf(v) == 0 {
			grids = append(grids, v)
			names = append(names, v.Name)
		}
	}
	if len(grids) == 0 {
		return nil, &source.UnsupportedError{
			Feature: "a NetCDF or HDF5 file with no grid on x and y coordinate variables",
			Command: "gdalwarp -geoloc NETCDF:INPUT:VARIABLE converted.tif",
		}
	}
	list := strings.Join(names[:min(len(names), 30)], ", ")
	if name != "" {
		if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 {
			return grids[i : i+1], nil
		}
		return nil, fmt.Errorf("%w named %q; set this input's `variable` to one of: %s", ErrNoGrid, name, list)
	}
	if len(grids) == 1 {
		return grids, nil
	}
	bands := make([]*array.Variable, len(grids))
	for i := range bands {
		v := f.byName["Band"+strconv.Itoa(i+1)]
		if v == nil || !v.Sample.Valid() || len(v.Shape) != 2 || !slices.Equal(v.Dimensions, grids[0].Dimensions) || !slices.Equal(v.Shape, grids[0].Shape) {
			return nil, fmt.Errorf("there are several grids; set this input's `variable` to one of: %s", list)
		}
		bands[i] = v
	}
	return bands, nil
}

// values returns the whole of a small variable, unpacked.
func (f *file) values(v *array.Variable) ([]float64, error) {
	n := array.Cells(v.Shape) * float64(v.Sample.Bytes)
	if !v.Sample.Valid() || n == 0 || n > float64(min(8*source.MaxSide, 64*f.size)) {
		return nil, source.Damaged("the variable %s claims %.0f values", v.Name, array.Cells(v.Shape))
	}
	b := make([]byte, int(n))
	if err := v.Read(array.Box{Start: make([]int, len(v.Shape)), Count: v.Shape}, b); err != nil {
		return nil, err
	}
	values := v.Sample.Values(b)
	band := packing(v)
	for i, raw := range values {
		values[i] = raw*band.Scale + band.Offset
	}
	return values, nil
}
