package forecast

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/econ/deployment"
	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// wholeSurvey is the region of the rows that total all the others.
const wholeSurvey = ""

// Forecast returns the rows of a scenario: those of the whole survey, and then
// those of each region.
func (s *Stock) Forecast(ctx context.Context, workers int, scenario string, d *configs.Deployment, u configs.Uncertainty) ([]tables.DeploymentYear, error) {
	model, rules := s.Model(d)
	expected := map[string]ledger{wholeSurvey: newLedger(scenario, wholeSurvey, d)}
	for _, region := range s.Regions {
		expected[region] = newLedger(scenario, region, d)
	}
	model.Expect(rules, func(a deployment.Addition) {
		scheme := s.SchemeOf(a)
		expected[wholeSurvey].add(scheme, a, 1)
		if region := s.Sites[scheme.Site].Region; region != wholeSurvey {
			expected[region].add(scheme, a, 1)
		}
	})
	histories, err := s.drawHistories(ctx, workers, model, rules, u)
	if err != nil {
		return nil, err
	}
	regions := slices.Sorted(maps.Keys(expected))
	err = parallel.Each(ctx, workers, len(regions), func(i int) error {
		years := expected[regions[i]]
		years.accumulate()
		s.addBand(years, histories)
		return nil
	})
	var rows []tables.DeploymentYear
	for _, region := range regions {
		rows = append(rows, expected[region]...)
	}
	return rows, err
}

// ledger is the years of one region, in order.
type ledger []tables.DeploymentYear

var blankYear = batch.Blank[tables.DeploymentYear]()

func newLedger(scenario, region string, d *configs.Deployment) (years ledger) {
	for year := d.FirstYear; year <= d.LastYear; year++ {
		years = append(years, tables.DeploymentYear{Scenario: scenario, Region: region, Year: year, Low: blankYear.Low, High: blankYear.High})
	}
	return years
}

// add enters a scheme whose capital cost is multiplied by costFactor.
func (l ledger) add(s *Scheme, a deployment.Addition, costFactor float64) {
	years := l[a.Year-l[0].Year:]
	first := &years[0]
	first.AddedSchemes += a.Chance
	first.AddedCapacityKW += a.Chance * s.CapacityKW
	first.AddedEnergyMWh += a.Chance * s.EnergyMWh
	first.Investment += a.Chance * s.CapitalCost * costFactor
	first.PublicCost += a.Chance * s.PublicCost
	first.PublicSpending += a.Chance * s.Grant
	// A scheme starts in the middle of its year, so each operating year is split between two.
	for k, support := range s.Support[:min(len(s.Support), len(years))] {
		half := a.Chance * support / 2
		years[k].PublicSpending += half
		if k+1 < len(years) {
			years[k+1].PublicSpending += half
		}
	}
}

// accumulate fills in the cumulative amounts.
func (l ledger) accumulate() {
	before := &tables.DeploymentYear{}
	for i := range l {
		y := &l[i]
		y.CumulativeCapacityKW = before.CumulativeCapacityKW + y.AddedCapacityKW
		y.CumulativeEnergyMWh = before.CumulativeEnergyMWh + y.AddedEnergyMWh
		y.CumulativeInvestment = before.CumulativeInvestment + y.Investment
		y.CumulativePublicSpending = before.CumulativePublicSpending + y.PublicSpending
		before = y
	}
}

// Summary words the total of a forecast's rows.
func Summary(rows []tables.DeploymentYear, d *configs.Deployment) string {
	last := rows[d.LastYear-d.FirstYear]
	text := fmt.Sprintf("%.1f MW are expected to be built from %d to %d", last.CumulativeCapacityKW/1e3, d.FirstYear, d.LastYear)
	if low := last.Low[tables.CumulativeCapacity]; !math.IsNaN(low) {
		text += fmt.Sprintf(" (P90 %.1f, P10 %.1f)", low/1e3, last.High[tables.CumulativeCapacity]/1e3)
	}
	if d.Support != nil {
		return text + ". Its dated support counts only in the table deployment, and not in its viable totals."
	}
	return text + "; see the table deployment."
}
