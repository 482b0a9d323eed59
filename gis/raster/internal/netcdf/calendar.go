package netcdf

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/headrace/headrace/gis/internal/units"
)

// calendar counts days in one of the calendars of section 4.4.1.
type calendar struct {
	// months holds the month lengths of a calendar whose years are all alike.
	months []int
	// reform is the first Gregorian day of one that begins as Julian.
	reform float64
}

// gregorianReform is 15 October 1582, in days from 1970.
const gregorianReform = -141427

var calendars = func() map[string]calendar {
	common := calendar{months: []int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}}
	leap := calendar{months: []int{31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}}
	thirty := calendar{months: slices.Repeat([]int{30}, 12)}
	mixed := calendar{reform: gregorianReform}
	proleptic := calendar{reform: math.Inf(-1)}
	return map[string]calendar{
		"": mixed, "standard": mixed, "gregorian": mixed,
		"prolepticgregorian": proleptic, "proleptic": proleptic, "iso8601": proleptic,
		"julian": {reform: math.Inf(1)},
		"noleap": common, "365": common,
		"allleap": leap, "366": leap,
		"360": thirty, "uniform30": thirty,
	}
}()

var calendarNoise = regexp.MustCompile(`[-_ ]|days?|years?`)

// calendarNamed returns a calendar by its CF name or a common spelling of it:
// 360_day, 360-days and 360 are one.
func calendarNamed(name string) (calendar, bool) {
	c, ok := calendars[calendarNoise.ReplaceAllString(strings.ToLower(name), "")]
	return c, ok
}

// monthStart returns the day on which a month begins. Months count from 0 at
// January of the year 0.
func (c calendar) monthStart(count int) float64 {
	month := (count%12 + 12) % 12
	year := (count - month) / 12
	if c.months != nil {
		days := 0
		for m, length := range c.months {
			days += year * length
			if m < month {
				days += length
			}
		}
		return float64(days)
	}
	day := float64(time.Date(year, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC).Unix() / units.DaySeconds)
	if day >= c.reform {
		return day
	}
	// The Julian calendar keeps the leap days of three centuries in four.
	if month < 2 {
		year--
	}
	return day + math.Floor(float64(year)/100) - math.Floor(float64(year)/400) - 2
}

// monthOf returns the calendar month, from 0, in which a day falls.
func (c calendar) monthOf(day float64) int {
	const months = 4800 // a whole cycle of leap years
	origin := c.monthStart(0)
	count := int((day - origin) / (c.monthStart(months) - origin) * months)
	for c.monthStart(count) > day {
		count--
	}
	for c.monthStart(count+1) <= day {
		count++
	}
	return (count%12 + 12) % 12
}
