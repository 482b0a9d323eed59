package crs

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/internal/units"
)

const (
	airyGrid = `PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000],PARAMETER["False_Northing",-100000],` +
		`PARAMETER["Central_Meridian",-2],PARAMETER["Scale_Factor",0.999601272],PARAMETER["Latitude_Of_Origin",49],UNIT["Meter",1]`
	airyBase = `GEOGCS["unknown",DATUM["D_unknown",SPHEROID["Airy",6377563.396,299.3249646]],PRIMEM["Greenwich",0],UNIT["Degree",0.017453292519943295]]`
	unnamed  = `PROJCS["unnamed",` + airyBase + `,` + airyGrid + `]`
)

func TestSpellings(t *testing.T) {
	for want, texts := range map[int][]string{
		27700: {
			"EPSG:27700", "epsg: 27700", "27700", "\ufeffEPSG:27700\r\n", "urn:ogc:def:crs:EPSG::27700", "urn:ogc:def:crs:EPSG:6.3:27700",
			"http://www.opengis.net/def/crs/EPSG/0/27700", "+init=epsg:27700", "EPSG:7405", "EPSG:27700+5701", "British National Grid", unnamed,
			unnamed + `,VERTCS["Newlyn",VDATUM["Newlyn"],UNIT["Meter",1]]`, `COMPD_CS["with heights",` + unnamed + `,VERT_CS["ODN"]]`,
			"+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy +units=m +no_defs",
			`{"id":{"authority":"EPSG","code":27700}}`,
		},
		4326:  {"urn:ogc:def:crs:OGC:1.3:CRS84", "OGC:CRS84", "WGS84", "+proj=longlat +datum=WGS84 +no_defs"},
		3857:  {"ESRI:102100", "EPSG:900913", "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext"},
		32745: {"+proj=utm +zone=45 +south +datum=WGS84"},
		// A code that the numbers contradict is not believed.
		0: {strings.Replace(unnamed, `400000]`, `400100],AUTHORITY["EPSG","27700"]`, 1)},
	} {
		for _, text := range texts {
			if c, err := Parse(text); err != nil || c.EPSG() != want {
				t.Errorf("%s: got %s, %v; want EPSG:%d", text, c, err, want)
			}
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                             "not a coordinate system",
		"EPSG:99999":                   "EPSG:99999 is not a known",
		"EPSG:5514":                    `"Krovak (North Orientated)" is not supported`,
		"+proj=sinu":                   `"sinu" is not supported`,
		"+proj=utm +zone=61":           "not a UTM zone",
		"+proj=tmerc +axis=wsu":        `"axis" is not supported`,
		"+proj=tmerc +k=0":             "do not describe",
		"+proj=tmerc +lon_0=west":      "do not describe",
		`LOCAL_CS["site grid"]`:        "neither geographic nor projected",
		unnamed[:120]:                  "damaged",
		strings.Repeat(`A["",`, 100):   "deeper than the limit",
		strings.Repeat(" ", 2<<20):     "longer than the limit",
		`GEOGCS["Mars",DATUM["Mars"]]`: "not the Earth",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", text, err, want)
		}
	}
}

