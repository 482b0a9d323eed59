package scheme

import (
	"cmp"
	"slices"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/hydrology/plant"
)

// durationPoint holds what is equalled or exceeded for a share of the year.
type durationPoint struct {
	Exceedance float64 `json:"exceedance"`
	RiverM3S   float64 `json:"river_m3s"`
	TakenM3S   float64 `json:"taken_m3s"`
	PowerKW    float64 `json:"power_kw"`
}

// efficiencyPoint is the output over the power of the water at the net head.
type efficiencyPoint struct {
	FlowM3S    float64 `json:"flow_m3s"`
	Efficiency float64 `json:"efficiency"`
}

// interval is a part of the year with a steady flow.
type interval struct {
	yearShare, riverM3S, takenM3S, powerKW float64
}

// intervals divides the year into the periods of the site's schedule, or else
// into thin slices of each month's duration curve.
func (h *Hydro) intervals(op *plant.Operation) (all []interval) {
	s := &h.inputs.Site
	add := func(month int, yearShare, riverM3S float64) {
		usableM3S := s.Take.Usable(month, riverM3S)
		part := interval{yearShare: yearShare, riverM3S: riverM3S, powerKW: op.PowerKW(usableM3S, riverM3S)}
		if part.powerKW > 0 {
			part.takenM3S = min(usableM3S, h.Scheme.DesignFlowM3S)
		}
		all = append(all, part)
	}

	var scheduledDays float64
	for _, p := range s.Schedule {
		scheduledDays += p.Days
	}
	if scheduledDays > 0 {
		for _, p := range s.Schedule {
			add(p.Month, p.Days/scheduledDays, p.FlowM3S)
		}
		return all
	}

	const slicesPerBand = 24
	for k := range flow.Knots - 1 {
		upperM3S := s.Regime.Annual[k]
		lowerM3S := s.Regime.Annual[k+1]
		for month, share := range s.Regime.Seasons[k] {
			for i := range slicesPerBand {
				add(month, share/slicesPerBand, upperM3S+(lowerM3S-upperM3S)*(float64(i)+0.5)/slicesPerBand)
			}
		}
	}
	return all
}

// durationCurve returns the values of a quantity that are equalled or exceeded
// for 0, 1, ... 100% of the year. It sorts the intervals.
func durationCurve(all []interval, quantity func(interval) float64) (values [101]float64) {
	slices.SortStableFunc(all, func(a, b interval) int { return cmp.Compare(quantity(b), quantity(a)) })
	next := 0
	passedShare := 0.0
	for percent := range values {
		for next < len(all)-1 && passedShare+all[next].yearShare <= float64(percent)/100 {
			passedShare += all[next].yearShare
			next++
		}
		values[percent] = quantity(all[next])
	}
	return values
}

// addWaterUse says how much of the river the scheme takes and leaves.
func (h *Hydro) addWaterUse(year []interval) {
	var takenM3S, riverM3S float64
	for _, part := range year {
		takenM3S += part.yearShare * part.takenM3S
		riverM3S += part.yearShare * part.riverM3S
		if part.powerKW > 0 {
			h.Site.RunningShare += part.yearShare
		}
	}
	h.Site.TakenShare = takenM3S / riverM3S
	for month, reservedM3S := range h.inputs.Site.Take.HandsOffM3S {
		h.Site.ReservedM3S += reservedM3S * flow.MonthShares[month]
	}
}

func durationPoints(year []interval) (points []durationPoint) {
	river := durationCurve(year, func(part interval) float64 { return part.riverM3S })
	taken := durationCurve(year, func(part interval) float64 { return part.takenM3S })
	power := durationCurve(year, func(part interval) float64 { return part.powerKW })
	for percent := range river {
		points = append(points, durationPoint{
			Exceedance: float64(percent) / 100,
			RiverM3S:   river[percent],
			TakenM3S:   taken[percent],
			PowerKW:    power[percent],
		})
	}
	return points
}

// efficiencyCurve takes steps of 5% of the design flow, as RETScreen tabulates them.
func (h *Hydro) efficiencyCurve(op *plant.Operation) (points []efficiencyPoint) {
	const steps = 20
	for i := 1; i <= steps; i++ {
		load := float64(i) / steps
		flowM3S := load * h.Scheme.DesignFlowM3S
		netHeadM := h.inputs.Site.GrossHeadAt(flowM3S) - h.Scheme.HeadLossM*load*load
		waterKW := physics.Gravity * flowM3S * netHeadM
		points = append(points, efficiencyPoint{FlowM3S: flowM3S, Efficiency: op.PowerKW(flowM3S, flowM3S) / waterKW})
	}
	return points
}
