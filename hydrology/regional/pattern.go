package regional

import (
	"math"

	"github.com/headrace/headrace/hydrology/evaporation"
	"github.com/headrace/headrace/hydrology/flow"
)

// patternKey is a pattern of months and a Q95, rounded so that sites share seasons.
type patternKey struct {
	months [12]int8
	q95    int8
}

// patternSeasons returns the seasons of a site whose method has none: those of
// the region's monthly flows, or else of the site's monthly rainfall.
func (e *Estimator) patternSeasons(c *Catchment, q95Ratio float64) *flow.Seasons {
	const (
		monthSteps = 8  // in each unit of the logarithm of a month's flow
		q95Steps   = 32 // in the square root of Q95 over the mean
	)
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
		typical := flow.BritishFamily().Curve(flow.Shape{
			MeanM3S: 1,
			Q95M3S:  math.Pow(float64(key.q95)/q95Steps, 2),
		})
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
	const daysPerMonth = 30.44
	w.MeanC = 10 // Any will do: only the proportions of the months are used.
	w.LatitudeDeg = knownOr(c.Centre().Lat, 0)
	for m := range months {
		w.DayOfYear = daysPerMonth * (float64(m) + 0.5)
		months[m] = w.Oudin()
		rain += c.MonthlyRainfall[m]
		sun += months[m]
	}
	var surplus [12]float64
	var mean float64
	for m := range surplus {
		depth := flow.BudykoRunoffMM(c.SAARMM*c.MonthlyRainfall[m]/rain, knownOr(c.PETMM, 0)*months[m]/sun, e.settings.BudykoOmega)
		surplus[m] = depth / flow.MonthShares[m]
		mean += depth
	}
	carry := e.settings.Curve.CarryOver
	stored := mean
	const spinUpYears = 3
	for i := range 12 * spinUpYears {
		stored = carry*stored + (1-carry)*surplus[i%12]
		months[i%12] = knownOr(stored/mean, 1)
	}
	return months
}
