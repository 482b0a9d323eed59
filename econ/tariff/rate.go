package tariff

import (
	"errors"
	"fmt"
	"math"
)

// Rate is the price of a MWh within one year: flat, by month, by time of day,
// or by how much the scheme has already made.
type Rate struct {
	PricePerMWh   *float64  `yaml:"price_per_mwh" doc:"Price of a MWh; with periods, the price at all other times." range:"0,"`
	MonthlyPerMWh []float64 `yaml:"monthly_per_mwh" doc:"Twelve prices of a MWh, January first; with periods, the prices at all other times."`
	Periods       []Period  `yaml:"periods" doc:"Times of day and seasons that have a price of their own. They may not overlap."`
	Tiers         []Tier    `yaml:"tiers" doc:"Prices by yearly output: each is paid on the energy that falls within its tier."`
}

// Tier prices one slice of a year's output.
type Tier struct {
	FromMWh     *float64 `yaml:"from_mwh" doc:"Yearly output at which the tier starts, MWh; the end of the tier before if left out." range:"0,"`
	ToMWh       *float64 `yaml:"to_mwh" doc:"Yearly output at which the tier ends, MWh; leave it out of the last tier." range:"(0,"`
	PricePerMWh *float64 `yaml:"price_per_mwh" doc:"Price of a MWh in the tier." range:"0,"`
}

func (r Rate) stated() bool {
	return r.PricePerMWh != nil || len(r.MonthlyPerMWh)+len(r.Periods)+len(r.Tiers) > 0
}

func (r Rate) check() error {
	switch {
	case len(r.Tiers) > 0:
		if r.PricePerMWh != nil || len(r.MonthlyPerMWh)+len(r.Periods) > 0 {
			return errors.New("tiers hold their own prices; remove price_per_mwh, monthly_per_mwh and periods, or the tiers")
		}
		return checkTiers(r.Tiers)
	case r.PricePerMWh != nil && len(r.MonthlyPerMWh) > 0:
		return errors.New("price_per_mwh and monthly_per_mwh are both given; keep one")
	case len(r.MonthlyPerMWh) > 0:
		if err := checkMonthly("monthly_per_mwh", r.MonthlyPerMWh); err != nil {
			return err
		}
	case r.PricePerMWh == nil && len(r.Periods) > 0:
		return errors.New("periods need a price for all other times; add price_per_mwh")
	case r.PricePerMWh == nil:
		return errors.New("there is no price; give price_per_mwh, monthly_per_mwh, bands, tiers or path")
	}
	return checkPeriods(r.Periods)
}

func checkMonthly(key string, values []float64) error {
	if len(values) != 12 {
		return fmt.Errorf("%s: has %d values; give twelve, January first", key, len(values))
	}
	for m, v := range values {
		if !(v >= 0) || math.IsInf(v, 0) {
			return fmt.Errorf("%s: is %g in month %d; give a number of 0 or more", key, v, m+1)
		}
	}
	return nil
}

func checkTiers(tiers []Tier) error {
	intervals := make([]interval, len(tiers))
	for i, t := range tiers {
		if t.PricePerMWh == nil {
			return fmt.Errorf("tiers[%d]: has no price; add price_per_mwh", i)
		}
		intervals[i] = interval{from: t.FromMWh, to: t.ToMWh}
	}
	return checkIntervals("tier", "MWh", intervals)
}

// interval is the extent of a band or a tier.
type interval struct{ from, to *float64 }

// checkIntervals requires steps that start at zero and meet end to end.
func checkIntervals(noun, unit string, intervals []interval) error {
	end := 0.0
	for i, s := range intervals {
		switch {
		case math.IsInf(end, 1):
			return fmt.Errorf("%ss[%d]: has no upper end, so it overlaps the next; only the last %[1]s may be open", noun, i-1)
		case s.from != nil && *s.from > end:
			return fmt.Errorf("%ss[%d]: leaves a gap from %g to %g %s; start this %[1]s at %[3]g", noun, i, end, *s.from, unit)
		case s.from != nil && *s.from < end:
			return fmt.Errorf("%ss[%d]: overlaps the %[1]s before from %[3]g to %g %s; start it at %[4]g", noun, i, *s.from, end, unit)
		case s.to != nil && !(*s.to > end):
			return fmt.Errorf("%ss[%d]: ends at %g %s, so it overlaps the %[1]s before, which ends at %[5]g; list them from the smallest up", noun, i, *s.to, unit, end)
		}
		end = valueOr(s.to, math.Inf(1))
	}
	return nil
}

// shapedPerMWh returns the mean price that a month's energy earns, given how
// much of it falls in each hour of the day.
func (r Rate) shapedPerMWh(month int, hourlyMWh *[24]float64) float64 {
	other := r.otherTimes(month)
	var total, extra float64
	for hour, mwh := range hourlyMWh {
		total += mwh
		for _, p := range r.Periods {
			extra += mwh * p.shareOfHour(month, hour) * (*p.PricePerMWh - other)
		}
	}
	if total == 0 {
		return other
	}
	return other + extra/total
}

// otherTimes returns the price of a month outside all periods.
func (r Rate) otherTimes(month int) float64 {
	if len(r.MonthlyPerMWh) == 12 {
		return r.MonthlyPerMWh[month]
	}
	return valueOr(r.PricePerMWh, 0)
}

// monthPerMWh returns the time-weighted mean price of a month, which is what a
// plant without storage earns (Jones 1988, §4.4.1).
func (r Rate) monthPerMWh(month int) float64 {
	other := r.otherTimes(month)
	mean := other
	for _, p := range r.Periods {
		mean += p.share(month) * (*p.PricePerMWh - other)
	}
	return mean
}

func valueOr[T any](p *T, absent T) T {
	if p == nil {
		return absent
	}
	return *p
}
