package projection

import "math"

// cone unrolls a cone with constant n whose apex is originM north of the origin.
type cone struct{ n, originM float64 }

func (c cone) unroll(lon, radiusM float64) (x, y float64) {
	sin, cos := math.Sincos(c.n * lon)
	return radiusM * sin, c.originM - radiusM*cos
}

func (c cone) roll(x, y float64) (lon, radiusM float64) {
	sign := math.Copysign(1, c.n)
	y = c.originM - y
	return math.Atan2(sign*x, sign*y) / c.n, sign * math.Hypot(x, y)
}

type lambertConic struct {
	conformal
	cone
	equatorM float64
}

// LambertConic returns Lambert's conformal conic projection, which has the
// given scale on its two standard parallels. They may be the same.
func LambertConic(el Ellipsoid, originLat, lat1, lat2, scale float64) Projection {
	l := &lambertConic{conformal: newConformal(el)}
	r1, _ := el.Radii(lat1)
	r2, _ := el.Radii(lat2)
	l.n = math.Sin(lat1)
	if math.Abs(lat1-lat2) > 1e-10 {
		l.n = math.Log(r1/r2) / (l.isometric(lat2) - l.isometric(lat1))
	}
	l.equatorM = scale * r1 / l.n * math.Exp(l.n*l.isometric(lat1))
	if math.Abs(originLat) < math.Pi/2-1e-10 {
		l.originM = l.radiusM(originLat)
	}
	return l
}

func (l *lambertConic) radiusM(lat float64) float64 {
	return l.equatorM * math.Exp(-l.n*l.isometric(lat))
}

func (l *lambertConic) Forward(lon, lat float64) (x, y float64) {
	return l.unroll(lon, l.radiusM(lat))
}

func (l *lambertConic) Inverse(x, y float64) (lon, lat float64) {
	lon, r := l.roll(x, y)
	return lon, l.fromIsometric(math.Log(l.equatorM/r) / l.n)
}

type albers struct {
	authalic
	cone
	c float64
}

// Albers returns Albers's equal-area conic projection.
func Albers(el Ellipsoid, originLat, lat1, lat2 float64) Projection {
	a := &albers{authalic: newAuthalic(el)}
	m1, _ := el.Radii(lat1)
	m2, _ := el.Radii(lat2)
	m1 /= el.SemiMajorM
	m2 /= el.SemiMajorM
	a.n = math.Sin(lat1)
	if math.Abs(lat1-lat2) > 1e-10 {
		a.n = (m1*m1 - m2*m2) / (a.q(lat2) - a.q(lat1))
	}
	a.c = m1*m1 + a.n*a.q(lat1)
	a.originM = a.radiusM(originLat)
	return a
}

func (a *albers) radiusM(lat float64) float64 {
	return a.semiMajorM * math.Sqrt(a.c-a.n*a.q(lat)) / a.n
}

func (a *albers) Forward(lon, lat float64) (x, y float64) {
	return a.unroll(lon, a.radiusM(lat))
}

func (a *albers) Inverse(x, y float64) (lon, lat float64) {
	lon, r := a.roll(x, y)
	r *= a.n / a.semiMajorM
	return lon, a.fromAuthalic(math.Asin((a.c - r*r) / a.n / a.poleQ))
}
