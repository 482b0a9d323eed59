// Package projection maps between an ellipsoid and a plane.
package projection

import "math"

// Radian is the number of radians in a degree.
const Radian = math.Pi / 180

// Projection works in radians, with longitude counted from the central
// meridian, and in metres before the false origin is added. A point outside
// its domain gives NaN or an infinity.
type Projection interface {
	Forward(lon, lat float64) (x, y float64)
	Inverse(x, y float64) (lon, lat float64)
}

// Ellipsoid is a figure of the Earth. A sphere has an inverse flattening of 0.
type Ellipsoid struct {
	SemiMajorM        float64
	InverseFlattening float64
}

// Flattening returns (a - b) / a.
func (el Ellipsoid) Flattening() float64 {
	if el.InverseFlattening == 0 {
		return 0
	}
	return 1 / el.InverseFlattening
}

// E2 returns the square of the eccentricity.
func (el Ellipsoid) E2() float64 {
	f := el.Flattening()
	return f * (2 - f)
}

// Radii returns the metres in a radian of longitude and of latitude at lat.
func (el Ellipsoid) Radii(lat float64) (parallelM, meridianM float64) {
	sin, cos := math.Sincos(lat)
	e2 := el.E2()
	w := math.Sqrt(1 - e2*sin*sin)
	return el.SemiMajorM * cos / w, el.SemiMajorM * (1 - e2) / (w * w * w)
}

// conformal converts between latitude and isometric latitude.
type conformal struct {
	e      float64
	series [4]float64
}

func newConformal(el Ellipsoid) conformal {
	f := el.Flattening()
	n := f / (2 - f)
	// Conformal to geodetic latitude, in powers of the third flattening.
	return conformal{e: math.Sqrt(el.E2()), series: [4]float64{
		n * (2 + n*(-2./3+n*(-2+n*116/45))),
		n * n * (7./3 + n*(-8./5-n*227/45)),
		n * n * n * (56./15 - n*136/35),
		n * n * n * n * 4279 / 630,
	}}
}

func (c conformal) isometric(lat float64) float64 {
	return math.Asinh(math.Tan(lat)) - c.e*math.Atanh(c.e*math.Sin(lat))
}

// fromConformal returns the latitude whose conformal latitude is chi.
func (c conformal) fromConformal(chi float64) float64 {
	sin, cos := math.Sincos(2 * chi)
	var b1, b2 float64
	for i := len(c.series) - 1; i >= 0; i-- {
		b1, b2 = c.series[i]+2*cos*b1-b2, b1
	}
	return chi + b1*sin
}

func (c conformal) fromIsometric(psi float64) float64 {
	return c.fromConformal(math.Atan(math.Sinh(psi)))
}
