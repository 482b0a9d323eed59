package discover

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// maxPrices bounds discovery.worth_multiples.
const maxPrices = 16

// The reference site sets the scale of prices, and the shape of the duration
// curve for the whole table. Its river is of middling flashiness.
const (
	referenceM3S       = 1
	referenceHeadM     = 100
	referencePipelineM = 1000
	referenceQ95Share  = 0.1
	referenceM3SPerKM2 = 0.04
)

// The span of the table, and the ratio between its knots. These are assumed; the
// test of what the pruning loses says whether they are fine enough.
const (
	highestHeadM     = 2500
	headRatio        = 1.3
	shortestPipeM    = 40
	pipeOverReach    = 1.3 // a pipe is longer than its reach is on the map
	lengthRatio      = 1.6
	smallestRiverM3S = 0.002
	largestRiverM3S  = 1e5
	flowRatio        = 1.4
)

// A valueTable holds the value of the best design of a layout, which is the price
// of its energy less its capital cost, by water, head and length of pipe.
type valueTable struct {
	waters, heads, lengths axis
	prices                 []float64 // capitalised, of one MWh a year
	highestPrice           int       // its place in prices
	// For each knot: a value for each price, and then a typical capital cost.
	knots              []float32
	perLineM, perRoadM float64
}

// geometric returns knots in a constant ratio, the last of which reaches to.
func geometric(from, to, ratio float64) axis {
	a := axis{from, from * ratio}
	for a[len(a)-1] < to {
		a = append(a, a[len(a)-1]*ratio)
	}
	return a
}

func (s *search) newTable(ctx context.Context, onSiteDemand bool) (*valueTable, error) {
	settings := &s.env.Survey.Search
	limits := &s.env.Survey.Screening
	t := &valueTable{
		heads:   geometric(settings.MinTerrainHeadM, highestHeadM, headRatio),
		lengths: geometric(min(shortestPipeM, settings.MaxReachM), pipeOverReach*settings.MaxReachM, lengthRatio),
	}
	if err := s.scale(t); err != nil {
		return nil, err
	}
	leastKW := limits.MinCapacityKW
	if !onSiteDemand {
		leastKW = max(leastKW, limits.MinRemoteCapacityKW)
	}
	// At the least head, this river has ten times the power of the largest scheme.
	largestM3S := 10 * limits.MaxCapacityKW / (physics.Gravity * settings.MinTerrainHeadM)
	means := geometric(smallestRiverM3S, min(largestM3S, largestRiverM3S), flowRatio)
	row := len(t.heads) * len(t.lengths) * (len(t.prices) + 1)
	t.waters = make(axis, len(means))
	t.knots = make([]float32, len(means)*row)
	err := parallel.Each(ctx, s.env.Workers, len(means), func(i int) error {
		in, waterM3S, err := s.reference(means[i])
		if err != nil {
			return err
		}
		in.Works.OnSiteDemand = onSiteDemand
		t.waters[i] = waterM3S
		t.fillRow(t.knots[i*row:][:row], cost.NewSearch(s.Design.Designer, s.Design.Costs), &in, leastKW, limits.MaxCapacityKW)
		return nil
	})
	// A reserved flow or a cap can leave several sizes of river the same water.
	// The knots must rise all the same.
	const leastRatio, leastStepM3S = 1.001, 1e-9
	for i := 1; i < len(t.waters); i++ {
		t.waters[i] = max(t.waters[i], t.waters[i-1]*leastRatio+leastStepM3S)
	}
	return t, err
}

// reference returns the reference site on a river of another size.
func (s *search) reference(meanM3S float64) (in design.Inputs, waterM3S float64, err error) {
	one := []site.Site{site.New("")}
	at := &one[0]
	at.MeanFlowM3S = meanM3S
	at.Q95M3S = referenceQ95Share * meanM3S
	at.AreaKM2 = meanM3S / referenceM3SPerKM2
	at.GrossHeadM = referenceHeadM
	at.PipelineM = referencePipelineM
	if err := s.Flows.Run(one); err != nil {
		return in, 0, err
	}
	if !at.Live() {
		return in, 0, fmt.Errorf("the search's reference river has no flows: %s: %s", at.Reason, at.Detail)
	}
	in, err = s.Design.Inputs(at)
	return in, s.usableFlow(at), err
}

