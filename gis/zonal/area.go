package zonal

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

// AreaM2 returns the area of p in square metres: planar where c barely distorts
// areas, and true otherwise (see [crs.CRS.AreaScale]). It is 0 for a polygon
// that encloses nothing.
func AreaM2(p orb.MultiPolygon, c crs.CRS) float64 {
	k, err := newWalker(p)
	if err != nil {
		return 0
	}
	defer k.release()
	s := &k.shape
	scale, uniform := sampleScale(s.bound, c)
	if uniform {
		return s.area * scale.nodes[1][1]
	}
	// A fan of triangles from the centre, each by the mid-side rule.
	centre := scale.centre
	area := 0.0
	for _, r := range s.rings {
		last := r.points[len(r.points)-1]
		x0 := last[0] - centre[0]
		y0 := last[1] - centre[1]
		spoke0 := scale.at(x0/2, y0/2)
		for _, pt := range r.points {
			x1 := pt[0] - centre[0]
			y1 := pt[1] - centre[1]
			spoke1 := scale.at(x1/2, y1/2)
			area += r.sign * (x0*y1 - x1*y0) / 6 * (spoke0 + spoke1 + scale.at((x0+x1)/2, (y0+y1)/2))
			x0 = x1
			y0 = y1
			spoke0 = spoke1
		}
	}
	return area
}

// scaleField interpolates the area scale of a CRS between the nine Gauss points
// of a bound, which spares an inverse projection at every vertex.
type scaleField struct {
	centre       orb.Point
	stepX, stepY float64
	nodes        [3][3]float64
}

func sampleScale(b orb.Bound, c crs.CRS) (f scaleField, uniform bool) {
	// The outer nodes of three-point Gauss-Legendre quadrature, as a share of the width.
	gauss := math.Sqrt(0.6) / 2
	f = scaleField{centre: b.Center(), stepX: gauss * (b.Max[0] - b.Min[0]), stepY: gauss * (b.Max[1] - b.Min[1])}
	sample := func(i, j int) float64 {
		f.nodes[j][i] = c.AreaScale(orb.Point{f.centre[0] + float64(i-1)*f.stepX, f.centre[1] + float64(j-1)*f.stepY})
		return f.nodes[j][i]
	}
	first := sample(0, 0)
	middle := sample(1, 1)
	last := sample(2, 2)
	if first == middle && middle == last {
		return f, true
	}
	for _, node := range [][2]int{{0, 1}, {0, 2}, {1, 0}, {1, 2}, {2, 0}, {2, 1}} {
		sample(node[0], node[1])
	}
	return f, false
}

// at returns the scale at an offset from the centre.
func (f *scaleField) at(dx, dy float64) float64 {
	u := dx / f.stepX
	return parabola([3]float64{parabola(f.nodes[0], u), parabola(f.nodes[1], u), parabola(f.nodes[2], u)}, dy/f.stepY)
}

// parabola interpolates values at -1, 0 and 1.
func parabola(v [3]float64, t float64) float64 {
	return v[1] + t*((v[2]-v[0])/2+t*((v[2]+v[0])/2-v[1]))
}
