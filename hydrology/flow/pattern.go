package flow

import "math"

// SeasonsFromMeans returns seasons in which the months' mean flows stand in the
// given proportions, as nearly as the curve allows. The proportions must be
// above zero.
//
// Each month's days are drawn from the annual curve with a tilt towards its wet
// or its dry end, and the tilts are adjusted until the means come right.
func SeasonsFromMeans(annual *Curve, means *[12]float64) *Seasons {
	r := Regime{Annual: *annual, Seasons: new(Seasons)}
	var total float64
	for m, mean := range means {
		total += mean * MonthShares[m]
	}
	const mostTilt = 6
	var tilt [12]float64
	for range 40 {
		for k := range r.Seasons {
			wetness := math.Sqrt2 * math.Erfinv(1-Exceedances[k]-Exceedances[k+1])
			for m := range tilt {
				r.Seasons[k][m] = evenSeasons[k][m] * math.Exp(tilt[m]*(wetness-tilt[m]/2))
			}
		}
		r.Seasons.Balance()
		var worst float64
		for m := range tilt {
			if got := r.MonthMean(m) / annual.Mean(); got > 0 {
				next := min(mostTilt, max(-mostTilt, tilt[m]+0.8*math.Log(means[m]/total/got)))
				tilt[m], worst = next, max(worst, math.Abs(next-tilt[m]))
			}
		}
		if worst < 0.002 {
			break
		}
	}
	return r.Seasons
}
