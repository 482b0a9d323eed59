package plant

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// Site is the layout of a scheme and the water that reaches it.
type Site struct {
	GrossHeadM float64
	// PipelineM is the length of pipe, and LeatM that of open channel.
	PipelineM, LeatM float64

	Regime flow.Regime
	Take   flow.Take
	// MeanFlowM3S less Q95M3S is the flow that design flows are multiples of.
	MeanFlowM3S, Q95M3S float64

	// DesignFlowM3S fixes the design flow; 0 leaves it free.
	DesignFlowM3S float64
	// MaxFlowM3S is the most that existing works can pass; 0 means no limit.
	MaxFlowM3S float64
	// Turbine fixes the type, even outside its range; "" leaves it free.
	Turbine string
	// Units fixes the number of machines; 0 leaves it free.
	Units int
	// PipeDiameterM fixes the bore of a single pipe; 0 leaves it free.
	PipeDiameterM float64
	// HeadLossM fixes the loss at design flow; 0 has it computed.
	HeadLossM float64

	// Schedule, where given, replaces Regime, MeanFlowM3S and Q95M3S: the site
	// is on a canal, a water main or a dam, and its flow is set by an operator.
	Schedule []Period
	// HeadCurve, where given, replaces GrossHeadM with a head that depends on
	// the flow that reaches the site. Each point is a flow in m³/s and a head
	// in m, by rising flow.
	HeadCurve [][2]float64
	// TailwaterM is the head lost in the greatest flood; 0 takes the rules' value.
	TailwaterM float64
	// PeakLoadKW is the peak demand of the isolated grid that the scheme
	// serves; 0 takes the rules' value.
	PeakLoadKW float64

	// The rest bears only on [Designer.Detail].

	// LowPressureM is the part of PipelineM above a header tank.
	LowPressureM float64
	// LeatLining is "unlined", "geotextile" or "concrete".
	LeatLining string
	// AltitudeM is the height of the powerhouse above the sea.
	AltitudeM float64
	// Isolated says that the scheme runs apart from the grid.
	Isolated bool
	// SpeedRPM fixes the speed of the turbines; 0 leaves it free.
	SpeedRPM float64
}

// Period is a part of a month in which a scheduled flow is steady.
type Period struct {
	// Month counts from 0.
	Month   int
	Days    float64
	FlowM3S float64
}

// GrossHeadAt returns the gross head when flowM3S reaches the site.
func (s *Site) GrossHeadAt(flowM3S float64) float64 {
	if len(s.HeadCurve) == 0 {
		return s.GrossHeadM
	}
	return interpolate(s.HeadCurve, flowM3S)
}

func (s *Site) checkLayout() error {
	for i, p := range s.HeadCurve {
		flowRises := i == 0 || p[0] > s.HeadCurve[i-1][0]
		if !positive(p[1]) || !flowRises {
			return fmt.Errorf("%w: point %d of the head curve needs a head above 0 and a greater flow than the point before", ErrImpossible, i+1)
		}
	}
	switch {
	case len(s.HeadCurve) == 0 && !positive(s.GrossHeadM):
		return fmt.Errorf("%w: the gross head is %g m and must be above 0", ErrImpossible, s.GrossHeadM)
	case s.PipelineM != 0 && !positive(s.PipelineM):
		return fmt.Errorf("%w: the pipeline is %g m long and must be 0 or more", ErrImpossible, s.PipelineM)
	case s.Units < 0 || s.Units > maxUnits:
		return fmt.Errorf("%w: %d units; give 1 to %d", ErrImpossible, s.Units, maxUnits)
	}
	return nil
}

// positive reports whether x is above zero and finite.
func positive(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// interpolate reads a table of rising x, and holds its end values beyond it.
func interpolate(table [][2]float64, x float64) float64 {
	if x <= table[0][0] {
		return table[0][1]
	}
	for i := 1; i < len(table); i++ {
		if b := &table[i]; x < b[0] {
			a := &table[i-1]
			return a[1] + (b[1]-a[1])*(x-a[0])/(b[0]-a[0])
		}
	}
	return table[len(table)-1][1]
}

// flowLimitM3S returns the most that the works and the licence let through.
func (s *Site) flowLimitM3S() float64 {
	limit := math.Inf(1)
	if s.MaxFlowM3S > 0 {
		limit = s.MaxFlowM3S
	}
	if s.Take.CapM3S > 0 {
		limit = min(limit, s.Take.CapM3S)
	}
	return limit
}

// ratedHeadM returns the gross head when the turbines have just filled.
func (s *Site) ratedHeadM(designFlowM3S float64) float64 {
	if len(s.HeadCurve) == 0 {
		return s.GrossHeadM
	}
	return s.GrossHeadAt(s.riverM3S(designFlowM3S))
}

// riverM3S returns the least flow of the river that lets a flow be taken.
func (s *Site) riverM3S(usableM3S float64) float64 {
	if s.Take.Share <= 0 {
		return usableM3S
	}
	least := math.Inf(1)
	for month := range 12 {
		least = min(least, s.Take.RiverM3S(month, usableM3S))
	}
	return least
}
