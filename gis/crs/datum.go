package crs

import (
	"math"

	"github.com/headrace/headrace/gis/crs/internal/projection"
	"github.com/headrace/headrace/gis/crs/internal/registry"
)

const wgs84Datum = 6326

var wgs84Ellipsoid = projection.Ellipsoid{SemiMajorM: 6378137, InverseFlattening: 298.257223563}

type datum struct {
	code          int
	name          string
	baseName      string // of its geographic system
	ellipsoidName string
	ellipsoid     projection.Ellipsoid
	meridianDeg   float64
	shift         *registry.Shift // to WGS 84; nil if none is known
	stated        bool            // the shift came with the definition, not from the registry
}

func registeredDatum(code, shift int) datum {
	r, _ := registry.FindDatum(code)
	d := newDatum(r)
	if s, ok := registry.FindShift(shift); ok {
		d.shift = &s
	}
	return d
}

func newDatum(r registry.Datum) datum {
	d := datum{
		code:          r.Code,
		name:          r.Name,
		ellipsoidName: r.Ellipsoid,
		meridianDeg:   r.MeridianDeg,
		ellipsoid:     projection.Ellipsoid{SemiMajorM: r.SemiMajorM, InverseFlattening: r.InverseFlattening},
	}
	if len(r.Aliases) > 0 {
		d.baseName = r.Aliases[0]
	}
	return d
}

// setShift takes the three or seven numbers of a TOWGS84 clause.
func (d *datum) setShift(values []float64) {
	d.shift = &registry.Shift{Name: "the shift stated with " + d.name}
	d.stated = true
	copy(d.shift.Values[:], values)
}

// setAxes sets the ellipsoid from its two semi-axes.
func (d *datum) setAxes(majorM, minorM float64) {
	d.ellipsoid = projection.Ellipsoid{SemiMajorM: majorM}
	if minorM != majorM {
		d.ellipsoid.InverseFlattening = majorM / (majorM - minorM)
	}
}

func sameEllipsoid(a, b projection.Ellipsoid) bool {
	const toleranceM = 0.02 // files round the axes
	return math.Abs(a.SemiMajorM-b.SemiMajorM) < toleranceM && math.Abs(a.Flattening()-b.Flattening())*a.SemiMajorM < toleranceM
}

func (d *datum) sameFigure(o *datum) bool {
	return sameEllipsoid(d.ellipsoid, o.ellipsoid) && math.Abs(d.meridianDeg-o.meridianDeg) < 1e-7
}

// global reports whether longitudes and latitudes can be taken as WGS 84. That
// holds for the satellite datums, and for the spheres of climate models, whose
// makers place WGS 84 coordinates on them unchanged.
func (d *datum) global() bool {
	if d.ellipsoid.InverseFlattening == 0 {
		return true
	}
	return sameEllipsoid(d.ellipsoid, wgs84Ellipsoid) && (d.shift == nil || d.shift.Values == [7]float64{})
}

// trueEllipsoid returns the ellipsoid on which true lengths and areas are measured.
func (d *datum) trueEllipsoid() projection.Ellipsoid {
	if d.ellipsoid.InverseFlattening == 0 {
		return wgs84Ellipsoid
	}
	return d.ellipsoid
}

// same reports whether no shift lies between two datums.
func (d *datum) same(o *datum) bool {
	switch {
	case d.code != 0 && d.code == o.code, d.global() && o.global():
		return true
	case !sameEllipsoid(d.ellipsoid, o.ellipsoid):
		return false
	case d.shift != nil && o.shift != nil:
		return d.shift.Values == o.shift.Values
	}
	return d.shift == o.shift && d.code == o.code && nameKey(d.name) == nameKey(o.name)
}

// The directions of a datum shift.
const (
	toWGS84   = 1
	fromWGS84 = -1
)

// helmert shifts a point at zero height to or from WGS 84, by the seven-parameter
// transformation in the position vector convention (EPSG method 9606).
func (d *datum) helmert(lon, lat, direction float64) (float64, float64) {
	if d.global() {
		return lon, lat
	}
	const arcsec = projection.Radian / 3600
	v := &d.shift.Values
	rx := direction * v[3] * arcsec
	ry := direction * v[4] * arcsec
	rz := direction * v[5] * arcsec
	scale := 1 + v[6]*1e-6
	rotate := func(x, y, z float64) (float64, float64, float64) {
		return x - rz*y + ry*z, y + rz*x - rx*z, z - ry*x + rx*y
	}
	if direction == toWGS84 {
		x, y, z := geocentric(d.ellipsoid, lon, lat)
		x, y, z = rotate(x, y, z)
		return geodetic(wgs84Ellipsoid, v[0]+scale*x, v[1]+scale*y, v[2]+scale*z)
	}
	x, y, z := geocentric(wgs84Ellipsoid, lon, lat)
	x = (x - v[0]) / scale
	y = (y - v[1]) / scale
	z = (z - v[2]) / scale
	x, y, z = rotate(x, y, z)
	return geodetic(d.ellipsoid, x, y, z)
}

func geocentric(el projection.Ellipsoid, lon, lat float64) (x, y, z float64) {
	sin, cos := math.Sincos(lat)
	sinLon, cosLon := math.Sincos(lon)
	e2 := el.E2()
	n := el.SemiMajorM / math.Sqrt(1-e2*sin*sin)
	return n * cos * cosLon, n * cos * sinLon, n * (1 - e2) * sin
}

// geodetic uses Bowring's formula, exact to under a micrometre near the surface.
func geodetic(el projection.Ellipsoid, x, y, z float64) (lon, lat float64) {
	a := el.SemiMajorM
	ratio := 1 - el.Flattening()
	e2 := el.E2()
	p := math.Sqrt(x*x + y*y)
	r := math.Sqrt(z*z + p*p*ratio*ratio)
	sin := z / r
	cos := p * ratio / r
	return math.Atan2(y, x), math.Atan2(z+e2*a/ratio*sin*sin*sin, p-e2*a*cos*cos*cos)
}
