package pipeline

import (
	"github.com/headrace/headrace/pipeline/internal/command/diff"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey"
)

// Result describes a published folder.
type Result struct {
	Dir       string `json:"dir"`
	Currency  string `json:"currency,omitempty"`
	PriceYear int    `json:"price_year,omitempty"`
	Summary
	// Notices state what had to be assumed.
	Notices []string `json:"notices"`
	// Unchanged reports that the folder already held this very result.
	Unchanged bool `json:"unchanged"`
	// Replaced describes the result that the folder held before, if any.
	Replaced *Replaced `json:"replaced,omitempty"`
}

// Replaced is an earlier result, and what has changed since it was made.
type Replaced struct {
	Summary
	Inputs   []Change `json:"changed_inputs"`
	Settings []Change `json:"changed_settings"`
}

// Summary counts the sites by status and reason, and totals each scenario.
type Summary = runfolder.Summary

// Reason counts the sites that were rejected, or failed, for one reason.
type Reason = runfolder.Reason

// ScenarioTotal totals the schemes of a scenario, in all and at each hurdle rate.
type ScenarioTotal = runfolder.Scenario

// HurdleTotal totals the schemes whose IRR is at least a rate.
type HurdleTotal = runfolder.Hurdle

// Total adds up a set of schemes.
type Total = runfolder.Total

func resultOf(dir string, m *runfolder.Manifest) *Result {
	return &Result{Dir: dir, Currency: m.Currency, PriceYear: m.PriceYear, Summary: m.Summary, Notices: m.Notices}
}

// publishedResult describes the folder that a command has published, unless it failed.
func publishedResult(p *survey.Published, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	r := resultOf(p.Dir, p.Manifest)
	r.Unchanged = p.Unchanged
	if was := p.Replaced; was != nil {
		r.Replaced = &Replaced{Summary: was.Summary, Inputs: diff.Inputs(was, p.Manifest), Settings: diff.Settings(was, p.Manifest)}
	}
	return r, nil
}
