package discover

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/site"
)

const maxWorths = 16

// The power of 1 m³/s falling 1 m, in kW.
const kWPerM3SM = 9.81

// The reference site sets the scale of worths, and the shape of the duration
// curve for the whole table. Its river is of middling flashiness.
const (
	referenceM3S       = 1
	referenceHeadM     = 100
	referencePipelineM = 1000
	referenceQ95Share  = 0.1
	referenceM3SPerKM2 = 0.04
)

// A table holds the value of the best design of a layout, which is the worth
// of its energy less its capital cost, by water, head and length of pipe.
type table struct {
	waters, heads, lengths axis
	worths                 []float64 // of a MWh a year
	richest                int
	// For each knot: a value for each worth, and then a typical capital cost.
	knots              []float32
	perLineM, perRoadM float64
}

func geometric(from, to, ratio float64) axis {
	a := axis{from, from * ratio}
	for a[len(a)-1] < to {
		a = append(a, a[len(a)-1]*ratio)
	}
	return a
}

func (s *search) newTable(ctx context.Context, onSiteDemand bool) (*table, error) {
	settings := &s.job.Survey.Search
	limits := &s.job.Survey.Screening
	const highestHeadM = 2500
	t := &table{
		heads:   geometric(settings.MinTerrainHeadM, highestHeadM, 1.3),
		lengths: geometric(min(40, settings.MaxReachM), 1.3*settings.MaxReachM, 1.6),
	}
	if err := s.scale(t); err != nil {
		return nil, err
	}
	leastKW := limits.MinCapacityKW
	if !onSiteDemand {
		leastKW = max(leastKW, limits.MinRemoteCapacityKW)
	}
	means := geometric(0.002, min(10*limits.MaxCapacityKW/(kWPerM3SM*settings.MinTerrainHeadM), 1e5), 1.4)
	row := len(t.heads) * len(t.lengths) * (len(t.worths) + 1)
	t.waters = make(axis, len(means))
	t.knots = make([]float32, len(means)*row)
	err := pool.Each(ctx, s.job.Workers, len(means), func(i int) error {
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
	for i := 1; i < len(t.waters); i++ {
		t.waters[i] = max(t.waters[i], t.waters[i-1]*1.001+1e-9)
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
	} else if !at.Live() {
		return in, 0, fmt.Errorf("the search's reference river has no flows: %s: %s", at.Reason, at.Detail)
	}
	in, err = s.Design.Inputs(at)
	return in, s.water(at), err
}

// scale finds the worths, and what a metre of line and of road cost. If the
// settings allow no scheme at the reference site, a larger river or another
// head stands in for it.
func (s *search) scale(t *table) error {
	designs := cost.NewSearch(s.Design.Designer, s.Design.Costs)
	var faults []error
	for _, like := range [][2]float64{{1, 1}, {10, 1}, {5, 0.2}, {20, 0.05}, {0.25, 4}, {0.1, 1}} {
		in, _, err := s.reference(like[0] * referenceM3S)
		if err != nil {
			return err
		}
		in.Site.GrossHeadM *= like[1]
		in.Site.PipelineM = like[1] * referencePipelineM
		in.Works.PipelineM = like[1] * referencePipelineM
		front, err := designs.Front(&in.Site, &in.Works, nil)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		best := slices.MinFunc(front, func(a, b cost.Priced) int {
			return cmp.Compare(a.CapitalCost/a.EnergyMWh, b.CapitalCost/b.EnergyMWh)
		})
		for _, multiple := range s.job.Survey.Search.WorthMultiples {
			t.worths = append(t.worths, multiple*best.CapitalCost/best.EnergyMWh)
		}
		t.richest = slices.Index(t.worths, slices.Max(t.worths))
		const moreM = 1000
		line := in.Works
		road := in.Works
		line.TransmissionM = line.TransmissionM + moreM
		road.AccessRoadM = road.AccessRoadM + moreM
		t.perLineM = (s.Design.Costs.Estimate(&line, &best.Option).Total() - best.CapitalCost) / moreM
		t.perRoadM = (s.Design.Costs.Estimate(&road, &best.Option).Total() - best.CapitalCost) / moreM
		return nil
	}
	return job.BadInput(s.job.Survey.Errorf("discover", "the design and reserved_flow settings allow no scheme at any ordinary site: %w", faults[0]))
}

// fillRow designs the knots of one size of river. A knot with no design within
// the limits of capacity is worth nothing at best.
func (t *table) fillRow(row []float32, designs *cost.Search, in *design.Inputs, leastKW, mostKW float64) {
	if designs.SetWater(&in.Site) != nil {
		return
	}
	for _, headM := range t.heads {
		// Far outside the limits there is no need to design.
		meanKW := kWPerM3SM * in.Site.MeanFlowM3S * headM
		for _, lengthM := range t.lengths {
			knot := row[:len(t.worths)+1]
			row = row[len(knot):]
			if meanKW < leastKW/10 || meanKW > 20*mostKW {
				continue
			}
			in.Site.GrossHeadM = headM
			in.Site.PipelineM = lengthM
			in.Works.PipelineM = lengthM
			options, capital, err := designs.Totals(&in.Site, &in.Works)
			if err != nil {
				continue
			}
			for k, worth := range t.worths {
				best := math.Inf(-1)
				chosen := 0
				for i := range options {
					value := worth*options[i].EnergyMWh - capital[i]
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
					knot[len(t.worths)] = float32(capital[chosen])
				}
			}
		}
	}
}
