package tiff

import (
	"strings"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// GeoKeys, as numbered in OGC 19-008r4.
const (
	keyModelType         = 1024
	keyRasterType        = 1025
	keyCitation          = 1026
	keyGeographicCRS     = 2048
	keyGeodeticCitation  = 2049
	keyDatum             = 2050
	keyPrimeMeridian     = 2051
	keyAngularUnits      = 2054
	keyEllipsoid         = 2056
	keySemiMajorAxis     = 2057
	keySemiMinorAxis     = 2058
	keyInverseFlattening = 2059
	keyMeridianLongitude = 2061
	keyToWGS84           = 2062
	keyProjectedCRS      = 3072
	keyProjectedCitation = 3073
	keyProjection        = 3074
	keyMethod            = 3075
	keyLinearUnits       = 3076
	keyLinearUnitSize    = 3077
	keyVerticalUnits     = 4099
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
}{9001: {"m", 1}, 9002: {"ft", 0.3048}, 9003: {"US survey foot", 1200.0 / 3937}, 9036: {"km", 1000}}

type geoKeys struct {
	numbers map[int][]float64
	text    map[int]string
}

func (d *directory) geoKeys() geoKeys {
	keys := geoKeys{map[int][]float64{}, map[int]string{}}
	table, doubles, text := d.numbers(tagGeoKeys), d.numbers(tagGeoDoubles), d.text(tagGeoText)
	for i := 4; i+4 <= len(table); i += 4 {
		key, count, at := source.Count(table[i]), source.Count(table[i+2]), source.Count(table[i+3])
		switch location := source.Count(table[i+1]); {
		case location == 0:
			keys.numbers[key] = table[i+3 : i+4]
		case location == tagGeoDoubles && count > 0 && at+count <= len(doubles):
			keys.numbers[key] = doubles[at : at+count]
		case location == tagGeoText && at <= len(text):
			keys.text[key] = strings.TrimRight(text[at:min(at+count, len(text))], "|")
		}
	}
	return keys
}

// first returns the value of the first of the keys that is present.
func (k geoKeys) first(keys ...int) (float64, bool) {
	for _, key := range keys {
		if v := k.numbers[key]; len(v) > 0 {
			return v[0], true
		}
	}
	return 0, false
}

// code returns a key's EPSG code, or 0 if it is absent or user-defined.
func (k geoKeys) code(key int) int {
	v, _ := k.first(key)
	if v == userDefined {
		return 0
	}
	return source.Count(v)
}

// georeference sets the image's place, CRS and vertical units.
func (d *directory) georeference(im *source.Image) error {
	keys := d.geoKeys()
	matrix, scale, tie := d.numbers(tagTransformation), d.numbers(tagPixelScale), d.numbers(tagTiepoints)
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
	im.CRS, im.CRSProblem = keys.crs()
	return d.err
}
