package describe

import (
	"errors"
	"math"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/zonal"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// catchment measures layers over one site's polygon. It keeps the first error
// that is no fault of the site.
type catchment struct {
	*Stage
	site    *site.Site
	outline outline
	err     error
}

func (st *Stage) catchment(s *site.Site) catchment {
	return catchment{Stage: st, site: s, outline: outline{polygon: s.Polygon, crs: s.PolygonCRS}}
}

// Mean returns the mean of any layer over a site's catchment, and the share of
// the catchment that has data. Both are NaN if the site has no polygon.
func (st *Stage) Mean(s *site.Site, l Layer) (zonal.Stat, error) {
	if zonal.AreaM2(s.Polygon, s.PolygonCRS) == 0 {
		return zonal.Stat{Mean: math.NaN(), DataShare: math.NaN()}, nil
	}
	c := st.catchment(s)
	stat := c.stat(l)
	return stat, c.err
}

// polygon returns the catchment in a layer's CRS, or nil.
func (c *catchment) polygon(l Layer) orb.MultiPolygon {
	if c.err != nil {
		return nil
	}
	var p orb.MultiPolygon
	if p, c.err = c.outline.on(l, &c.transforms); c.err != nil {
		return nil
	}
	return p
}

func (c *catchment) stat(l Layer) zonal.Stat {
	stat := zonal.Stat{Mean: math.NaN()}
	if p := c.polygon(l); p != nil {
		var err error
		stat, err = zonal.Mean(l.Grid, p)
		c.unreadable(l, err)
	}
	return stat
}

func (c *catchment) unreadable(l Layer, err error) {
	if err != nil && !errors.Is(err, zonal.ErrNoArea) {
		c.err = job.BadInput(c.job.Survey.Errorf(l.Setting(), "%w", err))
	}
}

// mean returns a layer's mean, or NaN if that cannot be trusted.
func (c *catchment) mean(l Layer, needed bool, most float64) float64 {
	stat := c.stat(l)
	if !c.covered(l, stat.DataShare, needed) {
		return math.NaN()
	}
	const rounding = 1 + 1e-6
	if stat.Mean < 0 || stat.Mean > most*rounding {
		c.fail(needed, "impossible values in the "+l.Name+" grid", "the catchment's mean is %.6g, outside 0 to %g", stat.Mean, most)
		return math.NaN()
	}
	return min(stat.Mean, most)
}

// covered reports whether enough of the catchment has data in a layer.
func (c *catchment) covered(l Layer, share float64, needed bool) bool {
	s, least := c.site, c.job.Survey.Screening.MinDataShare
	enough := share >= least-1e-9
	if enough || needed {
		s.DataShare = min(site.Or(s.DataShare, 1), share)
	}
	switch {
	case enough:
	case share == 0:
		c.fail(needed, "catchment is off the "+l.Name+" grid", "no cell under it has data")
	default:
		c.fail(needed, "too little of the catchment has "+l.Name+" data", "coverage is %.1f%%, and screening.min_data_share asks for %.4g%%", math.Floor(1000*share)/10, 100*least)
	}
	return enough
}

func (c *catchment) fail(needed bool, reason, detail string, args ...any) {
	if needed {
		c.site.Fail(reason, detail, args...)
	}
}

// shares returns a layer's class shares and their cover, or nil after a fault.
func (c *catchment) shares(l Layer, classes int, needed bool) ([]float64, float64) {
	p := c.polygon(l)
	if p == nil {
		return make([]float64, classes), 0
	}
	shares, cover, err := zonal.Shares(l.Grid, p, classes)
	if stray, ok := errors.AsType[*zonal.ClassError](err); ok {
		c.fail(needed, "impossible values in the "+l.Name+" grid", "%v", stray)
		return nil, 0
	}
	c.unreadable(l, err)
	return shares, cover
}

func (c *catchment) soil(needed bool) {
	if shares, cover := c.shares(c.Soil, SoilClasses, needed); shares != nil && c.covered(c.Soil, cover, needed) {
		copy(c.site.Soil[:], shares)
	}
}

// geology fills the shares of the rocks that matter. Within the grid, a cell
// without data is other rock, as in any map rasterised from a few outcrops.
func (c *catchment) geology(needed bool) {
	f := c.Geology.Grid.Frame
	f.CellWidth, f.CellHeight, f.Cols, f.Rows = f.CellWidth*float64(f.Cols), f.CellHeight*float64(f.Rows), 1, 1
	extent := Layer{c.Geology.Name, raster.FromValues(f, c.Geology.Grid.CRS, []float32{0})}
	within := c.stat(extent).DataShare
	shares, cover := c.shares(c.Geology, GeologyClasses, needed)
	if shares == nil || !c.covered(c.Geology, within, needed) {
		return
	}
	for i, to := range []*float64{&c.site.ChalkShare, &c.site.ClayShare, &c.site.GravelShare} {
		*to = site.Or(*to, min(shares[i]*cover/within, 1))
	}
}
