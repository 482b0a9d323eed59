package crs

import (
	"fmt"
	"math"
	"strings"
)

// slot is the part that a parameter plays, whatever a notation calls it.
type slot int

const (
	originLat slot = iota
	originLon
	parallel1
	parallel2
	azimuth
	skew
	scaleFactor
	falseEasting
	falseNorthing
	slots
)

type kind int

const (
	angle kind = iota
	ratio
	length
)

func (s slot) kind() kind {
	switch {
	case s < scaleFactor:
		return angle
	case s == scaleFactor:
		return ratio
	}
	return length
}

// values holds a projection's parameters in degrees and metres, NaN until given.
type values [slots]float64

func unset() (v values) {
	for i := range v {
		v[i] = math.NaN()
	}
	return v
}

func (v *values) fill(s slot, value float64) {
	if math.IsNaN(v[s]) {
		v[s] = value
	}
}

// parameters holds EPSG's names, by code.
var parameters = map[int]struct {
	name string
	slot slot
}{
	8801: {"Latitude of natural origin", originLat},
	8802: {"Longitude of natural origin", originLon},
	8805: {"Scale factor at natural origin", scaleFactor},
	8806: {"False easting", falseEasting},
	8807: {"False northing", falseNorthing},
	8811: {"Latitude of projection centre", originLat},
	8812: {"Longitude of projection centre", originLon},
	8813: {"Azimuth of initial line", azimuth},
	8814: {"Angle from Rectified to Skew Grid", skew},
	8815: {"Scale factor on initial line", scaleFactor},
	8816: {"Easting at projection centre", falseEasting},
	8817: {"Northing at projection centre", falseNorthing},
	8821: {"Latitude of false origin", originLat},
	8822: {"Longitude of false origin", originLon},
	8823: {"Latitude of 1st standard parallel", parallel1},
	8824: {"Latitude of 2nd standard parallel", parallel2},
	8826: {"Easting at false origin", falseEasting},
	8827: {"Northing at false origin", falseNorthing},
}

// slotNames holds the names of WKT 1, which come first, and of Esri, CF and PROJ.
var slotNames = [slots]string{
	originLat:     "latitude_of_origin latitude_of_center latitude_of_projection_origin lat_0",
	originLon:     "central_meridian longitude_of_center longitude_of_origin longitude_of_central_meridian longitude_of_projection_origin lon_0 lonc",
	parallel1:     "standard_parallel_1 lat_1 lat_ts",
	parallel2:     "standard_parallel_2 lat_2",
	azimuth:       "azimuth azimuth_at_projection_centre azimuth_of_central_line alpha",
	skew:          "rectified_grid_angle XY_Plane_Rotation gamma",
	scaleFactor:   "scale_factor scale_factor_at_projection_centre scale_factor_at_central_meridian scale_factor_at_projection_origin k k_0",
	falseEasting:  "false_easting x_0",
	falseNorthing: "false_northing y_0",
}

var slotsByName = func() map[string]slot {
	byName := map[string]slot{}
	for _, p := range parameters {
		byName[nameKey(p.name)] = p.slot
	}
	for s, names := range slotNames {
		for name := range strings.FieldsSeq(names) {
			byName[nameKey(name)] = slot(s)
		}
	}
	return byName
}()

// setParameter stores a value, given the size of its unit for each kind. An
// unknown parameter is an error, since it may move every point.
func (d *definition) setParameter(name string, value float64, unitSizes [3]float64) error {
	s, ok := slotsByName[nameKey(name)]
	switch {
	case ok:
		d.values[s] = value * unitSizes[s.kind()]
	case nameKey(name) != "auxiliaryspheretype" || value != 0:
		return fmt.Errorf("the projection parameter %q is not supported; %s", name, reproject)
	}
	return nil
}

// nameKey reduces a name to what its spellings have in common.
func nameKey(name string) string {
	name = strings.TrimSuffix(strings.TrimPrefix(strings.ToLower(name), "d_"), "ensemble")
	return strings.Map(func(r rune) rune {
		if (r >= 'a' && r <= 'z') || (r >= '0' && r <= '9') {
			return r
		}
		if r == '+' { // CH1903+ is not CH1903
			return 'p'
		}
		return -1
	}, name)
}
