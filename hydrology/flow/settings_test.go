package flow

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// twoSeasons is the straight curve q = 10(1-p), with its wetter half in the first
// months of the year.
func twoSeasons() Regime {
	r := Regime{Seasons: new(Seasons)}
	for k, p := range Exceedances {
		r.Annual[k] = 10 * (1 - p)
	}
	for k := range r.Seasons {
		for m := range 12 {
			if (k < knot50) == (m < 6) {
				r.Seasons[k][m] = 2 * (Exceedances[k+1] - Exceedances[k]) * MonthShares[m]
			}
		}
	}
	return r
}

// On twoSeasons a wet month runs evenly from 10 to 5 m³/s, and a dry one from 5 to 0.
func TestMonthlyCurves(t *testing.T) {
	r := twoSeasons()
	january := r.Month(0)
	july := r.Month(6)
	for k, p := range Exceedances {
		near(t, "a flow of January", january[k], 10-5*p, 1e-9)
		near(t, "a flow of July", july[k], 5-5*p, 1e-9)
	}
}

func TestRulesReadTheirOwnMonthsAndSettings(t *testing.T) {
	river := twoSeasons()
	const summer = (30*7.5 + 62*2.5) / 92
	for _, c := range []struct {
		rule HandsOff
		want float64
	}{
		{HandsOff{Rule: "share_of_summer_mean", Share: new(0.5)}, summer / 2},
		{HandsOff{Rule: "greece"}, summer / 3},
		{HandsOff{Rule: "lithuania"}, (91*7.5 + 123*2.5) / 214 / 10},
		{HandsOff{Rule: "austria"}, 1},
		{HandsOff{Rule: "switzerland"}, 0.28},
	} {
		r := rule(c.rule)
		r.MinimumExceedance = 0.9
		near(t, "the hands-off flow of "+c.rule.Rule, r.Take(river, 0).HandsOffM3S[0], c.want, 1e-9)
	}
	near(t, "the Swiss rule for a brook", swissM3S(0.01), 0.05, 0)
	near(t, "the Swiss rule between steps", swissM3S(1.5), 0.59, 1e-12)

	r := rule(HandsOff{Rule: "none"})
	r.CapShareOfMean = new(0.5)
	near(t, "a cap of half the mean", r.Take(river, 0).CapM3S, 2.5, 1e-12)
	r.CapM3S = new(2.0)
	near(t, "the lower of two caps", r.Take(river, 0).CapM3S, 2, 0)

	if r.NeedsArea() {
		t.Error("the rule none needs an area")
	}
	r.Seasons = []Season{{HandsOff: HandsOff{Rule: "specific_flow"}}}
	if !r.NeedsArea() {
		t.Error("a season of specific_flow needs no area")
	}
}

// Doubling the wet half of twoSeasons leaves the dry half as it was.
func TestChangedInClosedForm(t *testing.T) {
	r := twoSeasons()
	r.Seasons.Balance()
	factors := [12]float64{2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1}
	got := r.Changed(&factors)
	near(t, "Q25", got.Annual.At(0.25), 15, 0.1)
	near(t, "Q75", got.Annual.At(0.75), 2.5, 0.05)
	near(t, "the mean", got.Annual.Mean(), 8.75, 0.05)
	near(t, "the mean of January", got.MonthMean(0), 15, 0.3)

	var none *Change
	if none.Apply(r) != r {
		t.Error("no change has changed the river")
	}
}

func TestSeasonsFromMeansMeetsTheMeans(t *testing.T) {
	means := [12]float64{30, 30, 25, 20, 15, 10, 10, 10, 15, 20, 25, 30}
	r := FromQ95(2, 0.2, 0.4)
	r.Seasons = SeasonsFromMeans(&r.Annual, &means)
	for m, want := range means {
		near(t, "a month's mean over January's", r.MonthMean(m)/r.MonthMean(0), want/30, 0.01)
	}
}

