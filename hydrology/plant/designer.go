package plant

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/headrace/headrace/hydrology/physics"
	"github.com/headrace/headrace/hydrology/turbine"
)

// Designer designs schemes by one set of rules. It is safe for concurrent use.
type Designer struct {
	rules    Rules
	machines []machine
	edges    []float64
	pipes    *pipeChart
	// stationEfficiency is the share of the generators' output that leaves the station.
	stationEfficiency float64
	// mwhPerKW turns mean output into energy a year.
	mwhPerKW float64
	studies  sync.Pool
}

// NewDesigner returns a designer for rules that have passed [Rules.Validate].
func NewDesigner(r Rules) *Designer {
	r.FlowMultiples = slices.Sorted(slices.Values(r.FlowMultiples))
	r.Pipe.FrictionShares = slices.Clone(r.Pipe.FrictionShares)
	d := &Designer{
		rules:             r,
		pipes:             newPipeChart(&r),
		stationEfficiency: (1 - r.Losses.Transformer) * (1 - r.Losses.Parasitic),
		mwhPerKW:          physics.MWhPerKWYear * (1 - r.Losses.Downtime),
	}
	d.studies.New = func() any { return d.NewStudy() }
	for i, m := range r.Turbines.list() {
		d.machines = append(d.machines, newMachine(kinds[i], *m, &r))
	}
	// Jones tells the two impulse wheels apart neither in efficiency nor in price.
	turgo := d.machine(turbine.Turgo)
	pelton := d.machine(turbine.Pelton)
	if turgo.standsInFor(pelton) {
		pelton.sameAs = turgo
	}
	d.edges = bandEdges(d.machines, r.MaxUnits)
	for i := range d.machines {
		m := &d.machines[i]
		if !m.Enabled {
			continue
		}
		m.profiles = make([][]profile, m.headClasses())
		for class := range m.profiles {
			// With one class, any head in the range gives the same curve.
			headM := min(max(100, m.MinHeadM), m.MaxHeadM)
			if len(m.profiles) > 1 {
				headM = classHeadM(class)
			}
			for units := 1; units <= r.MaxUnits; units++ {
				m.profiles[class] = append(m.profiles[class], newProfile(m.partFlowCurve(headM, 1), units, d.edges))
			}
		}
	}
	return d
}

// Options appends to dst every design that suits the site, with its monthly
// energy. Where there is none, the error says why.
func (d *Designer) Options(s Site, dst []Option) ([]Option, error) {
	st := d.studies.Get().(*Study)
	defer d.studies.Put(st)
	if err := st.SetWater(&s); err != nil {
		return dst, err
	}
	first := len(dst)
	dst, err := st.Options(&s, dst)
	for i := first; i < len(dst); i++ {
		st.Complete(&s, &dst[i])
	}
	return dst, err
}

// Evaluate returns the yield of one design. A turbine outside its range gets a
// warning, not an error.
func (d *Designer) Evaluate(s Site, c Choice) (Option, error) {
	s.Units = c.Units
	if err := s.checkLayout(); err != nil {
		return Option{}, err
	}
	o, err := d.build(&s, c)
	if err != nil {
		return Option{}, err
	}
	st := d.studies.Get().(*Study)
	defer d.studies.Put(st)
	if err := st.usableFlow.set(&s, d.rules.FirmExceedance); err != nil {
		return Option{}, err
	}
	st.Complete(&s, &o)
	o.EnergyMWh = 0
	for _, mwh := range o.MonthlyMWh {
		o.EnergyMWh += mwh
	}
	o.Warning = joinWarnings(d.machine(o.Turbine).rangeWarning(&o), o.Warning)
	return o, nil
}

// build sizes the pipe and rates the machines of a choice.
func (d *Designer) build(s *Site, c Choice) (Option, error) {
	m := d.machine(c.Turbine)
	if m == nil {
		return Option{}, unknownTurbine(c.Turbine)
	}
	if !positive(c.DesignFlowM3S) {
		return Option{}, fmt.Errorf("%w: the design flow is %g m³/s and must be above 0", ErrImpossible, c.DesignFlowM3S)
	}
	u := newPipeDuty(c.DesignFlowM3S, s.ratedHeadM(c.DesignFlowM3S), s.PipelineM)
	var p pipeline
	switch {
	case c.PipeDiameterM > 0 && s.PipelineM > 0:
		p = d.pipes.fixed(&u, max(1, c.Pipes), c.PipeDiameterM)
	case c.FrictionShare > 0:
		p = d.pipes.sizeForSite(s, &u, c.FrictionShare, math.Log(c.FrictionShare))
	default:
		p = d.pipes.sizeForSite(s, &u, d.pipes.FrictionShares[0], d.pipes.logShares[0])
	}
	if c.HeadLossM > 0 {
		p.lossM = c.HeadLossM
	}
	if !(p.lossM <= maxLossShare*u.headM) {
		return Option{}, tooMuchLoss(p.lossM, u.headM)
	}
	var o Option
	d.rate(&o, m, max(1, c.Units), &u, &p)
	if !(o.CapacityKW > 0) {
		return Option{}, fmt.Errorf("%w: a %s turbine has no efficiency at a net head of %.3g m", ErrImpossible, m.kind, o.NetHeadM)
	}
	return o, nil
}

