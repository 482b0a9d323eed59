package pipeline

import (
	"context"
	"math"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey"
)

// ScenarioOptions are the options of [RunScenarios].
type ScenarioOptions struct {
	Options
	// RunDir is the run folder to start from. It is only read.
	RunDir string
	// File is a scenario file, or the name of one of the ready files of package configs.
	File string
}

// ScenarioResult describes the published folder of some scenarios.
type ScenarioResult struct {
	*Result
	// Comparison has a row for each scenario, base first.
	Comparison []Comparison `json:"comparison"`
}

// Comparison totals the schemes of a scenario that reach its hurdle rate. The
// folder's comparison table describes each figure, and has more.
type Comparison struct {
	Scenario        string  `json:"scenario"`
	HurdleRate      float64 `json:"hurdle_rate"`
	Schemes         int     `json:"schemes"`
	CapacityMW      float64 `json:"capacity_mw"`
	EnergyGWh       float64 `json:"energy_gwh"`
	Investment      float64 `json:"investment"`
	PublicCost      float64 `json:"public_cost"`
	UnneededSupport float64 `json:"unneeded_support"`
	// CostPerExtraMWh is nil where the scenario's tariff unlocks no more than that of base.
	CostPerExtraMWh *float64 `json:"public_cost_per_extra_mwh"`
	// Answer is that to the scenario's target, if it has one.
	Answer string `json:"answer,omitempty"`
}

// RunScenarios appraises a finished run again under other scenarios, and
// publishes their tables. It needs none of the run's inputs.
func RunScenarios(ctx context.Context, o ScenarioOptions) (*ScenarioResult, error) {
	published, rows, err := survey.RunScenarios(ctx, o.resolved(), o.RunDir, o.File)
	result, err := publishedResult(published, err)
	if err != nil {
		return nil, err
	}
	r := &ScenarioResult{Result: result}
	for _, row := range rows {
		r.Comparison = append(r.Comparison, newComparison(row))
	}
	return r, nil
}

func newComparison(row tables.ScenarioTotal) Comparison {
	c := Comparison{
		Scenario:        row.Scenario,
		HurdleRate:      row.HurdleRate,
		Schemes:         row.Schemes,
		CapacityMW:      row.CapacityMW,
		EnergyGWh:       row.EnergyGWh,
		Investment:      row.Investment,
		PublicCost:      row.PublicCost,
		UnneededSupport: row.UnneededSupport,
		Answer:          row.Answer,
	}
	if !math.IsNaN(row.CostPerExtraMWh) {
		c.CostPerExtraMWh = &row.CostPerExtraMWh
	}
	return c
}
