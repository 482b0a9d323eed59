package main

import (
	"encoding/json"
	"fmt"
	"text/tabwriter"

	"github.com/headrace/headrace/pipeline"
)

// maxScenariosShown keeps the summary of a sweep short.
const maxScenariosShown = 12

func (a *app) printJSON(v any) error {
	a.printed = true
	encoder := json.NewEncoder(a.stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

// conclude ends the progress display. It is done if the work failed, or if it
// has printed the result as JSON; otherwise the caller prints it as text.
func (a *app) conclude(result any, err error) (done bool, _ error) {
	a.stopProgress()
	if err == nil && a.json {
		return true, a.printJSON(result)
	}
	return err != nil, err
}

func (a *app) printNotices(notices []string) {
	for _, notice := range notices {
		fmt.Fprintln(a.stdout, "Note:", notice)
	}
}

// report prints the summary of a result, or passes on the error that came instead.
func (a *app) report(r *pipeline.Result, err error) error {
	if done, err := a.conclude(r, err); done {
		return err
	}
	a.printNotices(r.Notices)
	if r.Sites > 0 {
		fmt.Fprintf(a.stdout, "\n%d sites in: %d ok, %d rejected, %d failed\n", r.Sites, r.OK, r.Rejected, r.Failed)
	}
	for _, reason := range r.Reasons {
		fmt.Fprintf(a.stdout, "%8d  %s: %s\n", reason.Sites, reason.Status, reason.Reason)
	}
	if r.Warned > 0 {
		fmt.Fprintf(a.stdout, "%8d  ok, with something to check in the warnings column, such as %s\n", r.Warned, r.FirstWarning)
	}
	if len(r.Scenarios) > 0 {
		a.printScenarios(r)
	}
	if r.Replaced != nil {
		a.printMoves(r)
	}
	state := "Results are in"
	if r.Unchanged {
		state = "Nothing has changed: the results are still in"
	}
	_, err = fmt.Fprintf(a.stdout, "\n%s %s\n", state, r.Dir)
	return err
}

func (a *app) printScenarios(r *pipeline.Result) {
	w := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(w, "\nscenario\tIRR\tschemes\tMW\tGWh a year\tmillion %s (%d)\t\n", r.Currency, r.PriceYear)
	row := func(name, irr string, t pipeline.Total) {
		fmt.Fprintf(w, "%s\t%s\t%d\t%.2f\t%.1f\t%.1f\t\n", name, irr, t.Schemes, t.CapacityMW, t.EnergyGWh, t.CapitalCost/1e6)
	}
	for _, s := range r.Scenarios[:min(len(r.Scenarios), maxScenariosShown)] {
		row(s.Name, "any", s.Total)
		for _, h := range s.Hurdles {
			row("", fmt.Sprintf(">= %.4g%%", 100*h.Rate), h.Total)
		}
	}
	w.Flush()
	if more := len(r.Scenarios) - maxScenariosShown; more > 0 {
		fmt.Fprintf(a.stdout, "and %d more scenarios\n", more)
	}
}

// printMoves says what differs from the result that was replaced.
func (a *app) printMoves(r *pipeline.Result) {
	fmt.Fprintln(a.stdout)
	a.printChanges(r.Replaced.Inputs, r.Replaced.Settings, 5)
	for _, now := range r.Scenarios[:min(len(r.Scenarios), maxScenariosShown)] {
		for _, was := range r.Replaced.Scenarios {
			if was.Name == now.Name && len(was.Hurdles) > 0 && len(now.Hurdles) > 0 {
				fmt.Fprintf(a.stdout, "Since the last result, %s: %+d schemes, %+.2f MW in all, %+.2f MW at %.4g%%\n", now.Name, now.Schemes-was.Schemes,
					now.CapacityMW-was.CapacityMW, now.Hurdles[0].CapacityMW-was.Hurdles[0].CapacityMW, 100*now.Hurdles[0].Rate)
			}
		}
	}
}
