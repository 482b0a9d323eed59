package plant

import (
	"fmt"
	"slices"

	"github.com/headrace/headrace/hydrology/flow"
)

// usableFlow is the flow that a scheme may use. Time with none has no interval.
type usableFlow struct {
	intervals []flowInterval
	// baseM3S is the flow that design flows are multiples of.
	baseM3S  float64
	floodM3S float64 // greatest flow of the river
	mostM3S  float64 // greatest usable flow
	firmM3S  float64 // usable
	// firmRiverM3S is the flow of the river that goes with firmM3S.
	firmRiverM3S float64
}

func (w *usableFlow) set(s *Site, firmExceedance float64) error {
	*w = usableFlow{intervals: w.intervals[:0]}
	if len(s.Schedule) > 0 {
		if err := w.addSchedule(s); err != nil {
			return err
		}
	} else {
		w.addRegime(s)
	}
	for i := range w.intervals {
		w.mostM3S = max(w.mostM3S, w.intervals[i].hi)
	}
	if !positive(w.mostM3S) {
		return fmt.Errorf("%w: the flow never exceeds the reserved flow", ErrNoFlow)
	}
	if len(s.Schedule) == 0 && sameAllYear(&s.Take) {
		w.firmRiverM3S = s.Regime.Annual.At(firmExceedance)
		w.firmM3S = s.Take.Usable(0, w.firmRiverM3S)
	} else {
		w.firmM3S, w.firmRiverM3S = w.exceeded(firmExceedance)
	}
	return nil
}

func sameAllYear(t *flow.Take) bool {
	for m := 1; m < 12; m++ {
		if !t.Alike(0, m) {
			return false
		}
	}
	return true
}

// addRegime walks the annual curve once for each set of months with the same conditions.
func (w *usableFlow) addRegime(s *Site) {
	curve := &s.Regime.Annual
	seasons := s.Regime.Seasons
	if seasons == nil {
		seasons = flow.EvenSeasons()
	}
	w.baseM3S = s.MeanFlowM3S - s.Q95M3S
	w.floodM3S = curve[0]
	var done uint16
	for first := 0; first < 12 && done != allMonths; first++ {
		if done>>first&1 != 0 {
			continue
		}
		var mask uint16
		for m := first; m < 12; m++ {
			if s.Take.Alike(first, m) {
				mask |= 1 << m
			}
		}
		done |= mask
		for k := flow.Knots - 2; k >= 0; k-- {
			time := flow.Exceedances[k+1] - flow.Exceedances[k]
			if mask != allMonths {
				time = 0
				for m, share := range seasons[k] {
					time += share * float64(mask>>m&1)
				}
			}
			interval := flowInterval{
				riverLo: curve[k+1],
				riverHi: curve[k],
				time:    time,
				months:  &seasons[k],
				weight:  1,
				mask:    mask,
			}
			w.add(&interval, first, &s.Take)
		}
	}
}

func (w *usableFlow) addSchedule(s *Site) error {
	var days float64
	for i, p := range s.Schedule {
		validMonth := p.Month >= 0 && p.Month < 12
		validFlow := p.FlowM3S == 0 || positive(p.FlowM3S)
		if !validMonth || !validFlow || !positive(p.Days) {
			return fmt.Errorf("%w: period %d of the schedule needs a month, days above 0 and a flow of 0 or more", ErrImpossible, i+1)
		}
		days += p.Days
	}
	if days < 364.5 || days > 366.5 {
		return fmt.Errorf("%w: the schedule covers %g days and must cover a year; give a flow of 0 for a closure", ErrImpossible, days)
	}
	for _, p := range s.Schedule {
		time := p.Days / days
		interval := flowInterval{
			riverLo: p.FlowM3S,
			riverHi: p.FlowM3S,
			time:    time,
			months:  &everyMonth,
			weight:  time,
			mask:    1 << p.Month,
		}
		w.add(&interval, p.Month, &s.Take)
		w.floodM3S = max(w.floodM3S, p.FlowM3S)
		// A schedule has no floods to spill, so its greatest flow is the
		// natural design flow.
		w.baseM3S = max(w.baseM3S, s.Take.Usable(p.Month, p.FlowM3S))
	}
	return nil
}

