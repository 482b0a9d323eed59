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
	turns  []turn
}

// turn is the west or east end of a chain.
type turn struct {
	x      float64
	starts int // the chain, or -1 at an east end
}

type chain struct {
	points  []orb.Point // west to east
	winding int         // +1 if the ring runs east here
	next    int         // the first edge that reaches the east side of the strip
	eastY   float64     // where it does so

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
	v.wrong += area
	if area > v.largest {
		v.largest = area
		v.at = at
	}
}

// measure fails if the work passes its limit.
func (s *sweep) measure(parts orb.MultiPolygon) (v verdict, ok bool) {
	origin := parts[0][0][0]
	budget := stepsPerVertex * s.cut(parts, origin)
	s.active = s.active[:0]
	for i, t := range s.turns[:len(s.turns)-1] {
		if t.starts >= 0 {
			s.active = append(s.active, &s.chains[t.starts])
		}
		west := t.x
		east := s.turns[i+1].x
		if west == east {
			continue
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
			budget -= 1 + n - j
			if budget < 0 {
				return verdict{}, false
			}
			n++
		}
		s.active = s.active[:n]
		winding := 0
		for j := 1; j < n; j++ {
			below := s.active[j-1]
			above := s.active[j]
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

// cut fills chains and turns, measured from origin, and returns the number of vertices.
func (s *sweep) cut(parts orb.MultiPolygon, origin orb.Point) (vertices int) {
	for _, part := range parts {
		for _, r := range part {
			vertices += len(r)
		}
	}
	s.points = slices.Grow(s.points[:0], 2*vertices)
	s.chains = s.chains[:0]
	s.turns = s.turns[:0]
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
		s.turns = append(s.turns, turn{x: points[0][0], starts: len(s.chains)})
		s.chains = append(s.chains, chain{points: points, winding: winding, eastY: points[0][1]})
		if winding > 0 { // the east end of a westward chain is an end of the chain before
			s.turns = append(s.turns, turn{x: points[len(run)-1][0], starts: -1})
		}
	}
	for _, part := range parts {
		for _, r := range part {
			for start := 0; start < len(r)-1; {
				end := start + 1
				winding := 1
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
	sortTurns(s.turns)
	return vertices
}

// heightAt returns y at x on the edge that starts at vertex i, which is not vertical.
func (c *chain) heightAt(i int, x float64) float64 {
	a := c.points[i]
	b := c.points[i+1]
	return a[1] + (b[1]-a[1])*((x-a[0])/(b[0]-a[0]))
}

// advance moves the chain on to the strip from west to east.
func (c *chain) advance(west, east float64) {
	i := c.next
	x := west
	y := c.eastY
	for ; c.points[i+1][0] <= west; i++ {
		y = c.points[i+1][1]
	}
	c.first = i
	sum := 0.0
	lowest := y
	highest := y
	for last := false; !last; {
		p := c.points[i+1]
		last = p[0] >= east
		if last {
			p = orb.Point{east, c.heightAt(i, east)}
		} else {
			i++
		}
		sum += (p[0] - x) * (p[1] + y)
		x = p[0]
		y = p[1]
		if y < lowest {
			lowest = y
		} else if y > highest {
			highest = y
		}
	}
	c.next = i
	c.eastY = y
	c.integral = sum / 2
	c.lowest = lowest
	c.highest = highest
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
			a := y - above.heightAt(j, x)
			b := below.heightAt(i, to) - above.heightAt(j, to)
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

// sortTurns sorts by x. The few turns of most polygons come in long runs, which suit an insertion sort.
func sortTurns(turns []turn) {
	if len(turns) > 200 {
		slices.SortFunc(turns, func(a, b turn) int { return cmp.Compare(a.x, b.x) })
		return
	}
	for i, t := range turns {
		for ; i > 0 && turns[i-1].x > t.x; i-- {
			turns[i] = turns[i-1]
		}
		turns[i] = t
	}
}
