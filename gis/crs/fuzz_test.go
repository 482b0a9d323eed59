package crs

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
)

// usable checks what must hold of any system that was accepted.
func usable(t *testing.T, c CRS) {
	if area := c.AreaScale(orb.Point{1, 1}); math.IsNaN(area) {
		t.Errorf("%s has no scale", c)
	}
	if tr, err := NewTransform(c, WGS84()); err == nil {
		if p, err := tr.Point(orb.Point{1, 1}); err == nil && !finite(p[0]+p[1]) {
			t.Errorf("%s gives %v", c, p)
		}
	}
	if c.Known() && (c.WKT() == "" || c.PROJJSON() == "") {
		t.Errorf("%s cannot be written", c)
	}
}

func FuzzParse(f *testing.F) {
	for _, r := range recordings(f) {
		for _, text := range r.Notations {
			f.Add(text)
		}
	}
	const bound = "+proj=lcc +lat_1=50 +lat_2=56 +ellps=airy +towgs84=1,2,3,4,5,6,7 +units=ft"
	for _, text := range []string{"EPSG:27700", bound, mustParse(f, bound).PROJJSON(), mustParse(f, bound).WKT()} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := Parse(text); err == nil {
			usable(t, c)
		}
	})
}

func FuzzKeysAndMappings(f *testing.F) {
	f.Add("transverse_mercator", 1., 4277., 6377563.396, 49., 0.9996, 9001.)
	f.Add("lambert_conformal_conic", 8., 32767., 6378137., -30., 1., 9003.)
	f.Fuzz(func(t *testing.T, name string, method, base, radius, lat, scale, unit float64) {
		keys := map[int][]float64{1024: {1}, 2048: {base}, 2057: {radius}, 2062: {lat}, 3075: {method}, 3076: {unit}, 3078: {lat}, 3081: {lat}, 3092: {scale}}
		if c, err := FromGeoKeys(keys, name); err == nil {
			usable(t, c)
		}
		numbers := map[string][]float64{"earth_radius": {radius}, "standard_parallel": {lat, method}, "scale_factor": {scale}, "towgs84": {base, unit}}
		if c, err := FromCF(map[string]string{"grid_mapping_name": name}, numbers); err == nil {
			usable(t, c)
		}
	})
}

func FuzzGridReference(f *testing.F) {
	f.Add("SH 652 513")
	f.Add("IJ3374")
	f.Fuzz(func(t *testing.T, text string) {
		if p, _, err := ParseGridReference(text); err == nil && !(orb.Bound{Max: orb.Point{7e5, 13e5}}).Contains(p) {
			t.Errorf("%v is off the grid", p)
		}
	})
}