// Curves drawn from a family, with scattered medians, must give that family back,
// to 2% of the flow or of the mean.
func TestFitFamilyRecoversItsSource(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	source := BritishFamily()
	var curves []Curve
	for range 600 {
		shape := Shape{MeanM3S: 3, Q95M3S: 1.5 * rng.Float64()}
		usual := source.Curve(shape)
		shape.Q50M3S = usual.Q50() + 0.06*rng.NormFloat64()
		curves = append(curves, source.Curve(shape))
	}
	fitted := FitFamily(curves)
	if err := fitted.Normalise(); err != nil {
		t.Fatal(err)
	}
	for _, shape := range []Shape{{MeanM3S: 1, Q95M3S: 0.12}, {MeanM3S: 1, Q95M3S: 0.3}, {MeanM3S: 1, Q95M3S: 0.17, Q50M3S: 0.7}} {
		got := fitted.Curve(shape)
		want := source.Curve(shape)
		for _, p := range []float64{0.1, 0.3, 0.5, 0.8, 0.99} {
			near(t, fmt.Sprintf("for %+v, the fitted Q%g", shape, 100*p), got.At(p), want.At(p), 0.02*max(1, want.At(p)))
		}
	}
}

func TestCurveMeetsAPlausibleQ5(t *testing.T) {
	c := BritishFamily().Curve(Shape{MeanM3S: 2, Q95M3S: 0.22, Q5M3S: 7})
	near(t, "Q5", c.At(0.05), 7, 1e-9)
}

func TestPoolSeasonsIsTheirMean(t *testing.T) {
	a := twoSeasons().Seasons
	near(t, "the driest band of January", PoolSeasons([]*Seasons{a, EvenSeasons()})[Knots-2][0], 0.01*MonthShares[0]/2, 1e-15)
}

func TestGroundwaterDelaysTheDriestMonth(t *testing.T) {
	octoberOverJune := func(bfi float64) float64 {
		r := FromQ95(1, 0.2, bfi)
		return r.MonthMean(9) / r.MonthMean(5)
	}
	if flashy, chalk := octoberOverJune(0.2), octoberOverJune(0.95); flashy < 1 || chalk > 1 {
		t.Errorf("October over June is %.2f on a flashy river and %.2f on chalk", flashy, chalk)
	}
}

func TestBFIFromQ95RatioIsTheInverse(t *testing.T) {
	near(t, "BFI", jones.BFIFromQ95Ratio(0.396*math.Pow(0.3, 1.17)), 0.3, 1e-12)
	near(t, "BFI of a steady river", jones.BFIFromQ95Ratio(1), 1, 0)
}

func TestSettingsAreRefused(t *testing.T) {
	spoilt := func(spoil func(*Jones)) error {
		j := jones
		spoil(&j)
		return j.Validate()
	}
	if err := jones.Validate(); err != nil {
		t.Errorf("Jones's own coefficients are refused: %v", err)
	}
	for want, err := range map[string]error{
		"wet_saar_mm":      spoilt(func(j *Jones) { j.WetSAARMM = 400 }),
		"bfi_constant":     spoilt(func(j *Jones) { j.BFIPerSoil[0] = 0.5 }),
		"gravel_q95_slope": spoilt(func(j *Jones) { j.GravelQ95Per = 0.95 }),
		"give twelve":      Climate{MonthlyFlowFactors: []float64{1}}.Validate(),
		"no rule":          Reserve{}.Validate(),
		"no months":        Reserve{HandsOff: HandsOff{Rule: "uk"}}.Validate(),
		"not a month":      Reserve{HandsOff: HandsOff{Rule: "uk"}, SummerMonths: []int{13}}.Validate(),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestObservedInterpolatesBetweenDays(t *testing.T) {
	r := Observed([]Day{{FlowM3S: 0}, {FlowM3S: 10, Month: 1}})
	near(t, "Q95 of two days", r.Annual.Q95(), 0.5, 1e-12)
}

func TestDamagedFamiliesAreRefused(t *testing.T) {
	for want, spoil := range map[string]func([]TypeCurve){
		"must run from": func(types []TypeCurve) { types[0] = types[1] },
		"rising order":  func(types []TypeCurve) { types[2] = types[1] },
		"must fall":     func(types []TypeCurve) { types[1].Curve[Knots-1] = 0.5 },
	} {
		f := Family{Types: slices.Clone(BritishFamily().Types)}
		spoil(f.Types)
		if err := f.Normalise(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
