package plant

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/hydrology/turbine"
)

// machine is a type of turbine, ready for use.
type machine struct {
	Machine
	kind string
	// formula is set where RETScreen's formulae give the efficiency.
	formula    bool
	oscillator bool
	maker      turbine.Maker
	jets       int
	// peakByWater is the peak efficiency by the power of the water in kW.
	peakByWater [][2]float64
	// fullFlow is PartFlow at design flow.
	fullFlow float64
	// twin is an earlier machine whose options are the same as this one's.
	twin *machine
	// profiles are indexed by head class, then by units less one.
	profiles [][]profile
}

const experimentalWarning = "the oscillator is experimental: none has been built, and its efficiency and cost come from one design study"

func newMachine(kind string, m Machine, r *Rules) machine {
	out := machine{
		Machine: m, kind: kind, jets: r.Jets, oscillator: kind == turbine.Oscillator,
		formula: r.EfficiencyModel == "retscreen" && kind != turbine.Oscillator,
		maker:   turbine.Maker{Coefficient: r.RETScreen.ManufactureCoefficient, Adjustment: r.RETScreen.EfficiencyAdjustment},
	}
	if c := m.ManufacturerCurve; len(c) > 0 {
		out.formula, out.Peak, out.PartFlow = false, [][2]float64{{0, 1}}, c
		out.CutOff = max(m.CutOff, c[0][0])
	}
	for _, p := range out.Peak {
		out.peakByWater = append(out.peakByWater, [2]float64{p[0] / max(p[1], 1e-9), p[1]})
	}
	out.fullFlow = interpolate(out.PartFlow, 1)
	return out
}

// fits reports whether a unit's duty is in the machine's range.
func (m *machine) fits(grossHeadM, unitFlowM3S float64) bool {
	return m.fitsHead(grossHeadM) && unitFlowM3S >= m.MinFlowM3S && unitFlowM3S <= m.MaxFlowM3S &&
		unitFlowM3S >= m.MinFlowPerHead*grossHeadM
}

func (m *machine) fitsHead(grossHeadM float64) bool {
	return grossHeadM >= m.MinHeadM && grossHeadM <= m.MaxHeadM
}

// rangeWarning names each range that an option lies outside.
func (m *machine) rangeWarning(o *Option) string {
	var warning string
	head, units := o.NetHeadM+o.HeadLossM, float64(o.Units)
	if !m.fitsHead(head) {
		warning = fmt.Sprintf("a gross head of %.4g m is outside the %s range of %g to %g m", head, m.kind, m.MinHeadM, m.MaxHeadM)
	} else if q := o.DesignFlowM3S / units; !m.fits(head, q) {
		warning = fmt.Sprintf("%.3g m³/s a unit is outside the %s range of %.3g to %g m³/s at this head",
			q, m.kind, max(m.MinFlowM3S, m.MinFlowPerHead*head), m.MaxFlowM3S)
	}
	if kw := o.CapacityKW / units; kw < m.MinUnitKW {
		warning = join(warning, fmt.Sprintf("%.3g kW a unit is below the %s range, which starts at %g kW", kw, m.kind, m.MinUnitKW))
	}
	return warning
}

func join(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + "; " + b
}

func (m *machine) curve(netHeadM, unitFlowM3S float64) turbine.Efficiency {
	return turbine.RETScreen(turbine.Unit{Kind: m.kind, NetHeadM: netHeadM, FlowM3S: unitFlowM3S, Jets: m.jets}, m.maker)
}

// rated returns a unit's efficiency at its design flow.
func (m *machine) rated(netHeadM, unitFlowM3S float64) (efficiency float64, warning string) {
	if m.formula {
		c := m.curve(netHeadM, unitFlowM3S)
		return c.At(1), c.Warning
	}
	efficiency = interpolate(m.peakByWater, gravity*unitFlowM3S*netHeadM) * m.fullFlow
	if m.oscillator {
		// Its tables are those of the hydraulic motor.
		return efficiency * turbine.OscillatorFor(unitFlowM3S, netHeadM).Efficiency(netHeadM), experimentalWarning
	}
	return efficiency, ""
}

// shape is a unit's efficiency at part flow, relative to that at design flow.
type shape struct {
	machine *machine
	curve   turbine.Efficiency
	scale   float64
}

func (m *machine) shape(netHeadM, unitFlowM3S float64) shape {
	if !m.formula {
		return shape{machine: m, scale: 1 / m.fullFlow}
	}
	s := shape{machine: m, curve: m.curve(netHeadM, unitFlowM3S)}
	if full := s.curve.At(1); full > 0 {
		s.scale = 1 / full
	}
	return s
}

// running returns how many units share x, a share of the plant's design flow.
// One more starts as soon as the others are full (RETScreen 2004, §2.3.1).
func (s *shape) running(x float64, units int) float64 {
	load := x * float64(units)
	if load < s.machine.CutOff {
		return 0
	}
	return max(1, math.Ceil(load-1e-9))
}

// at returns the relative efficiency where each running unit has load, a share
// of its design flow.
func (s *shape) at(load float64) float64 {
	if s.machine.formula {
		return s.curve.At(load) * s.scale
	}
	return interpolate(s.machine.PartFlow, load) * s.scale
}

// Only RETScreen's Francis curve changes shape with head. It is tabulated by
// specific speed, 600/sqrt(head), in steps fine enough to keep the energy
// within 0.2% of that of the exact curve.
const (
	speedStep    = 0.5
	francisSpeed = 600
)

func (m *machine) headClasses() int {
	if !m.formula || m.kind != turbine.Francis {
		return 1
	}
	return speedClass(turbine.LowestFrancisHeadM) + 1
}

func speedClass(netHeadM float64) int {
	return int(francisSpeed / speedStep / math.Sqrt(max(netHeadM, turbine.LowestFrancisHeadM)))
}

// classHeadM returns a head in the middle of a class.
func classHeadM(class int) float64 {
	root := francisSpeed / (speedStep * (float64(class) + 0.5))
	return root * root
}

func (m *machine) profile(netHeadM float64, units int) *profile {
	class := 0
	if len(m.profiles) > 1 {
		class = speedClass(netHeadM)
	}
	return &m.profiles[class][units-1]
}
