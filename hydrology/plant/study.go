package plant

import (
	"fmt"
	"math"
	"slices"

	"github.com/headrace/headrace/hydrology/physics"
)

// Study designs schemes on the water of one intake. It keeps its working
// memory, so it allocates nothing once warm, and is not safe for concurrent use.
type Study struct {
	d          *Designer
	usableFlow usableFlow
	flows      []designFlow
	// bandTimes and sums are worked out on first use, for each design flow.
	bandTimes []bandTime
	sums      []cachedYield
}

// designFlow is a design flow to try.
type designFlow struct {
	flowM3S, logFlow float64
	hasBandTimes     bool
}

// cachedYield is the yield of one profile at one design flow.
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
	if err := st.usableFlow.set(s, st.d.rules.FirmExceedance); err != nil {
		return err
	}
	switch {
	case positive(s.DesignFlowM3S):
		st.addDesignFlow(s.DesignFlowM3S)
	case s.DesignFlowM3S < 0 || s.DesignFlowM3S > math.MaxFloat64:
		return fmt.Errorf("%w: the design flow is %g m³/s and must be above 0", ErrImpossible, s.DesignFlowM3S)
	default:
		// A river that hardly varies has a mean close to its Q95, and yet may
		// have water to spare at all times.
		base := max(st.usableFlow.baseM3S, st.usableFlow.firmM3S)
		if !positive(base) {
			return fmt.Errorf("%w: the mean flow of %.3g m³/s is not above Q95", ErrNoFlow, s.MeanFlowM3S)
		}
		limit := min(s.flowLimitM3S(), st.usableFlow.mostM3S)
		for _, multiple := range st.d.rules.FlowMultiples {
			st.addDesignFlow(min(multiple*base, limit))
		}
	}
	n := len(st.flows)
	st.bandTimes = zeroed(st.bandTimes, n*len(st.d.edges))
	st.sums = zeroed(st.sums, n*len(st.d.machines)*st.d.rules.MaxUnits)
	return nil
}

func (st *Study) addDesignFlow(flowM3S float64) {
	if n := len(st.flows); n == 0 || st.flows[n-1].flowM3S != flowM3S {
		st.flows = append(st.flows, designFlow{flowM3S: flowM3S, logFlow: math.Log(flowM3S)})
	}
}

func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// Options appends to dst every design that suits the site. Some fields are
// left for [Study.Complete]. Where there is no design, the error says why.
func (st *Study) Options(s *Site, dst []Option) ([]Option, error) {
	if err := s.checkLayout(); err != nil {
		return dst, err
	}
	if len(st.flows) == 0 {
		return dst, ErrNoFlow
	}
	var named *machine
	if s.Turbine != "" {
		named = st.d.machine(s.Turbine)
		if named == nil {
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
// With ignoreRanges, one outside its range gets a warning and is not left out.
func (st *Study) list(s *Site, named *machine, ignoreRanges bool, dst []Option) []Option {
	d := st.d
	fewest := 1
	most := d.rules.MaxUnits
	if s.Units > 0 {
		fewest = s.Units
		most = s.Units
	}
	u := pipeDuty{lengthM: s.PipelineM}
	var buffer [maxBores]pipeline
	for f := range st.flows {
		u.flowM3S = st.flows[f].flowM3S
		u.logFlow = st.flows[f].logFlow
		if head := s.ratedHeadM(u.flowM3S); head != u.headM {
			u.headM = head
			u.logSlope = math.Log(head / u.lengthM)
		}
		pipelines := buffer[:0]
		for i := range d.machines {
			m := &d.machines[i]
			wanted := m == named || (named == nil && m.Enabled)
			if !wanted {
				continue
			}
			if !ignoreRanges && !m.fitsHead(u.headM) {
				continue
			}
			for units := fewest; units <= most; units++ {
				unitM3S := u.flowM3S / float64(units)
				if !ignoreRanges && !m.fits(u.headM, unitM3S) {
					continue
				}
				if named == nil && m.sameAs != nil && m.sameAs.fits(u.headM, unitM3S) {
					continue // Already listed.
				}
				if len(pipelines) == 0 {
					pipelines = d.pipes.sizeAll(s, &u, pipelines)
				}
				for p := range pipelines {
					dst = append(dst, Option{})
					o := &dst[len(dst)-1]
					d.rate(o, m, units, &u, &pipelines[p])
					if ignoreRanges || o.CapacityKW >= m.MinUnitKW*float64(units) {
						o.EnergyMWh = st.energyMWh(s, o, f, i)
					}
					if !(o.EnergyMWh > 0) {
						dst = dst[:len(dst)-1]
					} else if ignoreRanges {
						o.Warning = joinWarnings(m.rangeWarning(o), o.Warning)
					}
				}
			}
		}
	}
	return dst
}

// usesBands reports whether the band method covers an option.
func (d *Designer) usesBands(s *Site, m *machine, units int) bool {
	hasProfile := m.Enabled && units <= d.rules.MaxUnits
	steadyHead := len(s.HeadCurve) == 0 && d.tailwaterM(s) == 0
	return hasProfile && steadyHead && d.peakLoadKW(s) == 0
}

// energyMWh returns the yearly energy of an option of design flow f and machine i.
func (st *Study) energyMWh(s *Site, o *Option, f, i int) float64 {
	d := st.d
	m := &d.machines[i]
	if !d.usesBands(s, m, o.Units) {
		operation := d.operation(s, o, st.usableFlow.floodM3S)
		_, deliveredKW, _ := operation.integrate(st.usableFlow.intervals)
		return deliveredKW * d.mwhPerKW
	}
	p := m.profile(o.NetHeadM, o.Units)
	sum := &st.sums[(f*len(d.machines)+i)*d.rules.MaxUnits+o.Units-1]
	if sum.of != p {
		bandTimes := st.bandTimes[f*len(d.edges):][:len(d.edges)]
		if t := &st.flows[f]; !t.hasBandTimes {
			addBandTimes(st.usableFlow.intervals, t.flowM3S, d.edges, bandTimes)
			t.hasBandTimes = true
		}
		sum.of = p
		sum.yield = p.sum(bandTimes)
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
	if d.usesBands(s, m, o.Units) {
		o.MonthlyMWh = m.profile(o.NetHeadM, o.Units).monthly(st.usableFlow.intervals, o, d.edges)
		scale *= o.CapacityKW
	} else {
		var excessKW float64
		o.MonthlyMWh, _, excessKW = d.operation(s, o, st.usableFlow.floodM3S).integrate(st.usableFlow.intervals)
		o.ExcessMWh = excessKW * d.mwhPerKW
	}
	for month := range o.MonthlyMWh {
		o.MonthlyMWh[month] *= scale
	}
	leastM3S := m.CutOff * o.DesignFlowM3S / float64(o.Units)
	o.WaterM3 = st.usableFlow.meanTaken(leastM3S, o.DesignFlowM3S) * physics.HoursPerYear * 3600 * d.Availability()
	if st.usableFlow.firmM3S > 0 {
		o.FirmKW = d.operation(s, o, st.usableFlow.floodM3S).PowerKW(st.usableFlow.firmM3S, st.usableFlow.firmRiverM3S)
	}
}
