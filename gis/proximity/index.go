package proximity

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

// An Index holds features for searching. It is safe for concurrent use.
type Index struct {
	crs      crs.CRS
	segments []segment
	// boxes is a complete binary tree: box i holds boxes 2i+1 and 2i+2, which
	// share its segments equally.
	boxes    []orb.Bound
	hasAreas bool
}

type segment struct {
	a, b orb.Point
	// polygon counts the polygons from 1, and is 0 for a point or a line.
	polygon, feature int32
}

const leafSegments = 8

// NewIndex indexes features, which are in c. A nil feature is nowhere.
func NewIndex(features []orb.Geometry, c crs.CRS) *Index {
	b := builder{}
	for i, g := range features {
		b.feature = int32(i)
		b.add(g)
	}
	x := &Index{crs: c, segments: b.segments, hasAreas: b.polygons > 0}
	if len(x.segments) == 0 {
		return x
	}
	leaves := 1
	for leaves*leafSegments < len(x.segments) {
		leaves *= 2
	}
	x.boxes = make([]orb.Bound, 2*leaves-1)
	x.build(0, x.segments, -1)
	return x
}

type builder struct {
	segments          []segment
	feature, polygons int32
}

func (b *builder) add(g orb.Geometry) {
	switch g := g.(type) {
	case orb.Point:
		b.line([]orb.Point{g}, 0)
	case orb.LineString:
		b.line(g, 0)
	case orb.Ring:
		b.add(orb.Polygon{g})
	case orb.Bound:
		b.add(g.ToPolygon())
	case orb.Polygon:
		b.polygons++
		for _, ring := range g {
			b.line(ring, b.polygons)
			if len(ring) > 0 && ring[0] != ring[len(ring)-1] {
				b.line([]orb.Point{ring[len(ring)-1], ring[0]}, b.polygons)
			}
		}
	case orb.MultiPoint:
		addAll(b, g)
	case orb.MultiLineString:
		addAll(b, g)
	case orb.MultiPolygon:
		addAll(b, g)
	case orb.Collection:
		addAll(b, g)
	}
}

func addAll[G orb.Geometry](b *builder, parts []G) {
	for _, g := range parts {
		b.add(g)
	}
}

func (b *builder) line(points []orb.Point, polygon int32) {
	for i := min(1, len(points)-1); i >= 0 && i < len(points); i++ {
		b.segments = append(b.segments, segment{a: points[max(i-1, 0)], b: points[i], polygon: polygon, feature: b.feature})
	}
}

// build splits the segments across the longer side of their box.
func (x *Index) build(box int, segments []segment, sortedOn int) {
	bound := orb.Bound{Min: segments[0].a, Max: segments[0].a}
	for _, s := range segments {
		bound = bound.Extend(s.a).Extend(s.b)
	}
	x.boxes[box] = bound
	if x.isLeaf(box) {
		return
	}
	axis := 0
	if bound.Max[1]-bound.Min[1] > bound.Max[0]-bound.Min[0] {
		axis = 1
	}
	if axis != sortedOn {
		slices.SortFunc(segments, func(s, t segment) int { return cmp.Compare(s.a[axis]+s.b[axis], t.a[axis]+t.b[axis]) })
	}
	x.build(2*box+1, segments[:len(segments)/2], axis)
	x.build(2*box+2, segments[len(segments)/2:], axis)
}

func (x *Index) isLeaf(box int) bool { return 2*box+1 >= len(x.boxes) }

// HasAreas reports whether any feature is a polygon.
func (x *Index) HasAreas() bool { return x.hasAreas }
