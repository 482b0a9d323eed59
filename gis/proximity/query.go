package proximity

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// Nearest returns the feature whose point, line or outline is nearest to p,
// and the distance in metres; or -1 and +Inf if there is none. Of equally near
// features it returns the first. Distance is measured at the scale of the CRS
// at p, which holds to a fraction of a percent for tens of kilometres.
func (x *Index) Nearest(p orb.Point) (feature int, distanceM float64) {
	q := nearest{Index: x, p: p, feature: -1, squaredM2: math.Inf(1)}
	if len(x.segments) > 0 {
		q.metresPerX, q.metresPerY = x.crs.LengthScale(p)
		q.search(0, x.segments)
	}
	return int(q.feature), math.Sqrt(q.squaredM2)
}

type nearest struct {
	*Index
	p                      orb.Point
	metresPerX, metresPerY float64
	feature                int32
	squaredM2              float64
}

func (q *nearest) search(box int, segments []segment) {
	if q.isLeaf(box) {
		for i := range segments {
			s := &segments[i]
			if d := q.toSegment(s); d < q.squaredM2 || (d == q.squaredM2 && s.feature < q.feature) {
				q.feature = s.feature
				q.squaredM2 = d
			}
		}
		return
	}
	halves := [2][]segment{segments[:len(segments)/2], segments[len(segments)/2:]}
	gaps := [2]float64{q.toBox(2*box + 1), q.toBox(2*box + 2)}
	first := 0
	if gaps[1] < gaps[0] {
		first = 1
	}
	for _, k := range [2]int{first, 1 - first} {
		if gaps[k] <= q.squaredM2 {
			q.search(2*box+1+k, halves[k])
		}
	}
}

func (q *nearest) toBox(box int) float64 {
	b := &q.boxes[box]
	dx := max(b.Min[0]-q.p[0], q.p[0]-b.Max[0], 0) * q.metresPerX
	dy := max(b.Min[1]-q.p[1], q.p[1]-b.Max[1], 0) * q.metresPerY
	return dx*dx + dy*dy
}

func (q *nearest) toSegment(s *segment) float64 {
	x := (s.a[0] - q.p[0]) * q.metresPerX
	y := (s.a[1] - q.p[1]) * q.metresPerY
	dx := (s.b[0] - s.a[0]) * q.metresPerX
	dy := (s.b[1] - s.a[1]) * q.metresPerY
	if along := -(x*dx + y*dy); along > 0 {
		t := min(1, along/(dx*dx+dy*dy))
		x += t * dx
		y += t * dy
	}
	return x*x + y*y
}

// Holder returns the first feature with a polygon that holds p, or -1. A point
// on an edge that two polygons share is in exactly one of them.
func (x *Index) Holder(p orb.Point) int {
	if !x.hasAreas || len(x.segments) == 0 {
		return -1
	}
	// A polygon holds p if a ray to the east crosses it an odd number of times.
	crossed := x.cross(0, x.segments, p, make([]int64, 0, 32))
	slices.Sort(crossed)
	for i := 0; i < len(crossed); i += 2 {
		if i+1 == len(crossed) || crossed[i] != crossed[i+1] {
			return int(crossed[i] >> 32)
		}
	}
	return -1
}

// cross appends the polygon of each segment that a ray east from p crosses, with
// its feature in the high 32 bits.
func (x *Index) cross(box int, segments []segment, p orb.Point, crossed []int64) []int64 {
	if b := &x.boxes[box]; p[1] < b.Min[1] || p[1] >= b.Max[1] || p[0] > b.Max[0] {
		return crossed
	}
	if !x.isLeaf(box) {
		crossed = x.cross(2*box+1, segments[:len(segments)/2], p, crossed)
		return x.cross(2*box+2, segments[len(segments)/2:], p, crossed)
	}
	for _, s := range segments {
		low := s.a
		high := s.b
		if low[1] > high[1] {
			low, high = high, low
		}
		spansRay := low[1] <= p[1] && p[1] < high[1]
		if s.polygon == 0 || !spansRay {
			continue
		}
		if isEast := (p[0]-low[0])*(high[1]-low[1]) < (high[0]-low[0])*(p[1]-low[1]); isEast {
			crossed = append(crossed, int64(s.feature)<<32|int64(s.polygon))
		}
	}
	return crossed
}

// A Cursor answers for points that follow one another closely, as along a
// river. It searches again only when a point may have crossed an outline, and
// its answers do not depend on the points that went before.
type Cursor struct {
	index *Index
	// What is known: the polygon that holds at, and how far it is to any outline.
	at                     orb.Point
	metresPerX, metresPerY float64
	holder                 int
	clearM                 float64
}

// Cursor returns a cursor, for use by one goroutine.
func (x *Index) Cursor() *Cursor { return &Cursor{index: x} }

// Touching returns the first feature that holds p, or else the nearest within
// marginM of it, or else -1.
func (c *Cursor) Touching(p orb.Point, marginM float64) int {
	dx := (p[0] - c.at[0]) * c.metresPerX
	dy := (p[1] - c.at[1]) * c.metresPerY
	clearM := c.clearM - math.Sqrt(dx*dx+dy*dy)
	// The scale at p may differ from the scale where the clearance was measured.
	const scaleDrift = 2
	if clearM > scaleDrift*marginM || (clearM > 0 && c.holder >= 0) {
		return c.holder
	}
	if !(clearM > 0) {
		c.holder = c.index.Holder(p)
	}
	feature, distanceM := c.index.Nearest(p)
	c.at = p
	c.clearM = distanceM
	c.metresPerX, c.metresPerY = c.index.crs.LengthScale(p)
	if c.holder < 0 && distanceM <= marginM {
		return feature
	}
	return c.holder
}
