package regional

import (
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// variantNames are the sets of layers for which a model is fitted, best first.
// A site takes the first that it has the layers for.
var variantNames = []struct {
	name  string
	needs layerSet
}{
	{name: "full", needs: withEvaporation | withSoil | withTerrain},
	{name: "open", needs: withTerrain},
	{name: "maps", needs: withEvaporation | withSoil},
	{name: "rainfall", needs: 0},
}

// balanceOmega shapes the Budyko curve from which runoff departs.
const balanceOmega = 3

// variant is the part of a model that works from one set of layers.
type variant struct {
	Name   string `json:"name"`
	Gauges int    `json:"gauges"`
	// CellM is the cell size of the terrain model that it was fitted on.
	CellM float64 `json:"cell_m"`
	// PETMM stands for the evaporation where the variant reads none.
	PETMM   float64     `json:"pet_mm"`
	Axes    axes        `json:"axes"`
	Scales  scales      `json:"scales"`
	Surface surface     `json:"surface"`
	Spread  spreadModel `json:"spread"`
	// The slopes of one held-out error on another, by which a site's own BFI or
	// Q95 corrects the rest of its curve.
	Q95PerBFI float64 `json:"q95_per_bfi"`
	Q50PerBFI float64 `json:"q50_per_bfi"`
	Q50PerQ95 float64 `json:"q50_per_q95"`
	BFIPerQ95 float64 `json:"bfi_per_q95"`
	// HasBFI and HasMedian are false if too few gauges gave one.
	HasBFI    bool `json:"has_bfi"`
	HasMedian bool `json:"has_median"`

	needs  layerSet
	method string
}

// suits reports whether a catchment has the variant's layers. Slope and texture
// from cells of another size are not the same descriptors.
func (v *variant) suits(c *Catchment, layers layerSet) bool {
	const cellTolerance = 0.25 // assumed
	if layers&v.needs != v.needs {
		return false
	}
	return v.needs&withTerrain == 0 || math.Abs(c.Terrain.CellM/v.CellM-1) < cellTolerance
}

// balanceMM returns the runoff of the Budyko water balance.
func (v *variant) balanceMM(c *Catchment) float64 {
	pet := v.PETMM
	if v.needs&withEvaporation != 0 {
		pet = c.PETMM
	}
	return flow.BudykoRunoffMM(c.SAARMM, pet, balanceOmega)
}

// indices turns the surface's targets into indices. The surface gives runoff as
// a departure from the water balance, in shares of the rainfall.
func (v *variant) indices(c *Catchment, y *[targetCount]float64) indices {
	balance := v.balanceMM(c)
	runoffMM := max(balance/10, balance+y[targetRunoff]*c.SAARMM)
	out := indices{
		targetRunoff: runoffIndex(runoffMM),
		targetBFI:    math.NaN(),
		targetQ95:    y[targetQ95],
		targetQ50:    math.NaN(),
	}
	if v.HasBFI {
		out[targetBFI] = y[targetBFI]
	}
	if v.HasMedian {
		out[targetQ50] = y[targetQ50]
	}
	return out
}

// unused names the layers that a catchment has and the variant does not read.
func (v *variant) unused(c *Catchment) (names []string) {
	layers, _ := c.layers()
	unread := layers &^ v.needs
	if unread&withEvaporation != 0 {
		names = append(names, "evaporation")
	}
	if unread&withSoil != 0 {
		names = append(names, "soil")
	}
	return names
}

// predict fills in a prior for a catchment that the variant suits.
func (v *variant) predict(c *Catchment, m *modelFile, p *prior) {
	centre := c.Centre().point()
	x := c.describe(v.needs, &centre, &v.Axes)
	p.outside = v.Scales.standardise(&x)
	if !m.Region.within(&centre, reachKM) {
		p.outside = append(p.outside, "position")
		p.foreign = !m.Region.within(&centre, foreignKM)
	}
	site := placeOf(&x, centre, c.AreaKM2)
	y := v.Surface.at(&x, &site)
	p.indices = v.indices(c, &y)
	p.method = v.method
	p.variant = v
	p.family = &m.Family
	p.seasons = nearestSeasons(m.Classes, y[targetSeason1], y[targetSeason2])
	p.spread = v.Spread.at(&x)
}
