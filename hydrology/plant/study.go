package plant

import (
	"fmt"
	"math"
	"slices"
)

// Study designs schemes on the water of one intake. It keeps its working
// memory, so it allocates nothing once warm, and is not safe for concurrent use.
type Study struct {
	d     *Designer
	water water
	flows []trial
	// dwells and sums are worked out on first use, for each design flow.
	dwells []dwell
	sums   []cachedYield
}

// trial is a design flow.
type trial struct {
	flowM3S, logFlow float64
	spread           bool
}

type cachedYield struct {
	of *profile
	yield
}

// NewStudy returns a study with no water.
func (d *Designer) NewStudy() *Study { return &Study{d: d} }

// SetWater starts on an intake. It reads the site's Regime or Schedule, Take,
// MeanFlowM3S, Q95M3S, DesignFlowM3S and MaxFlowM3S, which must then be the
// same in every site passed to the other methods.
func (st *Study) SetWater(s *Site) error {
	st.flows = st.flows[:0]
	if err := st.water.set(s, st.d.rules.FirmExceedance); err != nil {
		return err
	}
	switch {
	case positive(s.DesignFlowM3S):
		st.try(s.DesignFlowM3S)
	case s.DesignFlowM3S < 0 || s.DesignFlowM3S > math.MaxFloat64:
		return fmt.Errorf("%w: the design flow is %g m³/s and must be above 0", ErrImpossible, s.DesignFlowM3S)
	default:
		// A river that hardly varies has a mean close to its Q95, and yet may
		// have water to spare at all times.
		base := max(st.water.baseM3S, st.water.firmM3S)
		if !positive(base) {
			return fmt.Errorf("%w: the mean flow of %.3g m³/s is not above Q95", ErrNoFlow, s.MeanFlowM3S)
		}
		limit := min(s.flowLimitM3S(), st.water.mostM3S)
		for _, multiple := range st.d.rules.FlowMultiples {
			st.try(min(multiple*base, limit))
		}
	}
	n := len(st.flows)
	st.dwells = zeroed(st.dwells, n*len(st.d.edges))
	st.sums = zeroed(st.sums, n*len(st.d.machines)*st.d.rules.MaxUnits)
	return nil
}

func (st *Study) try(flowM3S float64) {
	if n := len(st.flows); n == 0 || st.flows[n-1].flowM3S != flowM3S {
		st.flows = append(st.flows, trial{flowM3S: flowM3S, logFlow: math.Log(flowM3S)})
	}
}

func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// Options appends to dst every design that suits the site. Some fields are
// left for [Study.Complete]. Where there is no design, the
// error says why.
func (st *Study) Options(s *Site, dst []Option) ([]Option, error) {
	if err := s.checkLayout(); err != nil {
		return dst, err
	}
	if len(st.flows) == 0 {
		return dst, ErrNoFlow
	}
	var named *machine
	if s.Turbine != "" {
		if named = st.d.machine(s.Turbine); named == nil {
			return dst, unknownTurbine(s.Turbine)
		}
	}
	first := len(dst)
	dst = st.list(s, named, false, dst)
	if len(dst) == first && named != nil {
		dst = st.list(s, named, true, dst)
	}
	if len(dst) == first {
		return dst, st.whyNone(s)
	}
	return dst, nil
}

// list appends the options of the named machine, or of all that are enabled.
// With force, it ignores their ranges.
func (st *Study) list(s *Site, named *machine, force bool, dst []Option) []Option {
	d := st.d
	fewest, most := 1, d.rules.MaxUnits
	if s.Units > 0 {
		fewest, most = s.Units, s.Units
	}
	u := duty{lengthM: s.PipelineM}
	var room [maxBores]conduit
	for f := range st.flows {
		u.flowM3S, u.logFlow = st.flows[f].flowM3S, st.flows[f].logFlow
		if head := s.ratedHeadM(u.flowM3S); head != u.headM {
			u.headM, u.logFall = head, math.Log(head/u.lengthM)
		}
		conduits := room[:0]
		for i := range d.machines {
			m := &d.machines[i]
			if m != named && (named != nil || !m.Enabled) || !force && !m.fitsHead(u.headM) {
				continue
			}
			for units := fewest; units <= most; units++ {
				unitM3S := u.flowM3S / float64(units)
				if !force && !m.fits(u.headM, unitM3S) || named == nil && m.twin != nil && m.twin.fits(u.headM, unitM3S) {
					continue
				}
				if len(conduits) == 0 {
					conduits = d.pipes.sizeAll(s, &u, conduits)
				}
				for p := range conduits {
					dst = append(dst, Option{})
					o := &dst[len(dst)-1]
					d.rate(o, m, units, &u, &conduits[p])
					if force || o.CapacityKW >= m.MinUnitKW*float64(units) {
						o.EnergyMWh = st.energyMWh(s, o, f, i)
					}
					if !(o.EnergyMWh > 0) {
						dst = dst[:len(dst)-1]
					} else if force {
						o.Warning = join(m.rangeWarning(o), o.Warning)
					}
				}
			}
		}
	}
	return dst
}

