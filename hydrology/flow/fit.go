package flow

import (
	"math"
	"slices"
)

// typeRatios are the values of Q95 over the mean at which type curves are kept.
var typeRatios = []float64{0, 0.02, 0.05, 0.08, 0.12, 0.17, 0.23, 0.3, 0.4, 0.5, 0.65}

// FitFamily fits type curves to observed ones, which must have means above
// zero. Each type is a weighted mean of the curves whose Q95 is near its own,
// after each has been moved to that Q95, so it falls however few they are. Its
// bend is the weighted regression of the same curves on their medians.
func FitFamily(observed []Curve) Family {
	var f Family
	moved := make([]Curve, len(observed))
	weight := make([]float64, len(observed))
	for _, ratio := range typeRatios {
		for i := range observed {
			c := observed[i].Scaled(1 / observed[i].Mean())
			weight[i] = math.Abs(math.Sqrt(c[knot95]) - math.Sqrt(ratio))
			moved[i] = c.movedTo(ratio)
		}
		toGaussianWeights(weight)
		f.Types = append(f.Types, fitType(moved, weight, ratio))
	}
	var steady TypeCurve
	for k := range steady.Curve {
		steady.Curve[k] = 1
	}
	f.Types = append(f.Types, steady)
	return f
}

// toGaussianWeights turns distances into Gaussian weights that sum to 1. The kernel
// widens where curves are sparse, to reach the fifteen nearest.
func toGaussianWeights(distance []float64) {
	sorted := slices.Sorted(slices.Values(distance))
	const (
		minBandwidth = 0.04 // assumed
		neighbours   = 15
	)
	width := max(minBandwidth, sorted[min(neighbours, len(sorted))-1])
	var sum float64
	for i, d := range distance {
		distance[i] = math.Exp(-0.5 * (d / width) * (d / width))
		sum += distance[i]
	}
	for i := range distance {
		distance[i] /= sum
	}
}

// movedTo returns a curve of mean 1 reshaped to have the given Q95: flows below
// Q95 keep their proportion to it, and those above their proportion of the rest.
func (c *Curve) movedTo(ratio float64) Curve {
	var out Curve
	for k, q := range c {
		switch {
		case k <= knot95:
			out[k] = ratio + q - c[knot95]
		case c[knot95] > 0:
			out[k] = ratio * q / c[knot95]
		}
	}
	out[knot95] = ratio
	if !out.stretch(knot95, 1) { // A constant flow has no shape to keep.
		for k := range knot95 {
			out[k] = ratio + Exceedances[knot95] - Exceedances[k]
		}
		out.stretch(knot95, 1)
	}
	return out
}

// fitType returns the weighted mean of curves whose Q95 is ratio, and its bend.
func fitType(curves []Curve, weight []float64, ratio float64) TypeCurve {
	var t TypeCurve
	for i := range curves {
		for k, q := range curves[i] {
			t.Curve[k] += weight[i] * q
		}
	}
	t.Curve[knot95] = ratio
	t.Curve.makeMonotone()
	var variance float64
	for i := range curves {
		d := curves[i][knot50] - t.Curve[knot50]
		variance += weight[i] * d * d
		for k, q := range curves[i] {
			t.Bend[k] += weight[i] * d * (q - t.Curve[k])
		}
	}
	for k := range t.Bend {
		t.Bend[k] /= max(variance, 1e-9)
	}
	t.Bend[knot95] = 0
	return t
}

// PoolSeasons returns the mean of the seasons of several rivers.
func PoolSeasons(rivers []*Seasons) *Seasons {
	var s Seasons
	for _, river := range rivers {
		for k := range s {
			for m := range s[k] {
				s[k][m] += river[k][m] / float64(len(rivers))
			}
		}
	}
	return &s
}