// scale finds the prices, and what a metre of line and of road cost. If the
// settings allow no scheme at the reference site, a larger river or another
// head stands in for it.
func (s *search) scale(t *valueTable) error {
	designs := cost.NewSearch(s.Design.Designer, s.Design.Costs)
	var faults []error
	standIns := []struct{ flow, head float64 }{ // as multiples of the reference site's
		{flow: 1, head: 1}, {flow: 10, head: 1}, {flow: 5, head: 0.2}, {flow: 20, head: 0.05}, {flow: 0.25, head: 4}, {flow: 0.1, head: 1},
	}
	for _, like := range standIns {
		in, _, err := s.reference(like.flow * referenceM3S)
		if err != nil {
			return err
		}
		in.Site.GrossHeadM *= like.head
		in.Site.PipelineM = like.head * referencePipelineM
		in.Works.PipelineM = like.head * referencePipelineM
		front, err := designs.Front(&in.Site, &in.Works, nil)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		best := slices.MinFunc(front, func(a, b cost.Priced) int {
			return cmp.Compare(a.CapitalCost/a.EnergyMWh, b.CapitalCost/b.EnergyMWh)
		})
		for _, multiple := range s.env.Survey.Search.WorthMultiples {
			t.prices = append(t.prices, multiple*best.CapitalCost/best.EnergyMWh)
		}
		t.highestPrice = slices.Index(t.prices, slices.Max(t.prices))
		t.perLineM, t.perRoadM = s.marginalCosts(in.Works, &best)
		return nil
	}
	return env.BadInput(s.env.Survey.Errorf("discover", "the design and reserved_flow settings allow no scheme at any ordinary site: %w", faults[0]))
}

// marginalCosts returns what a metre more of line, and of road, adds to a scheme's cost.
func (s *search) marginalCosts(works cost.Works, scheme *cost.Priced) (perLineM, perRoadM float64) {
	const moreM = 1000
	perM := func(longer *cost.Works) float64 {
		return (s.Design.Costs.Estimate(longer, &scheme.Option).Total() - scheme.CapitalCost) / moreM
	}
	line := works
	line.TransmissionM += moreM
	road := works
	road.AccessRoadM += moreM
	return perM(&line), perM(&road)
}

// fillRow designs the knots of one size of river. A knot with no design within
// the limits of capacity is worth nothing at best.
func (t *valueTable) fillRow(row []float32, designs *cost.Search, in *design.Inputs, leastKW, mostKW float64) {
	if designs.SetWater(&in.Site) != nil {
		return
	}
	for _, headM := range t.heads {
		// Far outside the limits there is no need to design. The margins are assumed.
		meanKW := physics.Gravity * in.Site.MeanFlowM3S * headM
		farOutsideLimits := meanKW < leastKW/10 || meanKW > 20*mostKW
		for _, lengthM := range t.lengths {
			knot := row[:len(t.prices)+1]
			row = row[len(knot):]
			if farOutsideLimits {
				continue
			}
			in.Site.GrossHeadM = headM
			in.Site.PipelineM = lengthM
			in.Works.PipelineM = lengthM
			if options, capital, err := designs.Totals(&in.Site, &in.Works); err == nil {
				t.fillKnot(knot, options, capital, leastKW, mostKW)
			}
		}
	}
}

// fillKnot writes the value of the best option at each price, and then the capital
// cost of the best at the first price.
func (t *valueTable) fillKnot(knot []float32, options []plant.Option, capital []float64, leastKW, mostKW float64) {
	for k, price := range t.prices {
		best := math.Inf(-1)
		chosen := 0
		for i := range options {
			value := price*options[i].EnergyMWh - capital[i]
			if kw := options[i].CapacityKW; kw < leastKW || kw > mostKW {
				value = min(value, 0)
			}
			if value > best {
				best = value
				chosen = i
			}
		}
		knot[k] = float32(best)
		if k == 0 {
			knot[len(t.prices)] = float32(capital[chosen])
		}
	}
}
