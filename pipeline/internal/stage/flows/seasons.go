package flows

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// leastMonthCover is the share of its due days below which a calendar month
// counts as lacking from a record. It is assumed.
const leastMonthCover = 0.5

// WholeSeasons returns a record in which every season has its weight. One that
// lacks a season is cut to its whole water years, and is an error if it has none.
func WholeSeasons(path string, r gauge.Record, s gauge.Simulation) (gauge.Record, notice.List, error) {
	lacking := strings.Join(lackingMonths(r), ", ")
	if lacking == "" {
		return r, nil, nil
	}
	fault := fmt.Sprintf("%s: the record lacks a season, with few or no flows in %s", path, lacking)
	years := r.WaterYears(time.Month(s.WaterYearStart))
	if len(years) == 0 {
		return r, nil, fmt.Errorf("%s, so it does not give the flows of a year", fault)
	}
	whole := gauge.Record{Start: r.Start, FlowM3S: slices.Repeat([]float64{math.NaN()}, len(r.FlowM3S))}
	for _, y := range years {
		copy(whole.FlowM3S[y.First:y.End], r.FlowM3S[y.First:y.End])
	}
	return whole, notice.List{fmt.Sprintf("%s, so only its %d whole water year(s) are used", fault, len(years))}, nil
}

// lackingMonths names the calendar months that a record leaves out. A record of
// under a year has none: it is short, not seasonal.
func lackingMonths(r gauge.Record) (names []string) {
	var days [12]float64
	var total float64
	for i, month := range r.Months() {
		if !math.IsNaN(r.FlowM3S[i]) {
			days[month]++
			total++
		}
	}
	if total < physics.DaysPerCalendarYear {
		return nil
	}
	for month, share := range flow.MonthShares {
		if days[month] < leastMonthCover*share*total {
			names = append(names, time.Month(month+1).String())
		}
	}
	return names
}
