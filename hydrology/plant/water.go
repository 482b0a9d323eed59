package plant

import (
	"fmt"
	"slices"

	"github.com/headrace/headrace/hydrology/flow"
)

// spell is a part of the year over which the usable flow is spread evenly
// between two values. A steady flow has them equal.
type spell struct {
	lo, hi           float64 // usable flow, m³/s
	riverLo, riverHi float64
	time             float64 // share of the year
	density          float64 // time for each m³/s; 0 where the flow is steady

	// The share of the year in month m is weight times months[m], for each
	// month whose bit is set in mask.
	months *[12]float64
	weight float64
	mask   uint16
}

const allMonths = 1<<12 - 1

var everyMonth = [12]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}

func (s *spell) addTo(sums *[12]float64, value float64) {
	if value == 0 {
		return
	}
	value *= s.weight
	if s.mask == allMonths {
		for m := 0; m < 12; m += 4 {
			sums[m] += value * s.months[m]
			sums[m+1] += value * s.months[m+1]
			sums[m+2] += value * s.months[m+2]
			sums[m+3] += value * s.months[m+3]
		}
		return
	}
	for m := range sums {
		if s.mask>>m&1 != 0 {
			sums[m] += value * s.months[m]
		}
	}
}

// water is the flow that a scheme may use. Time with none has no spell.
type water struct {
	spells []spell
	// baseM3S is the flow that design flows are multiples of.
	baseM3S  float64
	floodM3S float64 // greatest flow of the river
	mostM3S  float64 // greatest usable flow
	firmM3S  float64 // usable
	// firmRiverM3S is the flow of the river that goes with firmM3S.
	firmRiverM3S float64
}

func (w *water) set(s *Site, firmExceedance float64) error {
	*w = water{spells: w.spells[:0]}
	if len(s.Schedule) > 0 {
		if err := w.addSchedule(s); err != nil {
			return err
		}
	} else {
		w.addRegime(s)
	}
	for i := range w.spells {
		w.mostM3S = max(w.mostM3S, w.spells[i].hi)
	}
	if !positive(w.mostM3S) {
		return fmt.Errorf("%w: the flow never exceeds the reserved flow", ErrNoFlow)
	}
	if len(s.Schedule) == 0 && steadyReserve(&s.Take) {
		w.firmRiverM3S = s.Regime.Annual.At(firmExceedance)
		w.firmM3S = s.Take.Usable(0, w.firmRiverM3S)
	} else {
		w.firmM3S, w.firmRiverM3S = w.exceeded(firmExceedance)
	}
	return nil
}

func steadyReserve(t *flow.Take) bool {
	for _, q := range t.HandsOffM3S[1:] {
		if q != t.HandsOffM3S[0] {
			return false
		}
	}
	return true
}

