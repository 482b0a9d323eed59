package uncertainty

import (
	"math"

	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// z90 is the standard normal deviate that is exceeded with 10% chance.
const z90 = 1.2815515655446004

// profile is a quantity at deviates of -2, -1, 0, 1 and 2 times z90.
type profile [5]float64

// The places in a profile of the values exceeded with 90%, 50% and 10% chance.
const p90, p50, p10 = 1, 2, 3

// at joins the profile's points by straight lines, and carries on past its ends.
func (p *profile) at(z float64) float64 {
	x := z*(1/z90) + p50
	k := min(max(int(x), 0), len(p)-2)
	return p[k] + (x-float64(k))*(p[k+1]-p[k])
}

// logFactors returns the profile of a logarithm that is normal on either side of
// zero, with the given factors as its 80% interval.
func logFactors(low, high float64) profile {
	low = math.Log(low)
	high = math.Log(high)
	return profile{2 * low, low, 0, high, 2 * high}
}

// noIRR stands for a return that does not exist because nothing is paid back.
const noIRR = -1

// Response is how a scheme's energy, cost and IRR vary with its two errors.
//
// IRR depends on them almost wholly through one blend, since more energy and
// less cost are nearly the same thing to it. The blend is itself a standard
// normal deviate, so the percentiles of IRR need no draws, and a draw for the
// band needs no cash flow.
type Response struct {
	id         string
	centre     [2]float64
	capacityKW float64
	// energy is by the flow deviate, and cost by the cost deviate.
	energy, cost profile
	// irr is by flowPart times the flow deviate, less costPart times the cost deviate.
	irr                profile
	flowPart, costPart float64
}

func (a *Assessor) respond(s *Scheme, at *plant.Site) Response {
	u := &a.settings.Uncertainty
	r := Response{id: s.SiteID, centre: s.Site.Centre, capacityKW: s.CapacityKW}
	// A scheduled flow has no spread.
	flows := logFactors(site.Or(s.Site.FlowFactors[0], 1), site.Or(s.Site.FlowFactors[1], 1))
	costs := logFactors(u.CostP90Factor, u.CostP10Factor)
	for k := range flows {
		r.energy[k] = s.EnergyMWh
		r.cost[k] = s.CapitalCost * math.Exp(costs[k])
		if flows[k] != 0 {
			r.energy[k] = a.energyAt(s, *at, flows[k])
		}
	}
	// More water can mean less energy, where floods drown the tailrace.
	r.energy.makeMonotonic()
	irr := func(flowZ, costZ float64) float64 {
		money := s.Money
		money.ScaleOutput(max(0, r.energy.at(flowZ)) / s.EnergyMWh)
		money.CapitalCost *= math.Exp(costs.at(costZ))
		return site.Or(a.model.IRR(&money), noIRR)
	}
	byFlow := irr(z90, 0) - irr(-z90, 0)
	byCost := irr(0, -z90) - irr(0, z90)
	r.costPart = 1
	if byFlow != 0 {
		length := math.Hypot(byFlow, byCost)
		r.flowPart = byFlow / length
		r.costPart = byCost / length
	}
	for k := range r.irr {
		z := float64(k-p50) * z90
		if k == p50 {
			r.irr[k] = site.Or(s.IRR, noIRR)
		} else {
			r.irr[k] = irr(z*r.flowPart, -z*r.costPart)
		}
	}
	r.irr.makeMonotonic()
	return r
}

// makeMonotonic keeps the profile from falling, and leaves its middle alone.
func (p *profile) makeMonotonic() {
	for k := p50 + 1; k < len(p); k++ {
		p[k] = max(p[k], p[k-1])
		below := 2*p50 - k
		p[below] = min(p[below], p[below+1])
	}
}

func (r *Response) fill(row *tables.SchemeUncertainty, hurdle float64) {
	row.EnergyRangeMWh = [3]float64(r.energy[p90 : p10+1])
	for i, irr := range r.irr[p90 : p10+1] {
		if irr > noIRR {
			row.IRRRange[i] = irr
		}
	}
	row.ChanceViable = r.irr.chanceOf(hurdle)
}

// chanceOf returns the chance that the quantity is at least the given value.
func (p *profile) chanceOf(least float64) float64 {
	k := 0
	for k < len(p)-2 && p[k+1] < least {
		k++
	}
	if p[k+1] == p[k] {
		if p[k] >= least {
			return 1
		}
		return 0
	}
	z := (float64(k-p50) + (least-p[k])/(p[k+1]-p[k])) * z90
	return math.Erfc(z/math.Sqrt2) / 2
}
