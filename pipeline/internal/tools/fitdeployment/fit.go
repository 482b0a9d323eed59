package main

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise/forecast"
)

// The grid that is searched. Uptake rises by about a quarter at each step.
var uptakes = []float64{
	0.001, 0.00125, 0.0016, 0.002, 0.0025, 0.0032, 0.004, 0.005, 0.0063, 0.008,
	0.01, 0.0125, 0.016, 0.02, 0.025, 0.032, 0.04, 0.05, 0.063, 0.08,
	0.1, 0.125, 0.16, 0.2, 0.25, 0.32, 0.4, 0.5,
}

const (
	mostStartMW                          = 25
	growthStepPercent, mostGrowthPercent = 5, 150
)

// trial is a point of the grid, and what it gives.
type trial struct {
	deployment.Rules
	addedMW []float64
	errorMW float64 // root mean square
}

// fit returns the trial of least squared error in the yearly additions. While the
// industry's limit binds, the additions show only that uptake is at least some
// value; so of equal fits it takes the lowest uptake.
func fit(ctx context.Context, workers int, stock *forecast.Stock, d *configs.Deployment, observedMW []float64) (trial, error) {
	model, rules := stock.Model(d)
	rules.LastYear = rules.FirstYear + len(observedMW) - 1
	var trials []trial
	for _, rules.UptakePerPoint = range uptakes {
		for startMW := 1; startMW <= mostStartMW; startMW++ {
			for percent := 0; percent <= mostGrowthPercent; percent += growthStepPercent {
				rules.StartKWPerYear = 1e3 * float64(startMW)
				rules.Growth = float64(percent) / 100
				trials = append(trials, trial{Rules: rules})
			}
		}
	}
	err := parallel.Each(ctx, workers, len(trials), func(i int) error {
		t := &trials[i]
		t.addedMW = make([]float64, len(observedMW))
		model.Expect(t.Rules, func(a deployment.Addition) {
			t.addedMW[a.Year-t.FirstYear] += a.Chance * stock.SchemeOf(a).CapacityKW / 1e3
		})
		t.errorMW = floats.Distance(t.addedMW, observedMW, 2) / math.Sqrt(float64(len(observedMW)))
		return nil
	})
	// Capacity is published to a tenth of a MW, so a gain of less than half that is none.
	const leastGainMW = 0.05
	leastMW := math.Inf(1)
	for _, t := range trials {
		leastMW = min(leastMW, t.errorMW)
	}
	var best trial
	for _, t := range trials {
		first := best.addedMW == nil && t.errorMW <= leastMW+leastGainMW
		if first || (t.UptakePerPoint == best.UptakePerPoint && t.errorMW < best.errorMW) {
			best = t
		}
	}
	return best, err
}
