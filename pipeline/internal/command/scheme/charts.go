package scheme

import (
	"cmp"
	"slices"

	"github.com/headrace/headrace/pipeline/internal/render/chart"
)

type drawing interface{ SVG() ([]byte, error) }

func (sh *Sheet) charts() []drawing {
	switch {
	case sh.Hydro != nil:
		flows, power := sh.durationCharts()
		return []drawing{flows, power, sh.profileChart(), sh.costChart(), sh.cashChart(), sh.sizingChart()}
	case sh.Tidal != nil:
		return sh.tidalCharts()
	}
	return nil
}

func (sh *Sheet) tidalCharts() []drawing {
	oneTide := chart.Series{Style: chart.Points}
	wholeYear := chart.Series{Style: chart.Columns}
	for i, class := range sh.tides {
		addPoint(&oneTide, class.rangeM, sh.Tidal.OilKWh[i])
		addPoint(&wholeYear, class.rangeM, sh.Tidal.OilKWh[i]*class.tidesPerYear/1e3)
	}
	x := chart.Axis{Label: "Tidal range (m)"}
	return []drawing{
		chart.Chart{
			Title:  "Energy of one tide",
			X:      x,
			Y:      chart.Axis{Label: "In the oil (kWh)", FromZero: true},
			Series: []chart.Series{oneTide},
			Small:  true,
		},
		chart.Chart{
			Title:  "Energy of a year",
			X:      x,
			Y:      chart.Axis{Label: "In the oil (MWh)", FromZero: true},
			Series: []chart.Series{wholeYear},
			Small:  true,
		},
	}
}

func addPoint(s *chart.Series, x, y float64) {
	s.X = append(s.X, x)
	s.Y = append(s.Y, y)
}

func (h *Hydro) durationCharts() (flows, power chart.Chart) {
	river := chart.Series{Name: "Arriving"}
	taken := chart.Series{Name: "Through the turbines"}
	output := chart.Series{}
	for _, p := range h.Duration {
		addPoint(&river, 100*p.Exceedance, p.RiverM3S)
		addPoint(&taken, 100*p.Exceedance, p.TakenM3S)
		addPoint(&output, 100*p.Exceedance, p.PowerKW)
	}
	x := chart.Axis{Label: "Share of the year exceeded (%)", Max: 100}
	// Floods would squash the part of the curve that matters, so the axis ends just above Q5.
	const topPercent, headroom = 5, 1.15
	topM3S := headroom * max(h.Duration[topPercent].RiverM3S, h.Scheme.DesignFlowM3S)
	flows = chart.Chart{
		Title:  "Flow duration",
		X:      x,
		Y:      chart.Axis{Label: "Flow (m³/s)", Max: topM3S},
		Series: []chart.Series{river, taken},
		Small:  true,
	}
	power = chart.Chart{
		Title:  "Power duration",
		X:      x,
		Y:      chart.Axis{Label: "Output (kW)", FromZero: true},
		Series: []chart.Series{output},
		Small:  true,
	}
	return flows, power
}

