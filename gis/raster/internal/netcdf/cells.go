package netcdf

import (
	"fmt"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// mostVersions bounds the expver dimension, on which ERA5 has two.
const mostVersions = 16

// image describes variables of one shape as the bands of an image.
func (f *file) image(variables []*array.Variable) (*source.Image, error) {
	v := variables[0]
	x := f.dimension(v, 'X')
	y := f.dimension(v, 'Y')
	versions := dimensionNamed(v, "expver")
	if versions == x || versions == y {
		versions = -1
	}
	layers := -1
	count := 1
	for d, n := range v.Shape {
		switch {
		case d == x || d == y || d == versions || n == 1:
		case layers >= 0:
			return nil, f.twoLayerDimensions(v, layers, d)
		default:
			layers = d
			count = n
		}
	}
	im := &source.Image{Cols: v.Shape[x], Rows: v.Shape[y]}
	if err := source.CheckSize(im.Cols, im.Rows, count); err != nil {
		return nil, err
	}
	if versions >= 0 && (v.Shape[versions] < 1 || v.Shape[versions] > mostVersions) {
		return nil, source.Damaged("the variable %s claims %d versions", v.Name, v.Shape[versions])
	}
	if int64(count) > f.size {
		return nil, source.Damaged("the variable %s claims %d layers", v.Name, count)
	}
	if err := f.georeference(im, v, f.coordinates[v.Dimensions[x]], f.coordinates[v.Dimensions[y]]); err != nil {
		return nil, err
	}
	if err := f.describeLayers(im, v, layers, count); err != nil {
		return nil, err
	}
	f.chooseBlocks(im, v, x, y)
	readers := make([]cells, len(variables))
	for i, v := range variables {
		var band source.Band
		readers[i], band = newCells(v)
		im.Bands = append(im.Bands, slices.Repeat([]source.Band{band}, count)...)
		// Reading a cell now shows up storage that is not supported.
		ones := slices.Repeat([]int{1}, len(v.Shape))
		if v.Chunk == nil {
			if err := v.Read(array.Box{Start: make([]int, len(ones)), Count: ones}, make([]byte, v.Sample.Bytes)); err != nil {
				return nil, err
			}
		}
	}
	missing := im.Bands[0].NoData
	im.Read = func(band, blockCol, blockRow int, dst []float32) error {
		b := array.Box{Start: make([]int, len(v.Shape)), Count: slices.Repeat([]int{1}, len(v.Shape))}
		b.Start[x] = blockCol * im.BlockCols
		b.Start[y] = blockRow * im.BlockRows
		b.Count[x] = min(im.BlockCols, im.Cols-b.Start[x])
		b.Count[y] = min(im.BlockRows, im.Rows-b.Start[y])
		if layers >= 0 {
			b.Start[layers] = band % count
		}
		return readers[band/count].readVersions(b, x, y, versions, missing, dst, im.BlockCols)
	}
	if len(variables) > 1 {
		return im, nil
	}
	ecmwfAxes := f.byName["expver"] != nil || versions >= 0 || dimensionNamed(v, "date") >= 0 || dimensionNamed(v, "valid_time") >= 0
	return im, describeAccumulation(im, v, ecmwfAxes)
}

// dimensionNamed returns which dimension of v has a name, or -1.
func dimensionNamed(v *array.Variable, name string) int {
	return slices.IndexFunc(v.Dimensions, func(d string) bool { return path.Base(d) == name })
}

// twoLayerDimensions refuses a grid with a dimension too many, with a command
// that keeps the first layer along the one which is not time.
func (f *file) twoLayerDimensions(v *array.Variable, first, second int) error {
	extra := v.Dimensions[second]
	if axis := f.coordinates[extra]; axis != nil && isTime(axis) {
		extra = v.Dimensions[first]
	}
	value := "0"
	if axis := f.coordinates[extra]; axis != nil {
		if values, err := f.values(axis); err == nil {
			value = strconv.FormatFloat(values[0], 'f', -1, 64)
		}
	}
	return &source.UnsupportedError{
		Feature: fmt.Sprintf("a grid that varies along both %s and %s", v.Dimensions[first], v.Dimensions[second]),
		Command: fmt.Sprintf("gdalmdimtranslate -subset '%s(%s)' INPUT converted.nc", strings.ReplaceAll(extra, "'", ""), value),
	}
}

// describeLayers gives the image its time axis, or names what else its bands are.
func (f *file) describeLayers(im *source.Image, v *array.Variable, layers, count int) (err error) {
	for d, name := range v.Dimensions {
		if t := f.coordinates[name]; t != nil && isTime(t) && (d == layers || (layers < 0 && v.Shape[d] == 1)) {
			im.Steps, err = f.steps(t, count)
			return err
		}
	}
	if layers >= 0 {
		// Twelve members of an ensemble must not pass for twelve months.
		name := strings.ToLower(path.Base(v.Dimensions[layers]))
		if !strings.Contains(name, "mon") && !slices.Contains([]string{"time", "t", "band"}, name) {
			im.Layers = v.Dimensions[layers]
		}
	}
	return nil
}

// chooseBlocks makes blocks of whole chunks, so that each is decoded once.
func (f *file) chooseBlocks(im *source.Image, v *array.Variable, x, y int) {
	im.BlockCols = im.Cols
	im.BlockRows = source.RowsPerBlock(im.Cols, im.Rows)
	if x < y {
		im.BlockCols = source.RowsPerBlock(im.Rows, im.Cols)
		im.BlockRows = im.Rows
	}
	if v.Chunk == nil {
		return
	}
	cols := min(v.Chunk[x], im.Cols)
	rows := min(v.Chunk[y], im.Rows)
	if cols*rows <= source.FreeBlockCells {
		together := max(1, int(source.BlockCells/array.Cells(v.Chunk)))
		im.BlockCols = cols
		im.BlockRows = min(rows*together, im.Rows)
	}
}

// cells decodes a variable's values, with those that are missing as NaN (2.5.1).
type cells struct {
	variable        *array.Variable
	sample          source.Sample
	fill, low, high float64
}

// numbers returns an attribute's values, even where it was written as text.
func numbers(v *array.Variable, name string) []float64 {
	if n, err := strconv.ParseFloat(v.Text(name), 64); err == nil {
		return []float64{n}
	}
	return v.Attributes[name].Numbers
}

// packing returns a variable's scale, offset (8.1) and units.
func packing(v *array.Variable) source.Band {
	band := source.Band{Scale: 1, Units: v.Text("units")}
	for name, to := range map[string]*float64{"scale_factor": &band.Scale, "add_offset": &band.Offset} {
		if n := numbers(v, name); len(n) > 0 {
			*to = n[0]
			if float64(float32(n[0])) == n[0] {
				*to = shortest(n[0])
			}
		}
	}
	return band
}

// defaultFills are what NetCDF leaves in cells that were never written.
var defaultFills = map[[2]int]float64{
	{int(source.Signed), 2}: -32767, {int(source.Signed), 4}: -2147483647,
	{int(source.Unsigned), 2}: 65535, {int(source.Unsigned), 4}: 4294967295,
	{int(source.Float), 4}: 9.969209968386869e36, {int(source.Float), 8}: 9.969209968386869e36,
}

func newCells(v *array.Variable) (cells, source.Band) {
	c := cells{variable: v, sample: v.Sample, fill: math.NaN(), low: math.Inf(-1), high: math.Inf(1)}
	band := packing(v)
	if v.Sample.Kind == source.Signed && strings.EqualFold(v.Text("_Unsigned"), "true") {
		c.sample.Kind = source.Unsigned
	}
	band.TopCode = c.sample.TopCode()
	raw := func(n float64) float64 {
		if n < 0 && c.sample != v.Sample {
			return n + math.Ldexp(1, 8*c.sample.Bytes)
		}
		return n
	}
	// Values packed over the whole range of their type may equal the default.
	if fill, ok := defaultFills[[2]int{int(c.sample.Kind), c.sample.Bytes}]; ok && band.Offset == 0 {
		c.fill = fill
	}
	if fill := numbers(v, "_FillValue"); len(fill) > 0 {
		c.fill = raw(fill[0])
	}
	for i, missing := range numbers(v, "missing_value") {
		missing = raw(missing)
		if missing != c.fill && i < 16 {
			band.AddNoData(&missing)
		}
	}
	limit := func(name string, index int, to *float64) {
		n := numbers(v, name)
		switch {
		case index >= len(n):
		case v.Attributes[name].Kind != source.Float || v.Sample.Kind == source.Float:
			*to = raw(n[index])
		case band.Scale > 0: // a limit of the unpacked type applies after unpacking
			*to = math.Round((n[index] - band.Offset) / band.Scale)
		}
	}
	limit("valid_min", 0, &c.low)
	limit("valid_max", 0, &c.high)
	limit("valid_range", 0, &c.low)
	limit("valid_range", 1, &c.high)
	return c, band
}

// read fills dst, whose rows are stride long, with a box that spans only the
// dimensions x and y.
func (c cells) read(b array.Box, x, y int, dst []float32, stride int) error {
	cols := b.Count[x]
	rows := b.Count[y]
	size := c.sample.Bytes
	stored := make([]byte, cols*rows*size)
	if err := c.variable.Read(b, stored); err != nil {
		return err
	}
	alongRow := 1
	downColumn := cols
	if x < y {
		alongRow = rows
		downColumn = 1
	}
	low := float32(c.low)
	high := float32(c.high)
	for row := range rows {
		out := dst[row*stride:][:cols]
		c.sample.Decode(out, stored[row*downColumn*size:], alongRow, c.fill)
		for i, v := range out {
			if v < low || v > high {
				out[i] = source.NoData
			}
		}
	}
	return nil
}
