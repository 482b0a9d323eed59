package pipeline_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline"
)

// BenchmarkNationalScenarios surveys Great Britain once, and times scenarios
// against that. The targets are 10 s for Fixed100, and a share of a fifth for Redesign.
func BenchmarkNationalScenarios(b *testing.B) {
	if os.Getenv("HEADRACE_NATIONAL") != "1" {
		b.Skip("set HEADRACE_NATIONAL=1, and HEADRACE_DATA if the data is not beside the checkout")
	}
	gb := filepath.Join(cmp.Or(os.Getenv("HEADRACE_DATA"), "../../shared/data"), "gb")
	survey, err := configs.Parse(filepath.Join(gb, "survey.yaml"), []byte(`
crs: EPSG:27700
discover: true
inputs: {dem: dem/*.tif, rainfall: rainfall.tif, evaporation: evaporation.tif, soil: soil.tif}`))
	if err != nil {
		b.Fatal(err)
	}
	runDir, started := b.TempDir(), time.Now()
	if _, err := pipeline.Run(b.Context(), survey, pipeline.RunOptions{Options: pipeline.Options{OutDir: runDir}}); err != nil {
		b.Fatal(err)
	}
	fullRun := time.Since(started)

	fixed := "scenarios:\n"
	for price := 51; price <= 150; price++ {
		fixed += fmt.Sprintf("- {name: flat-%d, redesign: false, tariff: {price_per_mwh: %[1]d}}\n", price)
	}
	const banded = `scenarios:
- name: banded
  tariff: {premium: {term_years: 20, bands: [{to_kw: 100, price_per_mwh: 200}, {to_kw: 500, price_per_mwh: 150}, {to_kw: 2000, price_per_mwh: 100}]}}`
	for _, c := range [][2]string{{"Fixed100", fixed}, {"Redesign", "scenarios: [{name: flat-120, tariff: {price_per_mwh: 120}}]"}, {"RedesignBanded", banded}} {
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				if _, err := runScenarioText(b, runDir, c[1], pipeline.Options{OutDir: b.TempDir()}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/fullRun.Seconds(), "share-of-run")
		})
	}
}
