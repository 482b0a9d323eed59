package regional

import (
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// variantNames are the sets of layers for which a model is fitted, best first.
// A site takes the first that it has the layers for.
var variantNames = []struct {
	name  string
	needs inputs
}{
	{"full", withEvaporation | withSoil | withTerrain},
	{"open", withTerrain},
	{"maps", withEvaporation | withSoil},
	{"rainfall", 0},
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

	needs  inputs
	method string
}

// suits reports whether a catchment has the variant's layers. Slope and texture
// from cells of another size are not the same descriptors.
func (v *variant) suits(c *Catchment, has inputs) bool {
	return has&v.needs == v.needs && (v.needs&withTerrain == 0 || math.Abs(c.Terrain.CellM/v.CellM-1) < 0.25)
}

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
	out := indices{runoffIndex(max(balance/10, balance+y[tRunoff]*c.SAARMM)), math.NaN(), y[tQ95], math.NaN()}
	if v.HasBFI {
		out[tBFI] = y[tBFI]
	}
	if v.HasMedian {
		out[tQ50] = y[tQ50]
	}
	return out
}

// unused names the layers that a catchment has and the variant does not read.
func (v *variant) unused(c *Catchment) (names []string) {
	has, _ := c.has()
	if has&^v.needs&withEvaporation != 0 {
		names = append(names, "evaporation")
	}
	if has&^v.needs&withSoil != 0 {
		names = append(names, "soil")
	}
	return names
}

// predict fills in a guess for a catchment that the variant suits.
func (v *variant) predict(c *Catchment, m *modelFile, g *guess) {
	centre := c.Centre().point()
	x := c.describe(v.needs, &centre, &v.Axes)
	g.outside = v.Scales.standardise(&x)
	if !m.Region.within(&centre, reachKM) {
		g.outside, g.foreign = append(g.outside, "position"), !m.Region.within(&centre, foreignKM)
	}
	p := placeOf(&x, centre, c.AreaKM2)
	y := v.Surface.at(&x, &p)
	g.indices, g.method, g.variant = v.indices(c, &y), v.method, v
	g.family, g.seasons, g.spread = &m.Family, nearestSeasons(m.Classes, y[tSeason1], y[tSeason2]), v.Spread.at(&x)
}

// region is the ground that a model's gauges cover, as coarse squares.
type region struct {
	Squares []point `json:"squares"`
}

const (
	squareKM = 100
	// reachKM is how far from the middle of a square a model is taken to hold.
	reachKM = 150
	// foreignKM is the distance from which it says nothing at all.
	foreignKM = 600
)

func (r *region) add(p point) {
	for d := range p {
		p[d] = squareKM * math.Round(p[d]/squareKM)
	}
	for _, square := range r.Squares {
		if square == p {
			return
		}
	}
	r.Squares = append(r.Squares, p)
}

func (r *region) within(p *point, km float64) bool {
	for i := range r.Squares {
		if p.squaredKM(&r.Squares[i]) < km*km {
			return true
		}
	}
	return false
}
