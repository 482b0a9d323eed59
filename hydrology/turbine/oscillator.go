package turbine

import (
	"fmt"
	"math"
)

// froudeScale holds the ratios of a full-size oscillator to its model (Jones
// 1988, Table 6.1).
type froudeScale struct {
	Head, Stroke, Volume, Time, Flow, Force, Power, Energy float64
}

// froude returns the ratios for a machine that is larger than its model by one
// factor in plan and by another in height.
func froude(horizontal, vertical float64) froudeScale {
	root := math.Sqrt(vertical)
	return froudeScale{
		Head: vertical, Stroke: horizontal, Volume: horizontal * horizontal * vertical, Time: horizontal / root,
		Flow: horizontal * vertical * root, Force: horizontal * vertical * vertical,
		Power: horizontal * vertical * vertical * root, Energy: horizontal * horizontal * vertical * vertical,
	}
}

// OscillatorUnit is a Salford Transverse Oscillator of three cells. It is
// experimental: none was built at full size.
type OscillatorUnit struct {
	// SizeM is the length and the depth of a cell.
	SizeM             float64
	LeastM3S, MostM3S float64
}

// oscillatorUnits are the standard sizes of Jones (1988, Table 6.2).
var oscillatorUnits = [...]OscillatorUnit{{3, 4, 10}, {4, 8, 20}, {5, 13, 33}, {6, 20, 52}}

// The test curves (Figs. 6.3 and 6.4) are lost, so the characteristic is
// reconstructed from two rows of Table 6.4, for units of 4 m. January and May
// give the efficiency, taken as a straight line in head over size. May, when
// both units run at their greatest power, gives the discharge.
const (
	januaryHead, januaryEfficiency = 2.58 / 4, 134 / (gravity * 17.7 * 2.58)
	mayHead, mayEfficiency         = 2.05 / 4, 212 / (gravity * 31.9 * 2.05)
	mayUnitM3S, mayDepthM          = 31.9 / 2, 1.65
)

// Efficiency returns the power in the oil as a share of that of the water.
func (o OscillatorUnit) Efficiency(headM float64) float64 {
	const slope = (januaryEfficiency - mayEfficiency) / (januaryHead - mayHead)
	return max(0, mayEfficiency+slope*(headM/o.SizeM-mayHead))
}

// flowM3S returns the discharge at greatest power. It goes as the depth of the
// tailwater over the cell's floor and as the root of the head, which keeps to
// Froude's law.
func (o OscillatorUnit) flowM3S(headM, tailDepthM float64) float64 {
	depth := min(max(tailDepthM, 0), o.SizeM) / mayDepthM
	return mayUnitM3S * froude(o.SizeM/4, 1).Flow * depth * math.Sqrt(max(headM, 0)/(4*mayHead))
}

// OscillatorFor returns the smallest standard unit that passes a flow under a
// head no greater, for its size, than Raowal's. Failing that, it returns the
// largest.
func OscillatorFor(unitFlowM3S, headM float64) OscillatorUnit {
	for _, o := range oscillatorUnits {
		if unitFlowM3S <= o.MostM3S && headM <= januaryHead*o.SizeM*(1+1e-9) {
			return o
		}
	}
	return oscillatorUnits[len(oscillatorUnits)-1]
}

// ChooseOscillators returns the fewest standard units that cover a range of
// flows under a greatest head (Jones 1988, §6.6.3).
func ChooseOscillators(leastM3S, mostM3S, headM float64) (unit OscillatorUnit, count int, err error) {
	if !(headM >= 0.5 && headM <= 3) {
		return unit, 0, fmt.Errorf("a head of %g m is outside the oscillator's range of 0.5 to 3 m", headM)
	}
	for count = 1; count <= 30; count++ {
		unit = OscillatorFor(mostM3S/float64(count), headM)
		if unit.MostM3S*float64(count) >= mostM3S && unit.LeastM3S <= leastM3S {
			return unit, count, nil
		}
	}
	return OscillatorUnit{}, 0, fmt.Errorf("no set of up to 30 standard oscillators covers %g to %g m³/s; one passes from 4 to 52 m³/s", leastM3S, mostM3S)
}
