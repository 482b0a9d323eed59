package records

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/headrace/headrace/data/internal/cell"
)

const (
	secondsPerHour = 3600
	secondsPerDay  = cell.SecondsPerDay
	maxYears       = 500

	// A sub-daily reading stands until the next, but for no longer than this or
	// the record's usual step. A day needs leastCover of its length so covered.
	longestHoldS = 3 * secondsPerHour
	leastCover   = 0.8
)

// day counts from 1970, and rounds down before then too.
func (x reading) day() int64 {
	const before = 1 << 20 // days, which keeps the dividend above zero
	return (x.second+before*secondsPerDay)/secondsPerDay - before
}

func (x reading) time() time.Time { return time.Unix(x.second, 0).UTC() }

// toDays fills the record.
func (r *reader) toDays(readings []reading) error {
	step := usualStep(readings)
	if step < 0 && slices.IsSortedFunc(readings, func(a, b reading) int { return int(b.second - a.second) }) {
		slices.Reverse(readings)
		step = -step
		r.notef("the dates run from newest to oldest, and were reversed")
	}
	subDaily := step > 0 && step <= secondsPerDay/2
	if err := r.checkOrder(readings, subDaily); err != nil {
		return err
	}
	first := readings[0]
	last := readings[len(readings)-1]
	days := last.day() - first.day() + 1
	switch {
	case days > maxYears*366:
		return r.table.Errorf(last.row, r.date, "the record runs from %d to %d, over the limit of %d years; correct the year", first.time().Year(), last.time().Year(), maxYears)
	case step >= 7*secondsPerDay && len(readings) > 3:
		return fmt.Errorf("%s: the flows are %d days apart; give daily or sub-daily flows", r.path, step/secondsPerDay)
	}
	r.record.Start = time.Unix(first.day()*secondsPerDay, 0).UTC()
	r.record.FlowM3S = slices.Repeat([]float64{math.NaN()}, int(days))
	if subDaily {
		r.average(readings, step)
	} else {
		for _, x := range readings {
			r.record.FlowM3S[x.day()-first.day()] = x.flowM3S
		}
	}
	r.keepFlags(readings)
	if !slices.ContainsFunc(r.record.FlowM3S, func(q float64) bool { return q >= 0 }) {
		return fmt.Errorf("%s: no day has a flow in column %s; check the file, or set %s", r.path, r.table.Columns[r.flow], r.setting("columns.flow"))
	}
	return nil
}

// usualStep returns the median time between readings, from a sample of them.
func usualStep(readings []reading) int64 {
	var steps []int64
	const samples = 256
	for i := 1; i < len(readings); i += len(readings)/samples + 1 {
		steps = append(steps, readings[i].second-readings[i-1].second)
	}
	if len(steps) == 0 {
		return secondsPerDay
	}
	slices.Sort(steps)
	return steps[len(steps)/2]
}

func (r *reader) checkOrder(readings []reading, subDaily bool) error {
	for i := 1; i < len(readings); i++ {
		before := readings[i-1]
		x := readings[i]
		gap := x.day() - before.day()
		layout := time.DateOnly
		if subDaily {
			gap = x.second - before.second
			layout = time.DateTime
		}
		if gap > 0 || (subDaily && clocksWentBack(before, x)) {
			continue
		}
		for _, earlier := range readings[:i] {
			if earlier.second == x.second || (!subDaily && earlier.day() == x.day()) {
				return r.table.Errorf(x.row, r.date, "%s is a duplicate of the date in row %d; keep one of them", x.time().Format(layout), r.table.Line(earlier.row))
			}
		}
		return r.table.Errorf(x.row, r.date, "%s is out of order, after %s in row %d; correct the date or sort the file",
			x.time().Format(layout), before.time().Format(layout), r.table.Line(before.row))
	}
	return nil
}

// clocksWentBack recognises the hour that repeats when summer time ends: early
// on a Sunday, in the autumn of either hemisphere.
func clocksWentBack(before, x reading) bool {
	t := x.time()
	autumn := slices.Contains([]time.Month{time.March, time.April, time.September, time.October, time.November}, t.Month())
	earlySunday := t.Weekday() == time.Sunday && t.Hour() <= 3
	hourRestarts := before.second/secondsPerHour == x.second/secondsPerHour && t.Minute() < 15
	return autumn && earlySunday && hourRestarts
}

// average gives each day the time-weighted mean of its readings.
func (r *reader) average(readings []reading, step int64) {
	var volume, covered float64
	partial := 0
	for i, x := range readings {
		hold := step
		lastOfDay := true
		if i+1 < len(readings) {
			next := readings[i+1]
			if gap := next.second - x.second; gap > 0 {
				hold = min(gap, max(step, longestHoldS))
			}
			lastOfDay = next.day() != x.day()
		}
		if lastOfDay {
			hold = min(hold, step)
		}
		if !math.IsNaN(x.flowM3S) {
			// The outer conversion forbids a fused multiply-add, which some processors would round differently.
			volume += float64(x.flowM3S * float64(hold))
			covered += float64(hold)
		}
		if !lastOfDay {
			continue
		}
		if covered >= leastCover*secondsPerDay {
			r.record.FlowM3S[x.day()-readings[0].day()] = volume / covered
		} else {
			partial++
		}
		volume = 0
		covered = 0
	}
	r.notef("readings %v apart were averaged to days; %d day(s) less than %.0f%% covered were left as gaps", time.Duration(step)*time.Second, partial, 100*leastCover)
}

// keepFlags gives each day the last flag among its readings.
func (r *reader) keepFlags(readings []reading) {
	if r.flag < 0 {
		return
	}
	kept := "" // a copy, so that the record does not hold on to the whole file
	for _, x := range readings {
		flag := r.table.Text(x.row, r.flag)
		if flag == "" {
			continue
		}
		if r.record.Flags == nil {
			r.record.Flags = make([]string, len(r.record.FlowM3S))
		}
		if flag != kept {
			kept = strings.Clone(flag)
		}
		r.record.Flags[x.day()-readings[0].day()] = kept
	}
}
