// Fitcosts calibrates the costs of gb-2025 on the British projects of a table of
// built schemes, and writes the fit into the preset. The calibration's report and
// table are left in OUT_DIR.
//
//	go run ./pipeline/internal/tools/fitcosts ../shared/data/built-schemes.csv OUT_DIR configs/presets/gb-2025/costs.yaml
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/command/calibrate/costs"
)

const survey = `
preset: gb-2025
calibration: {name: Great Britain, country: GB}
inputs: {built_schemes: %q}
`

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("usage: fitcosts BUILT_SCHEMES.csv OUT_DIR PRESET.yaml")
	}
	r, err := refit(os.Args[1], os.Args[2], os.Args[3])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Fitted on %d projects; see %s\n", r.Used, filepath.Join(os.Args[2], r.Report))
}

func refit(projects, outDir, presetPath string) (*pipeline.CostCalibration, error) {
	s, err := configs.Parse("survey.yaml", fmt.Appendf(nil, survey, projects))
	if err != nil {
		return nil, err
	}
	r, err := pipeline.Calibrate(context.Background(), s, pipeline.Options{OutDir: outDir})
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(filepath.Join(outDir, costs.SettingsFile))
	if err != nil {
		return nil, err
	}
	return r.Costs, os.WriteFile(presetPath, text, 0o644)
}
