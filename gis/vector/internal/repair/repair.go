// Package repair mends the faults in a geometry that leave no doubt about its
// meaning, and refuses the rest.
package repair

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// Faults is a set of faults that were mended. Winding is not among them, since
// the formats disagree on it.
type Faults uint8

// The faults.
const (
	Unclosed Faults = 1 << iota
	Repeated
	Touching
	Collapsed
	Sliver
)

const (
	// SliverShare is the share of a polygon's area that may lie in crossed
	// edges. A slip of the digitiser that small changes no statistic.
	SliverShare = 1e-4
	// noiseShare is what rounding alone can produce.
	noiseShare = 1e-9
	// maxCoordinate is far beyond the Earth in any unit, and keeps products finite.
	maxCoordinate = 1e12
)

var (
	errEmpty      = errors.New("the geometry is null or empty; draw it, or remove the feature")
	errCoordinate = errors.New("a coordinate is not a finite position; correct the vertex")
)

// Mender repairs geometries, reusing its working memory. The zero value is ready.
type Mender struct {
	faults Faults
	table  []int32
	sweep  sweep
}

// Geometry mends g in place and returns it. In the result rings are closed and
// visit no vertex twice, shells run anticlockwise and holes clockwise, and no
// ground is covered twice, so that signed areas add up to the true area.
func (m *Mender) Geometry(g orb.Geometry) (orb.Geometry, Faults, error) {
	m.faults = 0
	g, err := m.mend(g)
	if err != nil {
		return nil, 0, err
	}
	return g, m.faults, nil
}

func (m *Mender) mend(g orb.Geometry) (orb.Geometry, error) {
	switch g := g.(type) {
	case orb.Point:
		if math.IsNaN(g[0]) && math.IsNaN(g[1]) { // WKB's way to write an empty point
			return nil, errEmpty
		}
		return g, checkPoints([]orb.Point{g})
	case orb.MultiPoint:
		return g, checkPoints(g)
	case orb.LineString:
		return g, checkPoints(g)
	case orb.MultiLineString:
		return g, checkPoints(slices.Concat(g...))
	case orb.Polygon:
		parts, err := m.polygons(orb.MultiPolygon{g})
		if len(parts) == 1 {
			return parts[0], err
		}
		return parts, err
	case orb.MultiPolygon:
		return m.polygons(g)
	case orb.Collection:
		// Clipping leaves stray points and lines beside the polygons that were meant.
		if parts := Polygons(g); len(parts) > 0 {
			return m.polygons(parts)
		}
		if len(g) == 1 {
			return m.mend(g[0])
		}
		if len(g) > 1 {
			return nil, errors.New("the geometry is a collection with no polygon; split it with ogr2ogr -explodecollections")
		}
	}
	return nil, errEmpty
}

// Polygons returns the polygons in g.
func Polygons(g orb.Geometry) (parts orb.MultiPolygon) {
	switch g := g.(type) {
	case orb.Polygon:
		return orb.MultiPolygon{g}
	case orb.MultiPolygon:
		return g
	case orb.Collection:
		for _, member := range g {
			parts = append(parts, Polygons(member)...)
		}
	}
	return parts
}

func checkPoints(points []orb.Point) error {
	if len(points) == 0 {
		return errEmpty
	}
	for _, p := range points {
		if !(math.Abs(p[0]) < maxCoordinate && math.Abs(p[1]) < maxCoordinate) {
			return errCoordinate
		}
	}
	return nil
}

func (m *Mender) polygons(parts orb.MultiPolygon) (orb.MultiPolygon, error) {
	if len(parts) == 1 && len(parts[0]) == 1 && orientStar(parts[0][0]) {
		return parts, nil
	}
	var out orb.MultiPolygon
	vertices := 0
	for _, part := range parts {
		var loops []loop
		for _, ring := range part {
			vertices += len(ring)
			if len(ring) == 0 {
				continue
			}
			if err := checkPoints(ring); err != nil {
				return nil, err
			}
			loops = m.split(loops, m.clean(ring))
		}
		nested, ok := nest(loops)
		if !ok {
			return nil, errIntricate
		}
		out = append(out, nested...)
	}
	if vertices == 0 {
		return nil, errEmpty
	}
	if len(out) == 0 {
		return nil, errors.New("the polygon encloses no area; redraw it")
	}
	v, ok := m.sweep.measure(out)
	switch {
	case v.wrong > SliverShare*v.area || (ok && v.area <= 0):
		return nil, fmt.Errorf("the polygon crosses or overlaps itself near (%.9g, %.9g), so it has no one area; redraw it, or use ogr2ogr -makevalid and check the result", v.at[0], v.at[1])
	case !ok:
		return nil, errIntricate
	case v.wrong > noiseShare*v.area:
		m.faults |= Sliver
	}
	return out, nil
}

// stepsPerVertex bounds the work on a polygon, so that time grows in step with
// the input. It is about the number of edges that one straight line may meet.
const stepsPerVertex = 2000

var errIntricate = errors.New("the polygon doubles back more often than the limit allows; simplify it with ogr2ogr -simplify")
