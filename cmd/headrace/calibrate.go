package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newCalibrate) }

func newCalibrate(a *app) *cobra.Command {
	c := &cobra.Command{
		Use:     "calibrate SURVEY.yaml --out DIR",
		Short:   "Fit flows to the survey's gauges and costs to its built schemes, and cross-validate them",
		Example: `  headrace calibrate survey.yaml --out model    # then set hydrology.model: model/model.json, or include: [model/costs.yaml]`,
		Args:    cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, args []string) error {
			s, err := loadSurvey(args[0])
			if err != nil {
				return err
			}
			r, err := pipeline.Calibrate(c.Context(), s, a.options())
			return a.printResult(r, err, func() error { return a.printCalibration(r) })
		},
	}
	a.outFlag(c, "")
	a.workFlags(c)
	a.cacheFlags(c)
	return c
}

func (a *app) printCalibration(r *pipeline.CalibrationResult) error {
	a.printNotices(r.Notices)
	if r.Costs != nil {
		a.printCostFit(r.Dir, r.Costs)
	}
	if r.Gauges == 0 {
		return nil
	}
	return a.printFlowFit(r)
}

func (a *app) printCostFit(dir string, c *pipeline.CostCalibration) {
	fmt.Fprintf(a.stdout, "\n%d projects in: %d used\n", c.Projects, c.Used)
	fmt.Fprint(a.stdout, "\nThe model's cost over the published one, with each project left out in turn:\n")
	w := a.newTable()
	fmt.Fprint(w, "class\tprojects\tbias before\tbias\tmedian miss\twithin P90-P10\t\n")
	for _, row := range c.Accuracy {
		fmt.Fprintf(w, "%s\t%d\t%.2f\t%.2f\t%.2f\t%.0f%%\t\n", row.Class, row.Projects, row.UncalibratedBias, row.Bias, row.MedianMiss, 100*row.Coverage)
	}
	w.Flush()
	fmt.Fprintf(a.stdout, "\nThe settings to include are %s, and their report is %s\n", filepath.Join(dir, "costs.yaml"), filepath.Join(dir, c.Report))
}

func (a *app) printFlowFit(r *pipeline.CalibrationResult) error {
	fmt.Fprintf(a.stdout, "\n%d gauges in: %d used, of which %d were given little weight\n", r.Gauges, r.Used, r.Influenced)
	fmt.Fprint(a.stdout, "\nMedian absolute error at held-out gauges:\n")
	w := a.newTable()
	fmt.Fprint(w, "method\tgauges\tmean flow\tQ50\tQ95\tBFI (RMSE)\tenergy\twithin P90-P10\t\n")
	for _, row := range r.Accuracy {
		fmt.Fprintf(w, "%s\t%d\t", row.Method, row.Gauges)
		for _, name := range []string{"mean_flow_error", "q50_error", "q95_error", "bfi_rmse", "energy_error", "energy_coverage"} {
			switch v, ok := row.Measures[name]; {
			case !ok:
				fmt.Fprint(w, "-\t")
			case name == "bfi_rmse":
				fmt.Fprintf(w, "%.4f\t", v)
			default:
				fmt.Fprintf(w, "%.1f%%\t", 100*v)
			}
		}
		fmt.Fprintln(w)
	}
	w.Flush()
	_, err := fmt.Fprintf(a.stdout, "\nThe model is %s, and its report is %s\n", filepath.Join(r.Dir, "model.json"), filepath.Join(r.Dir, "report.html"))
	return err
}
