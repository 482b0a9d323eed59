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
	k, err := newWalker(p)
	if err != nil {
		return Stat{Mean: math.NaN()}, err
	}
	defer k.release()
	if mean, ok := k.meanByOutline(g); ok {
		return Stat{Mean: mean, DataShare: 1}, nil
	}
	var total, area float64
	share, err := k.walk(g, func(s span) tally {
		sum, t := s.sum()
		if math.IsNaN(sum) {
			sum, t = s.sumData()
		}
		total += s.weight * sum
		area += s.weight * t.data
		return t
	})
	if share == 0 {
		return Stat{Mean: math.NaN()}, err
	}
	return Stat{Mean: total / area, DataShare: share}, nil
}

// sum returns the sum of value times cover, which is NaN if any cell has no data.
func (s span) sum() (float64, tally) {
	cover := s.before
	sum := 0.0
	data := 0.0
	changes := s.changes[:len(s.values)]
	for i, v := range s.values {
		cover += changes[i]
		sum += cover * float64(v)
		data += cover
	}
	return sum, tally{data: data, last: cover}
}

// sumData is sum over the cells that have data.
func (s span) sumData() (sum float64, t tally) {
	t.last = s.before
	for i, v := range s.values {
		t.last += s.changes[i]
		switch {
		case math.Abs(t.last) <= s.least:
		case math.IsNaN(float64(v)):
			t.missing += t.last
		default:
			sum += t.last * float64(v)
			t.data += t.last
		}
	}
	return sum, t
}
