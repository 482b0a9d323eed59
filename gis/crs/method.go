package crs

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/headrace/headrace/gis/crs/internal/projection"
)

// method is a supported projection, with its names in each notation.
type method struct {
	code       int
	name, wkt1 string
	aliases    string // Esri, CF and PROJ
	parameters []int
}

// EPSG codes.
const (
	transverseCode      = 9807
	southOrientatedCode = 9808
	conic1Code          = 9801
	conic2Code          = 9802
	albersCode          = 9822
	azimuthalCode       = 9820
	hotineACode         = 9812
	hotineBCode         = 9815
	stereographicCode   = 9809
	mercatorACode       = 9804
	mercatorBCode       = 9805
	pseudoMercatorCode  = 1024
)

// The EPSG codes of the parameters that several methods take.
var (
	natural   = []int{8801, 8802, 8805, 8806, 8807}
	unscaled  = []int{8801, 8802, 8806, 8807}
	parallels = []int{8821, 8822, 8823, 8824, 8826, 8827}
)

var methods = []*method{
	{
		code:       transverseCode,
		name:       "Transverse Mercator",
		wkt1:       "Transverse_Mercator",
		aliases:    "Gauss_Kruger tmerc etmerc",
		parameters: natural,
	},
	{
		code:       southOrientatedCode,
		name:       "Transverse Mercator (South Orientated)",
		wkt1:       "Transverse_Mercator_South_Orientated",
		parameters: natural,
	},
	{
		code:       conic1Code,
		name:       "Lambert Conic Conformal (1SP)",
		wkt1:       "Lambert_Conformal_Conic_1SP",
		parameters: natural,
	},
	{
		code:       conic2Code,
		name:       "Lambert Conic Conformal (2SP)",
		wkt1:       "Lambert_Conformal_Conic_2SP",
		aliases:    "Lambert_Conformal_Conic lcc",
		parameters: parallels,
	},
	{
		code:       albersCode,
		name:       "Albers Equal Area",
		wkt1:       "Albers_Conic_Equal_Area",
		aliases:    "Albers albers_conical_equal_area aea",
		parameters: parallels,
	},
	{
		code:       azimuthalCode,
		name:       "Lambert Azimuthal Equal Area",
		wkt1:       "Lambert_Azimuthal_Equal_Area",
		aliases:    "laea",
		parameters: unscaled,
	},
	{
		code:       hotineACode,
		name:       "Hotine Oblique Mercator (variant A)",
		wkt1:       "Hotine_Oblique_Mercator",
		aliases:    "Hotine_Oblique_Mercator_Azimuth_Natural_Origin Rectified_Skew_Orthomorphic_Natural_Origin",
		parameters: []int{8811, 8812, 8813, 8814, 8815, 8806, 8807},
	},
	{
		code:       hotineBCode,
		name:       "Hotine Oblique Mercator (variant B)",
		wkt1:       "Hotine_Oblique_Mercator_Azimuth_Center",
		aliases:    "Rectified_Skew_Orthomorphic_Center Swiss_Oblique_Cylindrical Swiss_Oblique_Mercator oblique_mercator omerc somerc",
		parameters: []int{8811, 8812, 8813, 8814, 8815, 8816, 8817},
	},
	{
		code:       stereographicCode,
		name:       "Oblique Stereographic",
		wkt1:       "Oblique_Stereographic",
		aliases:    "Double_Stereographic sterea",
		parameters: natural,
	},
	{
		code:       mercatorACode,
		name:       "Mercator (variant A)",
		wkt1:       "Mercator_1SP",
		aliases:    "Mercator merc",
		parameters: natural,
	},
	{
		code:       mercatorBCode,
		name:       "Mercator (variant B)",
		wkt1:       "Mercator_2SP",
		parameters: []int{8823, 8802, 8806, 8807},
	},
	{
		code:       pseudoMercatorCode,
		name:       "Popular Visualisation Pseudo Mercator",
		wkt1:       "Popular_Visualisation_Pseudo_Mercator",
		aliases:    "Mercator_Auxiliary_Sphere webmerc",
		parameters: unscaled,
	},
}

var methodsByName = func() map[string]*method {
	byName := map[string]*method{}
	for _, m := range methods {
		for _, name := range append(strings.Fields(m.aliases), m.name, m.wkt1) {
			byName[nameKey(name)] = m
		}
	}
	return byName
}()

const reproject = "reproject the file, for example to a UTM zone, with ogr2ogr -t_srs or gdalwarp -t_srs"

func (d *definition) setMethod(name string) error {
	d.method = methodsByName[nameKey(name)]
	if d.method == nil {
		return fmt.Errorf("the projection %q is not supported; %s", name, reproject)
	}
	return nil
}

// checkAxes takes the first letters of the axes' directions.
func (d *definition) checkAxes(axes string) error {
	pointsWest := d.method.code != southOrientatedCode && strings.Contains(axes, "w")
	if pointsWest || axes == "es" || axes == "se" {
		return errors.New("axes that point west or south are not supported; " + reproject)
	}
	return nil
}

