package projection

import "math"

type mercator struct {
	conformal
	radiusM float64
}

// Mercator returns the normal Mercator projection, which has the given scale
// at latitude parallel.
func Mercator(el Ellipsoid, parallel, scale float64) Projection {
	r, _ := el.Radii(parallel)
	return &mercator{conformal: newConformal(el), radiusM: r * scale}
}

func (m *mercator) Forward(lon, lat float64) (x, y float64) {
	return m.radiusM * lon, m.radiusM * m.isometric(lat)
}

func (m *mercator) Inverse(x, y float64) (lon, lat float64) {
	return x / m.radiusM, m.fromIsometric(y / m.radiusM)
}

type transverse struct {
	conformal
	radiusM, originM float64
	forward, inverse [4]float64
}

// Transverse returns the Transverse Mercator projection, by Krüger's series to
// the fourth power of the third flattening. A negative scale turns the plane
// half a turn, as the south-orientated grids need.
func Transverse(el Ellipsoid, originLat, scale float64) Projection {
	f := el.Flattening()
	n := f / (2 - f)
	n2 := n * n
	t := &transverse{
		conformal: newConformal(el),
		radiusM:   scale * el.SemiMajorM / (1 + n) * (1 + n2/4 + n2*n2/64),
		forward: [4]float64{
			n * (1./2 + n*(-2./3+n*(5./16+n*41/180))),
			n2 * (13./48 + n*(-3./5+n*557/1440)),
			n2 * n * (61./240 - n*103/140),
			n2 * n2 * 49561 / 161280,
		},
		inverse: [4]float64{
			n * (1./2 + n*(-2./3+n*(37./96-n/360))),
			n2 * (1./48 + n*(1./15-n*437/1440)),
			n2 * n * (17./480 - n*37/840),
			n2 * n2 * 4397 / 161280,
		},
	}
	_, t.originM = t.Forward(0, originLat)
	return t
}

// maxEta is the distance from the central meridian, in Earth radii, beyond
// which the series is no longer good to a centimetre.
const maxEta = 1.1

func (t *transverse) Forward(lon, lat float64) (x, y float64) {
	tan := math.Sinh(t.isometric(lat))
	sin, cos := math.Sincos(lon)
	z := complex(math.Atan2(tan, cos), math.Asinh(sin/math.Hypot(tan, cos)))
	if math.Abs(imag(z)) > maxEta {
		return math.NaN(), math.NaN()
	}
	z += sineSeries(&t.forward, z)
	return t.radiusM * imag(z), t.radiusM*real(z) - t.originM
}

func (t *transverse) Inverse(x, y float64) (lon, lat float64) {
	z := complex((y+t.originM)/t.radiusM, x/t.radiusM)
	if math.Abs(imag(z)) > maxEta || math.Abs(real(z)) > math.Pi {
		return math.NaN(), math.NaN()
	}
	z -= sineSeries(&t.inverse, z)
	sin, cos := math.Sincos(real(z))
	sinh := math.Sinh(imag(z))
	return math.Atan2(sinh, cos), t.fromConformal(math.Atan2(sin, math.Hypot(sinh, cos)))
}

// sineSeries sums c[k-1] sin(2kz) by Clenshaw's recurrence.
func sineSeries(c *[4]float64, z complex128) complex128 {
	sin, cos := math.Sincos(2 * real(z))
	exp := math.Exp(2 * imag(z))
	sinh := (exp - 1/exp) / 2
	cosh := (exp + 1/exp) / 2
	twiceCos := complex(2*cos*cosh, -2*sin*sinh)
	var b1, b2 complex128
	for i := len(c) - 1; i >= 0; i-- {
		b1, b2 = complex(c[i], 0)+twiceCos*b1-b2, b1
	}
	return b1 * complex(sin*cosh, cos*sinh)
}
