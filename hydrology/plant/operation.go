package plant

import (
	"math"

	"github.com/headrace/headrace/hydrology/turbine"
)

// Operation gives the output of one design at any flow. Make one with
// [Designer.Operation].
type Operation struct {
	site                   *Site
	partFlowCurve          partFlowCurve
	units                  int
	designM3S, floodM3S    float64
	capacityKW             float64
	netHeadM, lossM        float64
	tailwaterM, peakLoadKW float64
	loadDuration           []float64
}

// Operation returns the operation of an option that this designer made for the
// site. It keeps the pointer to the site.
func (d *Designer) Operation(s *Site, o *Option) *Operation {
	flood := s.Regime.Annual[0]
	if len(s.Schedule) > 0 {
		flood = 0
		for _, p := range s.Schedule {
			flood = max(flood, p.FlowM3S)
		}
	}
	return d.operation(s, o, flood)
}

func (d *Designer) operation(s *Site, o *Option, floodM3S float64) *Operation {
	op := &Operation{site: s, floodM3S: floodM3S}
	op.set(d, o)
	return op
}

func (op *Operation) set(d *Designer, o *Option) {
	op.units = o.Units
	op.designM3S = o.DesignFlowM3S
	op.capacityKW = o.CapacityKW
	op.netHeadM = o.NetHeadM
	op.lossM = o.HeadLossM
	op.tailwaterM = d.tailwaterM(op.site)
	op.peakLoadKW = d.peakLoadKW(op.site)
	op.loadDuration = d.rules.IsolatedGrid.LoadDuration
	if m := d.machine(o.Turbine); m != nil {
		op.partFlowCurve = m.partFlowCurve(o.NetHeadM, o.DesignFlowM3S/float64(o.Units))
	}
}

func (d *Designer) tailwaterM(s *Site) float64 {
	if s.TailwaterM > 0 {
		return s.TailwaterM
	}
	return d.rules.Losses.TailwaterM
}

func (d *Designer) peakLoadKW(s *Site) float64 {
	if s.PeakLoadKW > 0 {
		return s.PeakLoadKW
	}
	return d.rules.IsolatedGrid.PeakLoadKW
}

// PowerKW returns the output of an option when usableM3S may be taken. It
// leaves out downtime. For many flows, or where the head depends on the flow of
// the river, use [Designer.Operation].
func (d *Designer) PowerKW(s Site, o Option, usableM3S float64) float64 {
	return d.Operation(&s, &o).PowerKW(usableM3S, s.riverM3S(usableM3S))
}

// Availability returns the share of the year's energy that outages leave.
func (d *Designer) Availability() float64 { return 1 - d.rules.Losses.Downtime }

// PowerKW returns the output when the river carries riverM3S, of which
// usableM3S may be taken (RETScreen 2004, equations 7 to 9).
func (op *Operation) PowerKW(usableM3S, riverM3S float64) float64 {
	flowShare := min(usableM3S*edgeTolerance/op.designM3S, 1)
	if op.partFlowCurve.machine == nil || !(flowShare > 0) {
		return 0
	}
	running := op.partFlowCurve.running(flowShare, op.units)
	if running == 0 {
		return 0
	}
	headM := op.site.GrossHeadAt(riverM3S) - op.lossM*flowShare*flowShare
	if op.tailwaterM > 0 && riverM3S > op.designM3S && op.floodM3S > op.designM3S {
		floodShare := min((riverM3S-op.designM3S)/(op.floodM3S-op.designM3S), 1)
		headM -= op.tailwaterM * floodShare * floodShare
	}
	relativeEfficiency := op.partFlowCurve.at(flowShare * float64(op.units) / running)
	kw := op.capacityKW * flowShare * relativeEfficiency * max(headM, 0) / op.netHeadM
	if len(op.site.HeadCurve) > 0 {
		if op.partFlowCurve.machine.oscillator {
			unit := turbine.OscillatorFor(op.designM3S/float64(op.units), op.netHeadM)
			kw *= unit.Efficiency(headM) / unit.Efficiency(op.netHeadM)
		}
		// More head than the rated one cannot push the generators past their rating.
		kw = min(kw, op.capacityKW)
	}
	return kw
}

// leastFlowM3S returns the flow below which the plant stops.
func (op *Operation) leastFlowM3S() float64 {
	if op.partFlowCurve.machine == nil {
		return math.Inf(1)
	}
	return op.partFlowCurve.machine.CutOff * op.designM3S / float64(op.units)
}

// DeliveredKW returns the mean over a day of the part of a steady output that
// the grid takes (RETScreen 2004, equations 14 and 15).
func (op *Operation) DeliveredKW(outputKW float64) float64 {
	if op.peakLoadKW == 0 {
		return outputKW
	}
	var sum float64
	for k := 1; k < len(op.loadDuration); k++ {
		hi := op.loadDuration[k-1] * op.peakLoadKW
		lo := op.loadDuration[k] * op.peakLoadKW
		switch {
		case outputKW <= lo:
			sum += outputKW
		case outputKW >= hi:
			sum += (hi + lo) / 2
		default:
			sum += outputKW - (outputKW-lo)*(outputKW-lo)/(2*(hi-lo))
		}
	}
	return sum / float64(len(op.loadDuration)-1)
}

// gaussNodes are the nodes of two-point Gauss quadrature on 0 to 1: (1 ∓ 1/√3)/2.
var gaussNodes = [2]float64{0.21132486540518713, 0.7886751345948129}

// integrate returns the year's mean delivered output, by month and in all, and
// its mean excess. It serves where the band method cannot, by two-point Gauss
// quadrature between the flows at which output jumps.
func (op *Operation) integrate(intervals []flowInterval) (months [12]float64, deliveredKW, excessKW float64) {
	unitM3S := op.designM3S / float64(op.units)
	least := op.leastFlowM3S()
	for i := range intervals {
		s := &intervals[i]
		var output, delivered float64
		// from and to are fractions of the interval.
		for from := 0.0; from < 1; {
			to := 1.0
			q := s.lo + from*(s.hi-s.lo)
			if s.hi > s.lo && q < op.designM3S {
				// Stop at the cut-off, and then at each quarter of a unit's flow.
				next := least
				if q >= least*(1-1e-9) {
					next = (math.Floor(4*q/unitM3S+1e-6) + 1) * unitM3S / 4
				}
				to = min(max((next-s.lo)/(s.hi-s.lo), from+1e-9), 1)
			}
			for _, node := range gaussNodes {
				kw := op.PowerKW(s.flowsAt(from + node*(to-from)))
				output += kw * (to - from) / 2
				delivered += op.DeliveredKW(kw) * (to - from) / 2
			}
			from = to
		}
		s.addTo(&months, delivered)
		deliveredKW += delivered * s.time
		excessKW += max(output-delivered, 0) * s.time
	}
	return months, deliveredKW, excessKW
}
