package calibrate

import (
	"bytes"
	_ "embed"
	"fmt"
	"html/template"
	"math"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/pipeline/internal/render/chart"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

//go:embed report.html
var reportHTML string

var reportTemplate = template.Must(template.New("report").Funcs(template.FuncMap{
	"percent": func(v float64) string { return formatKnown("%.1f%%", 100*v) },
	"decimal": func(v float64) string { return formatKnown("%.3f", v) },
}).Parse(reportHTML))

func formatKnown(format string, v float64) string {
	if !site.Known(v) {
		return "–"
	}
	return fmt.Sprintf(format, v)
}

type namedChart struct {
	file string
	chart.Chart
}

// scatterPlot plots held-out estimates against observations, with the gauges that
// were given little weight apart.
func scatterPlot(rows []tables.GaugeRow, title, label string, log bool, values func(*tables.GaugeRow) (observed, estimate float64)) chart.Chart {
	ordinary := chart.Series{Name: "Gauges", Style: chart.Points}
	influenced := chart.Series{Name: "Given little weight", Style: chart.Points}
	low := math.Inf(1)
	high := math.Inf(-1)
	for i := range rows {
		x, y := values(&rows[i])
		if !(x > 0 && y > 0) {
			continue
		}
		s := &ordinary
		if rows[i].Influence != "" {
			s = &influenced
		}
		s.X = append(s.X, x)
		s.Y = append(s.Y, y)
		low = min(low, x, y)
		high = max(high, x, y)
	}
	oneToOne := chart.Series{Style: chart.Guide, X: []float64{low, high}, Y: []float64{low, high}}
	return chart.Chart{
		Title:  title,
		Small:  true,
		Empty:  "No gauge gives this.",
		X:      chart.Axis{Label: "Observed " + label, Log: log},
		Y:      chart.Axis{Label: "Estimate " + label, Log: log},
		Series: []chart.Series{ordinary, influenced, oneToOne},
	}
}

func (s *study) charts(rows []tables.GaugeRow) []namedChart {
	specificFlow := func(title string, statistic int) chart.Chart {
		return scatterPlot(rows, title, "(l/s/km²)", true, func(r *tables.GaugeRow) (float64, float64) {
			const litresPerM3 = 1000
			return litresPerM3 * r.Observed[statistic] / r.AreaKM2, litresPerM3 * r.HeldOut[statistic] / r.AreaKM2
		})
	}
	bfi := func(r *tables.GaugeRow) (float64, float64) {
		return r.Observed[tables.GaugeBFI], r.HeldOut[tables.GaugeBFI]
	}
	specificEnergy := func(r *tables.GaugeRow) (float64, float64) {
		// The scheme was run on a mean of 1 m³/s.
		perKM2 := r.HeldOut[tables.GaugeMeanFlow] / r.AreaKM2
		return r.TrueMWh * perKM2, r.Energy[tables.GaugeEnergy] * perKM2
	}
	km, correlation := s.correlogram()
	return []namedChart{
		{file: "mean-flow", Chart: specificFlow("Mean flow", tables.GaugeMeanFlow)},
		{file: "q50", Chart: specificFlow("Q50", tables.GaugeQ50)},
		{file: "q95", Chart: specificFlow("Q95", tables.GaugeQ95)},
		{file: "bfi", Chart: scatterPlot(rows, "Base flow index", "(share)", false, bfi)},
		{file: "energy", Chart: scatterPlot(rows, "Energy of the standard scheme", "(MWh/km²)", true, specificEnergy)},
		{file: "correlation", Chart: chart.Chart{
			Title:  "Errors of neighbours",
			Small:  true,
			Empty:  "There are too few pairs of gauges.",
			X:      chart.Axis{Label: "Distance between catchments (km)", FromZero: true},
			Y:      chart.Axis{Label: "Correlation of flow error", FromZero: true},
			Series: []chart.Series{{Style: chart.Line, X: km, Y: correlation}},
		}},
	}
}

// halfWidth is half of the interval that holds the middle 80% of a method's flow errors.
type halfWidth struct {
	Method string
	Value  float64
}

func (s *study) halfWidths() (widths []halfWidth) {
	const intervalShare = 0.8
	for m, method := range s.methods {
		var sizes []float64
		for _, r := range s.heldOut[m] {
			if r.ok {
				sizes = append(sizes, math.Abs(r.flowError))
			}
		}
		if len(sizes) > 0 && method.setting != "regional" {
			widths = append(widths, halfWidth{Method: method.name, Value: quantile(sizes, intervalShare)})
		}
	}
	return widths
}

// writeCharts writes each chart to its files, and returns them as SVG for the report.
func (s *study) writeCharts(rows []tables.GaugeRow) (figures []template.HTML, err error) {
	for _, c := range s.charts(rows) {
		figure, err := c.SaveFigure(s.out.Dir, c.file)
		if err != nil {
			return nil, err
		}
		figures = append(figures, figure)
	}
	return figures, nil
}

func (s *study) writeReport(rows []tables.GaugeRow, out *Outcome) error {
	figures, err := s.writeCharts(rows)
	if err != nil {
		return err
	}
	var curveErrors []float64
	for i := range rows {
		curveErrors = append(curveErrors, relativeError(rows[i].CurveMWh, rows[i].TrueMWh))
	}
	var fixedReserveErrors []float64
	for _, r := range s.heldOut[modelAlone] {
		if r.ok {
			fixedReserveErrors = append(fixedReserveErrors, relativeError(r.estimateMWh, r.fixedMWh))
		}
	}
	var page bytes.Buffer
	err = reportTemplate.Execute(&page, map[string]any{
		"About":      s.model.About(),
		"Outcome":    out,
		"Validation": s.validation,
		"Subsets":    s.subsets(),
		"Figures":    figures,
		"Forms":      s.formRows(),
		"Gauges":     rows,
		"HalfWidths": s.halfWidths(),
		"Agreement":  median(curveErrors),
		"Fixed":      median(fixedReserveErrors),
	})
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.out.Dir, reportFile), page.Bytes(), 0o666)
}
