package tariff

import (
	"fmt"
	"slices"
	"time"
)

const (
	minutesPerDay = 24 * 60

	// Days of each kind in a week.
	weekdays    = 5
	weekendDays = 2
	daysPerWeek = weekdays + weekendDays
)

// Period is a recurring time with a price of its own.
type Period struct {
	Months      []int    `yaml:"months" doc:"Months in which it applies, 1 to 12; all if left out."`
	Days        string   `yaml:"days" doc:"Days on which it applies; all if left out." enum:"all,weekdays,weekends"`
	From        string   `yaml:"from" doc:"Time of day at which it starts, as 07:30; midnight if left out."`
	To          string   `yaml:"to" doc:"Time of day at which it ends, which may be on the next day; midnight if left out."`
	PricePerMWh *float64 `yaml:"price_per_mwh" doc:"Price of a MWh in the period." range:"0,"`
}

// minuteOf reads a time of day; both ends of the day are minute 0.
func minuteOf(clock string) (minute int, ok bool) {
	if clock == "" || clock == "24:00" {
		return 0, true
	}
	t, err := time.Parse("15:04", clock)
	return t.Hour()*60 + t.Minute(), err == nil
}

// span returns the first minute of the period and its length.
func (p Period) span() (start, minutes int) {
	start, _ = minuteOf(p.From)
	end, _ := minuteOf(p.To)
	// From 1 to a whole day: a period that ends when it starts lasts 24 hours.
	minutes = (end-start+minutesPerDay-1)%minutesPerDay + 1
	return start, minutes
}

func (p Period) inMonth(month int) bool {
	return len(p.Months) == 0 || slices.Contains(p.Months, month+1)
}

func (p Period) onDay(weekday bool) bool {
	if weekday {
		return p.Days != "weekends"
	}
	return p.Days != "weekdays"
}

func (p Period) covers(month int, weekday bool, minute int) bool {
	if !p.inMonth(month) || !p.onDay(weekday) {
		return false
	}
	start, minutes := p.span()
	return (minute-start+minutesPerDay)%minutesPerDay < minutes
}

// share returns the part of a month that the period takes up.
func (p Period) share(month int) float64 {
	if !p.inMonth(month) {
		return 0
	}
	days := 0
	if p.onDay(true) {
		days += weekdays
	}
	if p.onDay(false) {
		days += weekendDays
	}
	_, minutes := p.span()
	return float64(days*minutes) / (daysPerWeek * minutesPerDay)
}

// shareOfHour returns the part of one hour of the day that the period takes
// up, over a week of a month.
func (p Period) shareOfHour(month, hour int) float64 {
	minutes := 0
	for minute := 60 * hour; minute < 60*(hour+1); minute++ {
		if p.covers(month, true, minute) {
			minutes += weekdays
		}
		if p.covers(month, false, minute) {
			minutes += weekendDays
		}
	}
	return float64(minutes) / (daysPerWeek * 60)
}

// overlaps reports whether two periods share any time. If they do, one of them
// covers the first minute of the other.
func (p Period) overlaps(q Period) bool {
	pStart, _ := p.span()
	qStart, _ := q.span()
	for month := range 12 {
		for _, weekday := range []bool{true, false} {
			for _, minute := range []int{pStart, qStart} {
				if p.covers(month, weekday, minute) && q.covers(month, weekday, minute) {
					return true
				}
			}
		}
	}
	return false
}

func checkPeriods(periods []Period) error {
	for i, p := range periods {
		if p.PricePerMWh == nil {
			return fmt.Errorf("periods[%d]: has no price; add price_per_mwh", i)
		}
		for _, clock := range []string{p.From, p.To} {
			if _, ok := minuteOf(clock); !ok {
				return fmt.Errorf("periods[%d]: %q is not a time of day; write it as \"07:30\"", i, clock)
			}
		}
		for _, m := range p.Months {
			if m < 1 || m > 12 {
				return fmt.Errorf("periods[%d]: there is no month %d; January is 1 and December 12", i, m)
			}
		}
		if j := slices.IndexFunc(periods[:i], p.overlaps); j >= 0 {
			return fmt.Errorf("periods[%d]: overlaps periods[%d]; give each time one price", i, j)
		}
	}
	return nil
}
