package chart

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/pool"
)

// Folder is the folder of a result that holds its charts.
const Folder = "charts"

// Write draws the charts of the result folder dir from its tables. It needs
// curves and schemes, and uses comparison and sensitivity where they exist.
func Write(ctx context.Context, dir string) error {
	figures, err := runFigures(ctx, dir)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Join(dir, Folder), 0o777); err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(figures))
	return pool.Each(ctx, runtime.GOMAXPROCS(0), len(names), func(i int) error {
		return save(figures[names[i]], filepath.Join(dir, Folder, names[i]))
	})
}

// runFigures returns the charts of a result by file name.
func runFigures(ctx context.Context, dir string) (map[string]figure, error) {
	returns, metadata, err := readReturns(ctx, dir)
	if err != nil {
		return nil, err
	}
	costs, more, err := readCosts(ctx, dir)
	if err != nil {
		return nil, err
	}
	money := moneyLabel(metadata["currency"], metadata["price_year"])
	figures, err := comparisonFigures(ctx, dir, money)
	if err != nil {
		return nil, err
	}
	figures["capacity-vs-irr"] = returnChart(returns)
	figures["capacity-vs-cost"], figures["capacity-vs-average-cost"], figures["supply-curve"] = costCharts(costs, more, money)
	return figures, nil
}

// moneyLabel returns a function that words a unit of money, such as "GBP/kW, 1987 prices".
func moneyLabel(currency, priceYear string) func(per string) string {
	if currency == "" {
		currency = "money"
	}
	return func(per string) string {
		if priceYear == "" || priceYear == "0" {
			return currency + per
		}
		return currency + per + ", " + priceYear + " prices"
	}
}
