package turbine

import (
	"math"

	"github.com/headrace/headrace/hydrology/physics"
)

// Maker holds RETScreen's two adjustments for the quality of a machine.
type Maker struct {
	// Coefficient is Rm, from 2.8 to 6.1. It applies to reaction turbines.
	Coefficient float64
	// Adjustment is added to the efficiency at every flow.
	Adjustment float64
}

// Efficiency is one of the six curves of RETScreen (2004, Appendix A).
type Efficiency struct {
	// Warning is set where the unit lies outside the range of the formulae.
	Warning string

	kind      string
	peak      float64
	peakShare float64 // the share of the rated flow at which the peak lies
	// Away from the peak, efficiency falls by the share dropFactor × d^exponent,
	// where d is the relative distance from the peak's flow.
	dropFactor, exponent float64
	fullLoadDrop         float64 // the share of its peak that a Francis turbine loses at rated flow
	offset               float64 // added at every flow
	ceiling              float64
}

// LowestFrancisHeadM is the least head for which RETScreen's Francis curve is
// used as it stands. Its part-flow exponent changes sign at 8.8 m.
const LowestFrancisHeadM = 10

// The highest efficiencies that a curve may give. They are assumed, a little
// above the best of ESHA (2004, Table 6.7), which are for small machines.
const (
	reactionCeiling  = 0.95
	impulseCeiling   = 0.92
	crossflowCeiling = 0.87
)

// RETScreen returns the efficiency curve of a unit. A kind that RETScreen does
// not cover has no efficiency at any flow.
func RETScreen(u Unit, m Maker) Efficiency {
	// Each case is that kind's table in Appendix A.
	e := Efficiency{kind: u.Kind, offset: m.Adjustment, ceiling: reactionCeiling}
	switch u.Kind {
	case Francis:
		if u.NetHeadM < LowestFrancisHeadM {
			e.Warning = "RETScreen's Francis curve holds for net heads from 10 m; the curve for 10 m is used"
		}
		specificSpeed := 600 / math.Sqrt(max(u.NetHeadM, LowestFrancisHeadM))
		e.peak = reactionPeak(0.919, 0.081, (specificSpeed-56)/256, u.FlowM3S, m.Coefficient)
		e.peakShare = 0.65 * math.Pow(specificSpeed, 0.05)
		e.dropFactor = 1.25
		e.exponent = 3.94 - 0.0195*specificSpeed
		e.fullLoadDrop = 0.0072 * math.Pow(specificSpeed, 0.4)
	case Kaplan, Propeller:
		specificSpeed := 800 / math.Sqrt(u.NetHeadM)
		e.peak = reactionPeak(0.905, 0.095, (specificSpeed-170)/700, u.FlowM3S, m.Coefficient)
		e.peakShare = 0.75
		e.dropFactor = 3.5
		e.exponent = 6
		if u.Kind == Propeller {
			e.peakShare = 1
			e.dropFactor = 1.25
			e.exponent = 1.13
		}
	case Pelton, Turgo:
		jets := u.jets()
		// The head cancels between RETScreen's speed and its diameter.
		diameterM := 49.4 * math.Pow(jets, 0.02) / (31 * math.Sqrt(u.FlowM3S/jets))
		e.peak = 0.864 * math.Pow(diameterM, 0.04)
		e.ceiling = impulseCeiling
		if limit := impulsePeak(physics.Gravity * u.FlowM3S * u.NetHeadM); e.peak > limit {
			e.peak = limit
			e.Warning = "RETScreen's impulse peak rises as the machine shrinks; it is held to the 75-90% of Jones's Table 2.1 for 35-2000 kW"
		}
		e.peakShare = 0.662 + 0.001*jets
		e.dropFactor = 1.31 + 0.025*jets
		e.exponent = 5.6 + 0.4*jets
		if u.Kind == Turgo {
			e.offset -= 0.03
		}
	case Crossflow:
		e.ceiling = crossflowCeiling
	default:
		e.ceiling = 0
	}
	return e
}

// reactionPeak corrects a base efficiency for specific speed, size and maker
// (RETScreen 2004, Appendix A).
func reactionPeak(base, sizeGain, speedOffset, flowM3S, coefficient float64) float64 {
	scale := math.Pow(flowM3S, 0.473)
	throatM := 0.46 * scale
	if throatM >= 1.8 {
		throatM = 0.41 * scale
	}
	speedLoss := speedOffset * speedOffset
	size := (sizeGain + speedLoss) * (1 - 0.789*math.Pow(throatM, -0.2))
	return base - speedLoss + size - 0.0305 + 0.005*coefficient
}

// impulsePeak follows the impulse column of Jones (1988, Table 2.1).
func impulsePeak(waterKW float64) float64 {
	shaftKW := [...]float64{35, 75, 150, 500, 1000, 2000}
	peak := [...]float64{0.75, 0.83, 0.85, 0.87, 0.885, 0.90}
	if waterKW <= shaftKW[0]/peak[0] {
		return peak[0]
	}
	for i := 1; i < len(peak); i++ {
		lo := shaftKW[i-1] / peak[i-1]
		hi := shaftKW[i] / peak[i]
		if waterKW <= hi {
			return peak[i-1] + (peak[i]-peak[i-1])*(waterKW-lo)/(hi-lo)
		}
	}
	return peak[len(peak)-1]
}

// At returns the efficiency at a share, from 0 to 1, of the unit's rated flow.
// It is never negative, nor above what the best machines of the kind reach.
func (e *Efficiency) At(share float64) float64 {
	share = min(share, 1)
	var eff float64
	switch {
	case share <= 0 || e.ceiling == 0:
		return 0
	case e.kind == Crossflow:
		eff = 0.79 - 0.15*(1-share) - 1.37*math.Pow(1-share, 14)
	case e.kind == Francis && share > e.peakShare:
		over := (share - e.peakShare) / (1 - e.peakShare)
		eff = e.peak * (1 - over*over*e.fullLoadDrop)
	default:
		eff = e.peak * (1 - e.dropFactor*math.Pow(math.Abs(1-share/e.peakShare), e.exponent))
	}
	if eff <= 0 {
		return 0
	}
	return min(max(eff+e.offset, 0), e.ceiling)
}
