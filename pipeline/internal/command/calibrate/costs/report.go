package costs

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"math"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/pipeline/internal/render/chart"
	"github.com/headrace/headrace/pipeline/internal/site"
)

//go:embed report.html
var reportHTML string

var reportTemplate = template.Must(template.New("report").Funcs(template.FuncMap{
	"whole":   func(v float64) string { return shown("%.0f", v) },
	"ratio":   func(v float64) string { return shown("%.2f", v) },
	"percent": func(v float64) string { return shown("%.0f%%", 100*v) },
	"over":    func(a, b float64) float64 { return a / b },
}).Parse(reportHTML))

func shown(format string, v float64) string {
	if !site.Known(v) {
		return "–"
	}
	return fmt.Sprintf(format, v)
}

// heldOutChart plots the figure that each project was expected to publish against the one that it did.
func (s *study) heldOutChart() chart.Chart {
	finals := chart.Series{Name: "Final costs", Style: chart.Points}
	budgets := chart.Series{Name: "Budgets", Style: chart.Points}
	low := math.Inf(1)
	high := 0.0
	for _, p := range s.used {
		series := &finals
		if p.Budget {
			series = &budgets
		}
		series.X = append(series.X, p.Cost/p.CapacityKW)
		series.Y = append(series.Y, p.HeldOutFigure/p.CapacityKW)
		low = min(low, p.Cost/p.CapacityKW)
		high = max(high, p.Cost/p.CapacityKW)
	}
	unit := fmt.Sprintf("(%s a kW)", s.Survey.Money.Currency)
	return chart.Chart{
		Title:  "Each project, left out of the fit",
		Note:   fmt.Sprintf("In prices of %d. A budget is compared with the budget that the fit expects.", s.Survey.Money.PriceYear),
		X:      chart.Axis{Label: "Published cost " + unit, Log: true},
		Y:      chart.Axis{Label: "Model " + unit, Log: true},
		Series: []chart.Series{finals, budgets, {Style: chart.Guide, X: []float64{low, high}, Y: []float64{low, high}}},
	}
}

// factorChart plots the fitted multipliers among the ratios that they come from.
func (s *study) factorChart() chart.Chart {
	pipes := chart.Series{Name: "Piped", Style: chart.Points}
	weirs := chart.Series{Name: "Weirs", Style: chart.Points}
	for _, p := range s.used {
		series := &pipes
		if p.Kind == weir {
			series = &weirs
		}
		series.X = append(series.X, p.CapacityKW)
		series.Y = append(series.Y, p.Cost/p.UncalibratedCost)
	}
	c := s.fit.book.Calibration
	return chart.Chart{
		Title:  "The multipliers",
		X:      chart.Axis{Label: "Capacity (kW)", Log: true},
		Y:      chart.Axis{Label: "Published over uncalibrated cost", FromZero: true},
		Series: []chart.Series{pipes, weirs, multiplierLine("Plant", c.Plant), multiplierLine("Lengths", c.Lengths)},
	}
}

func multiplierLine(name string, table [][2]float64) chart.Series {
	line := chart.Series{Name: name, Style: chart.Line}
	for _, pair := range table {
		line.X = append(line.X, pair[0])
		line.Y = append(line.Y, pair[1])
	}
	return line
}

func (s *study) writeReport(dir string) error {
	heldOut, err := s.heldOutChart().SaveFigure(dir, "cost")
	if err != nil {
		return err
	}
	factor, err := s.factorChart().SaveFigure(dir, "cost-multiplier")
	if err != nil {
		return err
	}
	var page bytes.Buffer
	err = reportTemplate.Execute(&page, map[string]any{
		"Outcome":     s.Outcome,
		"FittedOn":    s.fittedOn(),
		"Money":       s.Survey.Money.Basis(),
		"Uncertainty": s.uncertainty(),
		"Figures":     []template.HTML{heldOut, factor},
		"Projects":    s.all,
		"Credit":      s.Survey.Inputs.BuiltSchemes.Credit,
	})
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, s.Report), page.Bytes(), 0o666)
}
