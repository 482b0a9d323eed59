package supply

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var jonesClasses = Classes{HeadEdgesM: []float64{3, 5, 10, 20, 30, 50}, CapacityEdgesKW: []float64{50, 100, 250, 500}}

func TestRankPlacesMissingReturnsAndTies(t *testing.T) {
	nan := math.NaN()
	got := Rank([]Merit{{nan, -5}, {0.1, 1}, {nan, 7}, {0.1, 2}, {-0.3, -9}, {nan, -2}, {0.1, 1}})
	if want := []int{2, 3, 1, 6, 4, 5, 0}; !slices.Equal(got, want) {
		t.Errorf("order %v, want %v", got, want)
	}
}

// Expected values are worked by hand.
func TestTables(t *testing.T) {
	tables := NewTables(jonesClasses)
	tables.Add(Entry{HeadM: 5, CapacityKW: 100, IRR: 0.06, ItemCosts: []float64{25e3, 75e3}, ExistingCivils: true})
	tables.Add(Entry{HeadM: 9, CapacityKW: 200, IRR: 0.10, ItemCosts: []float64{200e3, 200e3}})
	tables.Add(Entry{HeadM: 80, CapacityKW: 500, IRR: 0.2, ItemCosts: []float64{225e3, 75e3}})
	want := []ClassRow{
		{Class{"5 to 10 m", "100 to 250 kW"}, 2, 300, 1500, 0.08, 0.5},
		{Class{"50 m and over", "500 kW and over"}, 1, 500, 600, 0.2, 0},
	}
	if got := tables.ByClass(); !slices.Equal(got, want) {
		t.Errorf("classes %v, want %v", got, want)
	}
	if got, want := tables.ByItem()[0], (ShareRow{0.5, 0.75, 0.25, 0.25, 500}); got != want {
		t.Errorf("first item %v, want %v", got, want)
	}
}

// Rows of Jones (1988), Table 5.2, with the fewest visits that give his success rate.
func TestExtrapolateJonesTable52(t *testing.T) {
	for _, row := range []struct {
		w, x, y, want     float64
		accepted, visited int
	}{
		{969, 103, 59, 139, 1, 4}, {163, 43, 44, 167, 1, 1}, {1413, 151, 86, 161, 1, 5}, {2674, 501, 216, 346, 3, 10},
		{1728, 757, 307, 468, 2, 3}, {2650, 800, 521, 1725, 1, 1}, {1194, 409, 353, 687, 2, 3}, {2649, 510, 337, 657, 3, 8},
		{1797, 234, 192, 553, 3, 8}, {1511, 300, 230, 661, 4, 7}, {4422, 1408, 1188, 2985, 4, 5}, {3584, 750, 147, 351, 1, 2},
	} {
		sites := []Site{{Desk: row.w - row.x}}
		for i := range row.visited {
			site := Site{Visited: true}
			if n := float64(row.accepted); i < row.accepted {
				site.Accepted, site.Desk, site.Revised = true, row.x/n, row.y/n
			}
			sites = append(sites, site)
		}
		if _, total := Extrapolate(sites, Classes{}, 0.95); math.Abs(total.Estimate-row.want) > 1.2 {
			t.Errorf("W = %g: %.1f kW, Jones has %g", row.w, total.Estimate, row.want)
		}
	}
}

func TestIntervalHoldsTheTruth(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	const trials = 1000
	held := 0
	for range trials {
		sites, truth := make([]Site, 353), make([]float64, jonesClasses.count())
		for i := range sites {
			s := &sites[i]
			s.HeadM, s.CapacityKW = 2*math.Exp(4*rng.Float64()), 25*math.Exp(3.5*rng.Float64())
			s.Desk, s.Visited, s.Accepted = s.CapacityKW, rng.IntN(3) == 0, rng.Float64() < 0.55
			if s.Accepted {
				s.Revised = s.Desk * (0.4 + 0.6*rng.Float64())
			}
			truth[jonesClasses.of(s.HeadM, s.CapacityKW)] += s.Revised
		}
		strata, total := Extrapolate(sites, jonesClasses, 0.95)
		sampled := 0.0
		for class, value := range truth {
			if slices.ContainsFunc(strata, func(h Stratum) bool { return h.Class == jonesClasses.name(class) && h.Visited > 0 }) {
				sampled += value
			}
		}
		if total.Low <= sampled && sampled <= total.High {
			held++
		}
	}
	t.Logf("the 95%% interval held the truth in %d of %d surveys", held, trials)
	if held != 951 {
		t.Errorf("it held %d times, and the manual says 951", held)
	}
}

