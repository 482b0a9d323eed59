package flow

import (
	"math"
	"math/rand/v2"
	"testing"
)

var wetterWinters = [12]float64{1.2, 1.2, 1.1, 1, 0.9, 0.7, 0.6, 0.6, 0.7, 0.9, 1.1, 1.2}

// The reference scales the days themselves.
func TestChangeAgreesWithScaledDays(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	before, after := make([]Day, 60000), make([]Day, 60000)
	for i := range before {
		m := i % 12
		q := math.Exp(0.8*rng.NormFloat64() + 0.6*math.Cos(float64(m)*math.Pi/6))
		before[i], after[i] = Day{q, m}, Day{q * wetterWinters[m], m}
	}
	want := Observed(after)
	got := NewChange(Climate{wetterWinters[:]}).Apply(Observed(before))
	checkFalls(t, got.Annual)
	near(t, "mean", got.Annual.Mean()/want.Annual.Mean(), 1, 0.01)
	for _, p := range []float64{0.1, 0.3, 0.5, 0.8, 0.95} {
		near(t, "flow", got.Annual.At(p)/want.Annual.At(p), 1, 0.04)
	}
	for m := range 12 {
		near(t, "monthly mean", got.MonthMean(m)/want.MonthMean(m), 1, 0.08)
	}
}

func TestEvenChangeScalesTheCurve(t *testing.T) {
	var factors [12]float64
	for m := range factors {
		factors[m] = 0.8
	}
	for _, q95 := range []float64{0, 0.3, 2} {
		r := FromQ95(2, q95, 0.5)
		got := r.Changed(&factors)
		for k, q := range r.Annual {
			near(t, "flow", got.Annual[k], 0.8*q, 1e-6)
		}
	}
	if NewChange(Climate{}) != nil {
		t.Error("no factors gave a change")
	}
}

func BenchmarkChange(b *testing.B) {
	change, r := NewChange(Climate{wetterWinters[:]}), FromQ95(2, 0.3, 0.4)
	for b.Loop() {
		change.Apply(r)
	}
}
