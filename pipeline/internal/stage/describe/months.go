package describe

import (
	"math"
	"time"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// Months reads a grid month by month at points. It is safe for concurrent use.
type Months struct {
	// Year is the grid of the whole year.
	Year *raster.Grid
	// months is empty for a grid that has none.
	months    []*raster.Grid
	transform *crs.Transform // nil where points need no change
}

// OpenMonths opens a grid to be read at points in the given CRS or, if that is
// unknown, in its own.
func OpenMonths(r *input.Reader, setting string, in configs.Input, q raster.Quantity, points crs.CRS) (m *Months, err error) {
	m = new(Months)
	m.Year, err = r.Grid(setting, in, q)
	monthly := err == nil && m.Year.Monthly
	if err != nil && q == raster.Plain {
		// Plain values have no annual mean of twelve bands, so March stands for the year.
		if march, marchErr := r.Month(setting, in, q, int(time.March)); marchErr == nil {
			m.Year = march
			monthly = true
			err = nil
		}
	}
	if err != nil {
		return nil, err
	}
	for month := 1; month <= 12 && monthly; month++ {
		g, err := r.Month(setting, in, q, month)
		if err != nil {
			return nil, err
		}
		m.months = append(m.months, g)
	}
	if points.Known() && m.Year.CRS.Known() && !points.Equal(m.Year.CRS) {
		if m.transform, err = crs.NewTransform(points, m.Year.CRS); err != nil {
			return nil, r.Survey.Errorf(setting, "%w", err)
		}
	}
	return m, nil
}

// At returns the months' values in the cell at p, which are NaN where it has no
// data. A grid without months gives the year's value twelve times.
func (m *Months) At(p orb.Point) (values [12]float64, err error) {
	w, inside := m.cellAt(p)
	cell := []float32{float32(math.NaN())}
	for month := range values {
		switch {
		case !inside:
		case len(m.months) > 0:
			err = m.months[month].ReadWindow(w, cell)
		case month == 0:
			err = m.Year.ReadWindow(w, cell)
		}
		if err != nil {
			return values, err
		}
		values[month] = float64(cell[0])
	}
	return values, nil
}

// cellAt returns the cell that holds p, and whether the grid has one.
func (m *Months) cellAt(p orb.Point) (w raster.Window, inside bool) {
	if m.transform != nil {
		var err error
		if p, err = m.transform.Point(p); err != nil {
			return w, false // Outside the grid's system, so off the grid.
		}
	}
	f := &m.Year.Frame
	if m.Year.CRS.Geographic() && (p[0] < f.West || p[0] >= f.Bound().Max[0]) {
		p[0] -= 360 * math.Floor((p[0]-f.West)/360)
	}
	w = raster.Window{
		Col:  int((p[0] - f.West) / f.CellWidth),
		Row:  int((f.North - p[1]) / f.CellHeight),
		Cols: 1,
		Rows: 1,
	}
	return w, p[0] >= f.West && p[1] <= f.North && w.Col < f.Cols && w.Row < f.Rows
}
