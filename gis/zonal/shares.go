package zonal

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// ClassError reports a cell under a polygon that is none of the classes.
type ClassError struct {
	Value   float32
	Classes int
}

func (e *ClassError) Error() string {
	return fmt.Sprintf("a cell holds %g, which is not a class from 1 to %d", e.Value, e.Classes)
}

// Shares returns the shares of p in each class of g, from 1 to classes, over the
// part that has data, and that part's share of p. A cell of 0 has no data, and
// any other value is a [ClassError]. With no data at all, every share is 0.
func Shares(g *raster.Grid, p orb.MultiPolygon, classes int) (shares []float64, dataShare float64, err error) {
	k, err := newWalker(p)
	if err != nil {
		return nil, 0, err
	}
	defer k.release()
	shares = make([]float64, classes)
	var stray *ClassError
	area := 0.0
	dataShare, err = k.walk(g, func(s span) (t tally) {
		t.last = s.before
		for i, v := range s.values {
			t.last += s.changes[i]
			switch {
			case math.Abs(t.last) <= s.least:
			case v >= 1 && v <= float32(classes) && v == float32(int(v)):
				shares[int(v)-1] += s.weight * t.last
				t.data += t.last
			case v == 0 || math.IsNaN(float64(v)):
				t.missing += t.last
			case stray == nil:
				stray = &ClassError{Value: v, Classes: classes}
			}
		}
		return t
	})
	if err != nil {
		return nil, 0, err
	}
	if stray != nil {
		return nil, 0, stray
	}
	for _, share := range shares {
		area += share
	}
	for i := range shares {
		shares[i] /= area
		if dataShare == 0 {
			shares[i] = 0
		}
	}
	return shares, dataShare, nil
}
