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
	s.rings, s.area = s.rings[:0], 0
	west, south, east, north := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, part := range p {
		for i, points := range part {
			if len(points) < 3 {
				continue
			}
			// Taken about the first point, the shoelace sum loses no digits to
			// large coordinates and needs no closing term.
			twice, x0, y0, origin := 0.0, 0.0, 0.0, points[0]
			for _, pt := range points {
				x, y := pt[0]-origin[0], pt[1]-origin[1]
				twice += x0*y - x*y0
				x0, y0 = x, y
				// The test spares most points the slow chain of min and max.
				if pt[0] < west || pt[0] > east || pt[1] < south || pt[1] > north {
					west, east = min(west, pt[0]), max(east, pt[0])
					south, north = min(south, pt[1]), max(north, pt[1])
				}
			}
			sign := 1.0
			if (twice < 0) != (i > 0) {
				sign = -1
			}
			s.rings = append(s.rings, ring{points, sign})
			s.area += sign * twice / 2
		}
	}
	s.bound = orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}
	return s.area > 0 && !math.IsInf(s.area, 0)
}

// window returns the cells of f that the shape's bound meets, and whether all
// of the shape lies on f.
func (s *shape) window(f raster.Frame) (w raster.Window, within bool) {
	left, right := (s.bound.Min[0]-f.West)/f.CellWidth, (s.bound.Max[0]-f.West)/f.CellWidth
	top, bottom := (f.North-s.bound.Max[1])/f.CellHeight, (f.North-s.bound.Min[1])/f.CellHeight
	cols, rows := float64(f.Cols), float64(f.Rows)
	const farthestCells = 1e15
	if !(right > 0 && left < cols && bottom > 0 && top < rows && right-left < farthestCells && bottom-top < farthestCells) {
		return w, false
	}
	w.Col, w.Row = int(max(left, 0)), int(max(top, 0))
	w.Cols, w.Rows = int(math.Ceil(min(right, cols)))-w.Col, int(math.Ceil(min(bottom, rows)))-w.Row
	return w, left >= 0 && right <= cols && top >= 0 && bottom <= rows
}
