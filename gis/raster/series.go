package raster

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// longestMonthDays separates monthly steps from seasonal and yearly ones.
const longestMonthDays = 32

// choose returns the band, month or year of a dataset that the options ask for.
func (in *input) choose(d *dataset) (*Grid, error) {
	// Units stated for one band hold for those that state none.
	if i := slices.IndexFunc(d.bands, func(b band) bool { return b.units != "" }); i >= 0 && in.Band == 0 {
		for k := range d.bands {
			d.bands[k].units = cmp.Or(d.bands[k].units, d.bands[i].units)
		}
	}
	spec := quantities[in.Quantity]
	steps := d.steps
	if steps == nil && d.layers == "" && len(d.bands) == 12 && in.Band == 0 && (spec.seasonal || in.Month > 0) {
		in.notice("the twelve bands are read as January to December")
		steps = calendarMonths()
	}
	var g *Grid
	var err error
	switch timeless := in.Quantity == Classes || (len(steps) == 1 && !spec.seasonal); {
	case in.Band > len(d.bands):
		return nil, fmt.Errorf("there is no band %d; choose one from 1 to %d", in.Band, len(d.bands))
	case in.Band == 0 && steps != nil && !timeless:
		g, err = in.average(d.bands, steps)
	case in.Band == 0 && len(d.bands) > 1 && spec.seasonal:
		return nil, fmt.Errorf("there are %d %s and no time axis; if one stands for the whole year, choose it with this input's `band`; "+
			"if they are a series, give one file for each, named by its date, as in rain_1991_03.tif", len(d.bands), d.bandsAre())
	case in.Band == 0 && len(d.bands) > 1:
		return nil, fmt.Errorf("there are %d %s; choose one with this input's `band`", len(d.bands), d.bandsAre())
	case in.Month > 0:
		return nil, errNotMonthly
	default:
		index := max(in.Band-1, 0)
		if spec.seasonal {
			in.noticeOneBand(d, index)
		}
		g, err = in.convert(d.bands[index], units.YearDays)
	}
	if err != nil {
		return nil, err
	}
	g.CRS = d.crs
	g.Format = d.format
	g.Units = cmp.Or(spec.units, in.Units, d.bands[max(in.Band-1, 0)].units)
	if in.Quantity == WaterDepth && in.Month > 0 {
		g.Units = "mm"
	}
	return g, nil
}

// noticeOneBand says so where the band that is read as the year may be only part of a series.
func (in *input) noticeOneBand(d *dataset, index int) {
	switch {
	case len(d.bands) == 1 && d.steps != nil:
		if d.steps[0].Lone || d.steps[0].Length() < 360 {
			in.notice("the file has one time step, and is read as if it stood for the year")
		}
	case len(d.bands) == 1:
		if monthInName.MatchString(filepath.Base(d.name)) {
			in.notice("%s is named for one month or day, and is read as if it stood for the year; give the files of whole years with a pattern", filepath.Base(d.name))
		}
	case d.steps != nil:
		in.notice("band %d covers %.3g days, and is read as if it stood for the year; remove `band` to average the whole series", index+1, d.steps[index].Length())
	default:
		in.notice("band %d is one of %d %s, and is read as if it stood for the year", index+1, len(d.bands), d.bandsAre())
	}
}

// monthInName matches a name that ends in a date such as 1991.03 or 19910315.
var monthInName = regexp.MustCompile(`(^|\D)(19|20)\d\d[-_.]?(0[1-9]|1[0-2])([-_.]?[0-3]\d)?\.[a-z]`)

func (d *dataset) bandsAre() string {
	if d.layers != "" {
		return "layers along " + d.layers
	}
	return "bands"
}

var errNotMonthly = errors.New("monthly values are needed and there are none; give twelve bands, twelve files or a monthly time axis")

func calendarMonths() []source.Step {
	steps := make([]source.Step, 12)
	for m := range steps {
		steps[m].Days[m] = source.MonthDays[m]
	}
	return steps
}

