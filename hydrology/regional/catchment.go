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

// Terrain describes a catchment that was traced on a terrain model.
type Terrain struct {
	// CellM is the size of the model's cells, on which slope and texture depend.
	CellM float64
	// ReliefM is the standard deviation of height.
	MeanHeightM, ReliefM, MeanSlope float64
	// LakeShare is the share that is dead level, and GentleShare the share with
	// a gradient under 0.02.
	LakeShare, GentleShare float64
	// Texture is the roughness of the ground from cell to cell over its curvature.
	Texture float64
	// Catchment b lies within a if both have the same Basin, which is not 0, and
	// a.Top <= b.Top < a.TopEnd.
	Basin       int64
	Top, TopEnd int32
}

// Unknown returns a catchment of which nothing is known.
func Unknown() Catchment {
	nan := math.NaN()
	return Catchment{
		AreaKM2:  nan,
		SAARMM:   nan,
		PETMM:    nan,
		RunoffMM: nan,
		Soil:     [5]float64{nan, nan, nan, nan, nan},
		Chalk:    nan,
		Clay:     nan,
		Gravel:   nan,
		Outlet:   Position{Lon: nan, Lat: nan},
		Centroid: Position{Lon: nan, Lat: nan},
		Terrain: Terrain{
			CellM:       nan,
			MeanHeightM: nan,
			ReliefM:     nan,
			MeanSlope:   nan,
			LakeShare:   nan,
			GentleShare: nan,
			Texture:     nan,
		},
		BFI:         nan,
		MeanFlowM3S: nan,
		Q95M3S:      nan,
	}
}

// Centre returns the centroid or, failing that, the outlet.
func (c *Catchment) Centre() Position {
	if known(c.Centroid.Lon) {
		return c.Centroid
	}
	return c.Outlet
}

// contains reports whether the other catchment lies within this one.
func (t *Terrain) contains(other *Terrain) bool {
	return t.Basin == other.Basin && t.Top <= other.Top && other.Top < t.TopEnd
}
