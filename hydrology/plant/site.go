package plant

import (
	"errors"
	"fmt"
	"math"

	"github.com/headrace/headrace/hydrology/flow"
)

// Every error that says why a site has no design wraps one of these.
var (
	ErrNoFlow     = errors.New("no usable flow")
	ErrNoTurbine  = errors.New("no turbine suits")
	ErrImpossible = errors.New("impossible design")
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

// Option is one design for a site, and its yield.
type Option struct {
	Turbine       string  `col:"turbine" doc:"Type of turbine."`
	Units         int     `col:"units" doc:"Number of identical turbines."`
	DesignFlowM3S float64 `col:"design_flow_m3s" doc:"Greatest flow through all the turbines, m³/s."`
	Pipes         int     `col:"pipes" doc:"Number of identical pipes laid side by side; 0 where there is no pipeline."`
	PipeDiameterM float64 `col:"pipe_diameter_m" doc:"Bore of each pipe, m; 0 where there is no pipeline."`
	HeadLossM     float64 `col:"head_loss_m" doc:"Head lost in the waterways at design flow, m."`
	NetHeadM      float64 `col:"net_head_m" doc:"Head on the turbines at design flow, m."`
	CapacityKW    float64 `col:"capacity_kw" doc:"Electrical output at design flow, kW."`
	EnergyMWh     float64 `col:"energy_mwh" doc:"Energy delivered in a mean year, MWh."`

	MonthlyMWh [12]float64 `col:"energy_mwh_month_#" json:"monthly_mwh" doc:"Energy delivered in each month, from 1 for January, MWh."`
	WaterM3    float64     `col:"water_m3" doc:"Water through the turbines in a mean year, m³."`
	FirmKW     float64     `col:"firm_kw" doc:"Output at the flow that is there for design.firm_exceedance of the time, kW."`
	ExcessMWh  float64     `col:"excess_mwh" doc:"Energy that an isolated grid cannot take, MWh a year."`
	Warning    string      `col:"design_warning" doc:"Where the design lies outside the range of a method."`
}

// Warn adds to the option's warning.
func (o *Option) Warn(warning string) { o.Warning = join(o.Warning, warning) }

// Choice fixes a design.
type Choice struct {
	Turbine string
	// Units is the number of machines; 0 means one.
	Units         int
	DesignFlowM3S float64
	// PipeDiameterM fixes the bore; 0 sizes it by FrictionShare.
	PipeDiameterM float64
	// Pipes is the number of pipes of that bore; 0 means one.
	Pipes int
	// FrictionShare is the share of the gross head that the pipe may lose to
	// friction; 0 takes the first share of the rules.
	FrictionShare float64
	// HeadLossM, where above 0, replaces the computed loss at design flow.
	HeadLossM float64
}

// Choice returns the choice that gives this option, so that it can be
// evaluated on other flows.
func (o *Option) Choice() Choice {
	return Choice{
		Turbine: o.Turbine, Units: o.Units, DesignFlowM3S: o.DesignFlowM3S,
		PipeDiameterM: o.PipeDiameterM, Pipes: o.Pipes, HeadLossM: o.HeadLossM,
	}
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
		if !positive(p[1]) || i > 0 && !(p[0] > s.HeadCurve[i-1][0]) {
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
