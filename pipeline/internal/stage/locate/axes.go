package locate

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
)

const (
	// farKM allows for a rough grid reference, or a powerhouse given for the intake.
	farKM = 5
	// sampledPositions are enough to judge a table's axes by.
	sampledPositions = 1000
)

// misses counts the positions that are not where they should be: as they are
// given, and with their two coordinates swapped.
type misses struct{ total, far, farIfSwapped int }

func (n misses) mostAreFar() bool           { return 2*n.far > n.total }
func (n misses) mostAreNear() bool          { return 2*n.far < n.total }
func (n misses) mostAreNearIfSwapped() bool { return 2*n.farIfSwapped < n.total }

// checkAxes refuses a fault that most positions of one form share: swapped
// coordinates, or degrees labelled as metres.
func (t *Table) checkAxes(f form, from, results crs.CRS) error {
	const swappedAxes = "%s: most sites lie %s, but would not with their two coordinates swapped; exchange the columns, or set %s.columns"
	path := t.table.Path
	fromCatchments := t.markFar(f, from)
	if fromCatchments.mostAreFar() && fromCatchments.mostAreNearIfSwapped() {
		return fmt.Errorf(swappedAxes, path, "far from their catchments", t.Setting)
	}
	if fromCatchments.far > 0 {
		t.inputs.Notices.Addf("%s: %d of %d sites lie over %d km from their catchments; check their ids, positions and coordinate system",
			path, fromCatchments.far, fromCatchments.total, farKM)
	}
	if !from.Geographic() && t.allLookLikeDegrees(f) {
		return fmt.Errorf("%s: the positions look like degrees, but are labelled as %s; name the columns lon and lat, or set %s.crs to EPSG:4326", path, from, t.Setting)
	}
	fromArea := t.countOutside(f, from, results)
	if !fromArea.mostAreFar() {
		return nil
	}
	swappingMendsMost := 2*fromArea.farIfSwapped < fromArea.far
	if swappingMendsMost && !fromCatchments.mostAreNear() {
		return fmt.Errorf(swappedAxes, path, "outside the area of "+results.String(), t.Setting)
	}
	t.inputs.Notices.Addf("%s: most sites lie outside the area for which %s is meant; check crs and %s.crs", path, results, t.Setting)
	return nil
}

func (t *Table) allLookLikeDegrees(f form) bool {
	for i := range t.positions {
		p := &t.positions[i]
		// Whole numbers near the origin are more likely placeholders than degrees.
		isWhole := p.X() == math.Trunc(p.X())
		if p.form == f && (isWhole || !inDegrees(p.Point)) {
			return false
		}
	}
	return true
}

// countOutside counts, in a sample, the positions outside the area where the CRS
// of the results is meant to be used.
func (t *Table) countOutside(f form, from, results crs.CRS) (n misses) {
	const marginDeg = 5 // one UTM zone often serves a whole country
	area, hasArea := results.AreaOfUse()
	toDegrees, err := crs.NewTransform(from, crs.WGS84())
	if !hasArea || err != nil {
		return misses{}
	}
	area = area.Pad(marginDeg)
	inside := func(p orb.Point) bool {
		q, err := toDegrees.Point(p)
		if err != nil {
			return false
		}
		return area.Contains(q) || area.Contains(orb.Point{q[0] + 360, q[1]}) || area.Contains(orb.Point{q[0] - 360, q[1]})
	}
	for i := 0; i < len(t.positions) && n.total < sampledPositions; i++ {
		p := &t.positions[i]
		if p.form != f {
			continue
		}
		n.total++
		if inside(p.Point) {
			continue
		}
		n.far++
		if !inside(swapped(p.Point)) {
			n.farIfSwapped++
		}
	}
	return n
}

// markFar marks and counts the positions of a form that, read in the given
// system, are far from their catchments.
func (t *Table) markFar(f form, from crs.CRS) (n misses) {
	if t.catchments == nil {
		return misses{}
	}
	system := t.catchments.layer.CRS
	transform, err := crs.NewTransform(from, system)
	if err != nil {
		return misses{} // Transforming the positions will report it.
	}
	near := func(given orb.Point, b orb.Bound) bool {
		q, err := transform.Point(given)
		xScale, yScale := system.LengthScale(b.Min)
		eastM := xScale * max(b.Min[0]-q[0], q[0]-b.Max[0], 0)
		northM := yScale * max(b.Min[1]-q[1], q[1]-b.Max[1], 0)
		return err == nil && math.Hypot(eastM, northM) <= farKM*1000
	}
	for row := range t.positions {
		p := &t.positions[row]
		polygon, _ := t.catchments.polygon(row)
		if p.form != f || polygon == nil {
			continue
		}
		n.total++
		// Most sites are near any one vertex, which spares finding the bounds.
		p.farFromCatchment = !near(p.Point, polygon[0][0][0].Bound()) && !near(p.Point, polygon.Bound())
		if p.farFromCatchment {
			n.far++
		}
		if !p.farFromCatchment || !near(swapped(p.Point), polygon.Bound()) {
			n.farIfSwapped++
		}
	}
	return n
}
