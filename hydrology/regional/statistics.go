package regional

import (
	"math"
	"slices"
)

func known(v float64) bool { return !math.IsNaN(v) }

// knownOr returns v, or otherwise where v is not known.
func knownOr(v, otherwise float64) float64 {
	if known(v) {
		return v
	}
	return otherwise
}

func clamp(v, low, high float64) float64 {
	switch {
	case v < low:
		return low
	case v > high:
		return high
	}
	return v
}

func meanAndSD(values []float64) (mean, sd float64) {
	n := float64(len(values))
	for _, v := range values {
		mean += v / n
	}
	for _, v := range values {
		sd += (v - mean) * (v - mean) / n
	}
	return mean, math.Sqrt(sd)
}

// quantile returns the value below which the share p of the known values lie,
// or NaN if none is known.
func quantile(values []float64, p float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(sorted) == 0 {
		return math.NaN()
	}
	slices.Sort(sorted)
	i, fraction := math.Modf(p * float64(len(sorted)-1))
	low := sorted[int(i)]
	return low + fraction*(sorted[min(int(i)+1, len(sorted)-1)]-low)
}
