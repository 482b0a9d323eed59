package main

import (
	"encoding/json"
	"fmt"
	"text/tabwriter"

	"github.com/headrace/headrace/pipeline"
)

// These keep the summary short, even of a sweep.
const (
	maxScenariosShown = 12
	maxChangesShown   = 5
)

func (a *app) printJSON(v any) error {
	a.printed = true
	encoder := json.NewEncoder(a.stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

// printResult ends the progress display, and prints the result of a command as
// JSON or with printText. If the command failed, it passes the error on.
func (a *app) printResult(result any, err error, printText func() error) error {
	a.stopProgress()
	switch {
	case err != nil:
		return err
	case a.json:
		return a.printJSON(result)
	}
	return printText()
}

// newTable returns a writer that sets tab-ended cells in right-aligned columns.
func (a *app) newTable() *tabwriter.Writer {
	const padding = 2
	return tabwriter.NewWriter(a.stdout, 0, 0, padding, ' ', tabwriter.AlignRight)
}

func (a *app) printNotices(notices []string) {
	for _, notice := range notices {
		fmt.Fprintln(a.stdout, "Note:", notice)
	}
}

// report prints the summary of a result, or passes on the error that came instead.
func (a *app) report(r *pipeline.Result, err error) error {
	return a.printResult(r, err, func() error { return a.printSummary(r) })
}

func (a *app) printSummary(r *pipeline.Result) error {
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
	for _, caveat := range r.Caveats {
		fmt.Fprintln(a.stdout, caveat)
	}
	if r.Replaced != nil {
		a.printReplaced(r)
	}
	state := "Results are in"
	if r.Unchanged {
		state = "Nothing has changed: the results are still in"
	}
	_, err := fmt.Fprintf(a.stdout, "\n%s %s\n", state, r.Dir)
	return err
}

func (a *app) printScenarios(r *pipeline.Result) {
	w := a.newTable()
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

// printReplaced says what differs from the result that was replaced.
func (a *app) printReplaced(r *pipeline.Result) {
	fmt.Fprintln(a.stdout)
	a.printChanges(r.Replaced.Inputs, r.Replaced.Settings, maxChangesShown)
	for _, now := range r.Scenarios[:min(len(r.Scenarios), maxScenariosShown)] {
		for _, was := range r.Replaced.Scenarios {
			if was.Name != now.Name || len(was.Hurdles) == 0 || len(now.Hurdles) == 0 {
				continue
			}
			schemes := now.Schemes - was.Schemes
			allMW := now.CapacityMW - was.CapacityMW
			viableMW := now.Hurdles[0].CapacityMW - was.Hurdles[0].CapacityMW
			fmt.Fprintf(a.stdout, "Since the last result, %s: %+d schemes, %+.2f MW in all, %+.2f MW at %.4g%%\n",
				now.Name, schemes, allMW, viableMW, 100*now.Hurdles[0].Rate)
		}
	}
}
