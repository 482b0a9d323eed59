package chart

import (
	"context"
	"fmt"
	"math"

	"github.com/headrace/headrace/pipeline/internal/rows"
)

const (
	capacityLabel = "Cumulative capacity (MW)"
	noSchemes     = "No schemes to show"
)

type curveRow struct {
	Scenario string  `col:"scenario"`
	IRR      float64 `col:"irr"`
	TotalKW  float64 `col:"cumulative_capacity_kw"`
	LowKW    float64 `col:"cumulative_capacity_kw_p90"`
	HighKW   float64 `col:"cumulative_capacity_kw_p10"`
}

// returnCurve is one scenario's capacity against IRR. Its keys are minus the
// IRR in percent, so that they rise with the total.
type returnCurve struct {
	scenario  string
	keys, mw  []float64
	band      Band
	undefined int // schemes with no IRR
}

func readReturns(ctx context.Context, dir string) (curves []*returnCurve, metadata map[string]string, err error) {
	var c *returnCurve
	metadata, err = rows.Scan(ctx, dir, "curves", func(r *curveRow) error {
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
		c.mw = append(c.mw, r.TotalKW/1e3)
		// Several bands would hide one another, so only the first scenario has one.
		if n := len(c.band.X); len(curves) == 1 && !math.IsNaN(r.LowKW+r.HighKW) && (n == 0 || c.band.X[n-1]-100*r.IRR > 0.01) {
			c.band = Band{
				X:    append(c.band.X, 100*r.IRR),
				Low:  append(c.band.Low, r.LowKW/1e3),
				High: append(c.band.High, r.HighKW/1e3),
			}
		}
		return nil
	})
	if c != nil {
		c.keys, c.mw = thin(c.keys, c.mw)
	}
	return curves, metadata, err
}

// returnChart is Figure 5.9 of Jones (1988). The axis starts at zero, unless most
// of the capacity of the best scenario loses money.
func returnChart(curves []*returnCurve) Chart {
	chart := Chart{
		Title: "Capacity against internal rate of return",
		Note:  "The capacity of all schemes that earn at least each rate.",
		X:     Axis{Label: "Internal rate of return (% a year)"},
		Y:     Axis{Label: capacityLabel, FromZero: true},
		Empty: noSchemes,
	}
	var best, upper extent
	undefined := false
	for _, c := range curves {
		undefined = undefined || c.undefined > 0
		if len(c.keys) > 0 {
			best.add(-keyAt(c.keys, c.mw, 0.005))
			upper.add(-keyAt(c.keys, c.mw, 0.1))
		}
	}
	low := 0.0
	if upper.high < 1 {
		low = max(-100, upper.high-10)
	}
	chart.X.Min, chart.X.Max, _ = linearTicks(extent{low: low, high: max(5, min(best.high*1.02, max(30, 1.25*upper.high))), any: true})

	for _, c := range curves {
		s := Series{Name: c.scenario}
		keys, totals := cut(c.keys, c.mw, -chart.X.Min)
		if len(c.keys) > 0 {
			s.X, s.Y = stairs(keys, totals, -chart.X.Min)
		}
		for i := range s.X {
			s.X[i] = -s.X[i]
		}
		n := 0
		for n < len(c.band.X) && c.band.X[n] >= chart.X.Min {
			n++
		}
		s.Band = (Band{X: c.band.X[:n], Low: c.band.Low[:n], High: c.band.High[:n]})
		if n > 1 {
			chart.Note += fmt.Sprintf(" The band spans P90 to P10 for %s.", c.scenario)
		}
		chart.Series = append(chart.Series, s)
	}
	if undefined {
		chart.Note += " Schemes with no IRR are left out."
	}
	return chart
}
