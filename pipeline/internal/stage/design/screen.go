package design

import (
	"fmt"
	"math"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Screen applies the limits on head and capacity of Jones (1988), §5.2 and §5.3.1.
type Screen struct {
	limits configs.Screening
	// The reason for each limit is worded once, since many sites share it.
	lowHead, lowVirginHead, small, remote, large string
}

// NewScreen returns the screen for a set of limits.
func NewScreen(l configs.Screening) *Screen {
	return &Screen{
		limits:        l,
		lowHead:       fmt.Sprintf("head under %g m", l.MinHeadM),
		lowVirginHead: fmt.Sprintf("head under %g m on a virgin site", l.MinVirginHeadM),
		small:         fmt.Sprintf("capacity under %g kW", l.MinCapacityKW),
		remote:        fmt.Sprintf("capacity under %g kW at a remote site", l.MinRemoteCapacityKW),
		large:         fmt.Sprintf("capacity over %g kW", l.MaxCapacityKW),
	}
}

// HeadReason returns why the site's head rules it out, or "".
func (sc *Screen) HeadReason(s *site.Site) string {
	switch {
	case s.GrossHeadM < sc.limits.MinHeadM:
		return sc.lowHead
	case s.GrossHeadM < sc.limits.MinVirginHeadM && !s.ExistingCivils:
		return sc.lowVirginHead
	}
	return ""
}

// CapacityReason returns why a design of this size is ruled out at the site, or "".
func (sc *Screen) CapacityReason(s *site.Site, capacityKW float64) string {
	switch {
	case capacityKW < sc.limits.MinCapacityKW:
		return sc.small
	case capacityKW < sc.limits.MinRemoteCapacityKW && !s.OnSiteDemand:
		return sc.remote
	case capacityKW > sc.limits.MaxCapacityKW:
		return sc.large
	}
	return ""
}

// Judge decides a live site afresh: on its head, and on its options if it has
// any. It passes if one option does.
func (sc *Screen) Judge(s *site.Site) {
	if !s.Live() {
		return
	}
	s.Accept()
	if !site.Known(s.GrossHeadM) {
		s.Fail("no head", "gross_head_m is blank")
		return
	}
	if s.Excluded != "" {
		s.ScreenOut(s.Excluded, "")
		return
	}
	if reason := sc.HeadReason(s); reason != "" {
		s.ScreenOut(reason, "gross head is %.4g m", s.GrossHeadM)
		return
	}
	if len(s.Options) == 0 {
		return
	}
	smallestKW := math.Inf(1)
	largestKW := 0.0
	for i := range s.Options {
		kw := s.Options[i].CapacityKW
		if sc.CapacityReason(s, kw) == "" {
			return
		}
		smallestKW = min(smallestKW, kw)
		largestKW = max(largestKW, kw)
	}
	nearestKW := largestKW
	if smallestKW > sc.limits.MaxCapacityKW {
		nearestKW = smallestKW
	}
	s.ScreenOut(sc.CapacityReason(s, nearestKW), "the nearest design has %.1f kW", nearestKW)
}

// Run judges a batch of sites.
func (sc *Screen) Run(sites []site.Site) {
	for i := range sites {
		sc.Judge(&sites[i])
	}
}
