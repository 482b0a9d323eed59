package describe

import (
	"errors"
	"math"
	"sync"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// longestEdgeM bounds the edges of a polygon that changes CRS. A straight line in
// one system bends in another, by about a decimetre over this length.
const longestEdgeM = 2000

// transforms caches the transformation from each CRS of catchments to that of each layer.
type transforms struct {
	survey *configs.Survey
	mu     sync.Mutex
	known  map[transformKey]layerTransform
}

// layerTransform is nil where the coordinates need no change.
type layerTransform struct {
	*crs.Transform
	notices notice.List
}

type transformKey struct {
	from  crs.CRS
	layer string
}

func (ts *transforms) get(from crs.CRS, l Layer) (layerTransform, error) {
	ts.mu.Lock()
	defer ts.mu.Unlock()
	key := transformKey{from: from, layer: l.Name}
	t, ok := ts.known[key]
	if ok {
		return t, nil
	}
	to := l.Grid.CRS
	switch {
	case from.Known() != to.Known():
		t.notices.Addf("only one of the catchments and %s states a coordinate system, and both were read in it; set crs to be sure", l.Setting())
	case from.Known() && !from.Equal(to):
		var err error
		if t.Transform, err = crs.NewTransform(from, to); err != nil {
			return t, env.BadInput(ts.survey.Errorf(l.Setting(), "the catchments are in %s and the grid is in %s: %w", from, to, err))
		}
		if shift := t.Shift(); shift != "" {
			t.notices.Addf("the catchments are in %s and %s is in %s; the datum shift is %s", from, l.Setting(), to, shift)
		}
	}
	if ts.known == nil {
		ts.known = map[transformKey]layerTransform{}
	}
	ts.known[key] = t
	return t, nil
}

// overlay measures layers over one site's polygon. It keeps the first error,
// which is never the site's fault.
type overlay struct {
	stage   *Stage
	site    *site.Site
	notices *notice.List
	// moved is the polygon's last copy in another CRS; most often the layers share one.
	moved   orb.MultiPolygon
	movedTo crs.CRS
	err     error
}

func (o *overlay) measure(l Layer, shares []float64) (mean, dataShare float64) {
	p := o.polygon(l)
	if p == nil {
		return math.NaN(), 0
	}
	if l.Grid.CRS.Geographic() && o.site.PolygonCRS.Known() {
		p = wrapOnto(p, l.Grid.Bound())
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
		o.err = env.BadInput(o.stage.survey.Errorf(l.Setting(), "%w", err))
	}
	return mean, dataShare
}

// polygon returns the catchment in a layer's CRS, or nil if it has no place there.
func (o *overlay) polygon(l Layer) orb.MultiPolygon {
	s := o.site
	if o.err != nil || len(s.Polygon) == 0 {
		return nil
	}
	var t layerTransform
	if t, o.err = o.stage.transforms.get(s.PolygonCRS, l); o.err != nil {
		return nil
	}
	o.notices.Add(t.notices...)
	if t.Transform == nil {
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
