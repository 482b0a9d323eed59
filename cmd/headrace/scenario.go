package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newScenario) }

// maxComparisonsShown lets a sweep of a few dozen steps be read on the terminal.
const maxComparisonsShown = 40

func newScenario(a *app) *cobra.Command {
	var printName string
	c := &cobra.Command{
		Use:   "scenario RUN_DIR SCENARIOS.yaml --out DIR",
		Short: "Appraise a finished run under other tariffs, charges and terms",
		Long: `Appraise a finished run under other tariffs, charges and terms. It needs only
the run folder, which it never changes.

In place of a file, name one that is built in: ` + strings.Join(configs.ReadyScenarios(), ", ") + ".",
		Example: `  headrace scenario result scenarios.yaml --out what-if
  headrace scenario result feed-in-tariff --out fit
  headrace scenario --print feed-in-tariff > mine.yaml`,
		RunE: func(c *cobra.Command, args []string) error {
			if printName != "" {
				text, err := configs.ReadyScenarioFile(printName)
				if err != nil {
					return badInput(err)
				}
				_, err = a.stdout.Write(text)
				return err
			}
			o := pipeline.ScenarioOptions{Options: a.options(), RunDir: args[0], File: args[1]}
			r, err := pipeline.RunScenarios(c.Context(), o)
			return a.printResult(r, err, func() error { return a.printComparison(r) })
		},
		Args: func(c *cobra.Command, args []string) error {
			if printName != "" {
				// Printing needs no --out.
				_ = c.Flags().SetAnnotation("out", cobra.BashCompOneRequiredFlag, []string{"false"})
				return cobra.NoArgs(c, args)
			}
			return cobra.ExactArgs(2)(c, args)
		},
	}
	a.outFlag(c, "")
	a.workFlags(c)
	c.Flags().StringVar(&printName, "print", "", "print the built-in file `NAME`, to start your own from")
	completeFlag(c, "print", configs.ReadyScenarios())
	return c
}

func (a *app) printComparison(r *pipeline.ScenarioResult) error {
	a.printNotices(r.Notices)
	fmt.Fprintf(a.stdout, "\nSchemes that reach the hurdle rate. Money is %s of %d, in millions but for the cost of a MWh.\n", r.Currency, r.PriceYear)
	w := a.newTable()
	fmt.Fprint(w, "scenario\thurdle\tschemes\tMW\tGWh a year\tinvestment\tpublic cost\tnot needed\tper extra MWh\t\n")
	for _, c := range r.Comparison[:min(len(r.Comparison), maxComparisonsShown)] {
		perMWh := "-"
		if c.CostPerExtraMWh != nil {
			perMWh = fmt.Sprintf("%.2f", *c.CostPerExtraMWh)
		}
		fmt.Fprintf(w, "%s\t%.4g%%\t%d\t%.2f\t%.1f\t%.1f\t%.1f\t%.1f\t%s\t\n", c.Scenario, 100*c.HurdleRate, c.Schemes,
			c.CapacityMW, c.EnergyGWh, c.Investment/1e6, c.PublicCost/1e6, c.UnneededSupport/1e6, perMWh)
	}
	w.Flush()
	if more := len(r.Comparison) - maxComparisonsShown; more > 0 {
		fmt.Fprintf(a.stdout, "and %d more in comparison.csv\n", more)
	}
	_, err := fmt.Fprintf(a.stdout, "\nResults are in %s\n", r.Dir)
	return err
}
