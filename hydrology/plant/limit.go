package plant

import "math"

// Limit is a design flow, with more energy than any of its options yields.
type Limit struct {
	DesignFlowM3S float64
	EnergyMWh     float64
	// PipeDiameterM is the bore of one pipe that costs no more than any of the
	// pipelines; 0 where there is none.
	PipeDiameterM float64
}

// Limits appends a limit for each design flow that [Study.Options] would try,
// at a small part of its cost. The site's head must not depend on flow.
func (st *Study) Limits(s *Site, dst []Limit) []Limit {
	d := st.d
	var best float64
	for i := range d.machines {
		if m := &d.machines[i]; s.Turbine != "" || m.Enabled && m.fitsHead(s.GrossHeadM) {
			best = max(best, m.best)
		}
	}
	// Straight lines between the edges of bands can lie a little above the curve.
	const slack = 1.005
	mwhPerM3S := slack * gravity * s.GrossHeadM * best * d.bestGenerator * d.rules.DriveEfficiency * d.station * d.mwhPerKW
	u := duty{headM: s.GrossHeadM, lengthM: s.PipelineM, logFall: math.Log(s.GrossHeadM / s.PipelineM)}
	for f := range st.flows {
		t := &st.flows[f]
		if t.takenM3S == 0 {
			t.takenM3S = st.water.meanTaken(0, t.flowM3S)
		}
		u.flowM3S, u.logFlow = t.flowM3S, t.logFlow
		p := d.pipes.size(&u, d.pipes.FrictionShares[d.pipes.narrowest], d.pipes.logShares[d.pipes.narrowest])
		l := Limit{t.flowM3S, t.takenM3S * mwhPerM3S, p.diameterM}
		if p.pipes > 1 {
			// Several pipes are laid only where one of this bore is too small.
			l.PipeDiameterM = d.pipes.MaxDiameterM
		}
		dst = append(dst, l)
	}
	return dst
}

func highest(table [][2]float64) (most float64) {
	for _, p := range table {
		most = max(most, p[1])
	}
	return most
}
