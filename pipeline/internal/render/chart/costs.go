package chart

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// costCurves holds one scenario's schemes as MW by cost per kW, and as GWh by levelised cost.
type costCurves struct {
	scenario         string
	perKW, levelised []entry
}

// readCosts reads as many scenarios as can be told apart, and reports whether there are more.
func readCosts(ctx context.Context, dir string) (curves []*costCurves, more bool, err error) {
	var c *costCurves
	err = tables.SchemeTotals.Scan(ctx, dir, func(r *tables.SchemeTotal) error {
		if c == nil || c.scenario != r.Scenario {
			more = len(curves) == namedSeries
			if more {
				return tables.ErrEnough
			}
			c = &costCurves{scenario: r.Scenario}
			curves = append(curves, c)
		}
		if r.CapacityKW > 0 && !math.IsNaN(r.CapitalCost) {
			c.perKW = append(c.perKW, entry{key: r.CapitalCost / r.CapacityKW, amount: r.CapacityKW / 1e3})
		}
		if r.EnergyMWh > 0 && !math.IsNaN(r.LCOEPerMWh) {
			c.levelised = append(c.levelised, entry{key: r.LCOEPerMWh, amount: r.EnergyMWh / 1e3})
		}
		return nil
	})
	return curves, more, err
}

// costCharts returns Figures 5.10 and 5.11 of Jones (1988), and the supply curve.
func costCharts(curves []*costCurves, more bool, money func(string) string) (each, average, supply Chart) {
	each = Chart{
		Title: "Capacity against scheme cost",
		Note:  "The capacity of all schemes that cost no more than each amount.",
		X:     Axis{Label: "Scheme cost (" + money("/kW") + ")"},
		Y:     Axis{Label: capacityLabel, FromZero: true},
	}
	average = Chart{
		Title: "Capacity against average scheme cost",
		Note:  "The capacity that can be built, cheapest first, for each average cost.",
		X:     Axis{Label: "Average cost (" + money("/kW") + ")", FromZero: true},
		Y:     each.Y,
	}
	supply = Chart{
		Title: "Supply curve",
		Note:  "The energy on offer at or below each levelised cost.",
		X:     Axis{Label: "Cumulative energy (GWh a year)", FromZero: true},
		Y:     Axis{Label: "Levelised cost (" + money("/MWh") + ")"},
	}
	var perKW, levelised []cumulative
	for _, c := range curves {
		keys, totals := runningTotals(c.perKW)
		perKW = append(perKW, newCumulative(c.scenario, keys, totals))
		s := Series{Name: c.scenario}
		s.X, s.Y = thin(averages(keys, totals), totals)
		if len(keys) > 0 {
			s.X = slices.Insert(s.X, 0, keys[0])
			s.Y = slices.Insert(s.Y, 0, 0)
		}
		average.Series = append(average.Series, s)
		keys, totals = runningTotals(c.levelised)
		levelised = append(levelised, newCumulative(c.scenario, keys, totals))
	}
	const dearest = " The dearest schemes lie beyond the axis."
	var beyond bool
	each.Series, each.X.Max, beyond = stepSeries(perKW)
	if beyond {
		each.Note += dearest
	}
	supply.Series, supply.Y.Max, beyond = stepSeries(levelised)
	if beyond {
		supply.Note += dearest
	}
	for i, s := range supply.Series {
		supply.Series[i].X = s.Y
		supply.Series[i].Y = s.X
	}
	for _, chart := range []*Chart{&each, &average, &supply} {
		chart.Empty = noSchemes
		if more {
			chart.Note += fmt.Sprintf(" Only the first %d scenarios are drawn.", namedSeries)
		}
		if len(curves) > 1 {
			chart.Note += " Scenarios with the same costs share a line."
		}
	}
	return each, average, supply
}

// averages returns the mean of the keys so far, weighted by what each added to the total.
func averages(keys, totals []float64) []float64 {
	means := make([]float64, len(keys))
	sum := 0.0
	before := 0.0
	for i, total := range totals {
		sum += keys[i] * (total - before)
		before = total
		means[i] = sum / total
	}
	return means
}

// cumulative is a running total against a cost.
type cumulative struct {
	scenario     string
	keys, totals []float64
}

func newCumulative(scenario string, keys, totals []float64) cumulative {
	keys, totals = thin(keys, totals)
	return cumulative{scenario: scenario, keys: keys, totals: totals}
}

// axisEnd returns the dearest cost, unless that is far above most of the total.
func (c cumulative) axisEnd() float64 {
	const mostOverP95, mostOverMedian = 1.5, 4
	dearest := c.keys[len(c.keys)-1]
	p95 := keyAt(c.keys, c.totals, 0.95)
	median := keyAt(c.keys, c.totals, 0.5)
	return axisHeadroom * min(dearest, mostOverP95*p95, mostOverMedian*median)
}

// stepSeries draws curves as step lines up to a round limit on cost, and reports
// whether any scheme lies beyond it.
func stepSeries(curves []cumulative) (series []Series, limit float64, beyond bool) {
	span := extent{seen: true}
	for _, c := range curves {
		if len(c.keys) > 0 {
			span.add(c.axisEnd())
		}
	}
	_, limit, _ = linearTicks(span)
	for _, c := range curves {
		s := Series{Name: c.scenario}
		keys, totals := cut(c.keys, c.totals, limit)
		if len(keys) < len(c.keys) {
			beyond = true
			s.X, s.Y = stepLine(keys, totals, limit)
		} else if len(keys) > 0 {
			s.X, s.Y = stepLine(keys, totals, keys[len(keys)-1])
		}
		series = append(series, s)
	}
	return series, limit, beyond
}
