package calibrate

import (
	"math"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
)

// standardScheme is the scheme that is put at every gauge: one Turgo under 75 m
// of head with 750 m of pipe, sized to the estimated mean flow less Q95. It leaves
// the river its Q95, whatever that proves to be, as a licence granted after
// gauging would. Every river is scaled to an estimated mean of 1 m³/s, so that
// one machine suits them all.
type standardScheme struct {
	designer   *plant.Designer
	simulation gauge.Simulation
}

// energy holds a standard scheme's output in MWh a year. All are NaN for a gauge
// without a long record.
type energy struct {
	estimateMWh, p90MWh, p10MWh float64
	// trueMWh is by daily simulation on the record, and curveMWh from its duration curve.
	trueMWh, curveMWh float64
	// fixedMWh is curveMWh with the estimated Q95 left in the river.
	fixedMWh float64
}

func (e *energy) covered() float64 {
	if e.trueMWh >= e.p90MWh && e.trueMWh <= e.p10MWh {
		return 1
	}
	return 0
}

func newStandardScheme(s *configs.Survey) standardScheme {
	return standardScheme{designer: plant.NewDesigner(s.Design), simulation: s.Simulation}
}

func (sc standardScheme) try(e *regional.Estimate, g *flows.Gauge) energy {
	n := math.NaN()
	unknown := energy{estimateMWh: n, p90MWh: n, p10MWh: n, trueMWh: n, curveMWh: n, fixedMWh: n}
	if g.Source != flows.LongRecord {
		return unknown
	}
	scale := 1 / e.MeanFlowM3S
	q95 := e.Q95M3S * scale
	site := plant.Site{GrossHeadM: 75, PipelineM: 750, MeanFlowM3S: 1, Q95M3S: q95}
	choice := plant.Choice{Turbine: "turgo", DesignFlowM3S: 1 - q95}
	on := func(r *flow.Regime, factor float64) (plant.Option, error) {
		site.Regime = flow.Regime{Annual: r.Annual.Scaled(factor * scale), Seasons: r.Seasons}
		site.Take = flow.ConstantTake(site.Regime.Annual.Q95())
		return sc.designer.Evaluate(site, choice)
	}
	option, err := on(&e.Regime, 1)
	if err != nil || e.MeanFlowM3S == 0 {
		return unknown
	}
	// A design that cannot run on a curve makes nothing from it.
	low, _ := on(&e.Regime, math.Exp(e.Spread.Low))
	high, _ := on(&e.Regime, math.Exp(e.Spread.High))
	observed, _ := on(&g.Summary.Regime, 1)
	operation := sc.designer.Operation(&site, &option)
	yield, err := sc.simulation.Run(g.Daily, func(month int, riverM3S float64) float64 {
		return operation.PowerKW(site.Take.Usable(month, riverM3S*scale), riverM3S*scale)
	})
	if err != nil {
		return unknown
	}
	site.Take = flow.ConstantTake(q95)
	fixed, _ := sc.designer.Evaluate(site, choice)
	return energy{
		estimateMWh: option.EnergyMWh,
		p90MWh:      low.EnergyMWh,
		p10MWh:      high.EnergyMWh,
		trueMWh:     yield.MeanMWh * sc.designer.Availability(),
		curveMWh:    observed.EnergyMWh,
		fixedMWh:    fixed.EnergyMWh,
	}
}
