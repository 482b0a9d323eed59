package report

import (
	"cmp"
	"context"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strconv"

	"github.com/headrace/headrace/pipeline/internal/render/chart"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// These keep the section short. The table deployment has the rest.
const (
	mostForecasts       = 6
	mostForecastRegions = 10
)

// deployment is the section on what is built, and when.
type deployment struct {
	Forecasts []forecast
	Omitted   int
	Currency  string
}

// forecast is the deployment of one scenario, in words.
type forecast struct {
	Scenario, Lede string
	Chart          template.HTML
	Years, Regions []headline
}

func readDeployment(ctx context.Context, r result) (d deployment, err error) {
	forecasts, err := chart.ReadForecasts(ctx, r.dir)
	if err != nil {
		return d, err
	}
	d.Omitted = max(len(forecasts)-mostForecasts, 0)
	d.Currency = currencyPrefix(r.Survey.Money.Currency)
	for _, f := range forecasts[:len(forecasts)-d.Omitted] {
		svg, err := chart.AddedCapacity([]chart.Forecast{f}).SVG()
		if err != nil {
			return d, err
		}
		d.Forecasts = append(d.Forecasts, forecast{
			Scenario: clipped(f.Scenario, longestName),
			Lede:     forecastLede(f.Years, d.Currency),
			Chart:    template.HTML(svg),
			Years:    forecastYears(f.Years),
			Regions:  forecastRegions(f.Regions),
		})
	}
	return d, nil
}

func forecastLede(years []tables.DeploymentYear, currency string) string {
	last := years[len(years)-1]
	text := fmt.Sprintf("%s MW are expected from %d to %d", formatNumber(last.CumulativeCapacityKW/1e3), years[0].Year, last.Year)
	if low := last.Low[tables.CumulativeCapacity]; !math.IsNaN(low) {
		text += fmt.Sprintf(", with a likely range of %s to %s MW", formatNumber(low/1e3), formatNumber(last.High[tables.CumulativeCapacity]/1e3))
	}
	publicCost := 0.0
	for _, y := range years {
		publicCost += y.PublicCost
	}
	millions := func(amount float64) string { return currency + formatNumber(amount/1e6) + " million" }
	text += fmt.Sprintf(". They make %s GWh a year and cost %s to build.", formatNumber(last.CumulativeEnergyMWh/1e3), millions(last.CumulativeInvestment))
	if publicCost > 0 {
		text += fmt.Sprintf(" The public pays %s by the end of %d. All their support has a present value of %s.",
			millions(last.CumulativePublicSpending), last.Year, millions(publicCost))
	}
	return text
}

func tenths(v float64) string { return strconv.FormatFloat(v, 'f', 1, 64) }

// capacityRange words the band of a capacity, in MW.
func capacityRange(y *tables.DeploymentYear, place int) string {
	if math.IsNaN(y.Low[place]) {
		return "–"
	}
	return tenths(y.Low[place]/1e3) + " to " + tenths(y.High[place]/1e3)
}

func forecastYears(years []tables.DeploymentYear) (rows []headline) {
	for _, y := range years {
		rows = append(rows, headline{Name: strconv.Itoa(y.Year), Cells: []string{
			tenths(y.AddedCapacityKW / 1e3),
			capacityRange(&y, tables.AddedCapacity),
			tenths(y.AddedEnergyMWh / 1e3),
			tenths(y.Investment / 1e6),
			tenths(y.PublicSpending / 1e6),
		}})
	}
	return rows
}

// forecastRegions lists the regions that gain the most.
func forecastRegions(regions []tables.DeploymentYear) (rows []headline) {
	slices.SortStableFunc(regions, func(a, b tables.DeploymentYear) int {
		return cmp.Compare(b.CumulativeCapacityKW, a.CumulativeCapacityKW)
	})
	for _, y := range regions[:min(len(regions), mostForecastRegions)] {
		if y.CumulativeCapacityKW > 0 {
			rows = append(rows, headline{Name: clipped(y.Region, longestName), Cells: []string{
				tenths(y.CumulativeCapacityKW / 1e3),
				capacityRange(&y, tables.CumulativeCapacity),
				tenths(y.CumulativeEnergyMWh / 1e3),
				tenths(y.CumulativeInvestment / 1e6),
				tenths(y.CumulativePublicSpending / 1e6),
			}})
		}
	}
	return rows
}
