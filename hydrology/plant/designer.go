package plant

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/headrace/headrace/hydrology/turbine"
)

// Designer designs schemes by one set of rules. It is safe for concurrent use.
type Designer struct {
	rules    Rules
	machines []machine
	edges    []float64
	pipes    *pipeChart
	// station is the share of the generators' output that leaves the station.
	station float64
	// mwhPerKW turns mean output into energy a year.
	mwhPerKW float64
	studies  sync.Pool
}

// NewDesigner returns a designer for rules that have passed [Rules.Validate].
func NewDesigner(r Rules) *Designer {
	r.FlowMultiples = slices.Sorted(slices.Values(r.FlowMultiples))
	r.Pipe.FrictionShares = slices.Clone(r.Pipe.FrictionShares)
	d := &Designer{
		rules: r, pipes: newPipeChart(&r),
		station:  (1 - r.Losses.Transformer) * (1 - r.Losses.Parasitic),
		mwhPerKW: hoursPerYear / 1e3 * (1 - r.Losses.Downtime),
	}
	d.studies.New = func() any { return d.NewStudy() }
	for i, m := range r.Turbines.list() {
		d.machines = append(d.machines, newMachine(kinds[i], *m, &r))
	}
	// Jones tells the two impulse wheels apart neither in efficiency nor in price.
	if turgo, pelton := d.machine(turbine.Turgo), d.machine(turbine.Pelton); turgo.Enabled && !turgo.formula && !pelton.formula &&
		turgo.CutOff == pelton.CutOff && turgo.MinUnitKW <= pelton.MinUnitKW &&
		slices.Equal(turgo.Peak, pelton.Peak) && slices.Equal(turgo.PartFlow, pelton.PartFlow) {
		pelton.twin = turgo
	}
	d.edges = bandEdges(d.machines, r.MaxUnits)
	for i := range d.machines {
		m := &d.machines[i]
		if !m.Enabled {
			continue
		}
		m.profiles = make([][]profile, m.headClasses())
		for class := range m.profiles {
			headM := min(max(100, m.MinHeadM), m.MaxHeadM)
			if len(m.profiles) > 1 {
				headM = classHeadM(class)
			}
			for units := 1; units <= r.MaxUnits; units++ {
				m.profiles[class] = append(m.profiles[class], newProfile(m.shape(headM, 1), units, d.edges))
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
	if err := st.water.set(&s, d.rules.FirmExceedance); err != nil {
		return Option{}, err
	}
	st.Complete(&s, &o)
	o.EnergyMWh = 0
	for _, mwh := range o.MonthlyMWh {
		o.EnergyMWh += mwh
	}
	o.Warning = join(d.machine(o.Turbine).rangeWarning(&o), o.Warning)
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
	u := newDuty(c.DesignFlowM3S, s.ratedHeadM(c.DesignFlowM3S), s.PipelineM)
	var p conduit
	switch {
	case c.PipeDiameterM > 0 && s.PipelineM > 0:
		p = d.pipes.fixed(&u, max(1, c.Pipes), c.PipeDiameterM)
	case c.FrictionShare > 0:
		p = d.pipes.lay(s, &u, c.FrictionShare, math.Log(c.FrictionShare))
	default:
		p = d.pipes.lay(s, &u, d.pipes.FrictionShares[0], d.pipes.logShares[0])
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
func (d *Designer) rate(o *Option, m *machine, units int, u *duty, p *conduit) {
	o.Turbine, o.Units, o.DesignFlowM3S = m.kind, units, u.flowM3S
	o.Pipes, o.PipeDiameterM, o.HeadLossM, o.NetHeadM = p.pipes, p.diameterM, p.lossM, u.headM-p.lossM
	unitFlow := u.flowM3S / float64(units)
	var efficiency float64
	efficiency, o.Warning = m.rated(o.NetHeadM, unitFlow)
	shaftKW := gravity * unitFlow * o.NetHeadM * efficiency * d.rules.DriveEfficiency
	o.CapacityKW = float64(units) * shaftKW * interpolate(d.rules.GeneratorEfficiency, shaftKW) * d.station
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
		u := newDuty(like.DesignFlowM3S, like.NetHeadM+like.HeadLossM, s.PipelineM)
		fittings := d.pipes.fittingsM(&u, float64(like.Pipes), like.PipeDiameterM) / u.headM
		c.FrictionShare = max(like.HeadLossM/u.headM-fittings, fittings-d.pipes.FittingsShare)
	}
	// Efficiency changes slowly with size, so scaling the flow converges fast.
	target, o := capacityKW*(1-1e-7), like
	for i := 0; math.Abs(o.CapacityKW/target-1) > 5e-8; i++ {
		c.DesignFlowM3S *= target / o.CapacityKW
		var err error
		if o, err = d.build(&s, c); err != nil || i == 60 {
			return Option{}, false
		}
	}
	if c.DesignFlowM3S > s.flowLimitM3S() || s.Turbine == "" && m.rangeWarning(&o) != "" {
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

func tooMuchLoss(lossM, headM float64) error {
	return fmt.Errorf("%w: the waterway loses %.3g m of %.4g m at design flow; beyond a third of the head more flow gives less power, so widen the pipe or lower the design flow",
		ErrImpossible, lossM, headM)
}

func unknownTurbine(kind string) error {
	return fmt.Errorf("%w: turbine %q is not one of %s", ErrImpossible, kind, strings.Join(kinds[:], ", "))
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
	return slices.Min(s.Take.HandsOffM3S[:]) + usableM3S/s.Take.Share
}
