package flow

// handsOffM3S applies one rule. The countries' figures are those of ESHA (2004,
// §9.2.2).
func (r *Reserve) handsOffM3S(h *HandsOff, river *Regime, areaKM2 float64) float64 {
	annual := &river.Annual
	switch h.Rule {
	case "uk":
		return annual.Q95()
	case "percentile":
		if h.Share != nil {
			return *h.Share * annual.At(*h.Exceedance)
		}
		return annual.At(*h.Exceedance)
	case "share_of_mean":
		return *h.Share * annual.Mean()
	case "share_of_summer_mean":
		return *h.Share * river.seasonMean(r.SummerMonths)
	case "share_of_annual_minimum":
		return *h.Share * annual.At(r.MinimumExceedance)
	case "specific_flow":
		return *h.LitresPerSKM2 * areaKM2 / 1000
	case "fixed":
		return *h.FlowM3S
	case "austria": // The top of the usual range.
		return annual.At(r.MinimumExceedance)
	case "france": // Rivers above 80 m³/s may be allowed a twentieth, by decree.
		if mean := annual.Mean(); mean > 80 {
			return mean / 20
		}
		return annual.Mean() / 10
	case "germany":
		return annual.At(r.MinimumExceedance) / 3
	case "greece":
		return river.seasonMean(r.SummerMonths) / 3
	case "lithuania": // The rule for diversion schemes, on the warm season.
		return river.seasonMean([]int{4, 5, 6, 7, 8, 9, 10}) / 10
	case "portugal", "spain":
		return annual.Mean() / 10
	case "scotland":
		return 0.45 * annual.Mean()
	case "switzerland":
		return swissM3S(annual.Q95())
	}
	return 0
}

// seasonMean returns the mean flow over months that count from 1.
func (r *Regime) seasonMean(months []int) float64 {
	var volume, time float64
	for _, m := range months {
		volume += r.MonthMean(m-1) * MonthShares[m-1]
		time += MonthShares[m-1]
	}
	return volume / time
}

// swissM3S reconstructs Figure 9.1 of ESHA (2004) from the steps of Article 31
// of the Swiss Waters Protection Act. Q347 is Q95.
func swissM3S(q347 float64) float64 {
	steps := [...]struct{ q347, reserved float64 }{
		{q347: 0.06, reserved: 0.05},
		{q347: 0.16, reserved: 0.13},
		{q347: 0.5, reserved: 0.28},
		{q347: 2.5, reserved: 0.9},
		{q347: 10, reserved: 2.5},
		{q347: 60, reserved: 10},
	}
	if q347 <= steps[0].q347 {
		return steps[0].reserved
	}
	for i, hi := range steps[1:] {
		lo := steps[i]
		if q347 <= hi.q347 {
			return lo.reserved + (hi.reserved-lo.reserved)*(q347-lo.q347)/(hi.q347-lo.q347)
		}
	}
	return steps[len(steps)-1].reserved
}