// banded reports whether the band method covers an option.
func (d *Designer) banded(s *Site, m *machine, units int) bool {
	return m.Enabled && units <= d.rules.MaxUnits && len(s.HeadCurve) == 0 && d.tailwaterM(s) == 0 && d.peakLoadKW(s) == 0
}

// energyMWh returns the yearly energy of an option of design flow f and machine i.
func (st *Study) energyMWh(s *Site, o *Option, f, i int) float64 {
	d := st.d
	m := &d.machines[i]
	if !d.banded(s, m, o.Units) {
		_, deliveredKW, _ := d.operation(s, o, st.water.floodM3S).integrate(st.water.spells)
		return deliveredKW * d.mwhPerKW
	}
	p := m.profile(o.NetHeadM, o.Units)
	sum := &st.sums[(f*len(d.machines)+i)*d.rules.MaxUnits+o.Units-1]
	if sum.of != p {
		dwells := st.dwells[f*len(d.edges):][:len(d.edges)]
		if t := &st.flows[f]; !t.spread {
			spread(st.water.spells, t.flowM3S, d.edges, dwells)
			t.spread = true
		}
		sum.of, sum.yield = p, p.sum(dwells)
	}
	return o.CapacityKW * sum.loadFactor(o) * d.mwhPerKW
}

// Complete fills in the MonthlyMWh, WaterM3, FirmKW and ExcessMWh of an option.
func (st *Study) Complete(s *Site, o *Option) {
	d := st.d
	m := d.machine(o.Turbine)
	if m == nil {
		return
	}
	scale := d.mwhPerKW
	if d.banded(s, m, o.Units) {
		o.MonthlyMWh = m.profile(o.NetHeadM, o.Units).monthly(st.water.spells, o, d.edges)
		scale *= o.CapacityKW
	} else {
		var excessKW float64
		o.MonthlyMWh, _, excessKW = d.operation(s, o, st.water.floodM3S).integrate(st.water.spells)
		o.ExcessMWh = excessKW * d.mwhPerKW
	}
	for month := range o.MonthlyMWh {
		o.MonthlyMWh[month] *= scale
	}
	leastM3S := m.CutOff * o.DesignFlowM3S / float64(o.Units)
	o.WaterM3 = st.water.meanTaken(leastM3S, o.DesignFlowM3S) * hoursPerYear * 3600 * d.Availability()
	if st.water.firmM3S > 0 {
		o.FirmKW = d.operation(s, o, st.water.floodM3S).PowerKW(st.water.firmM3S, st.water.firmRiverM3S)
	}
}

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

func (st *Study) whyNone(s *Site) error {
	least := st.flows[0].flowM3S
	u := newDuty(least, s.ratedHeadM(least), s.PipelineM)
	var room [maxBores]conduit
	if len(st.d.pipes.sizeAll(s, &u, room[:0])) == 0 {
		return tooMuchLoss(st.d.pipes.lay(s, &u, st.d.pipes.FrictionShares[0], st.d.pipes.logShares[0]).lossM, u.headM)
	}
	if s.Turbine != "" || st.water.mostM3S < least/2 {
		return fmt.Errorf("%w: at most %.3g m³/s may be taken, too little to run a design flow of %.3g m³/s", ErrNoFlow, st.water.mostM3S, least)
	}
	units := st.d.rules.MaxUnits
	if s.Units > 0 {
		units = s.Units
	}
	return &noTurbine{u.headM, least, st.flows[len(st.flows)-1].flowM3S, units}
}
