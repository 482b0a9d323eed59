package turbine

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/hydrology/physics"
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
		Head:   vertical,
		Stroke: horizontal,
		Volume: horizontal * horizontal * vertical,
		Time:   horizontal / root,
		Flow:   horizontal * vertical * root,
		Force:  horizontal * vertical * vertical,
		Power:  horizontal * vertical * vertical * root,
		Energy: horizontal * horizontal * vertical * vertical,
	}
}

// OscillatorUnit is a Salford Transverse Oscillator of three cells. It is
// experimental: none was built at full size.
type OscillatorUnit struct {
	// SizeM is the length and the depth of a cell.
	SizeM             float64
	LeastM3S, MostM3S float64
}

// The oscillator's range of head (Jones 1988, §6.1). It stops below the least.
const (
	leastHeadM = 0.5
	mostHeadM  = 3
)

// oscillatorUnits are the standard sizes of Jones (1988, Table 6.2).
var oscillatorUnits = [...]OscillatorUnit{
	{SizeM: 3, LeastM3S: 4, MostM3S: 10},
	{SizeM: 4, LeastM3S: 8, MostM3S: 20},
	{SizeM: 5, LeastM3S: 13, MostM3S: 33},
	{SizeM: 6, LeastM3S: 20, MostM3S: 52},
}

// The test curves (Figs. 6.3 and 6.4) are lost, so the characteristic is
// reconstructed from two rows of Table 6.4, for units of 4 m. January and May
// give the efficiency, taken as a straight line in head over size. May, when
// both units run at their greatest power, gives the discharge.
const (
	raowalSizeM = 4

	januaryHead       = 2.58 / raowalSizeM                    // head over size
	januaryEfficiency = 134 / (physics.Gravity * 17.7 * 2.58) // kW in the oil over kW in the water

	mayHead       = 2.05 / raowalSizeM
	mayEfficiency = 212 / (physics.Gravity * 31.9 * 2.05)
	mayUnitM3S    = 31.9 / 2
	mayDepthM     = 1.65 // of the tailwater over the cell's floor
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
	return mayUnitM3S * froude(o.SizeM/raowalSizeM, 1).Flow * depth * math.Sqrt(max(headM, 0)/(raowalSizeM*mayHead))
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
	if !(headM >= leastHeadM && headM <= mostHeadM) {
		return unit, 0, fmt.Errorf("a head of %g m is outside the oscillator's range of 0.5 to 3 m", headM)
	}
	const maxCount = 30
	for count = 1; count <= maxCount; count++ {
		unit = OscillatorFor(mostM3S/float64(count), headM)
		if unit.MostM3S*float64(count) >= mostM3S && unit.LeastM3S <= leastM3S {
			return unit, count, nil
		}
	}
	return OscillatorUnit{}, 0, fmt.Errorf("no set of up to 30 standard oscillators covers %g to %g m³/s; one passes from 4 to 52 m³/s", leastM3S, mostM3S)
}
