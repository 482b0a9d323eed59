package main

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// The figures are those of docs/evidence/flows.md, to the digits that it gives.
func TestNationalAccuracy(t *testing.T) {
	if os.Getenv("HEADRACE_NATIONAL") != "1" {
		t.Skip("this routes all of Great Britain; set HEADRACE_NATIONAL=1")
	}
	r := envtest.Must(calibrate(envtest.RealData(t, "gb"), filepath.Join(t.TempDir(), "model")))(t)
	got := r.Accuracy[0].Measures
	for name, want := range map[string]float64{
		"mean_flow_error": 0.072,
		"q50_error":       0.129,
		"q95_error":       0.258,
		"bfi_rmse":        0.086,
		"energy_error":    0.062,
		"energy_coverage": 0.792,
	} {
		if !(math.Abs(got[name]-want) <= 0.0005) {
			t.Errorf("%s = %.4f, and the docs give %g", name, got[name], want)
		}
	}
}

// Without the real data, this shows that the survey is sound and names every file of the folder.
func TestRefitNamesWhatAFolderLacks(t *testing.T) {
	err := run(t.TempDir(), filepath.Join(t.TempDir(), "out"), filepath.Join(t.TempDir(), "model.json.gz"))
	for _, name := range []string{"dem", "rainfall.tif", "evaporation.tif", "soil.tif", "gauges.csv", "flows"} {
		if !errors.Is(err, pipeline.ErrInput) || !strings.Contains(err.Error(), name) {
			t.Errorf("got %v, want it to name %s", err, name)
		}
	}
}
