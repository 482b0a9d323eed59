package deployment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/headrace/headrace/econ/tariff"
)

// Rate is the support for schemes of one band of capacity that are committed
// between two dates.
type Rate struct {
	// From is the first day, and To the last; the zero time if there is no last.
	From, To time.Time
	// UpToKW is +Inf for a band without an upper end.
	AboveKW, UpToKW float64
	PerMWh          float64
}

// never stands for the end of a rate that has none.
var never = time.Date(9999, time.January, 1, 0, 0, 0, 0, time.UTC)

// end returns the first day on which the rate no longer holds.
func (r *Rate) end() time.Time {
	if r.To.IsZero() {
		return never
	}
	return r.To.AddDate(0, 0, 1)
}

func (r *Rate) holdsOn(day time.Time) bool { return !day.Before(r.From) && day.Before(r.end()) }

// ratesOn returns the indices of the rates that hold on a day, smallest band first.
func ratesOn(rates []Rate, day time.Time) (indices []int) {
	for i := range rates {
		if rates[i].holdsOn(day) {
			indices = append(indices, i)
		}
	}
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(rates[a].AboveKW, rates[b].AboveKW) })
	return indices
}

// changes returns, in order, the days on which some rate starts or stops.
func changes(rates []Rate) (days []time.Time) {
	for i := range rates {
		days = append(days, rates[i].From, rates[i].end())
	}
	return inOrder(days)
}

func inOrder(days []time.Time) []time.Time {
	slices.SortFunc(days, time.Time.Compare)
	return slices.CompactFunc(days, time.Time.Equal)
}

func dateText(day time.Time) string { return day.Format(time.DateOnly) }

// CheckRates requires exactly one rate for each capacity on each day, from the
// first rate to the last. It returns the index of a rate that is at fault; name
// words the place of another.
func CheckRates(rates []Rate, name func(index int) string) (int, error) {
	for i, r := range rates {
		switch {
		case !r.end().After(r.From):
			return i, fmt.Errorf("ends on %s, before it starts on %s", dateText(r.To), dateText(r.From))
		case !(r.UpToKW > r.AboveKW):
			return i, fmt.Errorf("has a band that ends at %g kW and starts above %g kW; the end must be the greater", r.UpToKW, r.AboveKW)
		}
	}
	for _, day := range changes(rates) {
		coveredKW := 0.0
		below := -1
		for _, i := range ratesOn(rates, day) {
			switch aboveKW := rates[i].AboveKW; {
			case aboveKW < coveredKW:
				return i, fmt.Errorf("overlaps %s: on %s both give a rate for schemes just above %g kW; end one the day before the other starts, or part their bands",
					name(below), dateText(day), aboveKW)
			case aboveKW > coveredKW:
				if next, err := checkResumed(rates, day, coveredKW, name); err != nil {
					return next, err
				}
				return i, fmt.Errorf("leaves a gap from %g to %g kW on %s; add a rate for that band, of 0 if it gets nothing", coveredKW, aboveKW, dateText(day))
			}
			coveredKW = rates[i].UpToKW
			below = i
		}
		if next, err := checkResumed(rates, day, coveredKW, name); err != nil {
			return next, err
		}
	}
	return -1, nil
}

// checkResumed is given a day on which schemes just above a capacity have no rate.
// It reports a gap if they have one both before and after, with the rate after.
func checkResumed(rates []Rate, day time.Time, aboveKW float64, name func(index int) string) (int, error) {
	before := -1
	after := -1
	for i := range rates {
		r := &rates[i]
		switch {
		case aboveKW < r.AboveKW || aboveKW >= r.UpToKW:
		case r.From.After(day):
			if after < 0 || r.From.Before(rates[after].From) {
				after = i
			}
		case before < 0 || r.end().After(rates[before].end()):
			before = i
		}
	}
	if before < 0 || after < 0 {
		return -1, nil
	}
	return after, fmt.Errorf("starts on %s, which leaves a gap after %s: that ends on %s; close the gap, or add a rate of 0 for a pause",
		dateText(rates[after].From), name(before), dateText(rates[before].To))
}

// Terms are the support for schemes that are committed from one day until the
// next terms start.
type Terms struct {
	From time.Time
	// Bands is empty where there is no support.
	Bands []tariff.Band
}

// Calendar returns the terms from the day start until the day before end. The
// rates must have passed [CheckRates]. Each falls by the share degression on
// every anniversary of its first day.
func Calendar(rates []Rate, degression float64, start, end time.Time) (calendar []Terms) {
	days := append(changes(rates), start)
	for _, r := range rates {
		for day := r.From; day.Before(end) && r.holdsOn(day); day = day.AddDate(1, 0, 0) {
			days = append(days, day)
		}
	}
	for _, day := range inOrder(days) {
		if day.Before(start) || !day.Before(end) {
			continue
		}
		bands := bandsOn(rates, degression, day)
		if len(calendar) == 0 || !slices.EqualFunc(bands, calendar[len(calendar)-1].Bands, sameBand) {
			calendar = append(calendar, Terms{From: day, Bands: bands})
		}
	}
	return calendar
}

func bandsOn(rates []Rate, degression float64, day time.Time) (bands []tariff.Band) {
	for _, i := range ratesOn(rates, day) {
		r := rates[i]
		perMWh := r.PerMWh
		for anniversary := r.From.AddDate(1, 0, 0); !anniversary.After(day); anniversary = anniversary.AddDate(1, 0, 0) {
			perMWh *= 1 - degression
		}
		band := tariff.Band{Rate: tariff.Rate{PricePerMWh: &perMWh}}
		if !math.IsInf(r.UpToKW, 1) {
			band.ToKW = &r.UpToKW
		}
		bands = append(bands, band)
	}
	return bands
}

func sameBand(a, b tariff.Band) bool {
	if a.ToKW == nil || b.ToKW == nil {
		return a.ToKW == b.ToKW && *a.PricePerMWh == *b.PricePerMWh
	}
	return *a.ToKW == *b.ToKW && *a.PricePerMWh == *b.PricePerMWh
}

// decimalYear returns the start of a day as a year and a fraction.
func decimalYear(day time.Time) float64 {
	days := time.Date(day.Year(), time.December, 31, 0, 0, 0, 0, time.UTC).YearDay()
	return float64(day.Year()) + float64(day.YearDay()-1)/float64(days)
}
