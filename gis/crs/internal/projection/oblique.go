package projection

import "math"

// centre is a point of a unit sphere on the central meridian.
type centre struct{ sin, cos float64 }

func newCentre(lat float64) centre { return centre{sin: math.Sin(lat), cos: math.Cos(lat)} }

// local returns a point of the sphere as a vector in the centre's own frame.
func (c centre) local(lon, lat float64) (east, north, up float64) {
	sinLon, cosLon := math.Sincos(lon)
	sin, cos := math.Sincos(lat)
	return cos * sinLon, c.cos*sin - c.sin*cos*cosLon, c.sin*sin + c.cos*cos*cosLon
}

func (c centre) global(east, north, up float64) (lon, lat float64) {
	x := c.cos*up - c.sin*north
	return math.Atan2(east, x), math.Atan2(c.sin*up+c.cos*north, math.Hypot(east, x))
}

// gaussSphere is the conformal sphere that fits the ellipsoid best at a centre.
type gaussSphere struct {
	conformal
	centre
	radiusM, ratio, offset float64
}

func newGaussSphere(el Ellipsoid, lat, scale float64) gaussSphere {
	sin, cos := math.Sincos(lat)
	e2 := el.E2()
	g := gaussSphere{conformal: newConformal(el)}
	g.radiusM = scale * el.SemiMajorM * math.Sqrt(1-e2) / (1 - e2*sin*sin)
	g.ratio = math.Sqrt(1 + e2*cos*cos*cos*cos/(1-e2))
	g.centre = newCentre(math.Asin(sin / g.ratio))
	g.offset = math.Atanh(g.sin) - g.ratio*g.isometric(lat)
	return g
}

func (g *gaussSphere) toSphere(lon, lat float64) (east, north, up float64) {
	return g.local(g.ratio*lon, math.Atan(math.Sinh(g.ratio*g.isometric(lat)+g.offset)))
}

func (g *gaussSphere) fromSphere(east, north, up float64) (lon, lat float64) {
	lon, lat = g.global(east, north, up)
	return lon / g.ratio, g.fromIsometric((math.Asinh(math.Tan(lat)) - g.offset) / g.ratio)
}

type obliqueMercator struct {
	gaussSphere
	azimuth, skew float64
	start         float64 // arc from the origin of the grid to the centre
}

// ObliqueMercator returns Hotine's projection, whose central line crosses the
// centre at azimuth and makes the angle skew with grid north. The grid starts
// at the centre or, if fromEquator, where that line meets the equator. With
// both angles at 90° it is the Swiss oblique projection.
func ObliqueMercator(el Ellipsoid, centreLat, scale, azimuth, skew float64, fromEquator bool) Projection {
	o := &obliqueMercator{gaussSphere: newGaussSphere(el, centreLat, scale), azimuth: azimuth, skew: skew}
	if fromEquator {
		o.start = math.Atan(o.sin / o.cos / math.Cos(azimuth))
	}
	return o
}

func rotate(x, y, angle float64) (float64, float64) {
	sin, cos := math.Sincos(angle)
	return x*cos - y*sin, x*sin + y*cos
}

func (o *obliqueMercator) Forward(lon, lat float64) (x, y float64) {
	east, north, up := o.toSphere(lon, lat)
	across, along := rotate(east, north, o.azimuth)
	return rotate(o.radiusM*math.Atanh(across), o.radiusM*(math.Atan2(along, up)+o.start), -o.skew)
}

func (o *obliqueMercator) Inverse(x, y float64) (lon, lat float64) {
	v, u := rotate(x/o.radiusM, y/o.radiusM, o.skew)
	sin, cos := math.Sincos(u - o.start)
	east, north := rotate(math.Sinh(v), sin, -o.azimuth)
	return o.fromSphere(east, north, cos)
}

type stereographic struct{ gaussSphere }

// Stereographic returns the oblique ("double") stereographic projection.
func Stereographic(el Ellipsoid, originLat, scale float64) Projection {
	return &stereographic{newGaussSphere(el, originLat, scale)}
}

func (s *stereographic) Forward(lon, lat float64) (x, y float64) {
	east, north, up := s.toSphere(lon, lat)
	k := 2 * s.radiusM / (1 + up)
	return k * east, k * north
}

func (s *stereographic) Inverse(x, y float64) (lon, lat float64) {
	x /= 2 * s.radiusM
	y /= 2 * s.radiusM
	return s.fromSphere(2*x, 2*y, 1-x*x-y*y)
}
