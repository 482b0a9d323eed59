package deployment

import (
	"math"
	"math/rand/v2"
)

// Rules are how developers and their suppliers behave.
type Rules struct {
	// FirstYear and LastYear bound the years in which additions are counted.
	FirstYear, LastYear int
	HurdleRate          float64
	// UptakePerPoint is the yearly rate at which schemes are put forward, for each
	// percentage point of IRR above the hurdle rate.
	UptakePerPoint float64
	// The time from commitment to operation is spread evenly over LeadYears, give
	// or take LeadSpreadYears.
	LeadYears, LeadSpreadYears float64
	// StartKWPerYear is what the industry can commit at first, and after any slump;
	// +Inf if there is no limit. Beyond that, its commitments rise by at most the
	// share Growth a year.
	StartKWPerYear, Growth float64
}

// Addition is a scheme that starts to run in a year.
type Addition struct {
	// Period and Offer index the periods of the model, and that period's offers.
	Period, Offer int
	Year          int
	Chance        float64
}

// stepYears is the longest step of the simulation.
const stepYears = 0.25

// step is a part of one period, and of one quarter.
type step struct {
	period       int
	start, years float64
}

func (m *Model) steps(lastYear int) (steps []step) {
	for p := range m.periods {
		end := float64(lastYear + 1)
		if p+1 < len(m.periods) {
			end = min(end, decimalYear(m.periods[p+1].From))
		}
		for start := decimalYear(m.periods[p].From); start < end; {
			next := min(end, (math.Floor(start/stepYears)+1)*stepYears)
			steps = append(steps, step{period: p, start: start, years: next - start})
			start = next
		}
	}
	return steps
}

// simulation is the rivers and the industry at one moment.
type simulation struct {
	*Model
	Rules
	costFactor float64
	// free is the chance, for each site, that no scheme has been put forward on its river.
	free      []float64
	kWPerYear float64 // committed in the last step
	proposals []proposal
}

// proposal is the chance that an offer is put forward in one step.
type proposal struct {
	offer, site int
	chance      float64
}

func (m *Model) start(r Rules, costFactor float64) *simulation {
	s := &simulation{Model: m, Rules: r, costFactor: costFactor, free: make([]float64, len(m.sites))}
	for i := range s.free {
		s.free[i] = 1
	}
	return s
}

// propose returns the proposals of the next step, within the industry's limit.
// They are valid until the next call.
func (s *simulation) propose(at step) []proposal {
	const pointsPerUnit = 100
	s.proposals = s.proposals[:0]
	wantedKW := 0.0
	for i, o := range s.periods[at.period].Offers {
		excess := o.IRR + o.IRRSlope*(1/s.costFactor-1) - s.HurdleRate
		if !(excess > 0) || s.free[o.Site] <= 0 {
			continue
		}
		hazard := s.UptakePerPoint * pointsPerUnit * excess
		chance := s.free[o.Site] * -math.Expm1(-hazard*at.years)
		s.proposals = append(s.proposals, proposal{offer: i, site: o.Site, chance: chance})
		wantedKW += chance * s.sites[o.Site].Consent * o.CapacityKW
	}
	limitKW := at.years * max(s.StartKWPerYear, s.kWPerYear*math.Pow(1+s.Growth, at.years))
	if wantedKW > limitKW {
		for i := range s.proposals {
			s.proposals[i].chance *= limitKW / wantedKW
		}
	}
	s.kWPerYear = min(wantedKW, limitKW) / at.years
	return s.proposals
}

// claim takes a site's river, with some chance. A river on which consent is
// refused is not tried again, so a claim does not wait for consent.
func (s *simulation) claim(site int, chance float64) {
	for _, rival := range s.rivals[site] {
		s.free[rival] -= chance
	}
}

// earliestEnd returns the first moment at which a scheme of a step may run.
func (r *Rules) earliestEnd(at step) float64 {
	return at.start + at.years/2 + r.LeadYears - r.LeadSpreadYears
}

// shareEndingIn returns the share of a step's schemes that start to run in a year.
func (r *Rules) shareEndingIn(year int, at step) float64 {
	earliest := r.earliestEnd(at)
	if r.LeadSpreadYears == 0 {
		if year == int(earliest) {
			return 1
		}
		return 0
	}
	width := 2 * r.LeadSpreadYears
	overlap := min(float64(year+1), earliest+width) - max(float64(year), earliest)
	return max(overlap, 0) / width
}

// Expect calls add with each scheme that may be built, and its chance, at the
// costs as they were estimated. The chances of schemes that share any stretch of
// river add up to at most 1.
func (m *Model) Expect(r Rules, add func(Addition)) {
	s := m.start(r, 1)
	for _, at := range m.steps(r.LastYear) {
		proposals := s.propose(at)
		for _, p := range proposals {
			s.claim(p.site, p.chance)
		}
		for year := r.FirstYear; year <= r.LastYear; year++ {
			share := r.shareEndingIn(year, at)
			if share == 0 {
				continue
			}
			for _, p := range proposals {
				add(Addition{Period: at.period, Offer: p.offer, Year: year, Chance: share * p.chance * m.sites[p.site].Consent})
			}
		}
	}
}

// Draw returns the schemes of one possible history, in which every capital cost
// is multiplied by costFactor. Each has a chance of 1.
func (m *Model) Draw(r Rules, costFactor float64, rng *rand.Rand) (built []Addition) {
	s := m.start(r, costFactor)
	for _, at := range m.steps(r.LastYear) {
		for _, p := range s.propose(at) {
			if rng.Float64() >= p.chance {
				continue
			}
			s.claim(p.site, 1)
			allowed := rng.Float64() < m.sites[p.site].Consent
			year := int(r.earliestEnd(at) + 2*r.LeadSpreadYears*rng.Float64())
			if allowed && r.FirstYear <= year && year <= r.LastYear {
				built = append(built, Addition{Period: at.period, Offer: p.offer, Year: year, Chance: 1})
			}
		}
	}
	return built
}
