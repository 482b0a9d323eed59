package repair

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/paulmach/orb"
)

// nest sorts loops into shells and holes by how they lie within one another,
// whatever their order and winding, and orients them. It fails if that takes
// too much work.
func nest(loops []loop) (parts orb.MultiPolygon, ok bool) {
	slices.SortStableFunc(loops, func(a, b loop) int { return cmp.Compare(math.Abs(b.area), math.Abs(a.area)) })
	parents, ok := findParents(loops)
	if !ok {
		return nil, false
	}
	partOf := make([]int, len(loops)) // -1 for a hole
	for i, l := range loops {
		hole := parents[i] >= 0 && partOf[parents[i]] >= 0
		if hole == (l.area > 0) {
			slices.Reverse(l.ring)
		}
		if hole {
			part := partOf[parents[i]]
			partOf[i] = -1
			parts[part] = append(parts[part], l.ring)
		} else {
			partOf[i] = len(parts)
			parts = append(parts, orb.Polygon{l.ring})
		}
	}
	return parts, true
}

// findParents returns the smallest loop around each, or -1. Loops come largest first.
func findParents(loops []loop) (parents []int, ok bool) {
	if len(loops) < 2 {
		return []int{-1}, true
	}
	type probe struct {
		orb.Point
		loop   int
		inside bool
	}
	parents = make([]int, len(loops))
	probes := make([]probe, len(loops))
	budget := 0
	for i, l := range loops {
		parents[i] = -1
		probes[i] = probe{Point: l.justInside(), loop: i}
		budget += stepsPerVertex * len(l.ring)
	}
	slices.SortFunc(probes, func(a, b probe) int { return cmp.Compare(a.Point[1], b.Point[1]) })
	// Each edge flips the probes to its left, which tests them all in one lap.
	var flipped []*probe
	for i, l := range loops {
		flipped = flipped[:0]
		for k, b := range l.ring[1:] {
			a := l.ring[k]
			if a[1] > b[1] {
				a, b = b, a
			}
			j := sort.Search(len(probes), func(j int) bool { return probes[j].Point[1] >= a[1] })
			for ; j < len(probes) && probes[j].Point[1] < b[1]; j++ {
				if p := &probes[j]; p.loop > i && (b[0]-a[0])*(p.Point[1]-a[1]) > (b[1]-a[1])*(p.Point[0]-a[0]) {
					p.inside = !p.inside
					flipped = append(flipped, p)
				}
				budget--
				if budget < 0 {
					return nil, false
				}
			}
		}
		for _, p := range flipped {
			// A ring given twice is an overlap, not a hole in itself.
			if p.inside && math.Abs(loops[p.loop].area) < math.Abs(l.area)*(1-noiseShare) {
				parents[p.loop] = i
			}
			p.inside = false
		}
	}
	return parents, true
}

// justInside returns a point inside the loop, beside its longest edge. A vertex
// would not do, since it may lie on another loop.
func (l loop) justInside() (p orb.Point) {
	longest := 0.0
	inward := math.Copysign(1e-6, l.area)
	for i, b := range l.ring[1:] {
		a := l.ring[i]
		if dx, dy := b[0]-a[0], b[1]-a[1]; dx*dx+dy*dy > longest {
			longest = dx*dx + dy*dy
			p = orb.Point{a[0] + dx/2 - inward*dy, a[1] + dy/2 + inward*dx}
		}
	}
	return p
}
