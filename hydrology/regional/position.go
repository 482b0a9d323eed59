package regional

import "math"

// Position is a longitude and latitude in degrees.
type Position struct{ Lon, Lat float64 }

// point is a position in km from the centre of the Earth. Straight distances
// between points serve in any country and across the 180th meridian.
type point [3]float64

const earthRadiusKM = 6371

func (p Position) point() point {
	sinLon, cosLon := math.Sincos(p.Lon * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Lat * math.Pi / 180)
	return point{earthRadiusKM * cosLat * cosLon, earthRadiusKM * cosLat * sinLon, earthRadiusKM * sinLat}
}

// DistanceKM returns the straight distance between two positions.
func (p Position) DistanceKM(q Position) float64 {
	a := p.point()
	b := q.point()
	return math.Sqrt(a.squaredKM(&b))
}

func (p *point) squaredKM(q *point) float64 {
	x := p[0] - q[0]
	y := p[1] - q[1]
	z := p[2] - q[2]
	return x*x + y*y + z*z
}

func (p *point) dot(q *point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

// axes are the directions of east and north at the middle of a region.
type axes struct {
	East  point `json:"east"`
	North point `json:"north"`
}

func axesAt(p point) axes {
	fromAxis := math.Hypot(p[0], p[1])
	fromCentre := math.Sqrt(p.dot(&p))
	cosLon := p[0] / fromAxis
	sinLon := p[1] / fromAxis
	cosLat := fromAxis / fromCentre
	sinLat := p[2] / fromCentre
	return axes{
		East:  point{-sinLon, cosLon, 0},
		North: point{-sinLat * cosLon, -sinLat * sinLon, cosLat},
	}
}
