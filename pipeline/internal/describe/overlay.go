package describe

import (
	"errors"
	"math"
	"sync"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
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
	key := transformKey{from: from, layer: l.Name}
	to := l.Grid.CRS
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

// overlay measures layers over one site's polygon. It keeps the first error,
// which is never the site's fault.
type overlay struct {
	stage *Stage
	site  *site.Site
	// moved is the polygon's last copy in another CRS; most often the layers share one.
	moved   orb.MultiPolygon
	movedTo crs.CRS
	err     error
}

func (st *Stage) overlay(s *site.Site) *overlay { return &overlay{stage: st, site: s} }

// Mean returns the mean of any layer over a site's polygon, and the share of it
// that has data, which is 0 if the site has none.
func (st *Stage) Mean(s *site.Site, l Layer) (zonal.Stat, error) {
	o := st.overlay(s)
	mean, share := o.measure(l, nil)
	return zonal.Stat{Mean: mean, DataShare: share}, o.err
}

func (o *overlay) measure(l Layer, shares []float64) (mean, dataShare float64) {
	p := o.polygon(l)
	if p == nil {
		return math.NaN(), 0
	}
	var err error
	if l.Classes == 0 {
		var stat zonal.Stat
		stat, err = zonal.Mean(l.Grid, p)
		mean = stat.Mean
		dataShare = stat.DataShare
	} else {
		var found []float64
		found, dataShare, err = zonal.Shares(l.Grid, p, l.Classes)
		copy(shares, found)
	}
	if _, stray := errors.AsType[*zonal.ClassError](err); stray {
		return math.NaN(), 1
	}
	if err != nil && !errors.Is(err, zonal.ErrNoArea) {
		o.err = job.BadInput(o.stage.job.Survey.Errorf(l.Setting(), "%w", err))
	}
	return mean, dataShare
}

// polygon returns the catchment in a layer's CRS, or nil if it has no place there.
func (o *overlay) polygon(l Layer) orb.MultiPolygon {
	s := o.site
	if o.err != nil || len(s.Polygon) == 0 {
		return nil
	}
	var t *crs.Transform
	if t, o.err = o.stage.transforms.get(s.PolygonCRS, l); o.err != nil {
		return nil
	}
	if t == nil {
		return s.Polygon
	}
	if !o.movedTo.Known() || !o.movedTo.Equal(l.Grid.CRS) {
		o.moved = nil
		o.movedTo = l.Grid.CRS
		if moved, err := t.Geometry(densify(s.Polygon, s.PolygonCRS)); err == nil {
			o.moved = moved.(orb.MultiPolygon)
		}
	}
	return o.moved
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
				dx := b[0] - a[0]
				dy := b[1] - a[1]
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
