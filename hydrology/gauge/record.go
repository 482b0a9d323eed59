package gauge

import (
	"errors"
	"math"
	"time"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/physics"
)

// Record is an unbroken run of days.
type Record struct {
	// Start is the first day; its time of day is ignored.
	Start time.Time
	// FlowM3S holds each day's mean flow: zero for a dry river, NaN for a gap.
	FlowM3S []float64
}

// Summary holds the statistics of a [Record].
type Summary struct {
	// Days counts the days that have a flow.
	Days   int
	Regime flow.Regime
	// BFI is NaN where the record is too broken or too dry to give one.
	BFI float64
}

// Years returns the length of the record without its gaps.
func (s *Summary) Years() float64 { return float64(s.Days) / physics.DaysPerCalendarYear }

// Summarise returns the observed duration curves and base flow index.
func (r Record) Summarise() (Summary, error) {
	days := make([]flow.Day, 0, len(r.FlowM3S))
	for i, month := range r.Months() {
		switch q := r.FlowM3S[i]; {
		case q < 0 || math.IsInf(q, 0):
			return Summary{}, errors.New("the flow on " + r.Start.AddDate(0, 0, i).Format(time.DateOnly) + " is negative or infinite; leave a missing day blank")
		case !math.IsNaN(q):
			days = append(days, flow.Day{FlowM3S: q, Month: month})
		}
	}
	if len(days) == 0 {
		return Summary{}, errors.New("the record has no day with a flow")
	}
	return Summary{Days: len(days), Regime: flow.Observed(days), BFI: r.BFI()}, nil
}

// Months returns the month of each day, from 0 for January.
func (r Record) Months() []int {
	months := make([]int, len(r.FlowM3S))
	year, month, day := r.Start.Date()
	for i := 0; i < len(months); {
		lastDay := time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC) // Day 0 of the next month.
		end := min(len(months), i+lastDay.Day()-day+1)
		for ; i < end; i++ {
			months[i] = int(lastDay.Month()) - 1
		}
		month++
		day = 1
	}
	return months
}