// convert returns a band that stands for stepDays in the quantity's units.
func (in *input) convert(b band, stepDays float64) (*Grid, error) {
	key := conversionKey{units: cmp.Or(in.Units, b.units), stepDays: stepDays}
	c, ok := in.conversions[key]
	if !ok {
		var err error
		if c, err = in.Quantity.conversion(key.units, stepDays); err != nil {
			return nil, err
		}
		if c != (conversion{factor: 1}) && !unstated(key.units) && key.units != "mm" {
			in.notice("values are converted from %s to %s", key.units, quantities[in.Quantity].units)
		}
		in.conversions[key] = c
	}
	return b.grid(c), nil
}

type conversionKey struct {
	units    string
	stepDays float64
}

// season is the time steps that fall in the same months of their years: most
// often one calendar month. Each season is averaged on its own and then weighted
// by its length, so that a part year does not tilt the result.
type season struct {
	months [12]bool
	grids  []*Grid
	days   []float64
	weight float64
}

func (in *input) average(bands []band, steps []source.Step) (*Grid, error) {
	monthly := !slices.ContainsFunc(steps, func(s source.Step) bool { return s.Length() > longestMonthDays })
	if in.Month > 0 && !monthly {
		return nil, errNotMonthly
	}
	var all seasons
	for i, step := range steps {
		if in.Month > 0 && step.Days[in.Month-1] == 0 {
			continue
		}
		g, err := in.convert(bands[i], step.Length())
		if err != nil {
			return nil, err
		}
		all = all.add(g, step)
	}
	for m, days := range source.MonthDays {
		holding := slices.DeleteFunc(slices.Clone(all), func(s *season) bool { return !s.months[m] })
		if len(holding) == 0 && (in.Month == 0 || in.Month == m+1) {
			return nil, fmt.Errorf("the time axis has nothing for %s, so it gives no long-term mean; give whole years", time.Month(m+1))
		}
		for _, s := range holding {
			// Depths arrive as mm a year, so the same weight gives a month's total.
			s.weight += days / units.YearDays / float64(len(holding))
			if in.Month > 0 && in.Quantity != WaterDepth {
				s.weight = 1
			}
		}
	}
	first := all[0].grids[0]
	if len(steps) == 1 && in.Month == 0 {
		if steps[0].Lone {
			in.notice("the file has one time and no time bounds, and is read as if it stood for the year")
		}
		return first, nil
	}
	if len(steps) != 12 || !monthly {
		in.notice("the %d time steps are averaged to a long-term mean", len(steps))
	}
	return &Grid{Frame: first.Frame, Monthly: monthly, layout: first.layout, input: in, decode: all.decode}, nil
}

type seasons []*season

func (all seasons) add(g *Grid, step source.Step) seasons {
	var months [12]bool
	for m, days := range step.Days {
		months[m] = days > 0
	}
	i := slices.IndexFunc(all, func(s *season) bool { return s.months == months })
	if i < 0 {
		i = len(all)
		all = append(all, &season{months: months})
	}
	all[i].grids = append(all[i].grids, g)
	all[i].days = append(all[i].days, step.Length())
	return all
}

// leastPresent is the share of a season's record that a cell must have.
const leastPresent = 0.5

func (all seasons) decode(w Window, dst []float32) error {
	totals := make([]struct{ mean, sum, days float64 }, len(dst))
	for _, s := range all {
		allDays := 0.0
		for i, g := range s.grids {
			if err := g.read(Block{Window: w, Values: dst}, true); err != nil {
				return err
			}
			days := s.days[i]
			allDays += days
			for cell, v := range dst {
				if t := &totals[cell]; !math.IsNaN(float64(v)) {
					t.sum += float64(float64(v) * days)
					t.days += days
				}
			}
		}
		for cell := range totals {
			t := &totals[cell]
			t.mean += s.weight * t.sum / t.days
			if t.days < leastPresent*allDays {
				t.mean = math.NaN()
			}
			t.sum = 0
			t.days = 0
		}
	}
	for cell, t := range totals {
		dst[cell] = float32(t.mean)
	}
	return nil
}
