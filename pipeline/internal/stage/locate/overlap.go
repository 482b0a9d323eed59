package locate

import (
	"iter"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/hydrology/flow"
)

// sliverM is how far one zone may reach into another before they overlap. It is
// assumed: two drawings of one border differ by about this much.
const sliverM = 100

// outline is one feature of a layer of zones, in the layer's own CRS.
type outline struct {
	polygons []orb.Polygon
	bound    orb.Bound
	index    *proximity.Index
}

// checkOverlaps refuses two zones of different names that share more than a sliver.
func (l *layer) checkOverlaps(s *configs.Survey, names []string) error {
	outlines := make([]outline, len(l.Features))
	for i, f := range l.Features {
		polygons := polygonsOf(f.Geometry)
		shape := orb.MultiPolygon(polygons)
		outlines[i] = outline{polygons: polygons, bound: shape.Bound(), index: proximity.NewIndex([]orb.Geometry{shape}, l.CRS)}
	}
	for i := range outlines {
		for j := range i {
			a := &outlines[j]
			b := &outlines[i]
			if !a.bound.Intersects(b.bound) || flow.SameZone(names[i], names[j]) {
				continue
			}
			p, overlap := a.pointWithin(b)
			if !overlap {
				p, overlap = b.pointWithin(a)
			}
			if overlap {
				return l.fault(s, "feature %d (%s) and feature %d (%s) overlap at %.7g, %.7g; a place can have only one rule, so cut one zone out of the other",
					j+1, names[j], i+1, names[i], p[0], p[1])
			}
		}
	}
	return nil
}

func polygonsOf(g orb.Geometry) (polygons []orb.Polygon) {
	switch g := g.(type) {
	case orb.Polygon:
		return []orb.Polygon{g}
	case orb.MultiPolygon:
		return g
	case orb.Collection:
		for _, part := range g {
			polygons = append(polygons, polygonsOf(part)...)
		}
	}
	return polygons
}

// pointWithin looks for a point of o that lies more than a sliver inside other.
func (o *outline) pointWithin(other *outline) (orb.Point, bool) {
	for p := range o.samples(other.bound) {
		if other.index.Holder(p) < 0 {
			continue
		}
		if _, depthM := other.index.Nearest(p); depthM > sliverM {
			return p, true
		}
	}
	return orb.Point{}, false
}

// samples yields points of o within a box: its vertices, which find a border that
// strays, and a lattice over each polygon, which finds zones that cross or coincide.
func (o *outline) samples(box orb.Bound) iter.Seq[orb.Point] {
	const latticeSide = 16
	return func(yield func(orb.Point) bool) {
		for _, polygon := range o.polygons {
			bound := polygon.Bound()
			if !bound.Intersects(box) {
				continue
			}
			for _, ring := range polygon {
				for _, p := range ring {
					if box.Contains(p) && !yield(p) {
						return
					}
				}
			}
			west := max(bound.Left(), box.Left())
			south := max(bound.Bottom(), box.Bottom())
			stepX := (min(bound.Right(), box.Right()) - west) / latticeSide
			stepY := (min(bound.Top(), box.Top()) - south) / latticeSide
			for column := range latticeSide {
				for row := range latticeSide {
					p := orb.Point{west + (float64(column)+0.5)*stepX, south + (float64(row)+0.5)*stepY}
					if o.index.Holder(p) >= 0 && !yield(p) {
						return
					}
				}
			}
		}
	}
}
