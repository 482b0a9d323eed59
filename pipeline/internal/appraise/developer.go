package appraise

import (
	"math"
	"slices"

	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/pipeline/internal/site"
)

const hoursPerYear = 8760

// developer finds the best design of one site after another, under one scenario.
type developer struct {
	*Scenario
	options []site.Option    // of the site, that pass the screen
	designs []finance.Scheme // the same, as money sees them
	// For each rate that is tried, the best design and its NPV.
	best    []int
	bestNPV []float64
	npv     []float64
}

// schemeOf sets what money needs to know of an option.
func schemeOf(to *finance.Scheme, o *site.Option, region string, onSiteDemand bool) {
	to.CapitalCost = o.CapitalCost
	to.WaterM3 = o.WaterM3
	to.Region = region
	to.CapacityKW = o.CapacityKW
	to.EnergyMWh = o.EnergyMWh
	to.MonthlyMWh = o.MonthlyMWh()
	to.OnSiteDemand = onSiteDemand
}

// study finds the site's best design at each of the first n rates, and reports
// whether it has any that passes the screen.
func (d *developer) study(s *site.Site, n int) bool {
	d.options = d.options[:0]
	d.designs = d.designs[:0]
	d.best = slices.Grow(d.best[:0], n)[:n]
	d.bestNPV = slices.Grow(d.bestNPV[:0], n)[:n]
	d.npv = slices.Grow(d.npv[:0], n)[:n]
	if !s.Live() || d.screen.HeadReason(s) != "" {
		return false
	}
	for i := range s.Options {
		d.add(s, &s.Options[i])
	}
	if len(d.options) == 0 {
		return false
	}
	for r := range d.bestNPV {
		d.bestNPV[r] = math.Inf(-1)
	}
	d.weigh(0)
	for _, edgeKW := range d.edgesKW {
		if d.screen.CapacityReason(s, edgeKW) == "" {
			d.sizeToEdge(s, edgeKW)
		}
	}
	return true
}

func (d *developer) add(s *site.Site, o *site.Option) {
	if d.screen.CapacityReason(s, o.CapacityKW) == "" {
		d.options = append(d.options, *o)
		d.designs = append(d.designs, finance.Scheme{})
		schemeOf(&d.designs[len(d.designs)-1], o, s.Region, s.OnSiteDemand)
	}
}

// weigh brings the best designs up to date with those from index from on.
func (d *developer) weigh(from int) {
	rates := d.rates[:len(d.best)]
	if d.Settings.Objective == finance.ByIRR {
		best := d.Model.Best(d.designs, finance.ByIRR)
		for r := range d.best {
			d.best[r] = best
		}
		d.Model.NPVs(&d.designs[best], rates, d.bestNPV)
		return
	}
	for i := from; i < len(d.designs); i++ {
		d.Model.NPVs(&d.designs[i], rates, d.npv)
		for r, npv := range d.npv {
			if npv > d.bestNPV[r] {
				d.best[r] = i
				d.bestNPV[r] = npv
			}
		}
	}
}

// sizeToEdge adds designs that sit just under the edge of a band. The stored
// options lie on a grid of design flows that knows nothing of tariffs, so each
// kind of machine is shrunk from its first flow above the edge.
func (d *developer) sizeToEdge(s *site.Site, edgeKW float64) {
	for i := range s.Options {
		o := &s.Options[i]
		if o.CapacityKW <= edgeKW || !firstAbove(s.Options, o, edgeKW) || !d.couldWin(s, o, edgeKW) {
			continue
		}
		if sized, ok := d.designer.SizeTo(s, o, edgeKW); ok {
			from := len(d.designs)
			d.add(s, &sized)
			d.weigh(from)
		}
	}
}

func firstAbove(options []site.Option, o *site.Option, edgeKW float64) bool {
	for i := range options {
		if p := &options[i]; p.DesignFlowM3S < o.DesignFlowM3S && p.CapacityKW > edgeKW && p.Units == o.Units && p.Turbine == o.Turbine {
			return false
		}
	}
	return true
}

// shrinkGain allows for a smaller machine running on low flows that the larger
// one let pass.
const shrinkGain = 1.05

// couldWin tries a hopeful version of the shrunk design, which loses no energy
// that it could physically make and saves cost in proportion to capacity.
func (d *developer) couldWin(s *site.Site, o *site.Option, edgeKW float64) bool {
	var hope finance.Scheme
	schemeOf(&hope, o, s.Region, s.OnSiteDemand)
	hope.ScaleOutput(min(shrinkGain, edgeKW*hoursPerYear/1e3/o.EnergyMWh))
	hope.CapitalCost *= edgeKW / o.CapacityKW
	hope.CapacityKW = edgeKW
	if d.Settings.Objective == finance.ByIRR {
		return !(d.Model.IRR(&hope) <= d.Model.IRR(&d.designs[d.best[0]]))
	}
	d.Model.NPVs(&hope, d.rates[:len(d.npv)], d.npv)
	for r, npv := range d.npv {
		if npv > d.bestNPV[r] && (npv > 0 || !onRiver(s)) {
			return true
		}
	}
	return false
}

// anyViableUnaided reports whether some design of the site needs no support.
func (d *developer) anyViableUnaided() bool {
	for i := range d.designs {
		if d.viableUnaided(&d.designs[i]) {
			return true
		}
	}
	return false
}

// onRiver reports whether a site competes with others for its reach.
func onRiver(s *site.Site) bool { return s.Reach().Basin != 0 }
