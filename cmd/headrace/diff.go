package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/headrace/headrace/pipeline"
)

func init() { commands = append(commands, newDiff) }

func newDiff(a *app) *cobra.Command {
	var top uint
	c := &cobra.Command{
		Use:   "diff RUN_A RUN_B",
		Short: "Show the schemes gained, lost and changed between two results, and why",
		Example: `  headrace diff last-year this-year
  headrace diff last-year this-year --json`,
		Args: cobra.ExactArgs(2),
		RunE: func(_ *cobra.Command, args []string) error {
			d, err := pipeline.Diff(args[0], args[1])
			if err != nil {
				return err
			}
			if a.json {
				return a.printJSON(d)
			}
			fmt.Fprintf(a.stdout, "A: %s\nB: %s\n\n", args[0], args[1])
			if len(d.Inputs)+len(d.Settings) == 0 {
				fmt.Fprintln(a.stdout, "The inputs and settings are the same.")
			}
			a.printChanges(d.Inputs, d.Settings, top)
			for _, s := range d.Scenarios {
				a.printScenarioDiff(s, top)
			}
			return nil
		},
	}
	c.Flags().BoolVar(&a.json, "json", false, "print every difference as JSON")
	c.Flags().UintVar(&top, "top", 10, "list at most `N` differences of each kind")
	return c
}

// printSome prints a heading and the first few of a list, and counts the rest.
// It prints nothing for an empty list.
func printSome[T any](a *app, heading string, list []T, most uint, line func(T) string) {
	if len(list) == 0 {
		return
	}
	fmt.Fprintln(a.stdout, heading)
	shown := int(min(uint(len(list)), most))
	for _, item := range list[:shown] {
		fmt.Fprintln(a.stdout, " ", line(item))
	}
	if shown < len(list) {
		fmt.Fprintf(a.stdout, "  and %d more\n", len(list)-shown)
	}
}

func (a *app) printChanges(inputs, settings []pipeline.Change, most uint) {
	printSome(a, "Inputs that differ, by hash:", inputs, most, describeChange)
	printSome(a, "Settings that differ:", settings, most, describeChange)
}

func describeChange(c pipeline.Change) string {
	return fmt.Sprintf("%s: %s -> %s", c.Name, cmp.Or(c.A, "none"), cmp.Or(c.B, "none"))
}

func (a *app) printScenarioDiff(s pipeline.ScenarioDiff, most uint) {
	fmt.Fprintf(a.stdout, "\nScenario %s: %d schemes gained, %d lost, %d changed, %d the same\n",
		s.Name, len(s.Gained), len(s.Lost), len(s.Changed), s.Unchanged)
	if len(s.Gained)+len(s.Lost)+len(s.Changed) == 0 {
		return
	}
	w := a.newTable()
	fmt.Fprintln(w, "IRR\tA, MW\tB, MW\tshift, MW\t")
	for _, p := range s.Curve {
		fmt.Fprintf(w, ">= %.3g%%\t%.2f\t%.2f\t%+.2f\t\n", 100*p.IRR, p.CapacityAMW, p.CapacityBMW, p.CapacityBMW-p.CapacityAMW)
	}
	w.Flush()
	printSome(a, "Gained:", s.Gained, most, describeSchemeChange)
	printSome(a, "Lost:", s.Lost, most, describeSchemeChange)
	printSome(a, "Changed:", s.Changed, most, describeSchemeChange)
}

func describeSchemeChange(c pipeline.SchemeChange) string {
	return fmt.Sprintf("%s: %s -> %s", c.SiteID, describeScheme(c.A), describeScheme(c.B))
}

func describeScheme(s *pipeline.SchemeFigures) string {
	if s == nil {
		return "none"
	}
	irr := "no IRR"
	if s.IRR != nil {
		irr = fmt.Sprintf("IRR %.2f%%", 100**s.IRR)
	}
	return fmt.Sprintf("%.0f kW, %.0f MWh, cost %.0f, %s", s.CapacityKW, s.EnergyMWh, s.CapitalCost, irr)
}
