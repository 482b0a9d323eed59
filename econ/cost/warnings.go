package cost

import (
	"fmt"

	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
)

// Warnings returns where an option lies outside the range of the chosen model,
// and what of its works the model cannot see.
func (m Model) Warnings(w *Works, o *plant.Option) (warnings []string) {
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	by := m.methodFor(m.chosen, o)
	if by != m.chosen && m.chosen != method(m.aggidis) {
		warn("only Jones prices an oscillator, so his model is used")
	}
	switch by := by.(type) {
	case *jonesModel:
		pipes := by.Pipes.GRP
		if widest := pipes[len(pipes)-1][0]; o.PipeDiameterM > widest {
			warn("pipe prices stop at a bore of %g m, and are extrapolated to %.2f m", widest, o.PipeDiameterM)
		}
		if rating := interpolate(by.Pipes.IronRatingM, o.PipeDiameterM); o.Pipes > 0 && o.NetHeadM+o.HeadLossM > rating {
			warn("pipe prices stop at a pressure of %.0f m, and are scaled above it", rating)
		}
		if sets, _ := by.setsOf(o.Turbine); !by.byAggidis && o.Turbine != turbine.Oscillator && o.NetHeadM > sets.MaxHeadM {
			warn("the %s cost curve stops at a net head of %g m, and its price there is used", o.Turbine, sets.MaxHeadM)
		}
		if o.CapacityKW > 5000 {
			warn("Jones's costs are for schemes of 25 to 5000 kW")
		}
	case *retscreenModel:
		if by.classOf(o.DesignFlowM3S) == &microClass && (o.DesignFlowM3S > 0.4 || o.Units > 1 || by.TunnelM > 0) {
			warn("RETScreen's micro class is for one turbine of up to 0.4 m³/s, with no tunnel")
		}
	case *ornlModel:
		if len(w.Quotes) > 0 || m.own != nil && m.own.unitCosts != [components]*UnitCost{} {
			warn("the ORNL cost is all under other, so prices for other components are added to it")
		}
	}
	return warnings
}
