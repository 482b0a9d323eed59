package netcdf

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// Restore gives an image that GDAL converted from NetCDF the time axis and the
// attributes which GDAL kept in its metadata. It leaves any other image alone.
func Restore(im *source.Image) error {
	if len(im.BandMetadata) == 0 {
		return nil
	}
	v := restoredVariable(im, im.BandMetadata[0]["NETCDF_VARNAME"])
	if v.Name == "" {
		return nil
	}
	ecmwfAxes := false
	for name := range strings.SplitSeq(strings.Trim(im.Metadata["NETCDF_DIM_EXTRA"], "{}"), ",") {
		axis := restoredAxis(im, name)
		if axis == nil || !isTime(axis) {
			continue
		}
		f := &file{size: int64(len(im.Bands))}
		// Bands that do not make a time axis can still be chosen one at a time.
		if steps, err := f.steps(axis, len(im.Bands)); err == nil {
			im.Steps = steps
			ecmwfAxes = name == "date"
		}
	}
	// One band is most often a mean or a sum that was worked out since.
	if len(im.Bands) == 1 {
		im.Steps = nil
	}
	if im.Steps == nil || im.Bands[0].Units != v.Text("units") {
		return nil
	}
	return describeAccumulation(im, v, ecmwfAxes)
}

// restoredVariable collects the attributes that GDAL lists as "name#attribute".
func restoredVariable(im *source.Image, name string) *array.Variable {
	v := &array.Variable{Name: name, Attributes: map[string]array.Attribute{}}
	for key, text := range im.Metadata {
		if attribute, ok := strings.CutPrefix(key, name+"#"); ok {
			v.Attributes[attribute] = array.Attribute{Text: text}
		}
	}
	return v
}

// restoredAxis returns each band's coordinate on a dimension, or nil if one lacks it.
func restoredAxis(im *source.Image, name string) *array.Variable {
	var stored []byte
	for band := range im.Bands {
		value, err := strconv.ParseFloat(im.BandMetadata[band]["NETCDF_DIM_"+name], 64)
		if err != nil {
			return nil
		}
		stored = binary.LittleEndian.AppendUint64(stored, math.Float64bits(value))
	}
	axis := restoredVariable(im, name)
	axis.Shape = []int{len(im.Bands)}
	axis.Sample = source.Sample{Kind: source.Float, Bytes: 8}
	axis.Read = func(_ array.Box, dst []byte) error {
		copy(dst, stored)
		return nil
	}
	return axis
}
