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
		i, part := math.Modf(p * (n - 1))
		upper, lower := days[int(i)].FlowM3S, days[min(int(i)+1, len(days)-1)].FlowM3S
		r.Annual[k] = upper + part*(lower-upper)
	}
	r.Annual.settle()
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

// Balance scales rows and columns in turn until they have the sums that
// [Seasons] requires. It mends seasons counted from a record with gaps, or
// rounded in a file. No element may be negative.
func (s *Seasons) Balance() {
	for k := range s {
		for m := range s[k] {
			s[k][m] += 1e-6 * evenSeasons[k][m] // No row or column may be empty.
		}
	}
	for range 10000 {
		var column [12]float64
		for k := range s {
			var row float64
			for _, v := range s[k] {
				row += v
			}
			scale := (Exceedances[k+1] - Exceedances[k]) / row
			for m := range s[k] {
				s[k][m] *= scale
				column[m] += s[k][m]
			}
		}
		var worst float64
		for m, sum := range column {
			worst = max(worst, math.Abs(sum-MonthShares[m]))
			for k := range s {
				s[k][m] *= MonthShares[m] / sum
			}
		}
		if worst < 1e-15 {
			return
		}
	}
}
