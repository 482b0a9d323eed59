package appraise

import (
	"math"
	"slices"

	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// chooser finds the best design of one site after another, under one scenario.
type chooser struct {
	*Scenario
	options []site.Option    // of the site, that pass the screen
	designs []finance.Scheme // the same, as the cash flow needs them
	// For each rate that is tried, the best design and its NPV.
	best    []int
	bestNPV []float64
	npv     []float64 // of the design being tried
	picked  []int     // the options that have become picks
}

// study finds the site's best design at each of the first n rates, and reports
// whether it has any that passes the screen.
func (c *chooser) study(s *site.Site, n int) bool {
	c.options = c.options[:0]
	c.designs = c.designs[:0]
	c.best = slices.Grow(c.best[:0], n)[:n]
	c.bestNPV = slices.Grow(c.bestNPV[:0], n)[:n]
	c.npv = slices.Grow(c.npv[:0], n)[:n]
	if !s.Live() || c.screen.HeadReason(s) != "" {
		return false
	}
	for i := range s.Options {
		c.add(s, &s.Options[i])
	}
	if len(c.options) == 0 {
		return false
	}
	for r := range c.bestNPV {
		c.bestNPV[r] = math.Inf(-1)
	}
	c.updateBest(0)
	for _, edgeKW := range c.edgesKW {
		if c.screen.CapacityReason(s, edgeKW) == "" {
			c.sizeToEdge(s, edgeKW)
		}
	}
	return true
}

func (c *chooser) add(s *site.Site, o *site.Option) {
	if c.screen.CapacityReason(s, o.CapacityKW) == "" {
		c.options = append(c.options, *o)
		c.designs = append(c.designs, finance.Scheme{})
		o.SetMoney(&c.designs[len(c.designs)-1], s.Region, s.OnSiteDemand)
	}
}

// updateBest brings the best designs up to date with those from index from on.
func (c *chooser) updateBest(from int) {
	rates := c.rates[:len(c.best)]
	if c.Settings.Objective == finance.ByIRR {
		best := c.Model.Best(c.designs, finance.ByIRR)
		for r := range c.best {
			c.best[r] = best
		}
		c.Model.NPVs(&c.designs[best], rates, c.bestNPV)
		return
	}
	for i := from; i < len(c.designs); i++ {
		c.Model.NPVs(&c.designs[i], rates, c.npv)
		for r, npv := range c.npv {
			if npv > c.bestNPV[r] {
				c.best[r] = i
				c.bestNPV[r] = npv
			}
		}
	}
}

// sizeToEdge adds designs that sit just under the edge of a band. The stored
// options lie on a grid of design flows that knows nothing of tariffs, so each
// kind of machine is shrunk from its first flow above the edge.
func (c *chooser) sizeToEdge(s *site.Site, edgeKW float64) {
	for i := range s.Options {
		o := &s.Options[i]
		if o.CapacityKW <= edgeKW || !firstAbove(s.Options, o, edgeKW) || !c.couldWin(s, o, edgeKW) {
			continue
		}
		if sized, ok := c.designer.SizeTo(s, o, edgeKW); ok {
			from := len(c.designs)
			c.add(s, &sized)
			c.updateBest(from)
		}
	}
}

// firstAbove reports whether o has the least design flow of its machines above an edge.
func firstAbove(options []site.Option, o *site.Option, edgeKW float64) bool {
	for i := range options {
		p := &options[i]
		sameMachines := p.Units == o.Units && p.Turbine == o.Turbine
		if sameMachines && p.DesignFlowM3S < o.DesignFlowM3S && p.CapacityKW > edgeKW {
			return false
		}
	}
	return true
}

// shrinkGain allows for a smaller machine running on low flows that the larger
// one let pass. It is assumed.
const shrinkGain = 1.05

// couldWin tries an upper bound of the shrunk design, which loses no energy
// that it could physically make and saves cost in proportion to capacity.
func (c *chooser) couldWin(s *site.Site, o *site.Option, edgeKW float64) bool {
	upperBound := s.Money(o)
	fullTimeMWh := edgeKW * physics.HoursPerYear / 1e3
	upperBound.ScaleOutput(min(shrinkGain, fullTimeMWh/o.EnergyMWh))
	upperBound.CapitalCost *= edgeKW / o.CapacityKW
	upperBound.CapacityKW = edgeKW
	if c.Settings.Objective == finance.ByIRR {
		// Written so that an IRR that does not exist rules nothing out.
		return !(c.Model.IRR(&upperBound) <= c.Model.IRR(&c.designs[c.best[0]]))
	}
	c.Model.NPVs(&upperBound, c.rates[:len(c.npv)], c.npv)
	for r, npv := range c.npv {
		wouldBeListed := npv > 0 || !onRiver(s)
		if npv > c.bestNPV[r] && wouldBeListed {
			return true
		}
	}
	return false
}

// anyViableUnaided reports whether some design of the site needs no support.
func (c *chooser) anyViableUnaided() bool {
	for i := range c.designs {
		if c.viableUnaided(&c.designs[i]) {
			return true
		}
	}
	return false
}

// onRiver reports whether a site competes with others for its reach.
func onRiver(s *site.Site) bool { return s.Reach().Basin != 0 }
