package chart

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

const (
	capacityLabel = "Cumulative capacity (MW)"
	noSchemes     = "No schemes to show"
)

// returnCurve is one scenario's capacity against IRR. Its keys are minus the
// IRR in percent, so that they rise with the total.
type returnCurve struct {
	scenario  string
	keys, mw  []float64
	band      Band
	undefined int // schemes with no IRR
}

func readReturns(ctx context.Context, dir string) (curves []*returnCurve, err error) {
	var c *returnCurve
	err = tables.Curves.Scan(ctx, dir, func(r *tables.CurvePoint) error {
		if c == nil || c.scenario != r.Scenario {
			if c != nil {
				c.keys, c.mw = thin(c.keys, c.mw)
			}
			c = &returnCurve{scenario: r.Scenario}
			curves = append(curves, c)
		}
		if math.IsNaN(r.IRR) {
			c.undefined++
			return nil
		}
		c.keys = append(c.keys, -100*r.IRR)
		c.mw = append(c.mw, r.CapacityKW/1e3)
		// Several bands would hide one another, so only the first scenario has one.
		if len(curves) == 1 {
			c.extendBand(r)
		}
		return nil
	})
	if c != nil {
		c.keys, c.mw = thin(c.keys, c.mw)
	}
	return curves, err
}

// returnChart is Figure 5.9 of Jones (1988).
func returnChart(curves []*returnCurve) Chart {
	chart := Chart{
		Title: "Capacity against internal rate of return",
		Note:  "The capacity of all schemes that earn at least each rate.",
		X:     Axis{Label: "Internal rate of return (% a year)"},
		Y:     Axis{Label: capacityLabel, FromZero: true},
		Empty: noSchemes,
	}
	chart.X.Min, chart.X.Max, _ = linearTicks(irrExtent(curves))
	for _, c := range curves {
		s := Series{Name: c.scenario}
		keys, totals := cut(c.keys, c.mw, -chart.X.Min)
		if len(c.keys) > 0 {
			s.X, s.Y = stepLine(keys, totals, -chart.X.Min)
		}
		for i := range s.X {
			s.X[i] = -s.X[i]
		}
		n := 0
		for n < len(c.band.X) && c.band.X[n] >= chart.X.Min {
			n++
		}
		s.Band = Band{X: c.band.X[:n], Low: c.band.Low[:n], High: c.band.High[:n]}
		if n > 1 {
			chart.Note += fmt.Sprintf(" The band spans P90 to P10 for %s.", c.scenario)
		}
		chart.Series = append(chart.Series, s)
	}
	if slices.ContainsFunc(curves, func(c *returnCurve) bool { return c.undefined > 0 }) {
		chart.Note += " Schemes with no IRR are left out."
	}
	return chart
}

// irrExtent returns the range of IRR to show, in percent. It starts at zero, unless
// nine tenths of the capacity of every scenario earns next to nothing.
func irrExtent(curves []*returnCurve) extent {
	const (
		topShare, decileShare                = 0.005, 0.1 // of a scenario's capacity, from the best
		nextToNothing, shownBelow, totalLoss = 1, 10, -100
		leastEnd, usualEnd, pastDecile       = 5, 30, 1.25
	)
	var top, decile extent
	for _, c := range curves {
		if len(c.keys) > 0 {
			top.add(-keyAt(c.keys, c.mw, topShare))
			decile.add(-keyAt(c.keys, c.mw, decileShare))
		}
	}
	low := 0.0
	if decile.high < nextToNothing {
		low = max(totalLoss, decile.high-shownBelow)
	}
	farthest := max(usualEnd, pastDecile*decile.high)
	high := max(leastEnd, min(top.high*axisHeadroom, farthest))
	return extent{low: low, high: high, seen: true}
}

// extendBand adds a point to the band, unless it is too near the last to be seen.
func (c *returnCurve) extendBand(p *tables.CurvePoint) {
	const leastStepPercent = 0.01
	lowKW := p.Low[tables.BandCapacity]
	highKW := p.High[tables.BandCapacity]
	n := len(c.band.X)
	tooNear := n > 0 && c.band.X[n-1]-100*p.IRR <= leastStepPercent
	if tooNear || math.IsNaN(lowKW+highKW) {
		return
	}
	c.band.X = append(c.band.X, 100*p.IRR)
	c.band.Low = append(c.band.Low, lowKW/1e3)
	c.band.High = append(c.band.High, highKW/1e3)
}
