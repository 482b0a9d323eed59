package main

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// The figures are those of docs/evidence/costs.md, to the digits that it gives.
func TestThePresetIsTheFitToBuiltSchemes(t *testing.T) {
	preset := filepath.Join(t.TempDir(), "costs.yaml")
	fit := envtest.Must(refit(envtest.RealData(t, "built-schemes.csv"), filepath.Join(t.TempDir(), "out"), preset))(t)
	shipped := envtest.Must(os.ReadFile("../../../../configs/presets/gb-2025/costs.yaml"))(t)
	if fitted := envtest.Must(os.ReadFile(preset))(t); string(fitted) != string(shipped) {
		t.Errorf("the fit is not that of the preset; run make refit. It is now\n%s", fitted)
	}

	want := map[string]struct{ bias, medianMiss float64 }{
		"piped":              {bias: 1.02, medianMiss: 1.16},
		"piped, to 100 kW":   {bias: 1.04, medianMiss: 1.18},
		"piped, to 500 kW":   {bias: 0.99, medianMiss: 1.14},
		"piped, over 500 kW": {bias: 1.01, medianMiss: 1.34},
		"weirs":              {bias: 0.96, medianMiss: 1.16},
	}
	if len(fit.Accuracy) != len(want) {
		t.Fatalf("the classes are %+v", fit.Accuracy)
	}
	for _, got := range fit.Accuracy {
		if w := want[got.Class]; !(math.Abs(got.Bias-w.bias) <= 0.005 && math.Abs(got.MedianMiss-w.medianMiss) <= 0.005) {
			t.Errorf("%s: the bias is %.3f and the median miss %.3f, and the docs give %+v", got.Class, got.Bias, got.MedianMiss, w)
		}
	}
}

// The table holds the same Retail Prices Index on another base (ONS series CDKO).
func TestThePriceIndexIsThatOfTheONS(t *testing.T) {
	series := envtest.Must(table.Read(envtest.RealData(t, "price-indices.csv"), table.Options{}))(t)
	index := envtest.Must(configs.Preset("gb-2025"))(t).Money.PriceIndex["GBP"]
	compared := 0
	for row := range series.Len() {
		year := int(envtest.Must(series.Number(row, series.Column("year")))(t))
		want := envtest.Must(series.Number(row, series.Column("to_2025")))(t)
		if level, listed := index[year]; listed {
			compared++
			if got := index[2025] / level; !(math.Abs(got/want-1) < 0.001) {
				t.Errorf("a pound of %d is worth %.4f of 2025, and the ONS gives %.4f", year, got, want)
			}
		}
	}
	if compared != len(index) {
		t.Errorf("%d of %d years were compared", compared, len(index))
	}
}