// addRegime walks the annual curve once for each distinct hands-off flow.
func (w *water) addRegime(s *Site) {
	curve, seasons := &s.Regime.Annual, s.Regime.Seasons
	if seasons == nil {
		seasons = flow.EvenSeasons()
	}
	w.baseM3S, w.floodM3S = s.MeanFlowM3S-s.Q95M3S, curve[0]
	var done uint16
	for first := 0; first < 12 && done != allMonths; first++ {
		if done>>first&1 != 0 {
			continue
		}
		handsOff := s.Take.HandsOffM3S[first]
		var mask uint16
		for m := first; m < 12; m++ {
			if s.Take.HandsOffM3S[m] == handsOff {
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
			w.add(&spell{riverLo: curve[k+1], riverHi: curve[k], time: time, months: &seasons[k], weight: 1, mask: mask}, handsOff, &s.Take)
		}
	}
}

func (w *water) addSchedule(s *Site) error {
	var days float64
	for i, p := range s.Schedule {
		if p.Month < 0 || p.Month > 11 || !positive(p.Days) || p.FlowM3S != 0 && !positive(p.FlowM3S) {
			return fmt.Errorf("%w: period %d of the schedule needs a month, days above 0 and a flow of 0 or more", ErrImpossible, i+1)
		}
		days += p.Days
	}
	if days < 364.5 || days > 366.5 {
		return fmt.Errorf("%w: the schedule covers %g days and must cover a year; give a flow of 0 for a closure", ErrImpossible, days)
	}
	for _, p := range s.Schedule {
		time := p.Days / days
		w.add(&spell{riverLo: p.FlowM3S, riverHi: p.FlowM3S, time: time, months: &everyMonth, weight: time, mask: 1 << p.Month},
			s.Take.HandsOffM3S[p.Month], &s.Take)
		w.floodM3S = max(w.floodM3S, p.FlowM3S)
		// A schedule has no floods to spill, so its greatest flow is the
		// natural design flow.
		w.baseM3S = max(w.baseM3S, s.Take.Usable(p.Month, p.FlowM3S))
	}
	return nil
}

// add appends the parts of s that lie above the hands-off flow: one below the
// cap and one at it.
func (w *water) add(s *spell, handsOffM3S float64, t *flow.Take) {
	s.lo, s.hi = (s.riverLo-handsOffM3S)*t.Share, (s.riverHi-handsOffM3S)*t.Share
	if !(s.hi > 0 && s.time > 0) {
		return
	}
	if s.hi > s.lo {
		s.density = s.time / (s.hi - s.lo)
	}
	if s.lo < 0 {
		s.keep(s.hi / (s.hi - s.lo))
		s.lo, s.riverLo = 0, handsOffM3S
	}
	if limit := t.CapM3S; limit > 0 && s.hi > limit {
		if s.lo < limit {
			below, part := *s, (limit-s.lo)/(s.hi-s.lo)
			below.keep(part)
			below.hi, below.riverHi = limit, handsOffM3S+limit/t.Share
			w.spells = append(w.spells, below)
			s.keep(1 - part)
			s.riverLo = below.riverHi
		}
		s.lo, s.hi, s.density = limit, limit, 0
	}
	if s.time > 0 {
		w.spells = append(w.spells, *s)
	}
}

func (s *spell) keep(part float64) {
	s.time *= part
	s.weight *= part
}

// meanTaken returns the mean flow through a plant that runs from one flow to
// another.
func (w *water) meanTaken(leastM3S, mostM3S float64) (mean float64) {
	leastM3S /= atEdge
	for i := range w.spells {
		switch s := &w.spells[i]; {
		case s.lo >= mostM3S:
			mean += mostM3S * s.time
		case s.lo >= leastM3S && s.hi <= mostM3S:
			mean += (s.lo + s.hi) / 2 * s.time
		case s.hi > leastM3S:
			lo, hi := max(s.lo, leastM3S), min(s.hi, mostM3S)
			mean += ((hi*hi-lo*lo)/2 + (s.hi-hi)*mostM3S) * s.density
		}
	}
	return mean
}

// timeAbove returns the share of the year with a usable flow of at least q.
func (w *water) timeAbove(q float64) (time float64) {
	for i := range w.spells {
		if s := &w.spells[i]; q <= s.lo {
			time += s.time
		} else if q < s.hi {
			time += (s.hi - q) * s.density
		}
	}
	return time
}

// exceeded returns the usable flow that is there for the share p of the time,
// and a flow of the river that gives it.
func (w *water) exceeded(p float64) (usableM3S, riverM3S float64) {
	p -= 1e-12
	if w.timeAbove(0) < p {
		return 0, 0
	}
	lo, hi := 0.0, 2*w.mostM3S
	for range 44 {
		if mid := (lo + hi) / 2; w.timeAbove(mid) >= p {
			lo = mid
		} else {
			hi = mid
		}
	}
	i := slices.IndexFunc(w.spells, func(s spell) bool { return s.lo <= hi && s.hi >= lo })
	if i < 0 {
		return lo, lo
	}
	s := &w.spells[i]
	if s.lo == s.hi {
		return s.lo, s.riverLo
	}
	return lo, s.riverLo + (s.riverHi-s.riverLo)*(lo-s.lo)/(s.hi-s.lo)
}
