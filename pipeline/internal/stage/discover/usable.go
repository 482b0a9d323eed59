package discover

import (
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// usableFlow returns the mean flow that a site could take through works sized for
// the river's mean flow, after the reserved flow.
func (s *search) usableFlow(at *site.Site) float64 {
	take := s.env.Survey.ReservedFlow.AtLatitude(at.Centre[1]).TakeIn(at.LicenceZone, at.Regime(), at.AreaKM2)
	var handsOff, shareChange float64
	for month, yearShare := range flow.MonthShares {
		handsOff += yearShare * take.HandsOffM3S[month]
		shareChange += yearShare * (take.ShareIn(month) - take.Share)
	}
	// Month 0 stands for the whole year.
	take.HandsOffM3S[0] = handsOff
	take.SeasonShare[0] = take.Share + shareChange
	usable := at.Curve
	for k, q := range usable {
		usable[k] = min(take.Usable(0, q), at.MeanFlowM3S)
	}
	return usable.Mean()
}
