// Command fitdeployment fits a scenario's uptake and industry to the capacity that
// was really added, from the scenario's first year to LAST_YEAR. It prints the
// settings, and the fit for those years alone.
//
//	go run ./pipeline/internal/tools/fitdeployment RUN_FOLDER SCENARIO CAPACITY_TABLE LAST_YEAR
//
// The table has the columns year and capacity_mw, the total at the end of the year.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strconv"

	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "fitdeployment:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 4 {
		return errors.New("give RUN_FOLDER SCENARIO CAPACITY_TABLE LAST_YEAR")
	}
	lastYear, err := strconv.Atoi(args[3])
	if err != nil {
		return fmt.Errorf("%q is not a year", args[3])
	}
	best, err := fitRun(context.Background(), args[0], args[1], args[2], lastYear)
	if err != nil {
		return err
	}
	fmt.Printf("uptake_per_point: %g\n", best.UptakePerPoint)
	fmt.Printf("industry: {start_mw_per_year: %g, growth: %g}\n", best.StartKWPerYear/1e3, best.Growth)
	fmt.Printf("# MW added in each year from %d: %.1f\n", best.FirstYear, best.addedMW)
	fmt.Printf("# root mean square error: %.1f MW\n", best.errorMW)
	return nil
}

func fitRun(ctx context.Context, runDir, scenario, capacityTable string, lastYear int) (trial, error) {
	manifest, err := runfolder.ReadManifest(runDir)
	if err != nil {
		return trial{}, err
	}
	survey, err := manifest.Survey(runDir)
	if err != nil {
		return trial{}, err
	}
	plan, err := appraise.Open(survey)
	if err != nil {
		return trial{}, err
	}
	machine := env.Quiet()
	machine.Workers = runtime.GOMAXPROCS(0)
	stock, settings, err := plan.Stock(ctx, machine, runDir, scenario)
	if err != nil {
		return trial{}, err
	}
	if lastYear < settings.FirstYear || lastYear > settings.LastYear {
		return trial{}, fmt.Errorf("%d is outside the scenario's years, %d to %d", lastYear, settings.FirstYear, settings.LastYear)
	}
	observedMW, err := readAdded(capacityTable, settings.FirstYear, lastYear)
	if err != nil {
		return trial{}, err
	}
	return fit(ctx, machine.Workers, stock, settings, observedMW)
}

// readAdded returns the rise in capacity in each year from first to last.
func readAdded(path string, first, last int) (addedMW []float64, err error) {
	t, err := table.Read(path, table.Options{Known: []string{"year", "capacity_mw"}})
	if err != nil {
		return nil, err
	}
	totalMW := map[float64]float64{}
	for row := range t.Len() {
		year, yearErr := t.Number(row, t.Column("year"))
		mw, capacityErr := t.Number(row, t.Column("capacity_mw"))
		if err := errors.Join(yearErr, capacityErr); err != nil {
			return nil, err
		}
		totalMW[year] = mw
	}
	for year := float64(first); year <= float64(last); year++ {
		if !(totalMW[year] > 0 && totalMW[year-1] > 0) {
			return nil, fmt.Errorf("%s: needs a capacity_mw for both %g and %g", path, year-1, year)
		}
		addedMW = append(addedMW, totalMW[year]-totalMW[year-1])
	}
	return addedMW, nil
}
