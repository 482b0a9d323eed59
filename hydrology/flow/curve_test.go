package flow

import (
	"math"
	"math/rand/v2"
	"testing"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}

func checkFalls(t *testing.T, c Curve) {
	t.Helper()
	for k := 1; k < Knots; k++ {
		if !(c[k] <= c[k-1] && c[k] >= 0) {
			t.Fatalf("curve rises or is negative at knot %d: %v", k, c)
		}
	}
}

// The line q = 10(1-p) has mean 5, and its inverse is p = 1 - q/10.
func TestStraightCurve(t *testing.T) {
	var c Curve
	for k, p := range Exceedances {
		c[k] = 10 * (1 - p)
	}
	near(t, "mean", c.Mean(), 5, 1e-12)
	near(t, "Q95", c.Q95(), 0.5, 1e-12)
	near(t, "Q50", c.Q50(), 5, 1e-12)
	near(t, "Q10", c.Q10(), 9, 1e-12)
	near(t, "Q33", c.At(0.33), 6.7, 1e-12)
	near(t, "exceedance of 6.7", c.Exceedance(6.7), 0.33, 1e-12)
	near(t, "exceedance of 11", c.Exceedance(11), 0, 0)
	near(t, "exceedance of 0", c.Exceedance(0), 1, 0)
}

func TestCurveFallsAndKeepsItsMeanAndQ95(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 20000 {
		s := Shape{MeanM3S: math.Exp(rng.NormFloat64() * 3)}
		s.Q95M3S = s.MeanM3S * min(1, max(0, 1.2*rng.Float64()*rng.Float64()-0.01))
		if i%2 == 0 {
			s.Q50M3S = 1.5 * s.MeanM3S * rng.Float64()
		}
		c := BritishFamily().Curve(s)
		checkFalls(t, c)
		near(t, "mean over the given mean", c.Mean()/s.MeanM3S, 1, 1e-12)
		near(t, "Q95", c.Q95(), s.Q95M3S, 0)
	}
}

func TestCurveMeetsAPlausibleMedian(t *testing.T) {
	for _, q50 := range []float64{0.42, 0.5, 0.6} {
		c := BritishFamily().Curve(Shape{MeanM3S: 1, Q95M3S: 0.11, Q50M3S: q50})
		near(t, "Q50", c.Q50(), q50, 1e-12)
	}
}

func TestMonthsMixToTheYear(t *testing.T) {
	for _, bfi := range []float64{0.1, 0.35, 0.55, 0.8, 0.99} {
		r := FromQ95(3, bfi, bfi)
		var mean, overMean float64
		for m, share := range MonthShares {
			month := r.Month(m)
			checkFalls(t, month)
			mean += share * r.MonthMean(m)
			overMean += share * month.Exceedance(3)
		}
		near(t, "mean of the months", mean, 3, 1e-12)
		near(t, "time above the mean", overMean, r.Annual.Exceedance(3), 0.005)
		if r.MonthMean(1) < 1.5*r.MonthMean(7) {
			t.Errorf("BFI %g: February is not much wetter than August", bfi)
		}
	}
}

// Days whose flow is exp(x), for x even between 0 and 3, have the quantiles
// exp(3(1-p)) and the mean (e³-1)/3.
func TestObserved(t *testing.T) {
	days := make([]Day, 12000)
	for i := range days {
		days[i] = Day{FlowM3S: math.Exp(3 * (float64(i) + 0.5) / 12000), Month: i % 12}
	}
	r := Observed(days)
	near(t, "mean", r.Annual.Mean(), (math.Exp(3)-1)/3, 1e-6)
	near(t, "Q95", r.Annual.Q95(), math.Exp(0.15), 1e-3)
	near(t, "Q10", r.Annual.Q10(), math.Exp(2.7), 1e-2)
	near(t, "mean of March", r.MonthMean(2), r.Annual.Mean(), 0.02)
}

func TestFitFamilyFromFewCurves(t *testing.T) {
	steady := FromQ95(1, 1, 1).Annual
	for _, curves := range [][]Curve{{steady}, {FromQ95(2, 0, 0.2).Annual, FromQ95(5, 2, 0.8).Annual}} {
		f := FitFamily(curves)
		if err := f.Normalise(); err != nil {
			t.Fatal(err)
		}
		c := f.Curve(Shape{MeanM3S: 2, Q95M3S: 0.3, Q50M3S: 1})
		checkFalls(t, c)
		near(t, "mean", c.Mean(), 2, 1e-12)
	}
}

func BenchmarkFromQ95(b *testing.B) {
	for b.Loop() {
		FromQ95(2.5, 0.31, 0.42)
	}
}
