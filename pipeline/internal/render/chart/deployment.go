package chart

import (
	"context"
	"fmt"
	"math"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// Forecast is the deployment of one scenario.
type Forecast struct {
	Scenario string
	// Years are those of the whole survey, and Regions the last year of each region.
	Years, Regions []tables.DeploymentYear
}

// ReadForecasts returns the forecasts of the result folder dir, which need not have any.
func ReadForecasts(ctx context.Context, dir string) (forecasts []Forecast, err error) {
	rows, err := tables.Deployment.ReadIfPresent(ctx, dir)
	for i, row := range rows {
		if i == 0 || row.Scenario != rows[i-1].Scenario {
			forecasts = append(forecasts, Forecast{Scenario: row.Scenario})
		}
		f := &forecasts[len(forecasts)-1]
		switch {
		case row.Region == "":
			f.Years = append(f.Years, row)
		case len(f.Years) > 0 && row.Year == f.Years[len(f.Years)-1].Year:
			f.Regions = append(f.Regions, row)
		}
	}
	return forecasts, err
}

// AddedCapacity is the chart of what each forecast adds in a year.
func AddedCapacity(forecasts []Forecast) Chart {
	chart := deploymentChart(forecasts, tables.AddedCapacity, func(y *tables.DeploymentYear) float64 { return y.AddedCapacityKW })
	chart.Title = "Capacity added each year"
	chart.Y.Label = "Capacity that starts to run (MW)"
	return chart
}

func cumulativeCapacity(forecasts []Forecast) Chart {
	chart := deploymentChart(forecasts, tables.CumulativeCapacity, func(y *tables.DeploymentYear) float64 { return y.CumulativeCapacityKW })
	chart.Title = "Capacity added by the end of each year"
	chart.Y.Label = capacityLabel
	return chart
}

// deploymentChart draws a capacity, whose band is at the given place of a row's.
func deploymentChart(forecasts []Forecast, place int, capacityKW func(*tables.DeploymentYear) float64) Chart {
	chart := Chart{Note: "As expected.", X: Axis{Label: "Year", Years: true}, Y: Axis{FromZero: true}}
	for i, f := range forecasts {
		s := Series{Name: f.Scenario}
		for _, y := range f.Years {
			s.X = append(s.X, float64(y.Year))
			s.Y = append(s.Y, capacityKW(&y)/1e3)
			// Several bands would hide one another, so only the first scenario has one.
			if i == 0 && !math.IsNaN(y.Low[place]) {
				s.Band.X = append(s.Band.X, float64(y.Year))
				s.Band.Low = append(s.Band.Low, y.Low[place]/1e3)
				s.Band.High = append(s.Band.High, y.High[place]/1e3)
			}
		}
		if len(s.Band.X) > 1 {
			chart.Note += fmt.Sprintf(" The band spans P90 to P10 for %s.", f.Scenario)
		}
		chart.Series = append(chart.Series, s)
	}
	return chart
}
