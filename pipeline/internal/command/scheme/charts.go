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
		each := chart.Series{Style: chart.Points}
		year := chart.Series{Style: chart.Columns}
		for i, tide := range sh.tides {
			point(&each, tide[0], sh.Tidal.OilKWh[i])
			point(&year, tide[0], sh.Tidal.OilKWh[i]*tide[1]/1e3)
		}
		x := chart.Axis{Label: "Tidal range (m)"}
		return []drawing{
			chart.Chart{
				Title:  "Energy of one tide",
				X:      x,
				Y:      chart.Axis{Label: "In the oil (kWh)", FromZero: true},
				Series: []chart.Series{each},
				Small:  true,
			},
			chart.Chart{
				Title:  "Energy of a year",
				X:      x,
				Y:      chart.Axis{Label: "In the oil (MWh)", FromZero: true},
				Series: []chart.Series{year},
				Small:  true,
			},
		}
	}
	return nil
}

func point(s *chart.Series, x, y float64) {
	s.X = append(s.X, x)
	s.Y = append(s.Y, y)
}

func (h *Hydro) durationCharts() (flows, power chart.Chart) {
	river := chart.Series{Name: "Arriving"}
	taken := chart.Series{Name: "Through the turbines"}
	output := chart.Series{}
	for _, p := range h.Duration {
		point(&river, 100*p.Exceedance, p.RiverM3S)
		point(&taken, 100*p.Exceedance, p.TakenM3S)
		point(&output, 100*p.Exceedance, p.PowerKW)
	}
	x := chart.Axis{Label: "Share of the year exceeded (%)", Max: 100}
	// Floods would squash the part of the curve that matters.
	y := chart.Axis{Label: "Flow (m³/s)", Max: 1.15 * max(h.Duration[5].RiverM3S, h.Scheme.DesignFlowM3S)}
	return chart.Chart{Title: "Flow duration", X: x, Y: y, Series: []chart.Series{river, taken}, Small: true},
		chart.Chart{
			Title:  "Power duration",
			X:      x,
			Y:      chart.Axis{Label: "Output (kW)", FromZero: true},
			Series: []chart.Series{output},
			Small:  true,
		}
}

// profileChart is a sketch: only lengths and the head are known, not the ground.
func (h *Hydro) profileChart() chart.Chart {
	s := &h.in.Site
	o := &h.Scheme
	headM := h.Site.GrossHeadM
	way := chart.Series{Name: "Waterway"}
	grade := chart.Series{Name: "Head at design flow"}
	surge := chart.Series{Name: "Greatest head on closure"}
	var leatFallM float64
	if s.LeatM > 0 {
		leatFallM = s.LeatM * o.LeatSlope
	}
	endM := s.LeatM + s.PipelineM
	if s.PipelineM == 0 {
		// The water drops at the powerhouse, into a tailrace.
		leadM := cmp.Or(s.LeatM, 10)
		way.X = []float64{0, leadM, leadM, 1.3 * leadM}
		way.Y = []float64{headM + leatFallM, headM, 0, 0}
		grade.X = []float64{0, leadM}
		grade.Y = []float64{headM + leatFallM, o.NetHeadM}
	} else {
		tankM := s.LeatM + s.LowPressureM
		tankHeadM := headM - o.HeadLossM*s.LowPressureM/s.PipelineM
		way.X = []float64{0, s.LeatM, tankM, endM}
		way.Y = []float64{headM + leatFallM, headM, tankHeadM, 0}
		grade.X = []float64{0, s.LeatM, endM}
		grade.Y = []float64{headM + leatFallM, headM, o.NetHeadM}
		if c := h.Closure; c != nil {
			for i, m := range c.envelope {
				point(&surge, tankM+(endM-tankM)*float64(i)/float64(len(c.envelope)-1), m)
			}
		}
	}
	series := []chart.Series{way, grade}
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
	const most = 9
	for len(bars) > most {
		bars[most-1].Name, bars[most-1].Value = "All the rest", bars[most-1].Value+bars[len(bars)-1].Value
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
		point(&yearly, float64(y.Year), y.Project/1e3)
		point(&total, float64(y.Year), sum)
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
		point(&best, s.DesignFlowM3S, 100*s.IRR)
		point(&hurdle, s.DesignFlowM3S, 100*h.hurdleRate)
	}
	point(&chosen, h.Scheme.DesignFlowM3S, 100*h.Economics.IRR)
	return chart.Chart{
		Title:  "IRR against design flow",
		Series: []chart.Series{best, chosen, hurdle},
		Small:  true,
		Empty:  "No design has an IRR",
		X:      chart.Axis{Label: "Design flow (m³/s)", FromZero: true},
		Y:      chart.Axis{Label: "IRR (%)", FromZero: true},
	}
}
