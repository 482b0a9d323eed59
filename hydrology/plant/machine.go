package plant

import (
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/hydrology/turbine"
)

// machine is a type of turbine, with the tables derived from its settings.
type machine struct {
	Machine
	kind string
	// usesFormula is set where RETScreen's formulae give the efficiency.
	usesFormula bool
	oscillator  bool
	maker       turbine.Maker
	jets        int
	// peakByWater is the peak efficiency by the power of the water in kW.
	peakByWater [][2]float64
	// fullFlow is PartFlow at design flow.
	fullFlow float64
	// sameAs is an earlier machine whose options are the same as this one's.
	sameAs *machine
	// profiles are indexed by head class, then by units less one.
	profiles [][]profile
}

const experimentalWarning = "the oscillator is experimental: none has been built, and its efficiency and cost come from one design study"

func newMachine(kind string, m Machine, r *Rules) machine {
	out := machine{
		Machine:     m,
		kind:        kind,
		jets:        r.Jets,
		oscillator:  kind == turbine.Oscillator,
		usesFormula: r.EfficiencyModel == "retscreen" && kind != turbine.Oscillator,
		maker: turbine.Maker{
			Coefficient: r.RETScreen.ManufactureCoefficient,
			Adjustment:  r.RETScreen.EfficiencyAdjustment,
		},
	}
	if c := m.ManufacturerCurve; len(c) > 0 {
		out.usesFormula = false
		out.Peak = [][2]float64{{0, 1}}
		out.PartFlow = c
		out.CutOff = max(m.CutOff, c[0][0])
	}
	for _, p := range out.Peak {
		out.peakByWater = append(out.peakByWater, [2]float64{p[0] / max(p[1], 1e-9), p[1]})
	}
	out.fullFlow = interpolate(out.PartFlow, 1)
	return out
}

// standsInFor reports whether m gives the same options as other wherever both fit.
func (m *machine) standsInFor(other *machine) bool {
	byTables := !m.usesFormula && !other.usesFormula
	sameEfficiency := slices.Equal(m.Peak, other.Peak) && slices.Equal(m.PartFlow, other.PartFlow)
	return m.Enabled && byTables && sameEfficiency && m.CutOff == other.CutOff && m.MinUnitKW <= other.MinUnitKW
}

// fits reports whether a unit's head and flow are in the machine's range.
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
	head := o.NetHeadM + o.HeadLossM
	units := float64(o.Units)
	if !m.fitsHead(head) {
		warning = fmt.Sprintf("a gross head of %.4g m is outside the %s range of %g to %g m", head, m.kind, m.MinHeadM, m.MaxHeadM)
	} else if q := o.DesignFlowM3S / units; !m.fits(head, q) {
		warning = fmt.Sprintf("%.3g m³/s a unit is outside the %s range of %.3g to %g m³/s at this head",
			q, m.kind, max(m.MinFlowM3S, m.MinFlowPerHead*head), m.MaxFlowM3S)
	}
	if kw := o.CapacityKW / units; kw < m.MinUnitKW {
		warning = joinWarnings(warning, fmt.Sprintf("%.3g kW a unit is below the %s range, which starts at %g kW", kw, m.kind, m.MinUnitKW))
	}
	return warning
}

func joinWarnings(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + "; " + b
}

func (m *machine) curve(netHeadM, unitFlowM3S float64) turbine.Efficiency {
	return turbine.RETScreen(turbine.Unit{
		Kind:     m.kind,
		NetHeadM: netHeadM,
		FlowM3S:  unitFlowM3S,
		Jets:     m.jets,
	}, m.maker)
}

// rated returns a unit's efficiency at its design flow.
func (m *machine) rated(netHeadM, unitFlowM3S float64) (efficiency float64, warning string) {
	if m.usesFormula {
		c := m.curve(netHeadM, unitFlowM3S)
		return c.At(1), c.Warning
	}
	efficiency = interpolate(m.peakByWater, physics.Gravity*unitFlowM3S*netHeadM) * m.fullFlow
	if m.oscillator {
		// Its tables are those of the hydraulic motor.
		return efficiency * turbine.OscillatorFor(unitFlowM3S, netHeadM).Efficiency(netHeadM), experimentalWarning
	}
	return efficiency, ""
}

// partFlowCurve is a unit's efficiency at part flow, relative to that at design flow.
type partFlowCurve struct {
	machine *machine
	curve   turbine.Efficiency
	scale   float64
}

func (m *machine) partFlowCurve(netHeadM, unitFlowM3S float64) partFlowCurve {
	if !m.usesFormula {
		return partFlowCurve{machine: m, scale: 1 / m.fullFlow}
	}
	s := partFlowCurve{machine: m, curve: m.curve(netHeadM, unitFlowM3S)}
	if full := s.curve.At(1); full > 0 {
		s.scale = 1 / full
	}
	return s
}

// running returns how many units share x, a share of the plant's design flow.
// One more starts as soon as the others are full (RETScreen 2004, §2.3.1).
func (s *partFlowCurve) running(x float64, units int) float64 {
	load := x * float64(units)
	if load < s.machine.CutOff {
		return 0
	}
	return max(1, math.Ceil(load-1e-9))
}

// at returns the relative efficiency where each running unit has load, a share
// of its design flow.
func (s *partFlowCurve) at(load float64) float64 {
	if s.machine.usesFormula {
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
	if !m.usesFormula || m.kind != turbine.Francis {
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