// complete fills in what a notation may leave out, and chooses between the
// variants that Esri, CF and PROJ give one name.
func (d *definition) complete() {
	if d.method == nil {
		return
	}
	v := &d.values
	switch d.method.code {
	case conic2Code:
		v.fill(parallel1, v[originLat])
		v.fill(parallel2, v[parallel1])
		v.fill(originLat, v[parallel1])
		if v[parallel1] == v[parallel2] && v[parallel1] == v[originLat] {
			d.method = methodsByName[nameKey("Lambert_Conformal_Conic_1SP")]
		}
	case albersCode:
		v.fill(parallel2, v[parallel1])
	case hotineACode, hotineBCode:
		v.fill(azimuth, 90)
		v.fill(skew, v[azimuth])
	case mercatorACode:
		if math.Abs(v[parallel1]) > 0 {
			d.method = methodsByName[nameKey("Mercator_2SP")]
		}
	}
	v.fill(scaleFactor, 1)
	for s := range v {
		v.fill(slot(s), 0)
	}
}

// build makes the projection, and checks that the numbers describe one.
func (d *definition) build() error {
	d.complete()
	el := d.datum.ellipsoid
	earthSized := el.SemiMajorM > 6.3e6 && el.SemiMajorM < 6.5e6
	nearlyRound := el.InverseFlattening == 0 || (el.InverseFlattening > 150 && el.InverseFlattening < 1e9)
	if !earthSized || !nearlyRound {
		return fmt.Errorf("an ellipsoid of radius %g m and inverse flattening %g is not the Earth; give an EPSG code instead", el.SemiMajorM, el.InverseFlattening)
	}
	if !(d.unit > 1e-9 && d.unit < 1e9 && math.Abs(d.datum.meridianDeg) <= 360) {
		return errors.New("its unit or prime meridian is missing or impossible; give an EPSG code instead")
	}
	if d.method == nil {
		return nil
	}
	const rad = projection.Radian
	v := d.values
	lat := v[originLat] * rad
	lat1 := v[parallel1] * rad
	lat2 := v[parallel2] * rad
	k := v[scaleFactor]
	if k != 1 && !d.method.uses(scaleFactor) {
		return fmt.Errorf("%s with a scale factor is not supported; %s", d.method.name, reproject)
	}
	switch d.method.code {
	case transverseCode:
		d.plane = projection.Transverse(el, lat, k)
	case southOrientatedCode:
		d.plane = projection.Transverse(el, lat, -k)
	case conic1Code:
		d.plane = projection.LambertConic(el, lat, lat, lat, k)
	case conic2Code:
		d.plane = projection.LambertConic(el, lat, lat1, lat2, 1)
	case albersCode:
		d.plane = projection.Albers(el, lat, lat1, lat2)
	case azimuthalCode:
		d.plane = projection.LambertAzimuthal(el, lat)
	case hotineACode, hotineBCode:
		d.plane = projection.ObliqueMercator(el, lat, k, v[azimuth]*rad, v[skew]*rad, d.method.code == hotineACode)
	case stereographicCode:
		d.plane = projection.Stereographic(el, lat, k)
	case mercatorACode, mercatorBCode:
		d.plane = projection.Mercator(el, lat1, k)
	case pseudoMercatorCode:
		d.plane = projection.Mercator(projection.Ellipsoid{SemiMajorM: el.SemiMajorM}, 0, 1)
	}
	sum := 0.0
	for _, value := range v {
		sum += value
	}
	latitudesExist := max(math.Abs(v[originLat]), math.Abs(v[parallel1]), math.Abs(v[parallel2])) <= 90+1e-9
	// A point near the origin must come back from the plane.
	const testLon = 0.01
	testLat := 0.99 * lat
	backLon, backLat := d.plane.Inverse(d.plane.Forward(testLon, testLat))
	comesBack := math.Abs(backLon-testLon)+math.Abs(backLat-testLat) < 1e-6
	if !finite(sum) || !latitudesExist || !comesBack {
		return fmt.Errorf("its parameters do not describe a %s projection; give an EPSG code instead", d.method.name)
	}
	return nil
}

func (m *method) uses(s slot) bool {
	for _, code := range m.parameters {
		if parameters[code].slot == s {
			return true
		}
	}
	return false
}

// sameGrid reports whether two definitions agree in all but the datum.
func (d *definition) sameGrid(o *definition) bool {
	if d.method != o.method || math.Abs(d.unit/o.unit-1) > 1e-8 {
		return false
	}
	if d.method == nil {
		return true
	}
	for _, code := range d.method.parameters {
		s := parameters[code].slot
		difference := d.values[s] - o.values[s]
		tolerance := 1e-9
		switch s.kind() {
		case angle:
			difference = math.Remainder(difference, 360)
			tolerance = 5e-8 // degrees: about 5 mm
		case length:
			tolerance = 0.005 // metres
		}
		if !(math.Abs(difference) <= tolerance) {
			return false
		}
	}
	return true
}
