package zonal

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// Stat is a grid's mean over a polygon.
type Stat struct {
	// Mean is taken over the part that has data. It is NaN if none has.
	Mean float64
	// DataShare is that part's share of the polygon, from 0 to 1. Ground beyond
	// the grid's edge counts as having no data.
	DataShare float64
}

// Mean returns the area-weighted mean of g over p.
func Mean(g *raster.Grid, p orb.MultiPolygon) (Stat, error) {
	var total, area float64
	share, err := walk(g, p, func(spans []span, weight float64) (data, missing float64) {
		rowTotal := 0.0
		for _, s := range spans {
			n, v := len(s.values), float64(s.values[0])
			if n > 1 {
				v = sum(s.values)
			}
			if math.IsNaN(v) {
				v, n = sumData(s.values)
				missing += s.cover * float64(len(s.values)-n)
			}
			rowTotal += s.cover * v
			data += s.cover * float64(n)
		}
		total, area = total+weight*rowTotal, area+weight*data
		return data, missing
	})
	if share == 0 {
		return Stat{Mean: math.NaN()}, err
	}
	return Stat{total / area, share}, nil
}

// sum adds in four lanes, since one would wait on each addition in turn.
func sum(values []float32) float64 {
	var a, b, c, d float64
	for ; len(values) >= 4; values = values[4:] {
		a, b, c, d = a+float64(values[0]), b+float64(values[1]), c+float64(values[2]), d+float64(values[3])
	}
	for _, v := range values {
		a += float64(v)
	}
	return (a + b) + (c + d)
}

// sumData adds and counts the values that are not NaN.
func sumData(values []float32) (total float64, n int) {
	for _, v := range values {
		if !math.IsNaN(float64(v)) {
			total, n = total+float64(v), n+1
		}
	}
	return total, n
}
