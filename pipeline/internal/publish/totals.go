package publish

import (
	"path/filepath"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// hurdleRates are the returns that Jones (1988, §5.4) takes public and private
// investors to need.
var hurdleRates = []float64{0.05, 0.10}

type curvePoint struct {
	Scenario    string  `col:"scenario"`
	IRR         float64 `col:"irr"`
	CapacityKW  float64 `col:"cumulative_capacity_kw"`
	EnergyMWh   float64 `col:"cumulative_energy_mwh"`
	CapitalCost float64 `col:"cumulative_capital_cost"`
}

// TotalScenarios totals the curves table of the job's folder into its summary.
// Scenarios already named there keep their order, with or without schemes.
func TotalScenarios(j *job.Job) error {
	summary := &j.Manifest.Summary
	index := map[string]int{}
	start := func(i int) {
		s := &summary.Scenarios[i]
		index[s.Name] = i
		*s = manifest.Scenario{Name: s.Name}
		for _, rate := range hurdleRates {
			s.Hurdles = append(s.Hurdles, manifest.Hurdle{Rate: rate})
		}
	}
	for i := range summary.Scenarios {
		start(i)
	}
	_, err := output.ScanParquet(filepath.Join(j.Dir, "curves.parquet"), nil, func(rec arrow.Record) error {
		points, err := batch.Decode[curvePoint](rec)
		for _, p := range points {
			if _, seen := index[p.Scenario]; !seen {
				summary.Scenarios = append(summary.Scenarios, manifest.Scenario{Name: p.Scenario})
				start(len(summary.Scenarios) - 1)
			}
			s := &summary.Scenarios[index[p.Scenario]]
			s.Total = manifest.Total{
				Schemes:     s.Schemes + 1,
				CapacityMW:  p.CapacityKW / 1e3,
				EnergyGWh:   p.EnergyMWh / 1e3,
				CapitalCost: p.CapitalCost,
			}
			for h := range s.Hurdles {
				if p.IRR >= s.Hurdles[h].Rate {
					s.Hurdles[h].Total = s.Total
				}
			}
		}
		return err
	})
	return err
}
