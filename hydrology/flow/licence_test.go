package flow

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// straightRiver falls evenly from 10 m³/s to nothing, so its mean is 5, and Q95,
// Q90 and Q80 are 0.5, 1 and 2.
func straightRiver() Regime {
	var c Curve
	for k, p := range Exceedances {
		c[k] = 10 * (1 - p)
	}
	return Regime{Annual: c, Seasons: EvenSeasons()}
}

func TestHandsOffByAreaAndRisingWithTheRiver(t *testing.T) {
	r := rule(HandsOff{Rule: "uk"})
	r.SmallCatchments = []SmallCatchment{{BelowKM2: 10, HandsOff: HandsOff{Rule: "percentile", Exceedance: new(0.9)}}}
	r.RisesToExceedance = new(0.8)
	for _, c := range []struct{ areaKM2, riverM3S, leftM3S float64 }{
		{10, 0.3, 0.3}, {10, 0.5, 0.5}, {10, 2.75, 1.25}, {10, 5, 2}, {10, 9, 2},
		{9.9, 1, 1}, {9.9, 3, 1.5}, {9.9, 5, 2}, {math.NaN(), 3, 1.5},
	} {
		take := r.Take(straightRiver(), c.areaKM2)
		near(t, "the flow left", c.riverM3S-take.Usable(0, c.riverM3S), c.leftM3S, 1e-12)
	}
	r.RisesToExceedance = new(0.3) // 7 m³/s, which is above the mean
	take := r.Take(straightRiver(), 50)
	near(t, "below the risen flow", take.Usable(0, 6), 0, 0)
	near(t, "above it", take.Usable(0, 8), 1, 1e-12)
}

// Natural Resources Wales, application WPCC1475: 60% above Q95 from January to
// March, and 40% for the rest of the year.
func TestSeasonalShareKeepsTheHandsOffFlow(t *testing.T) {
	r := rule(HandsOff{Rule: "uk"})
	r.TakeShare = 0.4
	r.Seasons = []Season{{Months: []int{1, 2, 3}, TakeShare: new(0.6)}}
	if err := r.Validate(); err != nil {
		t.Fatal(err)
	}
	take := r.Take(straightRiver(), 50)
	near(t, "March", take.Usable(2, 2.5), 1.2, 1e-12)
	near(t, "April", take.Usable(3, 2.5), 0.8, 1e-12)
}

func TestNoTakeBreaksItsConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		r := rule(HandsOff{Rule: "percentile", Exceedance: new(0.5 + random.Float64()/2)})
		r.RisesToExceedance = new(random.Float64())
		r.TakeShare = 1 - 0.9*random.Float64()
		r.CapShareOfMean = new(0.2 + 2*random.Float64())
		r.Seasons = []Season{{Months: []int{1}, TakeShare: new(1 - 0.9*random.Float64())}}
		take := r.Take(FromQ95(1, 0.02+0.5*random.Float64(), 0.45), 20)
		month := random.IntN(2)
		river := 3 * random.Float64()
		usable := take.Usable(month, river)
		most := min(take.CapM3S, take.ShareIn(month)*max(0, river-take.HandsOffM3S[month]))
		if !(usable >= 0 && usable <= most+1e-12) || take.Usable(month, river+0.01) < usable {
			t.Fatalf("%+v takes %g of %g m³/s", take, usable, river)
		}
		if usable > 0 && usable < take.CapM3S {
			near(t, "the river that gives the take", take.RiverM3S(month, usable), river, 1e-9)
		}
	}
}

func TestLicenceFaults(t *testing.T) {
	q95 := HandsOff{Rule: "uk"}
	for want, change := range map[string]func(*Reserve){
		"are the same zone":        func(r *Reserve) { r.Zones = map[string]Licence{"Wales": {}, "wales": {}} },
		"is not under named_rules": func(r *Reserve) { r.Zones = map[string]Licence{"Wales": {HandsOff: HandsOff{Rule: "nrw"}}} },
		"list the smallest first":  func(r *Reserve) { r.SmallCatchments = []SmallCatchment{{10, q95}, {5, q95}} },
		"whole set of conditions":  func(r *Reserve) { r.Seasons = []Season{{Months: []int{1}, HandsOff: HandsOff{Rule: "sepa"}}} },
		"no rule is given":         func(r *Reserve) { r.Seasons = []Season{{Months: []int{1}}} },
		"exceedance needs a rule": func(r *Reserve) {
			r.Seasons = []Season{{Months: []int{1}, HandsOff: HandsOff{Exceedance: new(0.9)}, TakeShare: new(0.5)}}
		},
	} {
		r := rule(q95)
		change(&r)
		if err := r.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
