package crs

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/headrace/headrace/gis/crs/internal/registry"
	"github.com/headrace/headrace/gis/internal/units"
)

// EPSG codes of the ellipsoids, and sizes of the units, that PROJ strings name.
var (
	projEllipsoids = map[string]int{
		"WGS84": 7030, "GRS80": 7019, "airy": 7001, "mod_airy": 7002, "bessel": 7004, "intl": 7022, "clrk66": 7008,
		"clrk80ign": 7011, "krass": 7024, "aust_SA": 7003, "GRS67": 7036, "WGS72": 7043, "helmert": 7020,
	}
	projUnits = map[string]float64{"": 1, "m": 1, "km": 1000, "ft": units.FootM, "us-ft": units.SurveyFootM}
)

func parsePROJ(text string) (CRS, error) {
	terms := map[string]string{}
	for term := range strings.FieldsSeq(text) {
		key, value, _ := strings.Cut(strings.TrimPrefix(term, "+"), "=")
		terms[key] = value
	}
	d := &definition{values: unset()}
	if err := d.readPROJ(terms); err != nil {
		return CRS{}, fmt.Errorf("coordinate system %.80q: %w", text, err)
	}
	return d.identify()
}

// readPROJ removes each term as it uses it, and refuses any that is left.
func (d *definition) readPROJ(terms map[string]string) error {
	take := func(key string) (string, bool) {
		value, ok := terms[key]
		delete(terms, key)
		return value, ok
	}
	if err := d.datum.readPROJ(take); err != nil {
		return err
	}
	unitName, _ := take("units")
	d.unit = projUnits[unitName]
	if size, ok := take("to_meter"); ok {
		d.unit = parseNumber(size)
	}
	name, _ := take("proj")
	grids, _ := take("nadgrids")
	if _, ok := take("no_uoff"); ok && name == "omerc" {
		name = "Hotine_Oblique_Mercator"
	}
	switch {
	case name == "merc" && grids == "@null" && d.datum.ellipsoid.InverseFlattening == 0:
		name = "webmerc"
		d.datum = WGS84().d.datum
	case name == "utm":
		text, _ := take("zone")
		_, south := take("south")
		zone := parseNumber(text)
		if zone < 1 || zone > 60 {
			return fmt.Errorf("+zone=%s is not a UTM zone from 1 to 60", text)
		}
		name = "tmerc"
		d.values[originLon] = 6*zone - 183 // zones are 6° wide, from 180° W
		d.values[scaleFactor] = utmScale
		d.values[falseEasting] = utmFalseEastingM
		if south {
			d.values[falseNorthing] = utmSouthFalseNorthingM
		}
	}
	if name == "longlat" || name == "latlong" {
		d.unit = 1
	} else if err := d.setMethod(name); err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(terms)) {
		if slices.Contains([]string{"no_defs", "type", "wktext", "vunits", "geoidgrids"}, key) {
			continue
		}
		if err := d.setParameter(key, parseNumber(terms[key]), [3]float64{1, 1, 1}); err != nil {
			return err
		}
	}
	if name == "lcc" && terms["lat_2"] != "" {
		d.values.fill(originLat, 0)
	}
	return nil
}

func (d *datum) readPROJ(take func(string) (string, bool)) error {
	d.ellipsoid = wgs84Ellipsoid
	if name, ok := take("datum"); ok {
		*d, ok = datumNamed(name)
		if !ok {
			return fmt.Errorf("+datum=%s is not known; give an EPSG code instead", name)
		}
	}
	if name, ok := take("ellps"); ok {
		d.ellipsoidName = name
		d.ellipsoid.SemiMajorM, d.ellipsoid.InverseFlattening, ok = registry.FindEllipsoid(projEllipsoids[name])
		if !ok {
			return fmt.Errorf("+ellps=%s is not known; give +a and +rf, or an EPSG code", name)
		}
	}
	radius, _ := take("R")
	major, _ := take("a")
	minor, _ := take("b")
	major = cmp.Or(major, radius)
	if major != "" {
		d.setAxes(parseNumber(major), parseNumber(cmp.Or(minor, major)))
	}
	if inverse, ok := take("rf"); ok {
		d.ellipsoid.InverseFlattening = parseNumber(inverse)
	}
	if meridian, ok := take("pm"); ok {
		d.meridianDeg = parseNumber(cmp.Or(map[string]string{"greenwich": "0", "paris": "2.33722917"}[meridian], meridian))
	}
	if shift, ok := take("towgs84"); ok {
		d.setShift(parseNumbers(strings.Split(shift, ",")))
	}
	return nil
}
