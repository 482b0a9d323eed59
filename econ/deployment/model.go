package deployment

import (
	"time"

	"github.com/headrace/headrace/econ/network"
)

// Site is a place where a scheme could be built.
type Site struct {
	Reach network.Reach
	// Consent is the chance that a scheme there is allowed.
	Consent float64
}

// Offer is the scheme that a developer would build at a site, under the support
// of one period.
type Offer struct {
	Site       int // index of the site
	CapacityKW float64
	// With its capital cost multiplied by c, the scheme returns IRR + IRRSlope*(1/c - 1).
	IRR, IRRSlope float64
}

// Period is a time in which the support does not change. It lasts until the
// next one starts.
type Period struct {
	From time.Time
	// Offers must not share a river with each other.
	Offers []Offer
}

// Model holds all that could be built. It is safe for concurrent use.
type Model struct {
	sites   []Site
	periods []Period
	// rivals lists, for each site, those that it rules out, itself included.
	rivals [][]int32
}

// NewModel takes periods in order of date. No intake is built less than spacingM
// along the river below another scheme's powerhouse.
func NewModel(sites []Site, spacingM float64, periods []Period) *Model {
	m := &Model{sites: sites, periods: periods, rivals: make([][]int32, len(sites))}
	basins := map[int64][]int32{}
	for i := range sites {
		m.rivals[i] = []int32{int32(i)}
		reach := &sites[i].Reach
		if reach.Basin == 0 {
			continue
		}
		for _, j := range basins[reach.Basin] {
			other := &sites[j].Reach
			if crowds(reach, other, spacingM) || crowds(other, reach, spacingM) {
				m.rivals[i] = append(m.rivals[i], j)
				m.rivals[j] = append(m.rivals[j], int32(i))
			}
		}
		basins[reach.Basin] = append(basins[reach.Basin], int32(i))
	}
	return m
}

// crowds reports whether upper, in the same basin, ends within lower or too
// close above its intake.
func crowds(upper, lower *network.Reach, spacingM float64) bool {
	endsWithin := lower.Foot <= upper.Foot && upper.Foot <= lower.Top && lower.Top < upper.FootEnd
	endsAbove := lower.Top < upper.Foot && upper.Foot < lower.TopEnd
	return endsWithin || (endsAbove && upper.PowerhouseM < lower.IntakeM+spacingM)
}