// add appends the usable parts of s. It divides s where the hands-off flow stops
// rising, so that the usable flow is a straight line in each part.
func (w *usableFlow) add(s *flowInterval, month int, t *flow.Take) {
	handsOffM3S := t.HandsOffM3S[month]
	share := t.ShareIn(month)
	if t.RisesToM3S <= handsOffM3S {
		w.addStraight(s, handsOffM3S, share, t.CapM3S)
		return
	}
	// While the hands-off flow rises, it takes a fixed part of each increase in the river.
	risingShare := share * (t.RisenAtM3S - t.RisesToM3S) / (t.RisenAtM3S - handsOffM3S)
	if s.riverHi <= t.RisenAtM3S {
		w.addStraight(s, handsOffM3S, risingShare, t.CapM3S)
		return
	}
	if s.riverLo < t.RisenAtM3S {
		below := *s
		part := (t.RisenAtM3S - s.riverLo) / (s.riverHi - s.riverLo)
		below.scaleTime(part)
		below.riverHi = t.RisenAtM3S
		w.addStraight(&below, handsOffM3S, risingShare, t.CapM3S)
		s.scaleTime(1 - part)
		s.riverLo = t.RisenAtM3S
	}
	w.addStraight(s, t.RisesToM3S, share, t.CapM3S)
}

// addStraight appends the parts of s that lie above a fixed hands-off flow: one
// below the cap and one at it.
func (w *usableFlow) addStraight(s *flowInterval, handsOffM3S, share, capM3S float64) {
	s.lo = (s.riverLo - handsOffM3S) * share
	s.hi = (s.riverHi - handsOffM3S) * share
	if !(s.hi > 0 && s.time > 0) {
		return
	}
	if s.hi > s.lo {
		s.density = s.time / (s.hi - s.lo)
	}
	if s.lo < 0 {
		s.scaleTime(s.hi / (s.hi - s.lo))
		s.lo = 0
		s.riverLo = handsOffM3S
	}
	if capM3S > 0 && s.hi > capM3S {
		if s.lo < capM3S {
			below := *s
			part := (capM3S - s.lo) / (s.hi - s.lo)
			below.scaleTime(part)
			below.hi = capM3S
			below.riverHi = handsOffM3S + capM3S/share
			w.intervals = append(w.intervals, below)
			s.scaleTime(1 - part)
			s.riverLo = below.riverHi
		}
		s.lo = capM3S
		s.hi = capM3S
		s.density = 0
	}
	if s.time > 0 {
		w.intervals = append(w.intervals, *s)
	}
}

// meanTaken returns the mean flow through a plant that runs from one flow to
// another.
func (w *usableFlow) meanTaken(leastM3S, mostM3S float64) (mean float64) {
	leastM3S /= edgeTolerance
	for i := range w.intervals {
		switch s := &w.intervals[i]; {
		case s.lo >= mostM3S:
			mean += mostM3S * s.time
		case s.lo >= leastM3S && s.hi <= mostM3S:
			mean += (s.lo + s.hi) / 2 * s.time
		case s.hi > leastM3S:
			lo := max(s.lo, leastM3S)
			hi := min(s.hi, mostM3S)
			mean += ((hi*hi-lo*lo)/2 + (s.hi-hi)*mostM3S) * s.density
		}
	}
	return mean
}

// timeAbove returns the share of the year with a usable flow of at least q.
func (w *usableFlow) timeAbove(q float64) (time float64) {
	for i := range w.intervals {
		if s := &w.intervals[i]; q <= s.lo {
			time += s.time
		} else if q < s.hi {
			time += (s.hi - q) * s.density
		}
	}
	return time
}

// exceeded returns the usable flow that is there for the share p of the time,
// and a flow of the river that gives it.
func (w *usableFlow) exceeded(p float64) (usableM3S, riverM3S float64) {
	p -= 1e-12
	if w.timeAbove(0) < p {
		return 0, 0
	}
	lo := 0.0
	hi := 2 * w.mostM3S
	const bisections = 44 // to about 1e-13 of the greatest flow
	for range bisections {
		if mid := (lo + hi) / 2; w.timeAbove(mid) >= p {
			lo = mid
		} else {
			hi = mid
		}
	}
	i := slices.IndexFunc(w.intervals, func(s flowInterval) bool { return s.lo <= hi && s.hi >= lo })
	if i < 0 {
		return lo, lo
	}
	s := &w.intervals[i]
	if s.lo == s.hi {
		return s.lo, s.riverLo
	}
	return lo, s.riverLo + (s.riverHi-s.riverLo)*(lo-s.lo)/(s.hi-s.lo)
}
