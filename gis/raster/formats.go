package raster

import (
	"bytes"
	"errors"
	"path/filepath"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/archive"
	"github.com/headrace/headrace/gis/raster/internal/ascii"
	"github.com/headrace/headrace/gis/raster/internal/hgt"
	"github.com/headrace/headrace/gis/raster/internal/netcdf"
	"github.com/headrace/headrace/gis/raster/internal/source"
	"github.com/headrace/headrace/gis/raster/internal/tiff"
)

// otherFormats names the grid formats that are recognised and not read.
var otherFormats = []struct{ magic, extension, name string }{
	{"GRIB", ".grib", "GRIB"},
	{"\x0e\x03\x13\x01", ".hdf", "HDF4"},
	{"EHFA_HEADER_TAG", ".img", "ERDAS Imagine"},
	{"\x00\x00\x00\x0cjP", ".jp2", "JPEG 2000"},
	{"\x89PNG", ".png", "PNG"},
	{"\xff\xd8\xff", ".jpg", "JPEG"},
	{"SQLite format 3", ".gpkg", "a GeoPackage raster"},
	{"GRID1.2", ".adf", "an ArcInfo binary grid"},
	{"DSAA", ".grd", "a Surfer grid"},
	{"north:", "", "a GRASS ASCII grid"},
	{"", ".flt", "an ESRI float grid"},
	{"", ".bil", "ESRI BIL"},
	{"", ".sdat", "a SAGA grid"},
	{"", ".xyz", "a grid as XYZ text"},
}

// decodeImage reads the header of a file in any format that stores cells.
func (in *input) decodeImage(e archive.Entry, head []byte, variable string) (*source.Image, error) {
	extension := strings.ToLower(filepath.Ext(e.Base()))
	switch {
	case len(head) == 0:
		return nil, source.Damaged("there are no bytes in it")
	case extension == ".hgt":
		return hgt.Decode(e.File, e.Base())
	case tiff.Is(head):
		return tiff.Decode(e.File)
	case netcdf.Is(head):
		return netcdf.Decode(e.File, variable, in.chunks)
	case ascii.Is(head):
		return ascii.Decode(e.File)
	}
	for _, f := range otherFormats {
		if (f.magic != "" && bytes.HasPrefix(head, []byte(f.magic))) || (f.extension != "" && extension == f.extension) {
			return nil, source.Unsupported("%s", f.name)
		}
	}
	if lower := bytes.ToLower(head); bytes.Contains(lower, []byte("<html")) || bytes.HasPrefix(lower, []byte("version https://git-lfs")) {
		return nil, errors.New("this is a web page or a link to the data, not a grid; download the file again")
	}
	return nil, source.Unsupported("a file that is not GeoTIFF, ESRI ASCII, NetCDF, SRTM or VRT")
}
