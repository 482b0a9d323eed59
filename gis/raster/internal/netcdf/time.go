package netcdf

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

const meanMonthDays = units.YearDays / 12

var since = regexp.MustCompile(`^(\w+) +since +(-?\d{1,5})(?:[-/](\d\d?))?(?:[-/](\d\d?))?(?:[t ]+(\d\d?)(?::(\d\d?))?)?`)

func isTime(v *array.Variable) bool {
	return strings.Contains(strings.ToLower(v.Text("units")), " since ")
}

// clock turns the values of a time axis into days.
type clock struct {
	calendar
	originMonth int
	originDays  float64 // into that month
	unitDays    float64
}

func newClock(v *array.Variable) (c clock, ok bool) {
	m := since.FindStringSubmatch(strings.ToLower(v.Text("units")))
	c.calendar, ok = calendars[strings.ToLower(v.Text("calendar"))]
	if m == nil || !ok {
		return c, false
	}
	var n [5]int
	for i := range n {
		n[i], _ = strconv.Atoi(m[i+2]) // a part left out counts as 0
	}
	unit, ok := units.Parse(m[1])
	c.originMonth = n[0]*12 + max(n[1], 1) - 1
	c.originDays = float64(max(n[2], 1)-1) + float64(n[3])/24 + float64(n[4])/(24*60)
	c.unitDays = unit.Factor / units.DaySeconds
	return c, ok && unit.Dimension == units.Dimension{Time: 1}
}

// toDays converts values in place, and reports whether all are dates.
func (c clock) toDays(values []float64) bool {
	for i, v := range values {
		if !(math.Abs(v*c.unitDays) < 1e7) {
			return false
		}
		values[i] = c.monthStart(c.originMonth) + c.originDays + v*c.unitDays
		// Files that count in months or years mean those of the calendar.
		if c.unitDays > 28 {
			months := v * math.Round(c.unitDays/meanMonthDays)
			whole := math.Floor(months + 1e-3)
			values[i] = c.monthStart(c.originMonth+int(whole)) + c.originDays + max(months-whole, 0)*28
		}
	}
	return true
}

// steps returns the periods of the first n values of a time axis. Their length
// comes from the spacing of the times, because the bounds of a climatology
// span all its years; bounds, where given, say in which month each begins.
func (f *file) steps(v *array.Variable, n int) ([]source.Step, error) {
	times, err := f.values(v)
	if err != nil {
		return nil, err
	}
	bounds := f.bounds(v, len(times))
	c, ok := newClock(v)
	if !ok || len(times) < n || !c.toDays(times) {
		if n == 1 {
			return nil, nil // a lone layer needs no date
		}
		return nil, source.Unsupported("a time axis in %q with the calendar %q", v.Text("units"), cmp.Or(v.Text("calendar"), "standard"))
	}
	if !c.toDays(bounds) {
		bounds = nil
	}
	times = times[:n]
	usual, err := usualSpacing(times)
	if err != nil {
		return nil, fmt.Errorf("its time axis %s %w", v.Name, err)
	}
	steps := make([]source.Step, n)
	for i, t := range times {
		days := usual
		inFirstMonth := t
		if i+1 < n && usual < 27 && math.Abs((times[i+1]-t)/usual-1) < 0.5 {
			days = times[i+1] - t // ten-day periods run from 8 days to 11
		}
		if bounds != nil && bounds[2*i+1] > bounds[2*i] {
			span := bounds[2*i+1] - bounds[2*i]
			if usual >= 360 {
				days = withinYear(span)
			}
			if span < 400 || n == 1 {
				t = bounds[2*i]
			}
			inFirstMonth = bounds[2*i] + min(days/2, 10)
		}
		steps[i] = period(t, c.monthOf(inFirstMonth), days)
	}
	return steps, nil
}

// usualSpacing returns the median gap between times, or a year for a lone one.
func usualSpacing(times []float64) (float64, error) {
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
		return 0, source.Damaged("holds the same time twice")
	}
	return gaps[(len(gaps)-1)/2], nil
}

// withinYear returns how much of each year a period covers. That of a January
// climatology runs from one January to the end of another.
func withinYear(spanDays float64) float64 {
	part := math.Mod(spanDays, units.YearDays)
	if spanDays < 300 || (spanDays > 400 && part > 20 && part < 300) {
		return part
	}
	return units.YearDays
}

// period returns a step of so many days that begins in a month. One of a month
// or more is rounded to whole months of mean length.
func period(start float64, month int, days float64) source.Step {
	s := source.Step{Start: start}
	if days < 26.5 {
		s.Days[month] = days
		return s
	}
	for i := range min(int(math.Round(days/meanMonthDays)), 12) {
		s.Days[(month+i)%12] = source.MonthDays[(month+i)%12]
	}
	return s
}
