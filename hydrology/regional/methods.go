package regional

import (
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// prior is a method's estimate for a catchment, before gauges and the site's own
// values correct it.
type prior struct {
	indices
	method  string
	variant *variant // nil unless a model made the prior
	family  *flow.Family
	seasons *flow.Seasons // nil if the method has none of its own
	spread  Spread
	outside []string
	// foreign marks a catchment that is far from all of a model's gauges.
	foreign bool
}

// prior applies the method in use. A catchment with too little for any variant
// of a model falls back on the method that the model stands in for.
func (e *Estimator) prior(c *Catchment) prior {
	nan := math.NaN()
	s := &e.settings
	p := prior{indices: indices{nan, nan, nan, nan}, method: e.simple, family: flow.BritishFamily()}
	if e.model != nil {
		if v := e.model.variantFor(c); v != nil {
			v.predict(c, &e.model.file, &p)
			return p
		}
	}
	bfi := c.BFI
	if !known(bfi) {
		bfi = s.Jones.BFI(c.Soil, knownOr(c.Chalk, 0), knownOr(c.Clay, 0))
	}
	p.indices[targetBFI] = bfiIndex(bfi)
	p.indices[targetQ95] = q95Index(s.Jones.Q95Ratio(bfi))
	if p.method == "jones" {
		p.indices[targetRunoff] = runoffIndex(s.Jones.RunoffMM(c.SAARMM, c.PETMM))
		p.spread = Spread{Low: -s.Errors.Jones, High: s.Errors.Jones}
		if s.NorthernIreland {
			p.indices[targetQ95] = q95Index(s.Jones.GravelQ95Ratio(c.Gravel))
		}
		return p
	}
	p.indices[targetRunoff] = runoffIndex(e.genericRunoffMM(c, &p))
	p.spread = Spread{Low: -s.Errors.Generic, High: s.Errors.Generic}
	if !known(bfi) {
		p.indices[targetQ95] = q95Index(s.Curve.Q95Ratio)
		if s.Curve.Q50Ratio != nil && !known(c.Q95M3S) {
			p.indices[targetQ50] = *s.Curve.Q50Ratio
		}
	}
	return p
}

func (e *Estimator) genericRunoffMM(c *Catchment, p *prior) float64 {
	switch p.method {
	case "runoff_grid":
		return c.RunoffMM
	case "ramos":
		r := e.settings.Ramos
		rain := c.SAARMM
		if len(r.RainfallMM) == 2 && (rain < r.RainfallMM[0] || rain > r.RainfallMM[1]) {
			p.outside = append(p.outside, "rainfall")
		}
		if r.Parabolic {
			rain *= rain
		}
		return clamp(r.Alpha*rain-r.BetaMM, 0, c.SAARMM)
	}
	return flow.BudykoRunoffMM(c.SAARMM, c.PETMM, e.settings.BudykoOmega)
}
