package calibrate

import (
	"math"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/gauge"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/hydrology/turbine"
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

const (
	standardHeadM     = 75
	standardPipelineM = 750
)

// energy holds a standard scheme's output in MWh a year. All are NaN for a gauge
// without a long record.
type energy struct {
	estimateMWh, p90MWh, p10MWh float64
	// trueMWh is by daily simulation on the record, and curveMWh from its duration curve.
	trueMWh, curveMWh float64
	// fixedMWh is curveMWh with the estimated Q95 left in the river.
	fixedMWh float64
}

// covered returns 1 if the true energy lies between P90 and P10, and otherwise 0.
func (e *energy) covered() float64 {
	if e.trueMWh >= e.p90MWh && e.trueMWh <= e.p10MWh {
		return 1
	}
	return 0
}

func newStandardScheme(s *configs.Survey) standardScheme {
	return standardScheme{designer: plant.NewDesigner(s.Design), simulation: s.Simulation}
}

// energyAt sizes the scheme to an estimate, and runs it on that and on the gauge's record.
func (sc standardScheme) energyAt(e *regional.Estimate, g *flows.Gauge) energy {
	nan := math.NaN()
	unknown := energy{estimateMWh: nan, p90MWh: nan, p10MWh: nan, trueMWh: nan, curveMWh: nan, fixedMWh: nan}
	if g.Source != flows.LongRecord {
		return unknown
	}
	scale := 1 / e.MeanFlowM3S
	q95 := e.Q95M3S * scale
	site := plant.Site{GrossHeadM: standardHeadM, PipelineM: standardPipelineM, MeanFlowM3S: 1, Q95M3S: q95}
	choice := plant.Choice{Turbine: turbine.Turgo, DesignFlowM3S: 1 - q95}
	// evaluate leaves the site with the flows that it is given.
	evaluate := func(r *flow.Regime, factor float64) (plant.Option, error) {
		site.Regime = flow.Regime{Annual: r.Annual.Scaled(factor * scale), Seasons: r.Seasons}
		site.Take = flow.ConstantTake(site.Regime.Annual.Q95())
		return sc.designer.Evaluate(site, choice)
	}
	option, err := evaluate(&e.Regime, 1)
	if err != nil || e.MeanFlowM3S == 0 {
		return unknown
	}
	// A design that cannot run on a curve makes nothing from it.
	low, _ := evaluate(&e.Regime, math.Exp(e.Spread.Low))
	high, _ := evaluate(&e.Regime, math.Exp(e.Spread.High))
	// The observed flows come last, as the rest is run on them.
	observed, _ := evaluate(&g.Summary.Regime, 1)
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
