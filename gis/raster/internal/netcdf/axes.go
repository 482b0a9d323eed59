package netcdf

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// axisOf returns 'X' or 'Y' for a horizontal coordinate (section 4), or else 0.
func axisOf(v *array.Variable) rune {
	for _, clue := range []string{v.Text("units"), v.Text("standard_name"), v.Text("axis"), path.Base(v.Name)} {
		switch strings.ToLower(clue) {
		case "x", "lon", "longitude", "long", "easting", "eastings", "e", "rlon", "projection_x_coordinate", "grid_longitude",
			"degrees_east", "degree_east", "degrees_e", "degree_e", "degreese", "degreee":
			return 'X'
		case "y", "lat", "latitude", "northing", "northings", "n", "rlat", "projection_y_coordinate", "grid_latitude",
			"degrees_north", "degree_north", "degrees_n", "degree_n", "degreesn", "degreen":
			if clue != v.Text("units") || len(clue) > 1 {
				return 'Y'
			}
		}
	}
	return 0
}

// isLongitude reports whether an x axis is true longitude, not a rotated one.
func isLongitude(v *array.Variable) bool {
	name := strings.ToLower(path.Base(v.Name))
	unit := strings.ToLower(v.Text("units"))
	if name == "rlon" || v.Text("standard_name") == "grid_longitude" {
		return false
	}
	return strings.HasPrefix(unit, "degree") || (unit == "" && (strings.HasPrefix(name, "lon") || v.Text("standard_name") == "longitude"))
}

// spacing returns the outer edge of the first of n cells along an axis, and the
// signed step between cells.
func (f *file) spacing(v *array.Variable, n int) (edge, step float64, err error) {
	centres, err := f.values(v)
	if err != nil {
		return 0, 0, err
	}
	if len(centres) != n {
		return 0, 0, source.Damaged("%s has %d values for %d cells", v.Name, len(centres), n)
	}
	if axisOf(v) == 'X' && isLongitude(v) {
		unwrap(centres)
	}
	first := centres[0]
	last := centres[n-1]
	slack := 0.0
	if v.Sample.Kind == source.Float && v.Sample.Bytes == 4 {
		slack = max(math.Abs(first), math.Abs(last)) / (1 << 22)
		first = shortest(first)
		last = shortest(last)
	}
	step = (last - first) / float64(n-1)
	if bounds := f.bounds(v, n); n == 1 && bounds != nil {
		step = bounds[1] - bounds[0]
	}
	for i, centre := range centres {
		// The latitudes of a Gaussian grid stray by a hundredth of a cell.
		if !(math.Abs(centre-first-float64(i)*step) <= 0.02*math.Abs(step)+slack) {
			return 0, 0, &source.UnsupportedError{
				Feature: fmt.Sprintf("a grid whose %s is not evenly spaced", v.Name),
				Command: "gdalwarp -geoloc INPUT converted.tif",
			}
		}
	}
	return first - step/2, step, nil
}

// unwrap removes the jump from longitudes that pass from 360 to 0, or from 180 to -180.
func unwrap(longitudes []float64) {
	for i := 1; i < len(longitudes); i++ {
		if jump := longitudes[i] - longitudes[i-1]; math.Abs(jump) > 270 {
			longitudes[i] -= math.Copysign(360, jump)
		}
	}
}

// shortest returns the decimal that a single-precision number stands for.
func shortest(v float64) float64 {
	exact, err := strconv.ParseFloat(strconv.FormatFloat(v, 'g', -1, 32), 64)
	if err != nil {
		return v
	}
	return exact
}

// bounds returns the two ends of each of a coordinate's n cells (7.1 and 7.4),
// or nil if the file does not give them.
func (f *file) bounds(v *array.Variable, n int) []float64 {
	b := f.related(v, cmp.Or(v.Text("bounds"), v.Text("climatology")))
	if b == nil || array.Cells(b.Shape) != float64(2*n) || b.Shape[len(b.Shape)-1] != 2 {
		return nil
	}
	ends, err := f.values(b)
	if err != nil {
		return nil
	}
	return ends
}

// georeference sets the place and CRS of the image of v.
func (f *file) georeference(im *source.Image, v, x, y *array.Variable) error {
	west, width, err := f.spacing(x, im.Cols)
	if err != nil {
		return err
	}
	top, height, err := f.spacing(y, im.Rows)
	if err != nil {
		return err
	}
	metres := 1.0
	if u, ok := units.Parse(x.Text("units")); ok && u.Dimension == (units.Dimension{Length: 1}) {
		metres = u.Factor
	}
	mapping := f.gridMapping(v)
	if mapping != nil {
		im.CRS, im.CRSProblem = fromMapping(mapping, metres)
	}
	switch {
	case isLongitude(x) && im.CRS.Known() && im.CRS.Geographic():
	case isLongitude(x) && (mapping == nil || mapping.Text("grid_mapping_name") != "rotated_latitude_longitude"):
		im.SetCRS("EPSG:4326")
	case strings.HasPrefix(strings.ToLower(x.Text("units")), "degree") && im.CRSProblem == nil:
		im.CRSProblem = fmt.Errorf("%s is longitude about a rotated pole", x.Name)
	case im.CRS.Known() && metres != 1:
		// A CRS given as WKT may be in the axes' own unit already.
		if unit, _ := im.CRS.LengthScale(orb.Point{west, top}); math.Abs(math.Log(unit/metres)) < 0.5 {
			metres = 1
		}
	}
	im.Transform = &[6]float64{west * metres, width * metres, 0, top * metres, 0, height * metres}
	return nil
}

// gridMapping returns the variable that describes the CRS of v (5.6), or nil.
func (f *file) gridMapping(v *array.Variable) *array.Variable {
	name, _, _ := strings.Cut(v.Text("grid_mapping"), ":")
	if mapping := f.related(v, strings.TrimSpace(name)); mapping != nil {
		return mapping
	}
	// Many tools drop the attribute and keep the variable.
	describes := func(m *array.Variable) bool {
		return m.Text("grid_mapping_name")+m.Text("crs_wkt")+m.Text("spatial_ref") != ""
	}
	if i := slices.IndexFunc(f.variables, describes); i >= 0 && !slices.ContainsFunc(f.variables[i+1:], describes) {
		return f.variables[i]
	}
	return nil
}

// fromMapping returns the CRS of a grid mapping whose axes are in units of so
// many metres, as its false origin then is too.
func fromMapping(mapping *array.Variable, metres float64) (crs.CRS, error) {
	text := map[string]string{}
	numbers := map[string][]float64{}
	for name, a := range mapping.Attributes {
		switch {
		case len(a.Numbers) == 0:
			text[name] = a.Text
		case name == "false_easting", name == "false_northing":
			numbers[name] = []float64{a.Numbers[0] * metres}
		default:
			numbers[name] = a.Numbers
		}
	}
	return crs.FromCF(text, numbers)
}
