package regional

import "math"

// Catchment is what is known of the land above a site. NaN marks what is not
// known, so start from [Unknown].
type Catchment struct {
	// ID lets a site be recognised as one of the gauges.
	ID string

	AreaKM2, SAARMM, PETMM float64
	// RunoffMM is the mean of a runoff grid.
	RunoffMM float64
	// MonthlyRainfall gives the months' proportions, in any unit; nil if unknown.
	MonthlyRainfall *[12]float64
	// Soil holds the shares of WRAP classes 1 to 5.
	Soil [5]float64
	// Chalk, Clay and Gravel are the shares on those rocks.
	Chalk, Clay, Gravel float64

	Outlet, Centroid Position
	Terrain          Terrain

	// A value given here replaces the estimate.
	BFI, MeanFlowM3S, Q95M3S float64
}

// Position is a longitude and latitude in degrees.
type Position struct{ Lon, Lat float64 }

// Terrain describes a catchment that was traced on a terrain model.
type Terrain struct {
	// CellM is the size of the model's cells, on which slope and texture depend.
	CellM float64
	// ReliefM is the standard deviation of height.
	MeanHeightM, ReliefM, MeanSlope float64
	// LakeShare is the share that is dead level, and GentleShare the share with
	// a gradient under 0.02.
	LakeShare, GentleShare float64
	// Texture is the ground's ripple from cell to cell over its curvature.
	Texture float64
	// Catchment b lies within a if both have the same Basin, which is not 0, and
	// a.Top <= b.Top < a.TopEnd.
	Basin       int64
	Top, TopEnd int32
}

// Unknown returns a catchment of which nothing is known.
func Unknown() Catchment {
	n := math.NaN()
	return Catchment{
		AreaKM2: n, SAARMM: n, PETMM: n, RunoffMM: n, Soil: [5]float64{n, n, n, n, n}, Chalk: n, Clay: n, Gravel: n,
		Outlet: Position{n, n}, Centroid: Position{n, n},
		Terrain: Terrain{CellM: n, MeanHeightM: n, ReliefM: n, MeanSlope: n, LakeShare: n, GentleShare: n, Texture: n},
		BFI:     n, MeanFlowM3S: n, Q95M3S: n,
	}
}

// Centre returns the centroid or, failing that, the outlet.
func (c *Catchment) Centre() Position {
	if known(c.Centroid.Lon) {
		return c.Centroid
	}
	return c.Outlet
}

func (t *Terrain) holds(other *Terrain) bool {
	return t.Basin == other.Basin && t.Top <= other.Top && other.Top < t.TopEnd
}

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
	a, b := p.point(), q.point()
	return math.Sqrt(a.squaredKM(&b))
}

func (p *point) squaredKM(q *point) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return x*x + y*y + z*z
}

func (p *point) dot(q *point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

func known(v float64) bool { return !math.IsNaN(v) }

// or returns v, or otherwise where v is not known.
func or(v, otherwise float64) float64 {
	if known(v) {
		return v
	}
	return otherwise
}

func clamp(v, low, high float64) float64 {
	switch {
	case v < low:
		return low
	case v > high:
		return high
	}
	return v
}
