package gauge

import (
	"math"
	"time"
)

// maxGapDays is the most days a water year may lack and still count.
const maxGapDays = 18

// Year is one water year of a [Record].
type Year struct {
	// Year is the calendar year in which the water year starts.
	Year int
	// First and End bound its days in the record; End is exclusive.
	First, End int

	MeanM3S, MinimumM3S float64
}

// WaterYears returns the years, starting on the first of the given month, that
// lie wholly in the record and lack no more than 5% of their days.
func (r Record) WaterYears(start time.Month) []Year {
	y, m, d := r.Start.Date()
	const secondsPerDay = 24 * 3600
	origin := time.Date(y, m, d, 0, 0, 0, 0, time.UTC).Unix()
	index := func(year int) int {
		return int((time.Date(year, start, 1, 0, 0, 0, 0, time.UTC).Unix() - origin) / secondsPerDay)
	}
	var years []Year
	for ; index(y+1) <= len(r.FlowM3S); y++ {
		year := Year{Year: y, First: index(y), End: index(y + 1), MinimumM3S: math.Inf(1)}
		if year.First < 0 {
			continue
		}
		days := 0
		for _, q := range r.FlowM3S[year.First:year.End] {
			if !math.IsNaN(q) {
				days++
				year.MeanM3S += q
				year.MinimumM3S = min(year.MinimumM3S, q)
			}
		}
		if year.End-year.First-days <= maxGapDays {
			year.MeanM3S /= float64(days)
			years = append(years, year)
		}
	}
	return years
}

// MeanAnnualMinimum returns the mean of the lowest daily flows of the calendar
// years, which keep a northern summer's drought in one piece. It is NaN for a
// record with no whole year.
func (r Record) MeanAnnualMinimum() float64 {
	years := r.WaterYears(time.January)
	var sum float64
	for _, y := range years {
		sum += y.MinimumM3S
	}
	return sum / float64(len(years))
}
