package discover

import "math"

// A layout is an intake with a powerhouse at the station below foot.
type layout struct {
	top, foot        int32
	headM, pipelineM float64
	costFactor       float64
	excluded         string
}

// walk visits the layouts of an intake, shortest first. It ends at a lake or at
// the greatest length, and passes over a powerhouse with too little head.
func (b *basin) walk(top int32, visit func(l *layout)) {
	intake := &b.stations[top]
	if intake.waterM3S == 0 {
		return
	}
	settings := &b.job.Survey.Search
	screening := &b.job.Survey.Screening
	// No scheme is built for more than this many times the mean flow.
	const mostFlow = 3
	leastHeadM := max(settings.MinTerrainHeadM, screening.MinHeadM, screening.MinVirginHeadM,
		screening.MinCapacityKW/(kWPerM3SM*mostFlow*float64(intake.meanM3S)))
	l := layout{top: top, costFactor: 1}
	enter := func(st *station) {
		if g := &b.grounds[st.ground]; st.ground != 0 {
			l.costFactor = max(l.costFactor, g.CostFactor)
			if l.excluded == "" {
				l.excluded = g.Excluded
			}
		}
	}
	enter(intake)
	for foot, st := top, intake; !st.lake && st.down >= 0; {
		l.foot = foot
		foot = st.down
		st = &b.stations[st.down]
		lengthM := intake.distanceM - st.distanceM
		if lengthM > settings.MaxReachM {
			return
		}
		enter(st)
		if headM := float64(intake.intakeM - st.tailM); headM >= leastHeadM && headM >= settings.MinGradient*lengthM {
			l.headM = headM
			l.pipelineM = math.Sqrt(lengthM*lengthM + headM*headM)
			visit(&l)
		}
	}
}
