package zonal

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// ring is a ring with the sign that makes an outline count for its area and a
// hole against it.
type ring struct {
	points orb.Ring
	sign   float64
}

// shape is a polygon measured in the plane of its CRS.
type shape struct {
	rings []ring
	bound orb.Bound
	area  float64
}

// measure fills s from p, and reports whether p encloses a finite area.
func (s *shape) measure(p orb.MultiPolygon) bool {
	s.rings = s.rings[:0]
	s.area = 0
	west := math.Inf(1)
	south := math.Inf(1)
	east := math.Inf(-1)
	north := math.Inf(-1)
	for _, part := range p {
		for i, points := range part {
			if len(points) < 3 {
				continue
			}
			// Taken about the first point, the shoelace sum loses no digits to
			// large coordinates and needs no closing term.
			twice := 0.0
			x0 := 0.0
			y0 := 0.0
			origin := points[0]
			for _, pt := range points {
				x := pt[0] - origin[0]
				y := pt[1] - origin[1]
				twice += x0*y - x*y0
				x0 = x
				y0 = y
				// The test spares most points the slow chain of min and max.
				if pt[0] < west || pt[0] > east || pt[1] < south || pt[1] > north {
					west = min(west, pt[0])
					east = max(east, pt[0])
					south = min(south, pt[1])
					north = max(north, pt[1])
				}
			}
			sign := 1.0
			if (twice < 0) != (i > 0) {
				sign = -1
			}
			s.rings = append(s.rings, ring{points: points, sign: sign})
			s.area += sign * twice / 2
		}
	}
	s.bound = orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}
	return s.area > 0 && !math.IsInf(s.area, 0)
}

// window returns the cells of f that the shape's bound meets, and whether all
// of the shape lies on f.
func (s *shape) window(f raster.Frame) (w raster.Window, within bool) {
	left := (s.bound.Min[0] - f.West) / f.CellWidth
	right := (s.bound.Max[0] - f.West) / f.CellWidth
	top := (f.North - s.bound.Max[1]) / f.CellHeight
	bottom := (f.North - s.bound.Min[1]) / f.CellHeight
	cols := float64(f.Cols)
	rows := float64(f.Rows)
	const farthestCells = 1e15
	if !(right > 0 && left < cols && bottom > 0 && top < rows && right-left < farthestCells && bottom-top < farthestCells) {
		return w, false
	}
	w.Col = int(max(left, 0))
	w.Row = int(max(top, 0))
	w.Cols = int(math.Ceil(min(right, cols))) - w.Col
	w.Rows = int(math.Ceil(min(bottom, rows))) - w.Row
	return w, left >= 0 && right <= cols && top >= 0 && bottom <= rows
}
