package plant

import (
	"errors"
	"fmt"
	"strings"
)

func tooMuchLoss(lossM, headM float64) error {
	return fmt.Errorf("%w: the waterway loses %.3g m of %.4g m at design flow; beyond a third of the head more flow gives less power, so widen the pipe or lower the design flow",
		ErrImpossible, lossM, headM)
}

func unknownTurbine(kind string) error {
	return fmt.Errorf("%w: turbine %q is not one of %s", ErrImpossible, kind, strings.Join(kinds[:], ", "))
}

// Every error that says why a site has no design wraps one of these.
var (
	ErrNoFlow     = errors.New("no usable flow")
	ErrNoTurbine  = errors.New("no turbine suits")
	ErrImpossible = errors.New("impossible design")
)

// noTurbine puts off formatting, since a search meets it often and never reads it.
type noTurbine struct {
	headM, leastM3S, mostM3S float64
	units                    int
}

func (e *noTurbine) Unwrap() error { return ErrNoTurbine }

func (e *noTurbine) Error() string {
	flows := fmt.Sprintf("%.3g", e.leastM3S)
	if e.mostM3S > e.leastM3S {
		flows += fmt.Sprintf(" to %.3g", e.mostM3S)
	}
	return fmt.Sprintf("%v a gross head of %.4g m and a design flow of %s m³/s in up to %d units; name a turbine, or widen design.turbines",
		ErrNoTurbine, e.headM, flows, e.units)
}

// whyNone returns the reason that a site has no option.
func (st *Study) whyNone(s *Site) error {
	least := st.flows[0].flowM3S
	u := newPipeDuty(least, s.ratedHeadM(least), s.PipelineM)
	var buffer [maxBores]pipeline
	if len(st.d.pipes.sizeAll(s, &u, buffer[:0])) == 0 {
		p := st.d.pipes.sizeForSite(s, &u, st.d.pipes.FrictionShares[0], st.d.pipes.logShares[0])
		return tooMuchLoss(p.lossM, u.headM)
	}
	if s.Turbine != "" || st.usableFlow.mostM3S < least/2 {
		return fmt.Errorf("%w: at most %.3g m³/s may be taken, too little to run a design flow of %.3g m³/s", ErrNoFlow, st.usableFlow.mostM3S, least)
	}
	units := st.d.rules.MaxUnits
	if s.Units > 0 {
		units = s.Units
	}
	return &noTurbine{
		headM:    u.headM,
		leastM3S: least,
		mostM3S:  st.flows[len(st.flows)-1].flowM3S,
		units:    units,
	}
}
