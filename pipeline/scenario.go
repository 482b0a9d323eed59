package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/appraise"
	"github.com/headrace/headrace/pipeline/internal/exports"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/publish"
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
	Scenario        string  `col:"scenario" json:"scenario"`
	HurdleRate      float64 `col:"hurdle_rate" json:"hurdle_rate"`
	Schemes         int     `col:"schemes" json:"schemes"`
	CapacityMW      float64 `col:"capacity_mw" json:"capacity_mw"`
	EnergyGWh       float64 `col:"energy_gwh" json:"energy_gwh"`
	Investment      float64 `col:"investment" json:"investment"`
	PublicCost      float64 `col:"public_cost" json:"public_cost"`
	UnneededSupport float64 `col:"unneeded_support" json:"unneeded_support"`
	// CostPerExtraMWh is nil where the scenario's tariff unlocks no more than that of base.
	CostPerExtraMWh *float64 `json:"public_cost_per_extra_mwh"`
	// Answer is that to the scenario's target, if it has one.
	Answer string `col:"answer" json:"answer,omitempty"`
}

// RunScenarios appraises a finished run again under other scenarios, and
// publishes their tables. It needs none of the run's inputs.
func RunScenarios(ctx context.Context, o ScenarioOptions) (*ScenarioResult, error) {
	source, survey, err := openSource(o)
	if err != nil {
		return nil, job.BadInput(err)
	}
	var comparison []Comparison
	result, err := produce(ctx, survey, o.Options, "scenario", func(j *job.Job) error {
		plan, err := appraise.Open(j)
		if err != nil {
			return err
		}
		if err := inherit(ctx, j, source, o); err != nil {
			return job.BadInput(err)
		}
		if err := appraiseStore(ctx, j, plan, o.RunDir); err != nil {
			return err
		}
		if now, err := manifest.Read(o.RunDir); err != nil || !now.Finished.Equal(source.Finished) {
			return fmt.Errorf("%s: the run was replaced while it was being read; try again", o.RunDir)
		}
		if comparison, err = readComparison(j.Dir); err != nil {
			return err
		}
		if err := publish.TotalScenarios(j); err != nil {
			return err
		}
		if err := copyBackground(source, o.RunDir, j.Dir); err != nil {
			return err
		}
		if err := exports.Write(ctx, j, o.RunDir); err != nil {
			return err
		}
		return present(ctx, j)
	})
	if err != nil {
		return nil, err
	}
	return &ScenarioResult{Result: result, Comparison: comparison}, nil
}

// inherit gives the job what the source run knew of its sites, once the store
// has proved whole, and records the files that the scenarios rest on.
func inherit(ctx context.Context, j *job.Job, source *manifest.Manifest, o ScenarioOptions) (err error) {
	stored := manifest.Manifest{Outputs: slices.DeleteFunc(slices.Clone(source.Outputs), func(f manifest.File) bool { return !inStore(f) })}
	if err := stored.Verify(ctx, j.Workers, o.RunDir); err != nil {
		return errors.Join(err, incomplete(o.RunDir))
	}
	if source.CRS != "" {
		if j.CRS, err = crs.Parse(source.CRS); err != nil {
			return fmt.Errorf("%s: %w", filepath.Join(o.RunDir, manifest.Name), err)
		}
	}
	j.Manifest.Summary = source.Summary
	j.Notices(slices.DeleteFunc(slices.Clone(source.Notices), func(text string) bool { return strings.HasPrefix(text, appraise.NoticePrefix) }))

	inputs := []manifest.File{{Setting: "run", Path: filepath.Join(o.RunDir, manifest.Name)}}
	if info, err := os.Stat(o.File); err == nil && info.Mode().IsRegular() {
		inputs = append(inputs, manifest.File{Setting: "scenarios", Path: o.File})
	}
	for i := range inputs {
		if inputs[i].Path, err = filepath.Abs(inputs[i].Path); err != nil {
			return err
		}
	}
	j.Manifest.Inputs = inputs
	return manifest.HashInputs(ctx, j.Workers, inputs)
}

func readComparison(dir string) ([]Comparison, error) {
	type row struct {
		Comparison
		PerMWh float64 `col:"public_cost_per_extra_mwh"`
	}
	records, _, err := output.ReadParquet(filepath.Join(dir, "comparison.parquet"))
	var all []Comparison
	for _, rec := range records {
		rows, err := batch.Decode[row](rec)
		if err != nil {
			return nil, err
		}
		for _, r := range rows {
			if !math.IsNaN(r.PerMWh) {
				r.CostPerExtraMWh = &r.PerMWh
			}
			all = append(all, r.Comparison)
		}
	}
	return all, err
}
