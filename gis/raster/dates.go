package raster

import (
	"slices"
	"strconv"
	"strings"

	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// The years that a number in a file's name may stand for.
const (
	firstNamedYear = 1800
	lastNamedYear  = 2300
)

// namedDate is the date in a file's name. Its month and day are 0 where the name has none.
type namedDate struct{ year, month, day int }

// stepsFromNames returns a step for each band of files whose names hold
// different dates at the same place, or nil.
func stepsFromNames(files []*dataset) []source.Step {
	names := make([][]string, len(files))
	places := 0
	for i, d := range files {
		names[i] = namePart.FindAllString(strings.ToLower(d.name), -1)
		if i == 0 || len(names[i]) < places {
			places = len(names[i])
		}
	}
	// The first date is preferred, since a later one is often that of processing.
	for place := range places {
		if steps := datedSteps(files, datesAt(names, place, places)); steps != nil {
			return steps
		}
	}
	return nil
}

// datesAt returns the date that begins at one place of each name, or nil.
func datesAt(names [][]string, place, places int) []namedDate {
	dates := make([]namedDate, len(names))
	for i, parts := range names {
		var ok bool
		if dates[i], ok = parseDate(parts[place]); !ok || len(parts[place]) != len(names[0][place]) {
			return nil
		}
	}
	if dates[0].month > 0 {
		return dates
	}
	// The month follows the year, or else is a part that differs between the names.
	monthPlace := -1
	for p := range places {
		allMonths := !slices.ContainsFunc(names, func(parts []string) bool { return len(parts[p]) == len("199103") || monthNamed(parts[p]) == 0 })
		if allMonths && (p == place+1 || (monthPlace < 0 && varies(names, p))) {
			monthPlace = p
		}
	}
	if monthPlace < 0 {
		return dates
	}
	dayPlace := monthPlace + 1
	// A single digit numbers a dekad or a pentad, not a day.
	hasDays := monthPlace == place+1 && dayPlace < places && varies(names, dayPlace) &&
		!slices.ContainsFunc(names, func(parts []string) bool { return len(parts[dayPlace]) != 2 })
	for i, parts := range names {
		dates[i].month = monthNamed(parts[monthPlace])
		if hasDays {
			dates[i].day, _ = strconv.Atoi(parts[dayPlace]) // Letters leave the date without a day.
		}
	}
	return dates
}

func varies(names [][]string, place int) bool {
	return slices.ContainsFunc(names, func(parts []string) bool { return parts[place] != names[0][place] })
}

// parseDate reads 1991, 199103, 19910315, or 1991074 for a day of the year.
func parseDate(part string) (date namedDate, ok bool) {
	n, err := strconv.Atoi(part)
	if err != nil {
		return date, false
	}
	ok = true
	switch len(part) {
	case len("1991"):
		date = namedDate{year: n}
	case len("199103"):
		date = namedDate{year: n / 100, month: n % 100}
		_, ok = source.Date(date.year, date.month, 1)
	case len("1991074"):
		date = namedDate{year: n / 1000, month: 1, day: n % 1000}
		ok = date.day >= 1 && date.day <= 366
	case len("19910315"):
		date = namedDate{year: n / 10000, month: n / 100 % 100, day: n % 100}
		_, ok = source.Date(date.year, date.month, date.day)
	}
	return date, ok && date.year >= firstNamedYear && date.year <= lastNamedYear
}

// datedSteps returns the steps of files with these dates, or nil if they make no series.
func datedSteps(files []*dataset, dates []namedDate) []source.Step {
	var steps []source.Step
	for i, date := range dates {
		start, _ := source.Date(date.year, max(date.month, 1), max(date.day, 1)) // A day of the year overflows January.
		switch d := files[i]; {
		case len(d.bands) == 12 && date.month == 0 && d.layers == "":
			for month := range 12 {
				start, _ = source.Date(date.year, month+1, 1)
				steps = append(steps, source.Period(start, month, source.MeanMonthDays))
			}
		case len(d.bands) != 1:
			return nil
		case date.month == 0:
			steps = append(steps, source.Period(start, 0, units.YearDays))
		default:
			step := source.Period(start, source.MonthOf(start), source.MeanMonthDays)
			step.Lone = date.day > 0
			steps = append(steps, step)
		}
	}
	return asSeries(steps)
}

// asSeries returns steps that follow one another, or nil if they do not. A lone
// time gets its length from the spacing of the whole series.
func asSeries(steps []source.Step) []source.Step {
	if len(steps) == 0 {
		return nil
	}
	times := make([]float64, len(steps))
	for i, s := range steps {
		times[i] = s.Start
	}
	usual, err := source.UsualSpacing(times)
	if err != nil {
		return nil
	}
	steps = slices.Clone(steps)
	for i, s := range steps {
		if s.Lone {
			steps[i] = source.Period(s.Start, s.Month, source.StepDays(times, i, usual))
		}
	}
	if !successive(steps) {
		return nil
	}
	return steps
}
