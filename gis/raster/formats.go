package raster

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/archive"
	"github.com/headrace/headrace/gis/raster/internal/ascii"
	"github.com/headrace/headrace/gis/raster/internal/bil"
	"github.com/headrace/headrace/gis/raster/internal/hgt"
	"github.com/headrace/headrace/gis/raster/internal/netcdf"
	"github.com/headrace/headrace/gis/raster/internal/source"
	"github.com/headrace/headrace/gis/raster/internal/tiff"
)

// otherFormats names the grid formats that are recognised and not read.
var otherFormats = []struct{ magic, extension, name string }{
	{magic: "GRIB", extension: ".grib", name: "GRIB"},
	{magic: "\x0e\x03\x13\x01", extension: ".hdf", name: "HDF4"},
	{magic: "EHFA_HEADER_TAG", extension: ".img", name: "ERDAS Imagine"},
	{magic: "\x00\x00\x00\x0cjP", extension: ".jp2", name: "JPEG 2000"},
	{magic: "\x89PNG", extension: ".png", name: "PNG"},
	{magic: "\xff\xd8\xff", extension: ".jpg", name: "JPEG"},
	{magic: "SQLite format 3", extension: ".gpkg", name: "a GeoPackage raster"},
	{magic: "GRID1.2", extension: ".adf", name: "an ArcInfo binary grid"},
	{magic: "DSAA", extension: ".grd", name: "a Surfer grid"},
	{magic: "north:", name: "a GRASS ASCII grid"},
	{extension: ".sdat", name: "a SAGA grid"},
	{extension: ".xyz", name: "a grid as XYZ text"},
}

// decodeImage reads the header of a file in any format that stores cells.
func (in *input) decodeImage(e archive.Entry, head []byte, variable string) (*source.Image, error) {
	extension := strings.ToLower(filepath.Ext(e.Base()))
	switch {
	case len(head) == 0:
		return nil, source.Damaged("there are no bytes in it")
	case extension == ".hgt":
		return hgt.Decode(e.File, e.Base())
	case slices.Contains([]string{".bil", ".bip", ".bsq", ".flt"}, extension):
		return decodeRaw(e, extension)
	case tiff.Is(head):
		im, err := tiff.Decode(e.File)
		if err != nil {
			return nil, err
		}
		return im, netcdf.Restore(im)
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
	return nil, source.Unsupported("a file that is not GeoTIFF, ESRI ASCII or BIL, NetCDF, SRTM or VRT")
}

// decodeRaw reads a grid that a .hdr file beside it describes.
func decodeRaw(e archive.Entry, extension string) (*source.Image, error) {
	name := strings.TrimSuffix(e.Base(), filepath.Ext(e.Base())) + ".hdr"
	header, err := e.Sidecar(name, e.Base()+".hdr")
	if err != nil {
		return nil, err
	}
	if header == nil {
		return nil, fmt.Errorf("its header is missing; put %s beside it", name)
	}
	text, err := source.Text(header)
	if err != nil {
		return nil, err
	}
	return bil.Decode(e.File, string(text), extension)
}
