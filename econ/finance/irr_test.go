package finance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Each rate is the root of a line or a quadratic.
func TestIRRClosedForms(t *testing.T) {
	for _, c := range []struct {
		name  string
		flows []float64
		rate  float64
		count int
	}{
		{"gain", []float64{-100, 110}, 0.1, 1},
		{"loss", []float64{-100, 0, 25}, -0.5, 1},
		{"almost total loss", []float64{-1e6, 1}, -0.999999, 1},
		{"huge gain", []float64{-1, 1001}, 1000, 1},
		{"break even", []float64{0, -100, 50, 50, 0}, 0, 1},
		{"two rates", []float64{-100, 230, -132}, 0.2, 2},
		{"two changes of sign and no rate", []float64{-100, 230, -140}, math.NaN(), 0},
		{"never earns", []float64{-100, -1, -1}, math.NaN(), 0},
		{"never spends", []float64{1, 1}, math.NaN(), 0},
		{"nothing", []float64{0, 0}, math.NaN(), 0},
	} {
		rate, count := internalRate(c.flows)
		if count != c.count || math.IsNaN(rate) != math.IsNaN(c.rate) || math.Abs(rate-c.rate) > 1e-10*(1+math.Abs(c.rate)) {
			t.Errorf("%s: %g with %d rates, want %g with %d", c.name, rate, count, c.rate, c.count)
		}
	}
}

// Flows are built as a product of factors, so their rates are known.
func TestIRRFindsPlantedRates(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		flows := make([]float64, 1+rng.IntN(60))
		for i := range flows {
			flows[i] = 1 + rng.Float64() // no positive root
		}
		var rates []float64
		for i := range 1 + rng.IntN(4) {
			rate := -0.7 + 0.4*float64(i) + 0.39*rng.Float64()
			rates = append(rates, rate)
			next := make([]float64, len(flows)+1)
			for j, f := range flows {
				next[j] -= f
				next[j+1] += f * (1 + rate)
			}
			flows = next
		}
		if rate, count := internalRate(flows); count != len(rates) || math.Abs(rate-slices.Max(rates)) > 1e-8 {
			t.Fatalf("planted %v, found %g of %d", rates, rate, count)
		}
	}
}

func BenchmarkIRR(b *testing.B) {
	flows := slices.Repeat([]float64{9}, 41)
	flows[0] = -100
	for b.Loop() {
		internalRate(flows)
	}
}
