package cost

import (
	"fmt"

	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/hydrology/turbine"
)

// jonesMaxKW is the largest scheme that Jones (1988) costs.
const jonesMaxKW = 5000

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
		rating := interpolate(by.Pipes.IronRatingM, o.PipeDiameterM)
		if o.Pipes > 0 && o.NetHeadM+o.HeadLossM > rating {
			warn("pipe prices stop at a pressure of %.0f m, and are scaled above it", rating)
		}
		sets, _ := by.setsOf(o.Turbine)
		usesCurve := !by.byAggidis && o.Turbine != turbine.Oscillator
		if usesCurve && o.NetHeadM > sets.MaxHeadM {
			warn("the %s cost curve stops at a net head of %g m, and its price there is used", o.Turbine, sets.MaxHeadM)
		}
		if o.CapacityKW > jonesMaxKW {
			warn("Jones's costs are for schemes of 25 to 5000 kW")
		}
	case *retscreenModel:
		beyondMicro := o.DesignFlowM3S > microMaxM3S || o.Units > 1 || by.TunnelM > 0
		if by.classOf(o.DesignFlowM3S) == &microClass && beyondMicro {
			warn("RETScreen's micro class is for one turbine of up to 0.4 m³/s, with no tunnel")
		}
	case *ornlModel:
		hasUnitCosts := m.user != nil && m.user.unitCosts != [componentCount]*UnitCost{}
		if len(w.Quotes) > 0 || hasUnitCosts {
			warn("the ORNL cost is all under other, so prices for other components are added to it")
		}
	}
	return warnings
}
