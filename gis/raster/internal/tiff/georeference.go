package tiff

import (
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// GeoKeys, as numbered in OGC 19-008r4.
const (
	keyModelType     = 1024
	keyRasterType    = 1025
	keyGeographicCRS = 2048
	keyProjectedCRS  = 3072
	keyVerticalUnits = 4099
)

// Values of GeoKeys.
const (
	modelProjected  = 1
	modelGeographic = 2
	pixelIsArea     = 1
	pixelIsPoint    = 2
	userDefined     = 32767
)

// linearUnits are the EPSG units of length that GeoTIFFs use.
var linearUnits = map[int]struct {
	name   string
	metres float64
}{
	9001: {name: "m", metres: 1},
	9002: {name: "ft", metres: units.FootM},
	9003: {name: "US survey foot", metres: units.SurveyFootM},
	9036: {name: "km", metres: 1000},
}

// geoKeys holds the numeric GeoKeys by number.
type geoKeys map[int][]float64

func (d *directory) geoKeys() geoKeys {
	keys := geoKeys{}
	table := d.numbers(tagGeoKeys)
	doubles := d.numbers(tagGeoDoubles)
	for i := 4; i+4 <= len(table); i += 4 {
		key := source.Count(table[i])
		count := source.Count(table[i+2])
		at := source.Count(table[i+3])
		switch location := source.Count(table[i+1]); {
		case location == 0:
			keys[key] = table[i+3 : i+4]
		case location == tagGeoDoubles && count > 0 && at+count <= len(doubles):
			keys[key] = doubles[at : at+count]
		}
	}
	return keys
}

// code returns a key's value, or 0 if it is absent.
func (k geoKeys) code(key int) int {
	if len(k[key]) == 0 {
		return 0
	}
	return source.Count(k[key][0])
}

// georeference sets the image's place, CRS and vertical units.
func (d *directory) georeference(im *source.Image) error {
	keys := d.geoKeys()
	matrix := d.numbers(tagTransformation)
	scale := d.numbers(tagPixelScale)
	tie := d.numbers(tagTiepoints)
	switch {
	case len(scale) >= 2 && len(tie) >= 6 && scale[0] != 0:
		im.Transform = &[6]float64{tie[3] - tie[0]*scale[0], scale[0], 0, tie[4] + tie[1]*scale[1], 0, -scale[1]}
	case len(matrix) == 16:
		im.Transform = &[6]float64{matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]}
	case len(tie) > 6:
		return &source.UnsupportedError{Feature: "a grid placed by ground control points", Command: source.Warp}
	}
	if t := im.Transform; t != nil && keys.code(keyRasterType) == pixelIsPoint {
		t[0] -= (t[1] + t[2]) / 2
		t[3] -= (t[4] + t[5]) / 2
	}
	if unit, ok := linearUnits[keys.code(keyVerticalUnits)]; ok && im.Bands[0].Units == "" {
		im.Bands[0].Units = unit.name
	}
	im.CRS, im.CRSProblem = crs.FromGeoKeys(keys, d.text(tagGeoText))
	return d.err
}
