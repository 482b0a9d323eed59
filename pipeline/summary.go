package pipeline

import "github.com/headrace/headrace/pipeline/internal/manifest"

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
type Summary = manifest.Summary

// Reason counts the sites that were rejected, or failed, for one reason.
type Reason = manifest.Reason

// ScenarioTotal totals the schemes of a scenario, in all and at each hurdle rate.
type ScenarioTotal = manifest.Scenario

// HurdleTotal totals the schemes whose IRR is at least a rate.
type HurdleTotal = manifest.Hurdle

// Total adds up a set of schemes.
type Total = manifest.Total

func resultOf(dir string, m *manifest.Manifest) *Result {
	return &Result{Dir: dir, Currency: m.Currency, PriceYear: m.PriceYear, Summary: m.Summary, Notices: m.Notices}
}
