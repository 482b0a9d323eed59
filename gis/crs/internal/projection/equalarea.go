package projection

import "math"

// authalic converts to and from the sphere that has the ellipsoid's area.
type authalic struct{ semiMajorM, e, poleQ float64 }

func newAuthalic(el Ellipsoid) authalic {
	a := authalic{semiMajorM: el.SemiMajorM, e: math.Sqrt(el.E2())}
	a.poleQ = a.q(math.Pi / 2)
	return a
}

// q is proportional to the area between the equator and lat.
func (a authalic) q(lat float64) float64 {
	sin := math.Sin(lat)
	if a.e == 0 {
		return 2 * sin
	}
	return (1 - a.e*a.e) * (sin/(1-a.e*a.e*sin*sin) + math.Atanh(a.e*sin)/a.e)
}

func (a authalic) toAuthalic(lat float64) float64 {
	return math.Asin(max(-1, min(1, a.q(lat)/a.poleQ)))
}

func (a authalic) fromAuthalic(beta float64) float64 {
	e2 := a.e * a.e
	return beta + e2*(1./3+e2*(31./180+e2*517/5040))*math.Sin(2*beta) +
		e2*e2*(23./360+e2*251/3780)*math.Sin(4*beta) +
		e2*e2*e2*761/45360*math.Sin(6*beta)
}

type lambertAzimuthal struct {
	authalic
	centre
	radiusM float64
	stretch float64 // restores true shape at the centre
}

// LambertAzimuthal returns Lambert's azimuthal equal-area projection.
func LambertAzimuthal(el Ellipsoid, originLat float64) Projection {
	l := &lambertAzimuthal{authalic: newAuthalic(el), stretch: 1}
	l.centre = newCentre(l.toAuthalic(originLat))
	l.radiusM = el.SemiMajorM * math.Sqrt(l.poleQ/2)
	if math.Abs(originLat) < math.Pi/2-1e-10 {
		r, _ := el.Radii(originLat)
		l.stretch = r / (l.radiusM * l.cos)
	}
	return l
}

func (l *lambertAzimuthal) Forward(lon, lat float64) (x, y float64) {
	east, north, up := l.local(lon, l.toAuthalic(lat))
	k := l.radiusM * math.Sqrt(2/(1+up))
	return k * east * l.stretch, k * north / l.stretch
}

func (l *lambertAzimuthal) Inverse(x, y float64) (lon, lat float64) {
	x = x / l.stretch / l.radiusM
	y = y * l.stretch / l.radiusM
	up := 1 - (x*x+y*y)/2
	k := math.Sqrt((1 + up) / 2)
	lon, beta := l.global(k*x, k*y, up)
	return lon, l.fromAuthalic(beta)
}
