package raster

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/headrace/headrace/gis/raster/internal/source"
)

// stack joins files that cover the same cells into one time series: by their
// time axes where they have them, or else by the dates or months in their names.
func (in *input) stack(files []*dataset) (*dataset, error) {
	if len(files) == 1 {
		return files[0], nil
	}
	all := *files[0]
	all.name = fmt.Sprintf("%s and %d more", all.name, len(files)-1)
	all.bands = nil
	all.steps = nil
	for _, d := range files {
		if !d.crs.Equal(all.crs) {
			return nil, mismatch(d.name, files[0].name, "it is in %s and the other in %s", d.crs, all.crs)
		}
		all.bands = append(all.bands, d.bands...)
		all.steps = append(all.steps, d.steps...)
	}
	if len(all.steps) == len(all.bands) {
		if all.steps = asSeries(all.steps); all.steps != nil {
			return &all, nil
		}
	}
	if in.Quantity != Elevation && in.Quantity != Classes {
		if all.steps = stepsFromNames(files); all.steps != nil {
			in.notice("the %d files are dated by their names, as steps of about %.0f days", len(files), all.steps[0].Length())
			return &all, nil
		}
	}
	if order := monthOrder(files); order != nil && len(all.bands) == 12 {
		for m, d := range order {
			all.bands[m] = d.bands[0]
		}
		all.steps = calendarMonths()
		in.notice("the twelve files are read as January (%s) to December (%s)", filepath.Base(order[0].name), filepath.Base(order[11].name))
		return &all, nil
	}
	var variables []string
	for _, d := range files {
		if d.variable != "" && !slices.Contains(variables, d.variable) {
			variables = append(variables, d.variable)
		}
	}
	if len(variables) > 1 {
		return nil, fmt.Errorf("%s: there are several grids; set this input's `variable` to one of: %s", all.name, strings.Join(variables, ", "))
	}
	return nil, fmt.Errorf("%s and %s cover the same cells, and neither their times nor their names make a series; leave out the copy, or name each by its date, as in rain_1991_03.tif", files[0].name, files[1].name)
}

// successive reports whether no time step begins well before another has ended.
func successive(steps []source.Step) bool {
	steps = slices.SortedFunc(slices.Values(steps), func(a, b source.Step) int { return cmp.Compare(a.Start, b.Start) })
	for i := 1; i < len(steps); i++ {
		if steps[i].Start-steps[i-1].Start < steps[i-1].Length()/2 {
			return false
		}
	}
	return true
}

var namePart = regexp.MustCompile(`[0-9]+|[a-z]+`)

// monthOrder returns twelve files from January to December, or nil. Some part
// of their names, at the same place in each, must run through the months.
func monthOrder(files []*dataset) []*dataset {
	if len(files) != 12 {
		return nil
	}
	var places [][]*dataset
	for _, d := range files {
		for place, part := range namePart.FindAllString(strings.ToLower(d.name), -1) {
			if place == len(places) {
				places = append(places, make([]*dataset, 12))
			}
			if m := monthNamed(part); m > 0 {
				places[place][m-1] = d
			}
		}
	}
	for _, order := range places {
		if !slices.Contains(order, nil) {
			return order
		}
	}
	return nil
}

// monthNamed returns the month that 3, 03, 199103, mar or march means, or 0.
func monthNamed(part string) int {
	if n, err := strconv.Atoi(part); err == nil {
		if len(part) == len("199103") {
			n %= 100
		}
		if n <= 12 {
			return n
		}
	}
	for m := time.January; m <= time.December; m++ {
		if len(part) >= 3 && strings.HasPrefix(strings.ToLower(m.String()), part) {
			return int(m)
		}
	}
	return 0
}
