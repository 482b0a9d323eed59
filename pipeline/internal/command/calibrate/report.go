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
	"percent": func(v float64) string { return shown("%.1f%%", 100*v) },
	"decimal": func(v float64) string { return shown("%.3f", v) },
}).Parse(reportHTML))

func shown(format string, v float64) string {
	if !site.Known(v) {
		return "–"
	}
	return fmt.Sprintf(format, v)
}

type namedChart struct {
	file string
	chart.Chart
}

// against plots held-out estimates against observations, with the gauges that
// were given little weight apart.
func against(rows []tables.GaugeRow, title, label string, log bool, values func(*tables.GaugeRow) (observed, estimate float64)) chart.Chart {
	series := []chart.Series{{Name: "Gauges", Style: chart.Points}, {Name: "Given little weight", Style: chart.Points}}
	low := math.Inf(1)
	high := math.Inf(-1)
	for i := range rows {
		x, y := values(&rows[i])
		if !(x > 0 && y > 0) {
			continue
		}
		s := &series[0]
		if rows[i].Influence != "" {
			s = &series[1]
		}
		s.X = append(s.X, x)
		s.Y = append(s.Y, y)
		low = min(low, x, y)
		high = max(high, x, y)
	}
	return chart.Chart{
		Title:  title,
		Small:  true,
		Empty:  "No gauge gives this.",
		X:      chart.Axis{Label: "Observed " + label, Log: log},
		Y:      chart.Axis{Label: "Estimate " + label, Log: log},
		Series: append(series, chart.Series{Style: chart.Guide, X: []float64{low, high}, Y: []float64{low, high}}),
	}
}

func (s *study) charts(rows []tables.GaugeRow) []namedChart {
	specific := func(k int) func(*tables.GaugeRow) (float64, float64) {
		return func(r *tables.GaugeRow) (float64, float64) {
			return 1000 * r.Observed[k] / r.AreaKM2, 1000 * r.HeldOut[k] / r.AreaKM2
		}
	}
	const unit = "(l/s/km²)"
	km, correlation := s.correlogram()
	return []namedChart{
		{"mean-flow", against(rows, "Mean flow", unit, true, specific(0))},
		{"q50", against(rows, "Q50", unit, true, specific(1))},
		{"q95", against(rows, "Q95", unit, true, specific(2))},
		{"bfi", against(rows, "Base flow index", "(share)", false, func(r *tables.GaugeRow) (float64, float64) { return r.Observed[3], r.HeldOut[3] })},
		{"energy", against(rows, "Energy of the standard scheme", "(MWh/km²)", true, func(r *tables.GaugeRow) (float64, float64) {
			perKM2 := r.HeldOut[0] / r.AreaKM2 // The scheme was run on a mean of 1 m³/s.
			return r.TrueMWh * perKM2, r.Energy[0] * perKM2
		})},
		{"correlation", chart.Chart{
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
	for m, method := range s.methods {
		var errs []float64
		for _, r := range s.heldOut[m] {
			if r.ok {
				errs = append(errs, math.Abs(r.flowError))
			}
		}
		if len(errs) > 0 && method.setting != "regional" {
			widths = append(widths, halfWidth{Method: method.name, Value: quantile(errs, 0.8)})
		}
	}
	return widths
}

func (s *study) writeReport(rows []tables.GaugeRow, out *Outcome) error {
	folder := filepath.Join(s.out.Dir, chart.Folder)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var figures []template.HTML
	for _, c := range s.charts(rows) {
		svg, err := c.SVG()
		if err != nil {
			return err
		}
		if err := c.Save(filepath.Join(folder, c.file)); err != nil {
			return err
		}
		figures = append(figures, template.HTML(svg)) // Charts hold no text of the user's.
	}
	var agreement []float64
	for i := range rows {
		agreement = append(agreement, relative(rows[i].CurveMWh, rows[i].TrueMWh))
	}
	var fixed []float64
	for _, r := range s.heldOut[modelAlone] {
		if r.ok {
			fixed = append(fixed, relative(r.estimateMWh, r.fixedMWh))
		}
	}
	var page bytes.Buffer
	err := reportTemplate.Execute(&page, map[string]any{
		"About": s.model.About(), "Outcome": out, "Validation": s.validation, "Subsets": s.subsets(), "Figures": figures,
		"Forms": s.formRows(), "Gauges": rows, "HalfWidths": s.halfWidths(), "Agreement": quantile(agreement, 0.5), "Fixed": quantile(fixed, 0.5),
	})
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.out.Dir, "report.html"), page.Bytes(), 0o666)
}
