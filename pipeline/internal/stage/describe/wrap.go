package describe

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/project"
)

// wrapOnto returns a catchment in degrees with the longitudes of a grid that has
// the given extent. One that crosses 180° is cut there, unless the grid holds it whole.
func wrapOnto(p orb.MultiPolygon, grid orb.Bound) orb.MultiPolygon {
	b := p.Bound()
	jumps := b.Max[0]-b.Min[0] > 180
	if jumps {
		p = project.MultiPolygon(p.Clone(), func(at orb.Point) orb.Point {
			if at[0] < b.Center()[0] {
				at[0] += 360
			}
			return at
		})
		b = p.Bound()
	}
	within := func(west, east float64) bool { return b.Min[0] >= west && b.Max[0] <= east }
	if within(-180, 180) || within(grid.Min[0], grid.Max[0]) {
		return p
	}
	globe := orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}
	var parts orb.MultiPolygon
	for _, turn := range []float64{-360, 0, 360} {
		turned := project.MultiPolygon(p.Clone(), func(at orb.Point) orb.Point { return orb.Point{at[0] + turn, at[1]} })
		parts = append(parts, clip.MultiPolygon(globe, turned)...)
	}
	return parts
}
