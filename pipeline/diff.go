package pipeline

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/compare"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/manifest"
)

// Difference is what changed from result A to result B.
type Difference struct {
	// Results holds the summaries of A and of B.
	Results   [2]*Result     `json:"results"`
	Inputs    []Change       `json:"inputs"`
	Settings  []Change       `json:"settings"` // and the program's version
	Scenarios []ScenarioDiff `json:"scenarios"`
}

// Change is a setting or an input that differs. An absent side is empty.
type Change = compare.Change

// ScenarioDiff lists the schemes that a scenario gained, lost and changed, and
// the shift of its curve.
type ScenarioDiff = compare.Scenario

// SchemeChange is one site's scheme in the two results.
type SchemeChange = compare.SchemeChange

// SchemeFigures are the figures by which schemes are compared.
type SchemeFigures = compare.Scheme

// Diff compares two run or scenario folders. It matches schemes by scenario and site_id.
func Diff(dirA, dirB string) (*Difference, error) {
	a, errA := readAppraised(dirA)
	b, errB := readAppraised(dirB)
	if err := cmp.Or(errA, errB); err != nil {
		return nil, job.BadInput(err)
	}
	d := &Difference{
		Results:  [2]*Result{resultOf(dirA, a), resultOf(dirB, b)},
		Inputs:   compare.Inputs(a, b),
		Settings: compare.Settings(a, b),
	}
	if a.ProgramVersion != b.ProgramVersion {
		d.Settings = append(d.Settings, Change{Name: "program_version", A: a.ProgramVersion, B: b.ProgramVersion})
	}
	var err error
	if d.Scenarios, err = compare.Schemes(dirA, dirB); err != nil {
		return nil, job.BadInput(err)
	}
	return d, nil
}

// readAppraised reads the manifest of a folder whose schemes table is whole.
func readAppraised(dir string) (*manifest.Manifest, error) {
	m, err := manifest.Read(dir)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(m.Outputs, func(f manifest.File) bool { return f.Path == "schemes.parquet" })
	if i < 0 {
		return nil, fmt.Errorf("%s: has no schemes to compare; give the folder of a whole run or of scenarios", dir)
	}
	return m, m.Outputs[i].Check(dir)
}