// rate fills in all of an option but its yield (Jones 1988, §2.4.1).
func (d *Designer) rate(o *Option, m *machine, units int, u *pipeDuty, p *pipeline) {
	o.Turbine = m.kind
	o.Units = units
	o.DesignFlowM3S = u.flowM3S
	o.Pipes = p.pipes
	o.PipeDiameterM = p.diameterM
	o.HeadLossM = p.lossM
	o.NetHeadM = u.headM - p.lossM
	unitFlow := u.flowM3S / float64(units)
	var efficiency float64
	efficiency, o.Warning = m.rated(o.NetHeadM, unitFlow)
	shaftKW := physics.Gravity * unitFlow * o.NetHeadM * efficiency * d.rules.DriveEfficiency
	o.CapacityKW = float64(units) * shaftKW * interpolate(d.rules.GeneratorEfficiency, shaftKW) * d.stationEfficiency
}

// SizeTo returns the design with the turbines and share of head loss of like,
// and the greatest design flow whose capacity is not above capacityKW. It
// reports false where the site fixes the design flow or cannot give that flow,
// or the turbine would leave its range.
func (d *Designer) SizeTo(s Site, like Option, capacityKW float64) (Option, bool) {
	m := d.machine(like.Turbine)
	if m == nil || s.DesignFlowM3S > 0 || !positive(capacityKW) {
		return Option{}, false
	}
	c := Choice{Turbine: like.Turbine, Units: like.Units, DesignFlowM3S: like.DesignFlowM3S}
	if like.Pipes > 0 {
		u := newPipeDuty(like.DesignFlowM3S, like.NetHeadM+like.HeadLossM, s.PipelineM)
		fittings := d.pipes.fittingsM(&u, float64(like.Pipes), like.PipeDiameterM) / u.headM
		// The bore was set by friction or by the loss in velocity heads, whichever
		// took the greater share.
		c.FrictionShare = max(like.HeadLossM/u.headM-fittings, fittings-d.pipes.FittingsShare)
	}
	// Efficiency changes slowly with size, so scaling the flow converges fast. The
	// target is just under capacityKW, so that the result stays in its tariff band.
	const (
		margin        = 1e-7
		maxIterations = 60
	)
	target := capacityKW * (1 - margin)
	o := like
	for i := 0; math.Abs(o.CapacityKW/target-1) > margin/2; i++ {
		c.DesignFlowM3S *= target / o.CapacityKW
		var err error
		o, err = d.build(&s, c)
		if err != nil || i == maxIterations {
			return Option{}, false
		}
	}
	outOfRange := s.Turbine == "" && m.rangeWarning(&o) != ""
	if c.DesignFlowM3S > s.flowLimitM3S() || outOfRange {
		return Option{}, false
	}
	o, err := d.Evaluate(s, c)
	return o, err == nil && o.CapacityKW <= capacityKW
}

// Suitable returns the enabled types of turbine whose range holds a unit of
// this gross head and design flow.
func (d *Designer) Suitable(grossHeadM, unitFlowM3S float64) []string {
	var out []string
	for i := range d.machines {
		if m := &d.machines[i]; m.Enabled && m.fits(grossHeadM, unitFlowM3S) {
			out = append(out, m.kind)
		}
	}
	return out
}

// machine returns the machine of a kind, or nil. Case, hyphens and outer spaces
// do not count.
func (d *Designer) machine(kind string) *machine {
	for i := range d.machines {
		if d.machines[i].kind == kind {
			return &d.machines[i]
		}
	}
	for i := range d.machines {
		if strings.EqualFold(d.machines[i].kind, strings.ReplaceAll(strings.TrimSpace(kind), "-", "")) {
			return &d.machines[i]
		}
	}
	return nil
}
