package regional

import (
	"math"
	"slices"
)

// layerSet is a set of the layers, besides area, rainfall and position, that a
// catchment has or a variant needs.
type layerSet uint8

const (
	withEvaporation layerSet = 1 << iota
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
// the difference, in standard deviations, that halves the similarity of two
// catchments. The weights are fixed, and were chosen on British gauges.
var descriptors = [descriptorCount]struct {
	name   string
	needs  layerSet
	weight float64
	// flagged descriptors earn a warning outside their fitted range.
	flagged bool
}{
	dRainfall:     {name: "rainfall", needs: 0, weight: 0.2, flagged: true},
	dArea:         {name: "area", needs: 0, weight: 0.13, flagged: true},
	dEast:         {name: "east", needs: 0, weight: 0.18, flagged: false},
	dNorth:        {name: "north", needs: 0, weight: 0.25, flagged: false},
	dEvaporation:  {name: "evaporation", needs: withEvaporation, weight: 0.15, flagged: true},
	dPermeability: {name: "permeability", needs: withSoil, weight: 0.25, flagged: false},
	dSoil1:        {name: "soil 1", needs: withSoil, weight: 0.15, flagged: false},
	dSoil2:        {name: "soil 2", needs: withSoil, weight: 0.12, flagged: false},
	dSoil4:        {name: "soil 4", needs: withSoil, weight: 0.15, flagged: false},
	dSoil5:        {name: "soil 5", needs: withSoil, weight: 0.08, flagged: false},
	dHeight:       {name: "height", needs: withTerrain, weight: 0.15, flagged: true},
	dRelief:       {name: "relief", needs: withTerrain, weight: 0.12, flagged: false},
	dSlope:        {name: "slope", needs: withTerrain, weight: 0.15, flagged: true},
	dLakes:        {name: "lake share", needs: withTerrain, weight: 0.22, flagged: true},
	dGentle:       {name: "gentle share", needs: withTerrain, weight: 0.12, flagged: false},
	dTexture:      {name: "texture", needs: withTerrain, weight: 0.17, flagged: false},
	dElongation:   {name: "elongation", needs: withTerrain, weight: 0.07, flagged: false},
}

type vector = [descriptorCount]float64

// layers returns the layers that a catchment has, and whether it has the area,
// rainfall and position that every variant needs.
func (c *Catchment) layers() (in layerSet, hasBasics bool) {
	if known(c.PETMM) {
		in |= withEvaporation
	}
	if known(c.Soil[0] + c.Soil[1] + c.Soil[2] + c.Soil[3] + c.Soil[4]) {
		in |= withSoil
	}
	// A sum is known only if every term is.
	t := &c.Terrain
	traced := known(t.CellM + t.MeanHeightM + t.ReliefM + t.MeanSlope + t.LakeShare + t.GentleShare + t.Texture)
	if traced && known(c.Outlet.Lon+c.Centroid.Lon) {
		in |= withTerrain
	}
	return in, c.AreaKM2 > 0 && c.SAARMM > 0 && known(c.Centre().Lon)
}

// describe returns the descriptors that the given layers allow, each on a scale
// that makes it roughly symmetric, and zero for the rest. The small offsets
// keep the logarithms finite on level ground.
func (c *Catchment) describe(in layerSet, centre *point, a *axes) (x vector) {
	x[dRainfall] = math.Log(c.SAARMM)
	x[dArea] = math.Log(c.AreaKM2)
	x[dEast] = centre.dot(&a.East)
	x[dNorth] = centre.dot(&a.North)
	if in&withEvaporation != 0 {
		x[dEvaporation] = c.PETMM
	}
	if s := &c.Soil; in&withSoil != 0 {
		x[dPermeability] = 0.23*s[0] - 0.03*s[1] - 0.12*s[2] - 0.17*s[3] - 0.2*s[4] // Jones (1988), §2.3.2.2.
		x[dSoil1] = s[0]
		x[dSoil2] = s[1]
		x[dSoil4] = s[3]
		x[dSoil5] = s[4]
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

// scale holds the mean, standard deviation and range of one descriptor over the
// gauges.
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
		s[d] = scale{
			Name: descriptors[d].name,
			Mean: mean,
			SD:   sd,
			Low:  slices.Min(column),
			High: slices.Max(column),
		}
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
		x[d] = 0
		if r.SD > 0 {
			x[d] = (held - r.Mean) / r.SD
		}
	}
	return outside
}
