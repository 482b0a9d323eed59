package crs

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs/internal/projection"
)

// planarTolerance is the distortion below which the map is taken at its word,
// so that areas on a national grid agree with those that its users publish.
const planarTolerance = 0.001

// AreaScale returns the square metres on the ground in one square unit of c at
// p. Where the projection distorts area by under 0.1% it is exactly the square
// of the unit. An unknown system counts as metres.
func (c CRS) AreaScale(p orb.Point) float64 {
	_, _, area := c.scales(p)
	return area
}

// LengthScale returns the metres on the ground in one unit of c along each axis
// at p. Where the projection distorts area and length by under 0.1% both are
// exactly the unit.
func (c CRS) LengthScale(p orb.Point) (x, y float64) {
	x, y, _ = c.scales(p)
	return x, y
}

func (c CRS) scales(p orb.Point) (x, y, area float64) {
	d := c.d
	if d == nil {
		return 1, 1, 1
	}
	ellipsoid := d.datum.trueEllipsoid()
	if d.method == nil {
		k := d.unit * projection.Radian
		x, y = ellipsoid.Radii(p[1] * k)
		return math.Abs(x * k), y * k, math.Abs(x * y * k * k)
	}
	// Step one metre along each axis, and measure the steps on the ellipsoid.
	east := p[0]*d.unit - d.values[falseEasting]
	north := p[1]*d.unit - d.values[falseNorthing]
	lon, lat := d.plane.Inverse(east, north)
	parallelM, meridianM := ellipsoid.Radii(lat)
	step := func(dx, dy float64) (float64, float64) {
		toLon, toLat := d.plane.Inverse(east+dx, north+dy)
		return wrap(toLon-lon) * parallelM, (toLat - lat) * meridianM
	}
	xe, xn := step(1, 0)
	ye, yn := step(0, 1)
	x = math.Hypot(xe, xn)
	y = math.Hypot(ye, yn)
	area = math.Abs(xe*yn - xn*ye)
	if !finite(area) || area == 0 {
		// Off the globe, there is only the plane.
		x = 1
		y = 1
		area = 1
	}
	if math.Abs(area-1) < planarTolerance {
		area = 1
		if math.Abs(x-1) < planarTolerance && math.Abs(y-1) < planarTolerance {
			x = 1
			y = 1
		}
	}
	return x * d.unit, y * d.unit, area * d.unit * d.unit
}

// wrap brings a longitude in radians into [-π, π].
func wrap(lon float64) float64 {
	if math.Abs(lon) <= math.Pi+1e-12 {
		return lon
	}
	return math.Remainder(lon, 2*math.Pi)
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
