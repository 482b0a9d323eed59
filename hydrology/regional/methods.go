package regional

import (
	"math"

	"github.com/headrace/headrace/hydrology/evaporation"
	"github.com/headrace/headrace/hydrology/flow"
)

// guess is what a method makes of a catchment, before gauges and the site's own
// values correct it.
type guess struct {
	indices
	method  string
	variant *variant // nil unless a model made the guess
	family  *flow.Family
	seasons *flow.Seasons // nil if the method has none of its own
	spread  Spread
	outside []string
	// foreign marks a catchment that is far from all of a model's gauges.
	foreign bool
}

// guess applies the method in use. A catchment with too little for any variant
// of a model falls back on the method that the model stands in for.
func (e *Estimator) guess(c *Catchment) guess {
	n, s := math.NaN(), &e.settings
	g := guess{indices: indices{n, n, n, n}, method: e.simple, family: flow.BritishFamily()}
	if e.model != nil {
		if v := e.model.variantFor(c); v != nil {
			v.predict(c, &e.model.file, &g)
			return g
		}
	}
	bfi := c.BFI
	if !known(bfi) {
		bfi = s.Jones.BFI(c.Soil, or(c.Chalk, 0), or(c.Clay, 0))
	}
	g.indices[tBFI], g.indices[tQ95] = bfiIndex(bfi), q95Index(s.Jones.Q95Ratio(bfi))
	if g.method == "jones" {
		g.indices[tRunoff], g.spread = runoffIndex(s.Jones.RunoffMM(c.SAARMM, c.PETMM)), Spread{-s.Errors.Jones, s.Errors.Jones}
		if s.NorthernIreland {
			g.indices[tQ95] = q95Index(s.Jones.GravelQ95Ratio(c.Gravel))
		}
		return g
	}
	g.indices[tRunoff], g.spread = runoffIndex(e.genericRunoffMM(c, &g)), Spread{-s.Errors.Generic, s.Errors.Generic}
	if !known(bfi) {
		g.indices[tQ95] = q95Index(s.Curve.Q95Ratio)
		if s.Curve.Q50Ratio != nil && !known(c.Q95M3S) {
			g.indices[tQ50] = *s.Curve.Q50Ratio
		}
	}
	return g
}

func (e *Estimator) genericRunoffMM(c *Catchment, g *guess) float64 {
	switch g.method {
	case "runoff_grid":
		return c.RunoffMM
	case "ramos":
		r, rain := e.settings.Ramos, c.SAARMM
		if len(r.RainfallMM) == 2 && (rain < r.RainfallMM[0] || rain > r.RainfallMM[1]) {
			g.outside = append(g.outside, "rainfall")
		}
		if r.Parabolic {
			rain *= rain
		}
		return clamp(r.Alpha*rain-r.BetaMM, 0, c.SAARMM)
	}
	return flow.BudykoRunoffMM(c.SAARMM, c.PETMM, e.settings.BudykoOmega)
}

// patternKey is a pattern of months and a Q95, rounded so that sites share seasons.
type patternKey struct {
	months [12]int8
	q95    int8
}

// patternSeasons returns the seasons of a site whose method has none: those of
// the region's monthly flows, or else of the site's monthly rainfall.
func (e *Estimator) patternSeasons(c *Catchment, q95Ratio float64) *flow.Seasons {
	const monthSteps, q95Steps = 8, 32
	key := patternKey{q95: int8(math.Round(q95Steps * math.Sqrt(min(0.8, q95Ratio))))}
	var months [12]float64
	switch {
	case len(e.settings.Curve.MonthlyFlows) == 12:
		months = [12]float64(e.settings.Curve.MonthlyFlows)
	case c.MonthlyRainfall != nil && c.SAARMM > 0:
		for m, share := range e.monthlyRunoff(c) {
			key.months[m] = int8(math.Round(monthSteps * math.Log(max(0.01, share))))
			months[m] = math.Exp(float64(key.months[m]) / monthSteps)
		}
	default:
		return flow.EvenSeasons()
	}
	seasons, ok := e.patterns.Load(key)
	if !ok {
		typical := flow.BritishFamily().Curve(flow.Shape{MeanM3S: 1, Q95M3S: math.Pow(float64(key.q95)/q95Steps, 2)})
		seasons, _ = e.patterns.LoadOrStore(key, flow.SeasonsFromMeans(&typical, &months))
	}
	return seasons.(*flow.Seasons)
}

// monthlyRunoff returns each month's flow over the mean. A month sheds what the
// Budyko curve leaves of its rain, with evaporation shared out by sunlight, and
// the surplus passes through a linear store. There is no snow.
func (e *Estimator) monthlyRunoff(c *Catchment) (months [12]float64) {
	var rain, sun float64
	w := evaporation.Unknown()
	w.MeanC, w.LatitudeDeg = 10, or(c.Centre().Lat, 0)
	for m := range months {
		w.DayOfYear = 30.44 * (float64(m) + 0.5)
		months[m] = w.Oudin()
		rain, sun = rain+c.MonthlyRainfall[m], sun+months[m]
	}
	var surplus [12]float64
	var mean float64
	for m := range surplus {
		depth := flow.BudykoRunoffMM(c.SAARMM*c.MonthlyRainfall[m]/rain, or(c.PETMM, 0)*months[m]/sun, e.settings.BudykoOmega)
		surplus[m] = depth / flow.MonthShares[m]
		mean += depth
	}
	carry, stored := e.settings.Curve.CarryOver, mean
	for i := range 36 {
		stored = carry*stored + (1-carry)*surplus[i%12]
		months[i%12] = or(stored/mean, 1)
	}
	return months
}
