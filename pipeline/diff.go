package pipeline

import (
	"cmp"
	"context"

	"github.com/headrace/headrace/pipeline/internal/command/diff"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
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
type Change = diff.Change

// ScenarioDiff lists the schemes that a scenario gained, lost and changed, and
// the shift of its curve.
type ScenarioDiff = diff.Scenario

// SchemeChange is one site's scheme in the two results.
type SchemeChange = diff.SchemeChange

// SchemeFigures are the figures by which schemes are compared.
type SchemeFigures = diff.Scheme

// Diff compares two run or scenario folders. It matches schemes by scenario and site_id.
func Diff(dirA, dirB string) (*Difference, error) {
	a, errA := diff.ReadAppraised(dirA)
	b, errB := diff.ReadAppraised(dirB)
	if err := cmp.Or(errA, errB); err != nil {
		return nil, env.BadInput(err)
	}
	d := &Difference{
		Results:  [2]*Result{resultOf(dirA, a), resultOf(dirB, b)},
		Inputs:   diff.Inputs(a, b),
		Settings: diff.Settings(a, b),
	}
	if a.ProgramVersion != b.ProgramVersion {
		d.Settings = append(d.Settings, Change{Name: "program_version", A: a.ProgramVersion, B: b.ProgramVersion})
	}
	var err error
	if d.Scenarios, err = diff.Schemes(context.Background(), dirA, dirB); err != nil {
		return nil, env.BadInput(err)
	}
	return d, nil
}
