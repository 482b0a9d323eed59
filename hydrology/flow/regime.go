package flow

import (
	"math"

	"github.com/headrace/headrace/hydrology/physics"
)

// MonthShares are the lengths of the months as shares of the mean year.
// Do not modify them.
var MonthShares = func() (s [12]float64) {
	for m, days := range [12]float64{31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31} {
		s[m] = days / physics.DaysPerCalendarYear
	}
	return s
}()

// Seasons says when in the year each part of an annual curve occurs. Element
// [k][m] is the share of the year that lies in month m and in the band between
// knots k and k+1. A row sums to the width of its band and a column to the
// length of its month, so the monthly curves mix exactly to the annual one.
type Seasons [Knots - 1][12]float64

var evenSeasons = func() *Seasons {
	var s Seasons
	for k := range s {
		for m := range s[k] {
			s[k][m] = (Exceedances[k+1] - Exceedances[k]) * MonthShares[m]
		}
	}
	return &s
}()

// EvenSeasons returns the seasons of a river whose months are all alike. The
// value is shared: do not modify it.
func EvenSeasons() *Seasons { return evenSeasons }

// Regime is a river's annual duration curve and its spread over the months.
type Regime struct {
	Annual Curve
	// Seasons is shared between rivers of a class and must not be modified.
	Seasons *Seasons
}

// Month returns the duration curve of month m. Its knots lie on the month's
// true curve, which bends elsewhere, so use [Regime.MonthMean] for its mean.
func (r *Regime) Month(m int) Curve {
	var c Curve
	last := Knots - 2
	for last > 0 && r.Seasons[last][m] == 0 {
		last--
	}
	band := 0
	before := 0.0 // the month's time in the bands above
	for k, p := range Exceedances {
		target := p * MonthShares[m]
		for band < last && (r.Seasons[band][m] == 0 || before+r.Seasons[band][m] < target) {
			before += r.Seasons[band][m]
			band++
		}
		fraction := min(1, (target-before)/r.Seasons[band][m])
		c[k] = max(r.Annual[band+1], r.Annual[band]+fraction*(r.Annual[band+1]-r.Annual[band]))
	}
	return c
}

// MonthMean returns the mean flow of month m in m³/s.
func (r *Regime) MonthMean(m int) float64 {
	var sum float64
	for k := range r.Seasons {
		sum += r.Seasons[k][m] * (r.Annual[k] + r.Annual[k+1]) / 2
	}
	return sum / MonthShares[m]
}

// Balance scales rows and columns in turn (iterative proportional fitting)
// until they have the sums that [Seasons] requires. It mends seasons counted
// from a record with gaps, or rounded in a file.
// No element may be negative.
func (s *Seasons) Balance() {
	const (
		maxIterations = 10000
		tolerance     = 1e-15
	)
	for k := range s {
		for m := range s[k] {
			s[k][m] += 1e-6 * evenSeasons[k][m] // No row or column may be empty.
		}
	}
	for range maxIterations {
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
		if worst < tolerance {
			return
		}
	}
}