// profileChart is a sketch: only lengths and the head are known, not the ground.
func (h *Hydro) profileChart() chart.Chart {
	s := &h.inputs.Site
	o := &h.Scheme
	headM := h.Site.GrossHeadM
	conduit := chart.Series{Name: "Waterway"}
	grade := chart.Series{Name: "Head at design flow"}
	surge := chart.Series{Name: "Greatest head on closure"}
	var leatFallM float64
	if s.LeatM > 0 {
		leatFallM = s.LeatM * o.LeatSlope
	}
	endM := s.LeatM + s.PipelineM
	if s.PipelineM == 0 {
		// The water drops at the powerhouse, into a tailrace.
		const sketchedLeadM, sketchedLengthFactor = 10, 1.3
		leadM := cmp.Or(s.LeatM, sketchedLeadM)
		conduit.X = []float64{0, leadM, leadM, sketchedLengthFactor * leadM}
		conduit.Y = []float64{headM + leatFallM, headM, 0, 0}
		grade.X = []float64{0, leadM}
		grade.Y = []float64{headM + leatFallM, o.NetHeadM}
	} else {
		tankM := s.LeatM + s.LowPressureM
		tankHeadM := headM - o.HeadLossM*s.LowPressureM/s.PipelineM
		conduit.X = []float64{0, s.LeatM, tankM, endM}
		conduit.Y = []float64{headM + leatFallM, headM, tankHeadM, 0}
		grade.X = []float64{0, s.LeatM, endM}
		grade.Y = []float64{headM + leatFallM, headM, o.NetHeadM}
		if c := h.Closure; c != nil {
			for i, maxHeadM := range c.envelope {
				distanceM := tankM + (endM-tankM)*float64(i)/float64(len(c.envelope)-1)
				addPoint(&surge, distanceM, maxHeadM)
			}
		}
	}
	series := []chart.Series{conduit, grade}
	if len(surge.X) > 0 {
		series = append(series, surge)
	}
	return chart.Chart{
		Title:  "Long profile (schematic)",
		Series: series,
		Small:  true,
		X:      chart.Axis{Label: "Distance from the intake (m)"},
		Y:      chart.Axis{Label: "Above the tailwater (m)", FromZero: true},
	}
}

func (sh *Sheet) costChart() chart.Bars {
	var bars []chart.Bar
	for _, item := range sh.Scheme.Items() {
		if item.Amount != 0 {
			bars = append(bars, chart.Bar{Name: componentLabel(item.Component), Value: item.Amount / 1e3})
		}
	}
	slices.SortStableFunc(bars, func(a, b chart.Bar) int { return cmp.Compare(b.Value, a.Value) })
	const mostBars = 9
	for len(bars) > mostBars {
		rest := &bars[mostBars-1]
		rest.Name = "All the rest"
		rest.Value += bars[len(bars)-1].Value
		bars = bars[:len(bars)-1]
	}
	return chart.Bars{Title: "Capital cost", Label: "Thousands of " + sh.Currency, Bars: bars, Small: true}
}

func (sh *Sheet) cashChart() chart.Chart {
	yearly := chart.Series{Name: "Each year", Style: chart.Columns}
	total := chart.Series{Name: "Cumulative"}
	var sum float64
	for _, y := range sh.CashFlow {
		sum += y.Project / 1e3
		addPoint(&yearly, float64(y.Year), y.Project/1e3)
		addPoint(&total, float64(y.Year), sum)
	}
	return chart.Chart{
		Title:  "Cash flow",
		Series: []chart.Series{yearly, total},
		Small:  true,
		X:      chart.Axis{Label: "Year", Min: -1, Max: slices.Max(total.X) + 1},
		Y:      chart.Axis{Label: "Thousands of " + sh.Currency, FromZero: true},
	}
}

func (h *Hydro) sizingChart() chart.Chart {
	best := chart.Series{Name: "Best design"}
	chosen := chart.Series{Name: "This scheme", Style: chart.Points}
	hurdle := chart.Series{Name: "Hurdle", Style: chart.Guide}
	for _, s := range h.DesignFlows {
		addPoint(&best, s.DesignFlowM3S, 100*s.IRR)
		addPoint(&hurdle, s.DesignFlowM3S, 100*h.hurdleRate)
	}
	addPoint(&chosen, h.Scheme.DesignFlowM3S, 100*h.Economics.IRR)
	return chart.Chart{
		Title:  "IRR against design flow",
		Series: []chart.Series{best, chosen, hurdle},
		Small:  true,
		Empty:  "No design has an IRR",
		X:      chart.Axis{Label: "Design flow (m³/s)", FromZero: true},
		Y:      chart.Axis{Label: "IRR (%)", FromZero: true},
	}
}
