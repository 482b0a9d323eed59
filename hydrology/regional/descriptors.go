package regional

import (
	"math"
	"slices"
)

// inputs is a set of the layers, besides area, rainfall and position, that a
// catchment has or a variant needs.
type inputs uint8

const (
	withEvaporation inputs = 1 << iota
	withSoil
	withTerrain
)

// Indices into descriptors.
const (
	dRainfall = iota
	dArea
	dEast
	dNorth
	dEvaporation
	dPermeability
	dSoil1
	dSoil2
	dSoil4
	dSoil5
	dHeight
	dRelief
	dSlope
	dLakes
	dGentle
	dTexture
	dElongation
	descriptorCount
)

// descriptors lists what catchments are compared on. A weight is the inverse of
// the difference, in standard deviations, that halves the likeness of two
// catchments. The weights are fixed, and were chosen on British gauges.
var descriptors = [descriptorCount]struct {
	name   string
	needs  inputs
	weight float64
	// flagged descriptors earn a warning outside their fitted range.
	flagged bool
}{
	dRainfall:     {"rainfall", 0, 0.2, true},
	dArea:         {"area", 0, 0.13, true},
	dEast:         {"east", 0, 0.18, false},
	dNorth:        {"north", 0, 0.25, false},
	dEvaporation:  {"evaporation", withEvaporation, 0.15, true},
	dPermeability: {"permeability", withSoil, 0.25, false},
	dSoil1:        {"soil 1", withSoil, 0.15, false},
	dSoil2:        {"soil 2", withSoil, 0.12, false},
	dSoil4:        {"soil 4", withSoil, 0.15, false},
	dSoil5:        {"soil 5", withSoil, 0.08, false},
	dHeight:       {"height", withTerrain, 0.15, true},
	dRelief:       {"relief", withTerrain, 0.12, false},
	dSlope:        {"slope", withTerrain, 0.15, true},
	dLakes:        {"lake share", withTerrain, 0.22, true},
	dGentle:       {"gentle share", withTerrain, 0.12, false},
	dTexture:      {"texture", withTerrain, 0.17, false},
	dElongation:   {"elongation", withTerrain, 0.07, false},
}

type vector = [descriptorCount]float64

// has returns the layers that a catchment has, and whether it has the area,
// rainfall and position that every variant needs.
func (c *Catchment) has() (in inputs, basics bool) {
	if known(c.PETMM) {
		in |= withEvaporation
	}
	if known(c.Soil[0] + c.Soil[1] + c.Soil[2] + c.Soil[3] + c.Soil[4]) {
		in |= withSoil
	}
	if t := &c.Terrain; known(t.CellM + t.MeanHeightM + t.ReliefM + t.MeanSlope + t.LakeShare + t.GentleShare + t.Texture + c.Outlet.Lon + c.Centroid.Lon) {
		in |= withTerrain
	}
	return in, c.AreaKM2 > 0 && c.SAARMM > 0 && known(c.Centre().Lon)
}

// axes are the directions of east and north at the middle of a region.
type axes struct {
	East  point `json:"east"`
	North point `json:"north"`
}

func axesAt(p point) axes {
	across, out := math.Hypot(p[0], p[1]), math.Sqrt(p.dot(&p))
	cosLon, sinLon := p[0]/across, p[1]/across
	return axes{point{-sinLon, cosLon, 0}, point{-p[2] / out * cosLon, -p[2] / out * sinLon, across / out}}
}

// describe returns the descriptors that the given layers allow, each on a scale
// that makes it roughly symmetric, and zero for the rest.
func (c *Catchment) describe(in inputs, centre *point, a *axes) (x vector) {
	x[dRainfall], x[dArea] = math.Log(c.SAARMM), math.Log(c.AreaKM2)
	x[dEast], x[dNorth] = centre.dot(&a.East), centre.dot(&a.North)
	if in&withEvaporation != 0 {
		x[dEvaporation] = c.PETMM
	}
	if s := &c.Soil; in&withSoil != 0 {
		x[dPermeability] = 0.23*s[0] - 0.03*s[1] - 0.12*s[2] - 0.17*s[3] - 0.2*s[4] // Jones (1988), §2.3.2.2.
		x[dSoil1], x[dSoil2], x[dSoil4], x[dSoil5] = s[0], s[1], s[3], s[4]
	}
	if t := &c.Terrain; in&withTerrain != 0 {
		x[dHeight] = math.Sqrt(max(0, t.MeanHeightM))
		x[dRelief] = math.Log(t.ReliefM + 0.1)
		x[dSlope] = math.Log(t.MeanSlope + 1e-4)
		x[dLakes] = math.Sqrt(max(0, t.LakeShare))
		x[dGentle] = math.Sqrt(max(0, t.GentleShare))
		x[dTexture] = math.Log(t.Texture + 0.01)
		outlet := c.Outlet.point()
		x[dElongation] = math.Log(math.Sqrt(outlet.squaredKM(centre)/c.AreaKM2) + 0.1)
	}
	return x
}

// scale holds what the gauges showed of one descriptor.
type scale struct {
	Name string  `json:"name"`
	Mean float64 `json:"mean"`
	// SD is 0 for a descriptor that is not used.
	SD   float64 `json:"sd"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

type scales [descriptorCount]scale

func scalesOf(xs []vector) (s scales) {
	column := make([]float64, len(xs))
	for d := range s {
		for i := range xs {
			column[i] = xs[i][d]
		}
		mean, sd := meanAndSD(column)
		s[d] = scale{descriptors[d].name, mean, sd, slices.Min(column), slices.Max(column)}
		if sd < 1e-6*math.Abs(mean) {
			s[d].SD = 0
		}
	}
	return s
}

// standardise holds each descriptor within its fitted range and gives it in
// standard deviations. It returns the flagged descriptors that were outside.
func (s *scales) standardise(x *vector) (outside []string) {
	for d := range x {
		r := &s[d]
		held := clamp(x[d], r.Low, r.High)
		if descriptors[d].flagged && math.Abs(held-x[d]) > 1e-4*(1+math.Abs(held)) {
			outside = append(outside, r.Name)
		}
		if x[d] = 0; r.SD > 0 {
			x[d] = (held - r.Mean) / r.SD
		}
	}
	return outside
}

func meanAndSD(values []float64) (mean, sd float64) {
	n := float64(len(values))
	for _, v := range values {
		mean += v / n
	}
	for _, v := range values {
		sd += (v - mean) * (v - mean) / n
	}
	return mean, math.Sqrt(sd)
}

// quantile returns the value below which the share p of the known values lie,
// or NaN if none is known.
func quantile(values []float64, p float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(sorted) == 0 {
		return math.NaN()
	}
	slices.Sort(sorted)
	i, part := math.Modf(p * float64(len(sorted)-1))
	low := sorted[int(i)]
	return low + part*(sorted[min(int(i)+1, len(sorted)-1)]-low)
}
