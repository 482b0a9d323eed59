package describe

import (
	"math"
	"sync"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/job"
)

// longestEdgeM bounds the edges of a polygon that changes CRS. A straight line in
// one system bends in another, by about a decimetre over this length.
const longestEdgeM = 2000

// transforms holds the way from each CRS of catchments to each of the layers.
type transforms struct {
	job *job.Job
	mu  sync.Mutex
	// known holds nil where the coordinates need no change.
	known map[transformKey]*crs.Transform
}

type transformKey struct {
	from  crs.CRS
	layer string
}

func (ts *transforms) get(from crs.CRS, l Layer) (*crs.Transform, error) {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	key, to := transformKey{from, l.Name}, l.Grid.CRS
	if t, ok := ts.known[key]; ok {
		return t, nil
	}
	var t *crs.Transform
	switch {
	case from.Known() != to.Known():
		ts.job.Notice("only one of the catchments and %s states a coordinate system, and both were read in it; set crs to be sure", l.Setting())
	case from.Known() && !from.Equal(to):
		var err error
		if t, err = crs.NewTransform(from, to); err != nil {
			return nil, job.BadInput(ts.job.Survey.Errorf(l.Setting(), "the catchments are in %s and the grid is in %s: %w", from, to, err))
		}
		if shift := t.Shift(); shift != "" {
			ts.job.Notice("the catchments are in %s and %s is in %s; the datum shift is %s", from, l.Setting(), to, shift)
		}
	}
	if ts.known == nil {
		ts.known = map[transformKey]*crs.Transform{}
	}
	ts.known[key] = t
	return t, nil
}

// outline is a catchment, with its last copy in another CRS: most often the
// layers share one.
type outline struct {
	polygon orb.MultiPolygon
	crs     crs.CRS
	moved   orb.MultiPolygon
	movedTo crs.CRS
}

// on returns the catchment in a layer's CRS, or nil if it has no place there.
func (o *outline) on(l Layer, ts *transforms) (orb.MultiPolygon, error) {
	t, err := ts.get(o.crs, l)
	if t == nil {
		return o.polygon, err
	}
	if !o.movedTo.Known() || !o.movedTo.Equal(l.Grid.CRS) {
		o.moved, o.movedTo = nil, l.Grid.CRS
		if moved, err := t.Geometry(densify(o.polygon, o.crs)); err == nil {
			o.moved = moved.(orb.MultiPolygon)
		}
	}
	return o.moved, nil
}

// densify returns p with no edge much longer than longestEdgeM.
func densify(p orb.MultiPolygon, c crs.CRS) orb.MultiPolygon {
	const mostPieces = 1000
	scaleX, scaleY := c.LengthScale(p.Bound().Center())
	out := make(orb.MultiPolygon, len(p))
	for i, part := range p {
		for _, ring := range part {
			dense := make(orb.Ring, 0, len(ring))
			for k, b := range ring {
				a := ring[max(k-1, 0)]
				dx, dy := b[0]-a[0], b[1]-a[1]
				pieces := min(math.Ceil(max(math.Abs(dx*scaleX), math.Abs(dy*scaleY))/longestEdgeM), mostPieces)
				for step := 1.0; step < pieces; step++ {
					dense = append(dense, orb.Point{a[0] + dx*step/pieces, a[1] + dy*step/pieces})
				}
				dense = append(dense, b)
			}
			out[i] = append(out[i], dense)
		}
	}
	return out
}
