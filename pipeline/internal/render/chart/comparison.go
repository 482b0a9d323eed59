package chart

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// mostBars is how many bars a chart can hold and still be read.
const mostBars = 30

const viableLabel = "Capacity that earns the hurdle rate (MW)"

// comparisonFigures returns the charts that set scenarios and assumptions side by side.
func comparisonFigures(ctx context.Context, dir string, money func(string) string) (map[string]figure, error) {
	figures := map[string]figure{}
	swings, err := tables.Sensitivity.ReadIfPresent(ctx, dir)
	if err != nil {
		return nil, err
	}
	if len(swings) > 0 {
		figures["tornado"] = tornado(swings, money)
	}
	scenarios, err := tables.Comparison.ReadIfPresent(ctx, dir)
	if err != nil {
		return nil, err
	}

	bars := Bars{Title: "Capacity by scenario", Label: viableLabel}
	var sweeps [][]tables.ScenarioTotal
	for i, r := range scenarios {
		switch {
		case r.Sweep == "" || math.IsNaN(r.SweepValue):
			bars.Bars = append(bars.Bars, Bar{Name: r.Scenario, Value: r.CapacityMW})
		case len(sweeps) == 0 || r.Sweep != scenarios[i-1].Sweep:
			sweeps = append(sweeps, []tables.ScenarioTotal{r})
		default:
			sweeps[len(sweeps)-1] = append(sweeps[len(sweeps)-1], r)
		}
	}
	if len(bars.Bars) > mostBars {
		bars.Note = fmt.Sprintf("The first %d of %d scenarios. The comparison table has them all.", mostBars, len(bars.Bars))
		bars.Bars = bars.Bars[:mostBars]
	}
	if len(bars.Bars) > 1 {
		figures["scenarios"] = bars
	}
	// Files are numbered, as a scenario's name may not be a safe file name.
	for i, sweep := range sweeps {
		figures[fmt.Sprintf("sweep-%d", i+1)] = sweepChart(sweep)
	}
	return figures, nil
}

func sweepChart(sweep []tables.ScenarioTotal) Chart {
	slices.SortStableFunc(sweep, func(a, b tables.ScenarioTotal) int { return cmp.Compare(a.SweepValue, b.SweepValue) })
	var s Series
	for _, r := range sweep {
		s.X = append(s.X, r.SweepValue)
		s.Y = append(s.Y, r.CapacityMW)
	}
	return Chart{
		Title:  "Capacity across a sweep: " + sweep[0].Sweep,
		X:      Axis{Label: cmp.Or(sweep[0].SweepSetting, "Value of the swept setting")},
		Y:      Axis{Label: viableLabel, FromZero: true},
		Series: []Series{s},
	}
}

// tornado shows how far each assumption moves the first scenario's NPV.
func tornado(swings []tables.Swing, money func(string) string) Bars {
	first := swings[0]
	size := 1e6
	word := " million"
	if math.Abs(first.HighNPV-first.LowNPV) < size {
		size = 1e3
		word = " thousand"
	}
	bars := Bars{
		Title: "What the value depends on",
		Note:  fmt.Sprintf("Scenario %s, with one assumption moved at a time.", first.Scenario),
		Label: "Total net present value (" + money(word) + ")",
		Base:  first.CentralNPV / size,
		Sides: [2]string{"Assumption lowered", "Assumption raised"},
	}
	for _, r := range swings {
		if r.Scenario == first.Scenario && len(bars.Bars) < mostBars {
			bars.Bars = append(bars.Bars, Bar{
				Name:  fmt.Sprintf("%s (%s, %s)", r.Factor, r.LowLabel, r.HighLabel),
				Value: r.LowNPV / size,
				Other: r.HighNPV / size,
			})
		}
	}
	return bars
}
