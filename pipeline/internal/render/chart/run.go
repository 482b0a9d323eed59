package chart

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/headrace/headrace/econ/money"

	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
)

// Folder is the folder of a result that holds its charts.
const Folder = "charts"

// Write draws the charts of the result folder dir from its tables. It needs
// curves and schemes, and uses comparison, sensitivity and deployment where they exist.
func Write(ctx context.Context, e env.Env, dir string) error {
	figures, err := runFigures(ctx, dir, e.Survey.Money.Basis())
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(dir, Folder), 0o777); err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(figures))
	return parallel.Each(ctx, e.Workers, len(names), func(i int) error {
		return save(figures[names[i]], filepath.Join(dir, Folder, names[i]))
	})
}

// runFigures returns the charts of a result by file name.
func runFigures(ctx context.Context, dir string, basis money.Basis) (map[string]figure, error) {
	returns, err := readReturns(ctx, dir)
	if err != nil {
		return nil, err
	}
	costs, more, err := readCosts(ctx, dir)
	if err != nil {
		return nil, err
	}
	unit := moneyLabel(basis)
	figures, err := comparisonFigures(ctx, dir, unit)
	if err != nil {
		return nil, err
	}
	figures["capacity-vs-irr"] = returnChart(returns)
	each, average, supply := costCharts(costs, more, unit)
	figures["capacity-vs-cost"] = each
	figures["capacity-vs-average-cost"] = average
	figures["supply-curve"] = supply
	forecasts, err := ReadForecasts(ctx, dir)
	if err != nil {
		return nil, err
	}
	if len(forecasts) > 0 {
		figures["deployment"] = AddedCapacity(forecasts)
		figures["deployment-cumulative"] = cumulativeCapacity(forecasts)
	}
	return figures, nil
}

// moneyLabel returns a function that words a unit of money, such as "GBP/kW, 1987 prices".
func moneyLabel(basis money.Basis) func(per string) string {
	return func(per string) string {
		return fmt.Sprintf("%s%s, %d prices", basis.Currency, per, basis.PriceYear)
	}
}
