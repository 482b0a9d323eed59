package design

import (
	"cmp"
	"math"
	"slices"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// ReadSchedules gives each site that has a flow schedule the flows that follow
// from it, and each that has only a head curve its greatest head. It comes
// before the describe stage, since such a site needs no catchment.
func ReadSchedules(sites []site.Site) {
	for i := range sites {
		s := &sites[i]
		if s.HeadCurve != "" && !site.Known(s.GrossHeadM) && s.Live() {
			curve, err := parseHeadCurve(s.HeadCurve)
			if err != nil {
				s.Fail("head_curve cannot be read", "%v", err)
			}
			s.GrossHeadM = GreatestHead(curve)
		}
		if s.FlowSchedule == "" || !s.Live() {
			continue
		}
		periods, err := parseSchedule(s.FlowSchedule)
		if err != nil {
			s.Fail("flow_schedule cannot be read", "%v", err)
			continue
		}
		SetSchedule(s, periods)
	}
}

// GreatestHead returns the greatest head of a head curve, or NaN if it is empty.
func GreatestHead(curve [][2]float64) float64 {
	headM := math.NaN()
	for _, point := range curve {
		headM = max(site.Or(headM, 0), point[1])
	}
	return headM
}

// SetSchedule sets the flows of a site to those of a schedule.
func SetSchedule(s *site.Site, periods []plant.Period) {
	periods = slices.Clone(periods)
	slices.SortStableFunc(periods, func(a, b plant.Period) int { return cmp.Compare(b.FlowM3S, a.FlowM3S) })
	var days, volume float64
	for _, p := range periods {
		days += p.Days
		volume += p.Days * p.FlowM3S
	}
	// Each knot of the curve takes the flow of the period that its exceedance falls in.
	period := 0
	daysBefore := 0.0
	for k, exceedance := range flow.Exceedances {
		for period < len(periods)-1 && daysBefore+periods[period].Days < exceedance*days {
			daysBefore += periods[period].Days
			period++
		}
		s.Curve[k] = periods[period].FlowM3S
	}
	s.MeanFlowM3S = volume / days
	s.Seasons = flow.EvenSeasons()
	s.Q95M3S = s.Curve.Q95()
	s.Q50M3S = s.Curve.Q50()
	s.Q10M3S = s.Curve.Q10()
}
