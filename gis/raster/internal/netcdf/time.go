package netcdf

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/array"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

var since = regexp.MustCompile(`^(\w+) +since +(-?\d{1,5})(?:[-/](\d\d?))?(?:[-/](\d\d?))?(?:[t ]+(\d\d?)(?::(\d\d?))?)?`)

func isTime(v *array.Variable) bool {
	return strings.Contains(strings.ToLower(v.Text("units")), " since ") || holdsDates(v)
}

// holdsDates reports whether an axis is written as 19910315, as ERA5's date and
// CDO's absolute time axis are.
func holdsDates(v *array.Variable) bool {
	text := strings.ToLower(v.Text("units"))
	return strings.Contains(text, " as %y%m") || (path.Base(v.Name) == "date" && !strings.Contains(text, " since "))
}

// datesToDays converts values such as 199103 and 19910315.5 in place, to days
// from 1970, and reports whether all are dates.
func datesToDays(values []float64) bool {
	for i, v := range values {
		if !(v >= 1e5 && v < 1e8) {
			return false
		}
		whole, fraction := math.Modf(v)
		n := int(whole)
		if n < 1e6 {
			n = 100*n + 1
		}
		days, ok := source.Date(n/10000, n/100%100, n%100)
		if !ok {
			return false
		}
		values[i] = days + fraction
	}
	return true
}

// clock turns the values of a time axis into days.
type clock struct {
	calendar
	originMonth int
	originDays  float64 // into that month
	unitDays    float64
	// dates is set where the values are dates, and not counts from an origin.
	dates bool
}

func newClock(v *array.Variable) (c clock, ok bool) {
	if holdsDates(v) {
		return clock{calendar: calendars["prolepticgregorian"], dates: true}, true
	}
	m := since.FindStringSubmatch(strings.ToLower(v.Text("units")))
	c.calendar, ok = calendarNamed(v.Text("calendar"))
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
	if c.dates {
		return datesToDays(values)
	}
	for i, v := range values {
		if !(math.Abs(v*c.unitDays) < 1e7) {
			return false
		}
		values[i] = c.monthStart(c.originMonth) + c.originDays + v*c.unitDays
		// Files that count in months or years mean those of the calendar.
		if c.unitDays > 28 {
			months := v * math.Round(c.unitDays/source.MeanMonthDays)
			whole := math.Floor(months + 1e-3)
			values[i] = c.monthStart(c.originMonth+int(whole)) + c.originDays + max(months-whole, 0)*28
		}
		// Rounding must not move midnight into the day before.
		values[i] = math.Round(values[i]*units.DaySeconds) / units.DaySeconds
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
		return nil, fmt.Errorf("its time axis %s, in %q with the calendar %q, is not understood; give it CF units such as \"days since 1970-01-01\" and a CF calendar", v.Name, v.Text("units"), cmp.Or(v.Text("calendar"), "standard"))
	}
	if !c.toDays(bounds) {
		bounds = nil
	}
	times = times[:n]
	usual, err := source.UsualSpacing(times)
	if err != nil {
		return nil, fmt.Errorf("its time axis %s %w", v.Name, err)
	}
	steps := make([]source.Step, n)
	for i, t := range times {
		days := source.StepDays(times, i, usual)
		inFirstMonth := t
		bounded := bounds != nil && bounds[2*i+1] > bounds[2*i]
		if bounded {
			span := bounds[2*i+1] - bounds[2*i]
			if usual >= 360 {
				days = withinYear(span)
			}
			if span < 400 || n == 1 {
				t = bounds[2*i]
			}
			inFirstMonth = bounds[2*i] + min(days/2, 10)
		}
		steps[i] = source.Period(t, c.monthOf(inFirstMonth), days)
		steps[i].Lone = n == 1 && !bounded
	}
	return steps, nil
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
