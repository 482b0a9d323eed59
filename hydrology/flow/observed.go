package flow

import (
	"cmp"
	"math"
	"slices"
)

// Day is one day's mean flow and the month, from 0, in which it fell.
type Day struct {
	FlowM3S float64
	Month   int
}

// Observed returns the regime of a set of days, which must not be empty and
// which it reorders. The knots are the days' quantiles, except that the floods
// above Q5 are scaled so that the curve has exactly the days' mean.
func Observed(days []Day) Regime {
	slices.SortStableFunc(days, func(a, b Day) int { return cmp.Compare(b.FlowM3S, a.FlowM3S) })
	r := Regime{Seasons: new(Seasons)}
	n := float64(len(days))
	var mean float64
	band := 0
	for i, d := range days {
		mean += d.FlowM3S / n
		for (float64(i)+0.5)/n > Exceedances[band+1] {
			band++
		}
		r.Seasons[band][d.Month] += 1 / n
	}
	r.Seasons.Balance()
	for k, p := range Exceedances {
		i, fraction := math.Modf(p * (n - 1))
		upper := days[int(i)].FlowM3S
		lower := days[min(int(i)+1, len(days)-1)].FlowM3S
		r.Annual[k] = upper + fraction*(lower-upper)
	}
	r.Annual.makeMonotone()
	r.Annual.fitMean(mean)
	return r
}

// fitMean removes the small error in the mean that comes of joining knots by
// straight lines, from the floods if it can.
func (c *Curve) fitMean(mean float64) {
	if !c.stretch(knot5, mean) && c.Mean() > 0 {
		*c = c.Scaled(mean / c.Mean())
	}
}