func TestCensusIsExactAndUnvisitedClassesAreLeftOut(t *testing.T) {
	strata, total := Extrapolate([]Site{
		{HeadM: 4, CapacityKW: 60, Desk: 60, Visited: true, Accepted: true, Revised: 50},
		{HeadM: 4, CapacityKW: 90, Desk: 90, Visited: true},
		{HeadM: 40, CapacityKW: 70, Desk: 70},
	}, jonesClasses, 0.95)
	if total.Estimate != 50 || total.Low != 50 || total.High != 50 || total.Unsampled != 70 || len(strata) != 2 || strata[1].Unsampled != 70 || !math.IsNaN(strata[1].Estimate) {
		t.Errorf("total %+v of %+v", total, strata)
	}
}

func TestLowest(t *testing.T) {
	for answer := range 103 {
		for _, guess := range []int{0, 7, 500} {
			got, found, _ := Lowest(guess, 100, func(steps int) (bool, error) { return steps >= answer, nil })
			if found != (answer <= 100) || got != min(answer, 100) {
				t.Errorf("answer %d from guess %d: got %d, %v", answer, guess, got, found)
			}
		}
	}
}

// Where every visit is accepted and the sites are alike on the desk, the estimate
// is a plain sample mean, with the textbook interval t s sqrt((1 - n/N) / n).
func TestIntervalOfASimpleRandomSample(t *testing.T) {
	sample := func(headM float64, revised ...float64) []Site {
		sites := slices.Repeat([]Site{{HeadM: headM, Desk: 10}}, 40)
		for i, value := range revised {
			sites[i] = Site{HeadM: headM, Desk: 10, Visited: true, Accepted: true, Revised: value}
		}
		return sites
	}
	sites := append(sample(1, 7, 9, 7, 9, 7, 9, 7, 9, 7, 9), sample(9, 5, 11)...)
	strata, _ := Extrapolate(sites, Classes{HeadEdgesM: []float64{5}}, 0.95)
	const studentsT = 2.228139 // 97.5%, with 10 degrees of freedom
	for i, halfWidth := range []float64{
		40 * studentsT * math.Sqrt(10.0/9*0.75/10), // Ten visits give their own variance.
		40 * studentsT * math.Sqrt(28.0/10*0.95/2), // Two take the pooled variance.
	} {
		if s := strata[i]; !(math.Abs(s.Low-(320-halfWidth))+math.Abs(s.High-(320+halfWidth)) < 1e-3) {
			t.Errorf("%s: %g to %g, want 320 ± %g", s.Head, s.Low, s.High, halfWidth)
		}
	}
}

func TestClearsAndTotal(t *testing.T) {
	if !(Merit{IRR: 0.05}).Clears(0.05) {
		t.Error("a scheme whose IRR is the hurdle rate is not viable")
	}
	var total Total
	total.Add(1, 10, 100)
	total.Add(2, 20, 200)
	if want := (Total{Schemes: 2, CapacityKW: 3, EnergyMWh: 30, CapitalCost: 300}); total != want {
		t.Errorf("total %+v, want %+v", total, want)
	}
}

func TestIntervalStaysAboveWhatWasFound(t *testing.T) {
	_, total := Extrapolate([]Site{{Desk: 10, Visited: true, Accepted: true, Revised: 8}, {Desk: 10, Visited: true}, {Desk: 10}}, Classes{}, 0.95)
	if total.Estimate != 12 || total.Low != 8 {
		t.Errorf("the estimate is %g, from %g; want 12, from the 8 that were found", total.Estimate, total.Low)
	}
}
