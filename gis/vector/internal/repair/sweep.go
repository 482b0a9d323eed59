package repair

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"
)

// sweep measures how much ground a set of oriented rings winds round other than
// once or not at all. It cuts the rings into chains that never turn back in x,
// and the plane into strips where no chain starts or ends. In a sound polygon
// the chains of a strip do not cross, and run east and west by turns.
//
// Measuring an area, where a search for crossings would answer yes or no, makes
// touching rings, shared edges and rounding harmless without special cases.
type sweep struct {
	points []orb.Point
	chains []chain
	active []*chain
	cuts   []float64
}

type chain struct {
	points  []orb.Point // west to east
	winding int         // +1 if the ring runs east here
	next    int         // the first edge that reaches beyond the strip

	// Within the current strip:
	first           int
	integral        float64
	lowest, highest float64
}

type verdict struct {
	area, wrong float64
	at          orb.Point // near the largest fault
	largest     float64
}

func (v *verdict) add(area float64, at orb.Point) {
	if v.wrong += area; area > v.largest {
		v.largest, v.at = area, at
	}
}

// measure fails if the work passes its limit.
func (s *sweep) measure(parts orb.MultiPolygon) (v verdict, ok bool) {
	origin := parts[0][0][0]
	budget := stepsPerVertex * s.cut(parts, origin)
	s.active = s.active[:0]
	waiting := s.chains
	for i := 1; i < len(s.cuts) && budget >= 0; i++ {
		west, east := s.cuts[i-1], s.cuts[i]
		for ; len(waiting) > 0 && waiting[0].points[0][0] <= west; waiting = waiting[1:] {
			s.active = append(s.active, &waiting[0])
		}
		n := 0
		for _, c := range s.active {
			if c.points[len(c.points)-1][0] <= west {
				continue
			}
			c.advance(west, east)
			j := n // an insertion sort, as the order seldom changes
			for ; j > 0 && s.active[j-1].integral > c.integral; j-- {
				s.active[j] = s.active[j-1]
			}
			s.active[j] = c
			if budget -= 1 + n - j; budget < 0 {
				return verdict{}, false
			}
			n++
		}
		s.active = s.active[:n]
		winding := 0
		for j := 1; j < n; j++ {
			below, above := s.active[j-1], s.active[j]
			winding += below.winding
			gap := above.integral - below.integral
			v.area += gap * float64(winding)
			if winding < 0 || winding > 1 {
				v.add(gap, orb.Point{(west + east) / 2, (above.integral + below.integral) / 2 / (east - west)})
			}
			if below.highest > above.lowest {
				v.addCrossing(below, above, west, east)
			}
		}
	}
	v.at = orb.Point{v.at[0] + origin[0], v.at[1] + origin[1]}
	return v, true
}

// cut fills chains and cuts, measured from origin, and returns the number of vertices.
func (s *sweep) cut(parts orb.MultiPolygon, origin orb.Point) (vertices int) {
	for _, part := range parts {
		for _, r := range part {
			vertices += len(r)
		}
	}
	s.points, s.chains, s.cuts = slices.Grow(s.points[:0], 2*vertices), s.chains[:0], s.cuts[:0]
	add := func(run []orb.Point, winding int) {
		start := len(s.points)
		s.points = s.points[:start+len(run)]
		points := s.points[start:]
		for i, p := range run {
			if winding < 0 {
				i = len(run) - 1 - i
			}
			points[i] = orb.Point{p[0] - origin[0], p[1] - origin[1]}
		}
		s.chains = append(s.chains, chain{points: points, winding: winding})
		s.cuts = append(s.cuts, points[0][0]) // where one chain ends, another ends or starts
		if winding > 0 {
			s.cuts = append(s.cuts, points[len(run)-1][0])
		}
	}
	for _, part := range parts {
		for _, r := range part {
			for start := 0; start < len(r)-1; {
				end, winding := start+1, 1
				if r[end][0] < r[start][0] {
					winding = -1
				}
				for sign := float64(winding); end+1 < len(r) && sign*(r[end+1][0]-r[end][0]) >= 0; {
					end++
				}
				add(r[start:end+1], winding)
				start = end
			}
		}
	}
	slices.SortFunc(s.chains, func(a, b chain) int { return cmp.Compare(a.points[0][0], b.points[0][0]) })
	slices.Sort(s.cuts)
	s.cuts = slices.Compact(s.cuts)
	return vertices
}

// heightAt returns y at x on the edge that starts at vertex i, which is not vertical.
func (c *chain) heightAt(i int, x float64) float64 {
	a, b := c.points[i], c.points[i+1]
	return a[1] + (b[1]-a[1])*((x-a[0])/(b[0]-a[0]))
}

// advance moves the chain on to the strip from west to east.
func (c *chain) advance(west, east float64) {
	i := c.next
	for c.points[i+1][0] <= west {
		i++
	}
	c.first = i
	x, y := west, c.heightAt(i, west)
	sum, lowest, highest := 0.0, y, y
	for last := false; !last; {
		p := c.points[i+1]
		if last = p[0] >= east; last {
			p = orb.Point{east, c.heightAt(i, east)}
		} else {
			i++
		}
		sum += (p[0] - x) * (p[1] + y)
		if x, y = p[0], p[1]; y < lowest {
			lowest = y
		} else if y > highest {
			highest = y
		}
	}
	c.next, c.integral, c.lowest, c.highest = i, sum/2, lowest, highest
}

// addCrossing adds the area within the strip where below rises over above.
func (v *verdict) addCrossing(below, above *chain, west, east float64) {
	for i, j, x := below.first, above.first, west; x < east; {
		for below.points[i+1][0] <= x {
			i++
		}
		for above.points[j+1][0] <= x {
			j++
		}
		to := min(below.points[i+1][0], above.points[j+1][0], east)
		if max(below.points[i][1], below.points[i+1][1]) > min(above.points[j][1], above.points[j+1][1]) {
			y := below.heightAt(i, x)
			a, b := y-above.heightAt(j, x), below.heightAt(i, to)-above.heightAt(j, to)
			if a >= 0 && b >= 0 {
				v.add((a+b)/2*(to-x), orb.Point{x, y})
			} else if a > 0 || b > 0 {
				crossing := x + (to-x)*a/(a-b)
				v.add(max(a, b)*max(a, b)/max(a-b, b-a)/2*(to-x), orb.Point{crossing, below.heightAt(i, crossing)})
			}
		}
		x = to
	}
}
