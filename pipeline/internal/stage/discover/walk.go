package discover

import (
	"math"

	"github.com/headrace/headrace/hydrology/physics"
)

// A layout is an intake at the station top, with a powerhouse at the one below foot.
type layout struct {
	top, foot        int32
	headM, pipelineM float64
	costFactor       float64
	excluded         string
}

// mostDesignFlow is the greatest design flow of any scheme, over the mean flow. It is assumed.
const mostDesignFlow = 3

// walk visits the layouts of an intake, shortest first. It ends at a lake or at
// the greatest length, and passes over a powerhouse with too little head.
func (b *basin) walk(top int32, visit func(l *layout)) {
	intake := &b.stations[top]
	if intake.waterM3S == 0 {
		return
	}
	settings := &b.env.Survey.Search
	screening := &b.env.Survey.Screening
	headForLeastCapacityM := screening.MinCapacityKW / (physics.Gravity * mostDesignFlow * float64(intake.meanM3S))
	leastHeadM := max(settings.MinTerrainHeadM, screening.MinHeadM, screening.MinVirginHeadM, headForLeastCapacityM)

	l := layout{top: top, costFactor: 1}
	b.enter(&l, intake)
	for at := top; !b.stations[at].lake && b.stations[at].down >= 0; {
		l.foot = at
		at = b.stations[at].down
		powerhouse := &b.stations[at]
		lengthM := intake.distanceM - powerhouse.distanceM
		if lengthM > settings.MaxReachM {
			return
		}
		b.enter(&l, powerhouse)
		headM := float64(intake.intakeM - powerhouse.tailM)
		if headM >= leastHeadM && headM >= settings.MinGradient*lengthM {
			l.headM = headM
			l.pipelineM = math.Sqrt(lengthM*lengthM + headM*headM)
			visit(&l)
		}
	}
}

// enter gives a layout the constraints of a station that its reach takes in.
func (b *basin) enter(l *layout, st *station) {
	if st.dam {
		l.excluded = atDam
	}
	if st.land == 0 {
		return
	}
	land := &b.lands[st.land]
	l.costFactor = max(l.costFactor, land.CostFactor)
	if l.excluded == "" {
		l.excluded = land.Excluded
	}
}
