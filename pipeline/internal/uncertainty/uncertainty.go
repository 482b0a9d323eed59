// Package uncertainty says how far the energy and return of each chosen scheme
// may be out, and puts a band on the capacity vs IRR curve.
//
// A scheme has two errors: a factor on its whole duration curve, whose spread
// the flows stage gives, and a factor on its capital cost. Its design stays as
// it was chosen, and the reserved flow rule is applied to the river as drawn.
package uncertainty

import (
	"context"
	"math"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/appraise"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/flows"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/rows"
)

// SchemeRow is what is added to each row of the schemes table.
type SchemeRow struct {
	EnergyMWh    [3]float64 `col:"energy_mwh_p90,energy_mwh_p50,energy_mwh_p10" doc:"Mean annual energy that is exceeded with 90%, 50% and 10% chance, MWh."`
	IRR          [3]float64 `col:"irr_p90,irr_p50,irr_p10" doc:"IRR that is exceeded with 90%, 50% and 10% chance, from errors of flow and cost."`
	ChanceViable float64    `col:"chance_viable" doc:"Chance that the IRR reaches the hurdle rate."`
	DryYearMWh   float64    `col:"dry_year_energy_mwh" doc:"Energy of a dry year on the record of the site's record_gauge, MWh."`
	IRRDryDecade float64    `col:"irr_dry_decade" doc:"IRR if the first ten years are the driest ten in a row of that record."`
}

// CurveRow is what is added to each row of the curves table.
type CurveRow struct {
	Low  [3]float64 `col:"cumulative_capacity_kw_p90,cumulative_energy_mwh_p90,cumulative_capital_cost_p90" doc:"Total of the schemes that reach this row's IRR, as exceeded with 90% chance."`
	High [3]float64 `col:"cumulative_capacity_kw_p10,cumulative_energy_mwh_p10,cumulative_capital_cost_p10" doc:"The same total, as exceeded with 10% chance."`
}

// Open returns the hook that adds these columns to each scenario of the run
// folder dir. A sweep, or a scenario that holds its designs, gets nulls unless it
// changes the uncertainty settings: there may be hundreds of those.
func Open(ctx context.Context, j *job.Job, dir string) (func(*appraise.Scenario) appraise.Columns, error) {
	all, err := rows.Optional[flows.YearRow](ctx, dir, flows.YearsTable)
	if err != nil {
		return nil, err
	}
	years := map[string][]flows.YearRow{}
	for _, y := range all {
		years[y.Gauge] = append(years[y.Gauge], y)
	}
	return func(s *appraise.Scenario) appraise.Columns {
		a := &assessor{scenario: s, years: years, workers: j.Workers}
		if u := s.Settings.Uncertainty; s.Holds == "" && s.Sweep == "" || u != j.Survey.Uncertainty {
			// The scenario has been opened with these same settings, so this cannot fail.
			a.design, _ = design.For(s.Settings)
			if u.Draws > 0 {
				a.band = newBand(u)
			}
		}
		return appraise.Columns{Schemes: a.schemes, Curve: a.curve}
	}, nil
}

// assessor works on one scenario.
type assessor struct {
	scenario *appraise.Scenario
	years    map[string][]flows.YearRow
	workers  int
	design   *design.Stage // nil where every column is null
	band     *band         // nil without draws
}

func (a *assessor) schemes(ranked []appraise.Scheme) (arrow.Record, func()) {
	out := make([]SchemeRow, len(ranked))
	blank := batch.Blank[SchemeRow]()
	var responses []response
	if a.band != nil {
		responses = make([]response, 0, len(ranked))
	}
	for i := range ranked {
		out[i] = blank
		if a.design == nil {
			continue
		}
		s := &ranked[i]
		in, err := a.design.Inputs(s.Site)
		if err != nil {
			continue // Its design was rebuilt from the same inputs a moment ago.
		}
		a.dryYears(s, &in.Site, &out[i])
		if a.band != nil {
			r := a.respond(s, &in.Site)
			r.fill(&out[i], a.scenario.Settings.Finance.Hurdle())
			responses = append(responses, r)
		}
	}
	return batch.Encode(out), func() {
		if len(responses) > 0 {
			a.band.addAll(a.workers, responses)
		}
	}
}

func (a *assessor) curve(irr []float64) arrow.Record {
	out := make([]CurveRow, len(irr))
	blank := batch.Blank[CurveRow]()
	for i := range out {
		out[i] = blank
	}
	if a.band != nil && len(irr) > 0 {
		a.band.fill(out, irr)
	}
	return batch.Encode(out)
}

// energyAt returns the energy of a scheme's design with the river's flows scaled.
func (a *assessor) energyAt(s *appraise.Scheme, at plant.Site, logFactor float64) float64 {
	factor := math.Exp(logFactor)
	today := s.Site.Regime()
	at.Regime.Annual = at.Regime.Annual.Scaled(factor)
	today.Annual = today.Annual.Scaled(factor)
	at.Take = a.scenario.Settings.ReservedFlow.Take(today, s.Site.AreaKM2)
	o := s.Stored
	scaled, err := a.design.Designer.Evaluate(at, plant.Choice{
		Turbine:       o.Turbine,
		Units:         int(o.Units),
		Pipes:         int(o.Pipes),
		DesignFlowM3S: o.DesignFlowM3S,
		PipeDiameterM: o.PipeDiameterM,
		HeadLossM:     o.HeadLossM,
	})
	if err != nil {
		return 0 // There is too little water to run on.
	}
	return scaled.EnergyMWh
}
