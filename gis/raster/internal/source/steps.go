package source

import (
	"math"
	"slices"
	"time"

	"github.com/headrace/headrace/gis/internal/units"
)

// MeanMonthDays is a twelfth of a year.
const MeanMonthDays = units.YearDays / 12

// Period returns a step of so many days that begins in a month, counted from 0.
// One of a month or more is rounded to whole months of mean length.
func Period(start float64, month int, days float64) Step {
	s := Step{Start: start, Month: month}
	if days < 26.5 {
		s.Days[month] = days
		return s
	}
	for i := range min(int(math.Round(days/MeanMonthDays)), 12) {
		s.Days[(month+i)%12] = MonthDays[(month+i)%12]
	}
	return s
}

// UsualSpacing returns the median gap between times in days, or a year for a lone one.
func UsualSpacing(times []float64) (float64, error) {
	if len(times) == 1 {
		return units.YearDays, nil
	}
	sorted := slices.Sorted(slices.Values(times))
	gaps := make([]float64, len(times)-1)
	for i := range gaps {
		gaps[i] = sorted[i+1] - sorted[i]
	}
	slices.Sort(gaps)
	if gaps[0] < 1.0/units.DaySeconds {
		return 0, Damaged("holds the same time twice")
	}
	return gaps[(len(gaps)-1)/2], nil
}

// StepDays returns the length of the step at times[i]. It is the usual spacing
// unless the next time is about that far off: ten-day periods run from 8 days to 11.
func StepDays(times []float64, i int, usual float64) float64 {
	if i+1 < len(times) && usual < 27 && math.Abs((times[i+1]-times[i])/usual-1) < 0.5 {
		return times[i+1] - times[i]
	}
	return usual
}

// Date returns a Gregorian date in days from 1970, and whether there is such a date.
func Date(year, month, day int) (days float64, ok bool) {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return float64(t.Unix() / units.DaySeconds), int(t.Month()) == month && t.Day() == day
}

// MonthOf returns the Gregorian month, from 0, of a time in days from 1970.
func MonthOf(days float64) int {
	return int(time.Unix(int64(math.Round(days*units.DaySeconds)), 0).UTC().Month()) - 1
}
