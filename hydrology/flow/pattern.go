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
	const (
		maxTilt       = 6 // in standard deviations
		maxIterations = 40
		damping       = 0.8
		tolerance     = 0.002
	)
	var tilt [12]float64
	for range maxIterations {
		for k := range r.Seasons {
			// The normal score of the middle of the band, by which a tilt shifts a
			// standard normal density.
			wetness := math.Sqrt2 * math.Erfinv(1-Exceedances[k]-Exceedances[k+1])
			for m := range tilt {
				r.Seasons[k][m] = evenSeasons[k][m] * math.Exp(tilt[m]*(wetness-tilt[m]/2))
			}
		}
		r.Seasons.Balance()
		var worst float64
		for m := range tilt {
			if got := r.MonthMean(m) / annual.Mean(); got > 0 {
				next := min(maxTilt, max(-maxTilt, tilt[m]+damping*math.Log(means[m]/total/got)))
				worst = max(worst, math.Abs(next-tilt[m]))
				tilt[m] = next
			}
		}
		if worst < tolerance {
			break
		}
	}
	return r.Seasons
}