func TestUnknownDatumIsNotAssumed(t *testing.T) {
	for _, text := range []string{"+proj=utm +zone=30 +ellps=intl", airyBase} {
		if _, err := NewTransform(mustParse(t, text), WGS84()); err == nil || !strings.Contains(err.Error(), "no shift") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

// Ordnance Survey's worked example of the projection, in "A guide to coordinate systems in Great Britain".
func TestOrdnanceSurveyExample(t *testing.T) {
	p := orb.Point{1 + 43./60 + 4.5177/3600, 52 + 39./60 + 27.2531/3600}
	if miss := missM(builtIn(4277), builtIn(27700), p, orb.Point{651409.903, 313177.270}); miss > 0.001 {
		t.Errorf("%g m away", miss)
	}
}

func TestCFMappings(t *testing.T) {
	for want, numbers := range map[string]map[string][]float64{
		"transverse_mercator 27700": { // HadUK-Grid
			"semi_major_axis": {6377563.396}, "semi_minor_axis": {6356256.909}, "longitude_of_central_meridian": {-2}, "longitude_of_prime_meridian": {0},
			"latitude_of_projection_origin": {49}, "false_easting": {4e5}, "false_northing": {-1e5}, "scale_factor_at_central_meridian": {0.9996012717},
		},
		"lambert_conformal_conic 2154": {
			"semi_major_axis": {6378137}, "inverse_flattening": {298.257222101}, "standard_parallel": {49, 44},
			"longitude_of_central_meridian": {3}, "latitude_of_projection_origin": {46.5}, "false_easting": {7e5}, "false_northing": {66e5},
		},
		"lambert_azimuthal_equal_area 3035": {
			"longitude_of_projection_origin": {10}, "latitude_of_projection_origin": {52}, "false_easting": {4321000}, "false_northing": {3210000},
		},
		"latitude_longitude 4326": nil,
	} {
		name, code, _ := strings.Cut(want, " ")
		if c, err := FromCF(map[string]string{"grid_mapping_name": name}, numbers); err != nil || !c.Equal(mustParse(t, code)) {
			t.Errorf("%s: got %s, %v", want, c, err)
		}
	}
	if _, err := FromCF(map[string]string{"grid_mapping_name": "rotated_latitude_longitude"}, nil); err == nil {
		t.Error("a rotated pole was accepted")
	}
}

func TestGeoKeys(t *testing.T) {
	for want, keys := range map[string]map[int][]float64{
		"EPSG:27700": {1024: {1}, 2048: {4277}, 3072: {32767}, 3075: {1}, 3076: {9001}, 3080: {-2}, 3081: {49}, 3082: {4e5}, 3083: {-1e5}, 3092: {0.9996012717}},
		"EPSG:32630": {1024: {1}, 2048: {4326}, 3072: {32767}, 3074: {16030}},
		"EPSG:2263":  {1024: {1}, 2050: {6269}, 3075: {8}, 3076: {9003}, 3078: {41 + 2./60}, 3079: {40 + 40./60}, 3084: {-74}, 3085: {40 + 10./60}, 3086: {984250}},
		"EPSG:4326":  {1024: {2}, 2048: {32767}, 2057: {6378137}, 2059: {298.257223563}},
		"EPSG:2056":  {1024: {1}, 3072: {2056}, 3076: {9001}},
		"unknown":    {1024: {1}, 1025: {1}},
	} {
		if c, err := FromGeoKeys(keys, ""); err != nil || c.String() != want {
			t.Errorf("got %s, %v; want %s", c, err, want)
		}
	}
}

func TestScales(t *testing.T) {
	// Closed forms at 60° N on WGS 84: the metres in a degree, and Web Mercator's stretch.
	w := math.Sqrt(1 - 0.00669437999014*0.75)
	parallel, meridian := 0.5/w, (1-0.00669437999014)/(w*w*w)
	degreeM := 6378137 * math.Pi / 180
	for _, c := range []struct {
		code       int
		at         orb.Point
		x, y, area float64
		tolerance  float64
	}{
		{27700, orb.Point{265200, 351300}, 1, 1, 1, 0},
		{27700, orb.Point{400000, 300000}, 1, 1, 1, 0},
		{32630, orb.Point{500000, 5.8e6}, 1, 1, 1, 0},
		{4326, orb.Point{5, 60}, degreeM * parallel, degreeM * meridian, degreeM * degreeM * parallel * meridian, 1e-12},
		{3857, orb.Point{0, 6378137 * math.Asinh(math.Sqrt(3))}, parallel, meridian / 2, parallel * meridian / 2, 1e-6},
		{2263, orb.Point{1e6, 2e5}, units.SurveyFootM, units.SurveyFootM, units.SurveyFootM * units.SurveyFootM, 1e-12},
	} {
		x, y := builtIn(c.code).LengthScale(c.at)
		area := builtIn(c.code).AreaScale(c.at)
		if !(max(math.Abs(x/c.x-1), math.Abs(y/c.y-1), math.Abs(area/c.area-1)) <= c.tolerance) {
			t.Errorf("EPSG:%d: got %g, %g, %g; want %g, %g, %g", c.code, x, y, area, c.x, c.y, c.area)
		}
	}
	if x, y := builtIn(3035).LengthScale(orb.Point{2.7e6, 2e6}); builtIn(3035).AreaScale(orb.Point{2.7e6, 2e6}) != 1 || x == 1 || y == 1 {
		t.Error("an equal-area projection must keep areas, and not lengths")
	}
}

func TestRoundTripsAcrossDatums(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	codes := []int{27700, 29903, 3035, 32630, 4326, 4277, 3857, 2154, 27572, 28992, 2056}
	for range 500 {
		a, b := builtIn(codes[random.IntN(len(codes))]), builtIn(codes[random.IntN(len(codes))])
		in, _ := NewTransform(WGS84(), a)
		there, _ := NewTransform(a, b)
		p, _ := in.Point(orb.Point{-6 + 8*random.Float64(), 50 + 6*random.Float64()})
		q, _ := there.Point(p)
		// Heights are dropped between datums, which costs some millimetres each way.
		if miss := missM(b, a, q, p); !(miss < 0.02) {
			t.Fatalf("%s to %s and back moves %v by %g m", a, b, p, miss)
		}
	}
}

func TestGeometryIsCopiedAndFailsWhole(t *testing.T) {
	tr, _ := NewTransform(WGS84(), builtIn(27700))
	line := orb.LineString{{-4, 53}, {-3, 52}}
	if g, err := tr.Geometry(line); err != nil || line[0] != (orb.Point{-4, 53}) || g.(orb.LineString)[0][0] < 2e5 {
		t.Errorf("got %v, %v from %v", g, err, line)
	}
	if _, err := tr.Geometry(append(line, orb.Point{265200, 351300})); err == nil {
		t.Error("metres passed for degrees")
	}
}

func TestGridReferences(t *testing.T) {
	for text, want := range map[string][3]float64{
		"SH 652 513": {265200, 351300, 27700}, "sh652513": {265200, 351300, 27700}, "SV 00 00": {0, 0, 27700},
		"TG 51409 13177": {651409, 313177, 27700}, "NN 1667 7128": {216670, 771280, 27700}, "HP 61 17": {461000, 1217000, 27700},
		"J 331 745": {333100, 374500, 29903}, "IJ331745": {333100, 374500, 29903}, "V 803 844": {80300, 84400, 29903},
	} {
		if p, c, err := ParseGridReference(text); err != nil || [3]float64{p[0], p[1], float64(c.EPSG())} != want {
			t.Errorf("%s: got %v, %s, %v", text, p, c, err)
		}
	}
	for _, text := range []string{"", "SH", "SH 652 51", "SH 6525 13", "SI 652 513", "ZZ 652 513", "I 652 513", "652 513"} {
		if _, _, err := ParseGridReference(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func BenchmarkTransform(b *testing.B) {
	t, _ := NewTransform(WGS84(), builtIn(27700))
	for b.Loop() {
		_, _ = t.Point(orb.Point{-4, 53})
	}
}
