package uncertainty

import (
	"math"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Rates are counted in bins that are finest, at under a tenth of a point, near zero.
const (
	bins      = 400
	halfScale = 0.15
)

// binOf places any rate between 0 and bins.
func binOf(irr float64) float64 { return bins / 2 * (1 + irr/(math.Abs(irr)+halfScale)) }

// band totals, for each draw, the schemes whose drawn IRR falls in each bin.
type band struct {
	draws
	// totals holds capacity, energy and cost, by bin and then by draw.
	totals     [][3]float64
	flow, cost []float64
}

func newBand(u configs.Uncertainty) *band {
	return &band{newDraws(u), make([][3]float64, (bins+1)*u.Draws), make([]float64, u.Draws), make([]float64, u.Draws)}
}

func (b *band) add(r *response) {
	b.deviates(r.id, r.centre, b.flow, b.cost)
	for i, flow := range b.flow {
		cost := b.cost[i]
		t := &b.totals[int(binOf(r.irr.at(r.flowPart*flow-r.costPart*cost)))*b.Draws+i]
		t[0] += r.capacityKW
		t[1] += max(0, r.energy.at(flow))
		t[2] += max(0, r.cost.at(cost))
	}
}

// fill gives each row the percentiles of the totals at its rate. A row with no
// rate takes in every scheme. It can be called only once.
func (b *band) fill(rows []CurveRow, irr []float64) {
	var edges [bins + 1]CurveRow
	column := make([]float64, b.Draws)
	for bin := bins - 1; bin >= 0; bin-- {
		here, above := b.totals[bin*b.Draws:][:b.Draws], b.totals[(bin+1)*b.Draws:]
		for q := range 3 {
			for i := range here {
				here[i][q] += above[i][q]
				column[i] = here[i][q]
			}
			slices.Sort(column)
			edges[bin].Low[q], edges[bin].High[q] = column[b.Draws/10], column[b.Draws-1-b.Draws/10]
		}
	}
	// A row takes in the whole of its own bin, and so always its own scheme where
	// there is no error.
	for i := range rows {
		rows[i] = edges[0]
		if site.Known(irr[i]) {
			rows[i] = edges[min(int(binOf(irr[i])), bins-1)]
		}
	}
}
