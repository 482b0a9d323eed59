package discover

import (
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// usableFlow returns the mean flow that a site could take through works sized for
// the river's mean flow, after the reserved flow.
func (s *search) usableFlow(at *site.Site) float64 {
	take := s.env.Survey.ReservedFlow.Take(at.Regime(), at.AreaKM2)
	var handsOff float64
	for month, share := range flow.MonthShares {
		handsOff += share * take.HandsOffM3S[month]
	}
	take.HandsOffM3S[0] = handsOff // Month 0 stands for the whole year.
	usable := at.Curve
	for k, q := range usable {
		usable[k] = min(take.Usable(0, q), at.MeanFlowM3S)
	}
	return usable.Mean()
}
