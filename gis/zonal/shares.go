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
	shares = make([]float64, classes)
	var stray *ClassError
	area := 0.0
	dataShare, err = walk(g, p, func(spans []span, weight float64) (data, missing float64) {
		for _, s := range spans {
			for values := s.values; len(values) > 0; {
				v, n := values[0], 1
				for n < len(values) && values[n] == v {
					n++
				}
				values = values[n:]
				cover := s.cover * float64(n)
				switch {
				case v >= 1 && v <= float32(classes) && v == float32(int(v)):
					shares[int(v)-1] += weight * cover
					data += cover
				case v == 0 || math.IsNaN(float64(v)):
					missing += cover
				case stray == nil:
					stray = &ClassError{v, classes}
				}
			}
		}
		return data, missing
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
	if dataShare > 0 {
		for i := range shares {
			shares[i] /= area
		}
	}
	return shares, dataShare, nil
}
