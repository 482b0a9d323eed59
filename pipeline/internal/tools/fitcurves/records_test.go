package main

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/records"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// flows-expected.csv was computed independently. The same records show that a
// duration curve loses nothing that matters to a run-of-river scheme.
func TestBritishRecords(t *testing.T) {
	folder := envtest.RealData(t, "gb")
	expected := envtest.Must(table.Read(filepath.Join(folder, "flows-expected.csv"), table.Options{}))(t)
	survey := envtest.Must(configs.Preset("gb-2025"))(t)
	designer := plant.NewDesigner(survey.Design)
	var misses []float64
	apart := 0
	for row := range expected.Len() {
		if testing.Short() && row%20 != 0 {
			continue
		}
		id := expected.Text(row, expected.Column("site_id"))
		read := envtest.Must(records.Read(filepath.Join(folder, "flows", id+".csv.gz"), records.Options{}))(t)
		record := gauge.Record{Start: read.Start, FlowM3S: read.FlowM3S}
		s := envtest.Must(record.Summarise())(t)
		c := &s.Regime.Annual
		for column, got := range map[string]float64{"days": float64(s.Days), "mean_flow_m3s": c.Mean(), "q95_m3s": c.Q95(), "q50_m3s": c.Q50(), "bfi": s.BFI} {
			want := envtest.Must(expected.Number(row, expected.Column(column)))(t)
			tolerance := 5.1e-6 * max(1, want) // The file has six figures, or five decimals.
			if column == "bfi" {
				tolerance = 0.001
			}
			if !(math.Abs(got-want) <= tolerance) {
				t.Errorf("gauge %s: %s = %.7g, want %g", id, column, got, want)
			}
		}

		scaled := flow.Regime{Annual: c.Scaled(1 / c.Mean()), Seasons: s.Regime.Seasons}
		q95 := scaled.Annual.Q95()
		at := plant.Site{GrossHeadM: 75, PipelineM: 750, Regime: scaled, MeanFlowM3S: 1, Q95M3S: q95, Take: flow.ConstantTake(q95)}
		option := envtest.Must(designer.Evaluate(at, plant.Choice{Turbine: "turgo", DesignFlowM3S: 1 - q95}))(t)
		operation := designer.Operation(&at, &option)
		yield, err := survey.Simulation.Run(record.Transfer(1), func(month int, q float64) float64 {
			return designer.Availability() * operation.PowerKW(at.Take.Usable(month, q), q)
		})
		envtest.Check(t, err)
		miss := math.Abs(option.EnergyMWh/yield.MeanMWh - 1)
		misses = append(misses, miss)
		if miss > 0.01 {
			apart++
			t.Logf("gauge %s: the curve gives %.1f MWh and daily simulation %.1f", id, option.EnergyMWh, yield.MeanMWh)
		}
	}
	// Two records are rounded so coarsely that their curves are staircases, which
	// straight lines between knots cannot follow.
	if apart > 2 || slices.Max(misses) > 0.02 {
		t.Errorf("curve and simulation are more than 1%% apart at %d gauges", apart)
	}
	t.Logf("%d records; curve against daily simulation: median %.2f%%, worst %.2f%%", len(misses), 100*median(misses), 100*slices.Max(misses))
}
