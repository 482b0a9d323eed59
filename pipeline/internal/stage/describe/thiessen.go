package describe

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

const (
	// thiessenCells is the longer side of the grid that the polygons are drawn on.
	thiessenCells = 3000
	// rainReachM is how far beyond the outermost gauges their rainfall is carried.
	rainReachM = 40e3
)

type rainGauge struct {
	at         orb.Point
	rainfallMM float64
}

// openRainGauges draws the gauges' Thiessen polygons on a fine grid, so that a
// catchment's mean is the mean of the gauges weighted by their shares of it
// (Ramos 2000, §4.3.2).
func openRainGauges(r *input.Reader, results crs.CRS) (*raster.Grid, error) {
	gauges, err := readRainGauges(r, results)
	if err != nil {
		return nil, err
	}
	extent := gauges[0].at.Bound()
	for _, g := range gauges {
		extent = extent.Extend(g.at)
	}
	scaleX, scaleY := results.LengthScale(extent.Center())
	widthM := (extent.Max[0]-extent.Min[0])*scaleX + 2*rainReachM
	heightM := (extent.Max[1]-extent.Min[1])*scaleY + 2*rainReachM
	cellM := max(widthM, heightM) / thiessenCells
	f := raster.Frame{
		Cols:       int(math.Ceil(widthM / cellM)),
		Rows:       int(math.Ceil(heightM / cellM)),
		West:       extent.Min[0] - rainReachM/scaleX,
		North:      extent.Max[1] + rainReachM/scaleY,
		CellWidth:  cellM / scaleX,
		CellHeight: cellM / scaleY,
	}
	r.Notices.Addf("Rainfall is that of the nearest of %d rain gauges, on cells of %.0f m, with no allowance for height.", len(gauges), cellM)
	return raster.FromValues(f, results, nearestValues(f, gauges)), nil
}

func readRainGauges(r *input.Reader, results crs.CRS) ([]rainGauge, error) {
	const column = "rainfall_mm"
	req := locate.RainGaugesRequest(r.Survey)
	req.Further = []string{column}
	sites, t, err := locate.ReadAll(r, req, results)
	if err != nil {
		return nil, err
	}
	col, err := t.Require(column)
	if err != nil {
		return nil, err
	}
	var gauges []rainGauge
	var faults []error
	var wettest float64
	for row, s := range sites {
		switch mm, err := t.Number(row, col); {
		case err != nil:
			faults = append(faults, err)
		case !(mm >= 0 && mm <= mostRainfallMM):
			faults = append(faults, t.Errorf(row, col, "%q is not a mean rainfall from 0 to %d mm a year; correct the cell or remove the gauge", t.Text(row, col), mostRainfallMM))
		case !site.Known(s.Easting) || !site.Known(s.Northing):
			faults = append(faults, t.Errorf(row, t.Column("site_id"), "the rain gauge has no usable position; give easting and northing, or lon and lat"))
		default:
			gauges = append(gauges, rainGauge{at: orb.Point{s.Easting, s.Northing}, rainfallMM: mm})
			wettest = max(wettest, mm)
		}
	}
	if len(faults) == 0 && wettest < leastWettestMM {
		return nil, r.Survey.Errorf(req.Setting, "its greatest rainfall_mm is %g, which cannot be millimetres a year; convert the column", wettest)
	}
	return gauges, errors.Join(faults[:min(len(faults), locate.MaxFaults)]...)
}

// nearestValues gives each cell the rainfall of its nearest gauge. Along a row,
// squared distances are parabolas, whose lower envelope is found in one pass.
func nearestValues(f raster.Frame, gauges []rainGauge) []float32 {
	slices.SortStableFunc(gauges, func(a, b rainGauge) int { return cmp.Compare(a.at[0], b.at[0]) })
	// The squared distance to a gauge from column c is c² - 2xc + constant.
	type parabola struct {
		x, constant float64
		from        float64 // the column from which it is the lowest
		value       float64
	}
	var envelope []parabola
	values := make([]float32, 0, f.Cols*f.Rows)
	for row := range f.Rows {
		envelope = envelope[:0]
		for _, g := range gauges {
			x := (g.at[0] - f.West) / f.CellWidth
			dy := (f.North-g.at[1])/f.CellHeight - float64(row) - 0.5
			p := parabola{x: x, constant: x*x + dy*dy, from: math.Inf(-1), value: g.rainfallMM}
			for ; len(envelope) > 0; envelope = envelope[:len(envelope)-1] {
				last := envelope[len(envelope)-1]
				if from := (p.constant - last.constant) / (2 * (p.x - last.x)); from > last.from {
					p.from = from
					break
				}
			}
			if !math.IsInf(p.from, 1) {
				envelope = append(envelope, p)
			}
		}
		k := 0
		for col := range f.Cols {
			for k+1 < len(envelope) && envelope[k+1].from < float64(col)+0.5 {
				k++
			}
			values = append(values, float32(envelope[k].value))
		}
	}
	return values
}
