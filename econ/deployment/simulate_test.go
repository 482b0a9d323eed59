package deployment

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/headrace/headrace/econ/network"
)

var unlimited = Rules{FirstYear: 2030, LastYear: 2039, HurdleRate: 0.08, UptakePerPoint: 0.05, StartKWPerYear: math.Inf(1)}

// apart returns a model of schemes of 100 kW that share no river.
func apart(consent float64, irrs ...float64) *Model {
	var sites []Site
	period := Period{From: day("2030-01-01")}
	for i, irr := range irrs {
		sites = append(sites, Site{Consent: consent})
		period.Offers = append(period.Offers, Offer{Site: i, CapacityKW: 100, IRR: irr, IRRSlope: 0.1})
	}
	return NewModel(sites, 0, []Period{period})
}

func expectedKW(m *Model, r Rules) map[int]float64 {
	byYear := map[int]float64{}
	m.Expect(r, func(a Addition) { byYear[a.Year] += a.Chance * m.periods[a.Period].Offers[a.Offer].CapacityKW })
	return byYear
}

func checkNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// Four points above the hurdle give a hazard of 0.2 a year.
func TestUptakeIsExponentialDecay(t *testing.T) {
	r := unlimited
	r.LeadYears = 2
	got := expectedKW(apart(0.6, 0.12, 0.08, 0.03, math.NaN()), r)
	for year := 2030; year <= 2039; year++ {
		elapsed := float64(year - 2032)
		want := 60 * (math.Exp(-0.2*max(elapsed, 0)) - math.Exp(-0.2*max(elapsed+1, 0)))
		checkNear(t, "a year's capacity", got[year], want, 1e-12)
	}
}

// A constant flow of commitments, delayed evenly by 1.5 to 2.5 years, gives 1/8 and then 7/8 of itself.
func TestLeadTimeSpreadsAFixedLimit(t *testing.T) {
	r := unlimited
	r.LeadYears = 2
	r.LeadSpreadYears = 0.5
	r.StartKWPerYear = 1
	got := expectedKW(apart(0.5, 0.12), r)
	for year, want := range map[int]float64{2030: 0, 2031: 0.125, 2032: 0.875, 2033: 1, 2039: 1} {
		checkNear(t, "a year's capacity", got[year], want, 1e-12)
	}
}

func TestGrowthIsLimitedAndShrinkingIsNot(t *testing.T) {
	r := unlimited
	r.StartKWPerYear = 1
	r.Growth = 0.5
	m := apart(1, 0.12, 0.16)
	m.periods = append(m.periods, Period{From: day("2034-01-01")}, Period{From: day("2036-01-01"), Offers: m.periods[0].Offers})
	got := expectedKW(m, r)
	checkNear(t, "three years' growth", got[2033]/got[2030], 1.5*1.5*1.5, 1e-12)
	checkNear(t, "the slump", got[2034], 0, 0)
	checkNear(t, "the restart", got[2036], got[2030], 1e-12)

	var chances [2]float64
	r.LastYear = 2030
	m.Expect(r, func(a Addition) { chances[a.Offer] += a.Chance })
	checkNear(t, "the better scheme's share, with twice the excess return", chances[1]/chances[0], 2, 0.03)
}

// forked returns seeded reaches on a river whose 31 segments form a full binary tree.
func forked(rng *rand.Rand, n int) (reaches []network.Reach) {
	for range n {
		type segment struct{ first, end, depth int32 }
		path := []segment{{first: 0, end: 31}}
		for s := path[0]; s.depth < 4; path = append(path, s) {
			size := (s.end - s.first - 1) / 2
			first := s.first + 1 + size*rng.Int32N(2)
			s = segment{first: first, end: first + size, depth: s.depth + 1}
		}
		foot := path[rng.IntN(5)]
		top := path[foot.depth+rng.Int32N(5-foot.depth)]
		reaches = append(reaches, network.Reach{
			Basin: 1 + rng.Int64N(2), Top: top.first, TopEnd: top.end, Foot: foot.first, FootEnd: foot.end,
			IntakeM: float64(100*top.depth + 100), PowerhouseM: float64(100 * foot.depth),
		})
	}
	return reaches
}

func TestRivalsAreThePairsThatSelectionKeepsApart(t *testing.T) {
	reaches := forked(rand.New(rand.NewPCG(1, 1)), 60)
	var sites []Site
	for _, reach := range reaches {
		sites = append(sites, Site{Reach: reach})
	}
	for _, spacingM := range []float64{0, 100, 150} {
		m := NewModel(sites, spacingM, nil)
		for i := range reaches {
			for j := range i {
				tree, err := network.NewTree([]network.Reach{reaches[i], reaches[j]}, spacingM)
				if err != nil {
					t.Fatal(err)
				}
				want := len(tree.Select([]float64{1, 1}, nil)) == 1
				if slices.Contains(m.rivals[i], int32(j)) != want {
					t.Fatalf("at %g m, %+v and %+v should be rivals: %v", spacingM, reaches[i], reaches[j], want)
				}
			}
		}
	}
}

func TestDrawsUseNoRiverTwiceAndAverageToTheExpectation(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	reaches := forked(rng, 40)
	tree, err := network.NewTree(reaches, 100)
	if err != nil {
		t.Fatal(err)
	}
	var sites []Site
	for _, reach := range reaches {
		sites = append(sites, Site{Reach: reach, Consent: 0.5 + rng.Float64()/2})
	}
	var periods []Period
	for _, from := range []string{"2030-01-01", "2032-03-15", "2035-10-01"} {
		values := make([]float64, len(sites))
		for i := range values {
			values[i] = rng.Float64()
		}
		period := Period{From: day(from)}
		for _, i := range tree.Select(values, nil) {
			period.Offers = append(period.Offers, Offer{Site: i, CapacityKW: 100, IRR: 0.08 + 0.02*values[i]})
		}
		periods = append(periods, period)
	}
	m := NewModel(sites, 100, periods)
	r := unlimited
	r.LeadYears = 1
	r.LeadSpreadYears = 0.7

	const draws = 4000
	meanKW := 0.0
	for range draws {
		built := m.Draw(r, 1, rng)
		values := make([]float64, len(sites))
		for _, a := range built {
			values[periods[a.Period].Offers[a.Offer].Site] = 1
		}
		if len(tree.Select(values, nil)) != len(built) {
			t.Fatalf("some of %+v share a river", built)
		}
		meanKW += 100 * float64(len(built)) / draws
	}
	totalKW := 0.0
	for _, kW := range expectedKW(m, r) {
		totalKW += kW
	}
	checkNear(t, "the expectation", totalKW, meanKW, 0.03)
}

func TestACostFactorMovesSchemesAcrossTheHurdle(t *testing.T) {
	r := unlimited
	r.UptakePerPoint = 1
	m := apart(1, 0.07, 0.09)
	// A slope of 0.1 adds 2.5 points at 0.8 times the cost, and takes off 2 at 1.25 times.
	for factor, want := range map[float64]int{0.8: 2, 1: 1, 1.25: 0} {
		if got := len(m.Draw(r, factor, rand.New(rand.NewPCG(1, 1)))); got != want {
			t.Errorf("at %g times the cost %d are built, want %d", factor, got, want)
		}
	}
}
