package describe

import (
	"math"

	"github.com/headrace/headrace/pipeline/internal/site"
)

// measure returns the mean of a layer over a catchment, or writes the shares of
// its classes, with the share of the catchment that has data. A mean of NaN for
// a layer of classes marks a cell that is none of them.
type measure func(l Layer, shares []float64) (mean, dataShare float64)

// catchment turns measurements into a site's statistics, or into its failure.
type catchment struct {
	*Stage
	site    *site.Site
	measure measure
}

// mean returns a layer's mean, or NaN if that cannot be trusted.
func (c catchment) mean(l Layer, needed bool, limit float64) float64 {
	mean, share := c.measure(l, nil)
	if !c.covered(l, share, needed) {
		return math.NaN()
	}
	if mean < 0 || mean > limit*float32Margin {
		c.impossible(l, needed, "the catchment's mean is %.6g, outside 0 to %g", mean, limit)
		return math.NaN()
	}
	return min(mean, limit)
}

// covered fails a site that needs a layer and has too little data in it. It
// reports whether the layer's figures are to be kept, as a failed site's are.
func (c catchment) covered(l Layer, share float64, needed bool) bool {
	s := c.site
	least := c.survey.Screening.MinDataShare
	const roundingError = 1e-9
	enough := share >= least-roundingError
	if enough || needed {
		s.DataShare = min(site.Or(s.DataShare, 1), share)
	}
	switch {
	case enough || !needed:
	case share == 0:
		s.Fail("catchment is off the "+l.Name+" grid", "no cell under it has data")
	default:
		s.Fail("too little of the catchment has "+l.Name+" data",
			"coverage is %.1f%%, and screening.min_data_share asks for %.4g%%", math.Floor(1000*(share+roundingError))/10, 100*least)
	}
	return enough || (needed && share > 0)
}

func (c catchment) impossible(l Layer, needed bool, detail string, args ...any) {
	if needed {
		c.site.Fail("impossible values in the "+l.Name+" grid", detail, args...)
	}
}

// shares writes a layer's class shares and returns their cover.
func (c catchment) shares(l Layer, shares []float64, needed bool) (cover float64, ok bool) {
	mean, cover := c.measure(l, shares)
	hasStrayClass := math.IsNaN(mean) && cover > 0
	if hasStrayClass {
		c.impossible(l, needed, "a cell under the catchment is not a class from 1 to %d", l.Classes)
		return 0, false
	}
	return cover, true
}

func (c catchment) soil(needed bool) {
	var shares [soilClasses]float64
	if cover, ok := c.shares(c.Soil, shares[:], needed); ok && c.covered(c.Soil, cover, needed) {
		c.site.Soil = shares
	}
}

// geology fills the shares of the rocks that matter. Within the grid, a cell
// without data is other rock, as in any map rasterised from a few outcrops.
func (c catchment) geology(needed bool) {
	var shares [geologyClasses]float64
	_, within := c.measure(c.geologyExtent, nil)
	cover, ok := c.shares(c.Geology, shares[:], needed)
	if !ok || !c.covered(c.Geology, within, needed) {
		return
	}
	for i, to := range []*float64{&c.site.ChalkShare, &c.site.ClayShare, &c.site.GravelShare} {
		*to = site.Or(*to, min(shares[i]*cover/within, 1))
	}
}
