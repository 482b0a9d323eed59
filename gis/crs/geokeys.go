package crs

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/headrace/headrace/gis/crs/internal/registry"
	"github.com/headrace/headrace/gis/internal/units"
)

// GeoTIFF keys.
const (
	keyModel             = 1024
	keyGeographic        = 2048
	keyDatum             = 2050
	keyAngularUnit       = 2054
	keyEllipsoid         = 2056
	keySemiMajor         = 2057
	keySemiMinor         = 2058
	keyInverseFlattening = 2059
	keyMeridian          = 2061
	keyShift             = 2062
	keyProjected         = 3072
	keyConversion        = 3074
	keyMethod            = 3075
	keyLinearUnit        = 3076
	keyLinearUnitSize    = 3077
)

// Values of GeoTIFF keys.
const (
	modelProjected  = 1
	modelGeographic = 2
	unitDegree      = 9102
	userDefined     = 32767
)

// geoMethods names the values of keyMethod, unsupported ones too, for the refusal.
var geoMethods = map[int]string{
	1: "Transverse_Mercator", 3: "Hotine_Oblique_Mercator", 4: "Laborde", 5: "somerc", 7: "Mercator",
	8: "Lambert_Conformal_Conic_2SP", 9: "Lambert_Conformal_Conic_1SP", 10: "laea", 11: "Albers",
	12: "Azimuthal Equidistant", 13: "Equidistant Conic", 14: "Stereographic", 15: "Polar Stereographic",
	16: "Oblique_Stereographic", 17: "Equirectangular", 18: "Cassini-Soldner", 22: "Polyconic", 23: "Robinson",
	24: "Sinusoidal", 26: "New Zealand Map Grid", 27: "Transverse_Mercator_South_Orientated", 9815: "omerc",
}

// geoSlots lists the keys that can hold each parameter.
var geoSlots = [slots][]int{
	originLat: {3081, 3085, 3089}, originLon: {3080, 3084, 3088}, parallel1: {3078}, parallel2: {3079},
	azimuth: {3094}, skew: {3096}, scaleFactor: {3092, 3093}, falseEasting: {3082, 3086, 3090}, falseNorthing: {3083, 3087, 3091},
}

// geoUnits holds the sizes of EPSG's units, in metres or degrees.
var geoUnits = map[int]float64{
	9001:       1,
	9002:       units.FootM,
	9003:       units.SurveyFootM,
	9036:       1000,
	unitDegree: 1,
	9105:       0.9, // the grad
	9122:       1,   // the degree, however it is written
}

type geoKeys map[int][]float64

func (k geoKeys) number(key int) float64 {
	if len(k[key]) == 0 {
		return 0
	}
	return k[key][0]
}

// code returns a key's EPSG code, or 0 if it is absent or user-defined.
func (k geoKeys) code(key int) int {
	if v := k.number(key); v > 0 && v < 1e7 && v != userDefined {
		return int(v)
	}
	return 0
}

// FromGeoKeys reads the numeric keys of a GeoTIFF file, by key number, and the
// text of its citations. It returns the zero CRS if they state no system.
func FromGeoKeys(keys map[int][]float64, citation string) (CRS, error) {
	k := geoKeys(keys)
	d := &definition{values: unset(), unit: 1}
	model := k.number(keyModel)
	namesProjection := k.number(keyProjected) != 0 || k.number(keyMethod) != 0
	projected := model == modelProjected || (model != modelGeographic && namesProjection)
	unit := geoUnits[k.code(keyLinearUnit)]
	if k.code(keyLinearUnit) == 0 {
		unit = k.number(keyLinearUnitSize)
	}
	if code := k.code(keyProjected); projected && code != 0 {
		c, err := FromEPSG(code)
		if err != nil || unit == 0 {
			return c, err
		}
		if ratio := unit / c.d.unit; ratio > 1-1e-8 && ratio < 1+1e-8 {
			return c, nil
		}
		*d = *c.d
		d.name += " in another unit"
		d.unit = unit
		return d.identify()
	}
	if code := k.code(keyGeographic); !projected && code != 0 {
		return FromEPSG(code)
	}
	if _, wkt, ok := strings.Cut(citation, "ESRI PE String = "); ok {
		return Parse(wkt)
	}
	hasProjection := k.code(keyConversion) != 0 || k.code(keyMethod) != 0
	hasDatum := k.code(keyDatum) != 0 || k.code(keyEllipsoid) != 0 || k.number(keySemiMajor) != 0
	if (projected && !hasProjection) || (!projected && !hasDatum) {
		return CRS{}, nil
	}
	d.name, _, _ = strings.Cut(citation, "|")
	if err := d.datum.readGeoKeys(k, citation); err != nil {
		return CRS{}, err
	}
	if !projected {
		d.unit = geoUnits[cmp.Or(k.code(keyAngularUnit), unitDegree)]
		return d.identify()
	}
	if unit != 0 || k.code(keyLinearUnit) != 0 {
		d.unit = unit
	}
	if err := d.readGeoProjection(k); err != nil {
		return CRS{}, fmt.Errorf("coordinate system %q: %w", d.name, err)
	}
	return d.identify()
}

func (d *definition) readGeoProjection(k geoKeys) error {
	if s, ok := registry.FindProjection(k.code(keyConversion)); ok {
		o, err := registered(s)
		if err == nil {
			d.method = o.method
			d.values = o.values
		}
		return err
	}
	for s, keys := range geoSlots {
		for _, key := range keys {
			if len(k[key]) > 0 {
				d.values.fill(slot(s), k[key][0])
			}
		}
	}
	d.values[falseEasting] *= d.unit
	d.values[falseNorthing] *= d.unit
	return d.setMethod(cmp.Or(geoMethods[k.code(keyMethod)], fmt.Sprintf("GeoTIFF method %d", k.code(keyMethod))))
}

func (d *datum) readGeoKeys(k geoKeys, citation string) error {
	if code := k.code(keyGeographic); code != 0 {
		base, err := FromEPSG(code)
		if err != nil {
			return err
		}
		*d = base.d.datum
	} else if r, ok := registry.FindDatum(k.code(keyDatum)); ok {
		*d = newDatum(r)
	} else {
		_, name, _ := strings.Cut(citation, "Datum = ")
		d.name, _, _ = strings.Cut(name, "|")
		d.ellipsoid.SemiMajorM, d.ellipsoid.InverseFlattening, ok = registry.FindEllipsoid(k.code(keyEllipsoid))
		if major := k.number(keySemiMajor); !ok {
			d.setAxes(major, cmp.Or(k.number(keySemiMinor), major))
			d.ellipsoid.InverseFlattening = cmp.Or(k.number(keyInverseFlattening), d.ellipsoid.InverseFlattening)
		}
		d.meridianDeg = k.number(keyMeridian) * cmp.Or(geoUnits[k.code(keyAngularUnit)], 1)
	}
	if len(k[keyShift]) > 0 {
		d.setShift(k[keyShift])
	}
	return nil
}
