package uncertainty

import (
	"context"
	"math"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Rates are counted in bins that are finest, at under a tenth of a point, near zero.
const (
	bins      = 400
	halfScale = 0.15 // half of the bins lie within this rate of zero
)

// binOf places any rate between 0 and bins.
func binOf(irr float64) float64 { return bins / 2 * (1 + irr/(math.Abs(irr)+halfScale)) }

// band totals, for each draw, the schemes whose drawn IRR falls in each bin.
type band struct {
	draws
	// totals holds capacity, energy and cost, by bin and then by draw.
	totals     [][3]float64
	flow, cost []float64
	at         []int // in totals, of each draw
}

func newBand(u configs.Uncertainty) *band {
	return &band{
		draws:  newDraws(u),
		totals: make([][3]float64, (bins+1)*u.Draws),
		flow:   make([]float64, u.Draws),
		cost:   make([]float64, u.Draws),
		at:     make([]int, u.Draws),
	}
}

func (b *band) add(r *Response) {
	b.deviates(r.id, r.centre, b.flow, b.cost)
	totals := b.totals[b.first:]
	stride := b.Draws
	costs := b.cost[:len(b.flow)]
	// The bins come first, so that the second loop need not wait to learn where it writes.
	at := b.at[:len(b.flow)]
	for i, flow := range b.flow {
		irr := r.irr.at(r.flowPart*flow - r.costPart*costs[i])
		at[i] = int(binOf(irr))*stride + i
	}
	for i, flow := range b.flow {
		t := &totals[at[i]]
		t[tables.BandCapacity] += r.capacityKW
		if energy := r.energy.at(flow); energy > 0 {
			t[tables.BandEnergy] += energy
		}
		if cost := r.cost.at(costs[i]); cost > 0 {
			t[tables.BandCost] += cost
		}
	}
}

// addAll adds responses in order. The workers share out the draws, so that no
// total depends on how many they are.
func (b *band) addAll(ctx context.Context, workers int, responses []Response) error {
	const leastDraws, mostDraws = 64, 256
	size := min(max((b.Draws+workers-1)/workers, leastDraws), mostDraws)
	return parallel.Each(ctx, workers, (b.Draws+size-1)/size, func(i int) error {
		part := *b
		from := i * size
		to := min((i+1)*size, b.Draws)
		part.first = from
		part.count = to - from
		part.flow = b.flow[from:to]
		part.cost = b.cost[from:to]
		part.at = b.at[from:to]
		for k := range responses {
			part.add(&responses[k])
		}
		return nil
	})
}

// percentiles returns those of the totals at each rate. A rate of NaN takes in
// every scheme. It sums the bins in place, so it can be called only once.
func (b *band) percentiles(irr []float64) []tables.CurveBand {
	var edges [bins + 1]tables.CurveBand
	column := make([]float64, b.Draws)
	tail := b.Draws / 10 // the draws beyond P90, and those beyond P10
	for bin := bins - 1; bin >= 0; bin-- {
		here := b.totals[bin*b.Draws:][:b.Draws]
		above := b.totals[(bin+1)*b.Draws:]
		for q := range 3 {
			for i := range here {
				here[i][q] += above[i][q]
				column[i] = here[i][q]
			}
			slices.Sort(column)
			edges[bin].Low[q] = column[tail]
			edges[bin].High[q] = column[b.Draws-1-tail]
		}
	}
	// A row takes in the whole of its own bin, and so always its own scheme where
	// there is no error.
	rows := make([]tables.CurveBand, len(irr))
	for i := range rows {
		rows[i] = edges[0]
		if site.Known(irr[i]) {
			rows[i] = edges[min(int(binOf(irr[i])), bins-1)]
		}
	}
	return rows
}
