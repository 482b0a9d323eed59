package finance

import (
	"math"
	"slices"
)

// discounted returns the present value of yearly flows, the first of which falls now.
func discounted(rate float64, flows []float64) float64 {
	x, sum := 1/(1+rate), 0.0
	for _, f := range slices.Backward(flows) {
		sum = sum*x + f
	}
	return sum
}

// internalRate returns the rate above -100% at which the present value of yearly flows
// is zero, and how many such rates there are. With none it returns NaN. With
// several it returns the highest, above which an investment never pays.
func internalRate(flows []float64) (rate float64, count int) {
	for len(flows) > 0 && flows[0] == 0 {
		flows = flows[1:]
	}
	for len(flows) > 0 && flows[len(flows)-1] == 0 {
		flows = flows[:len(flows)-1]
	}
	var found [8]float64
	roots := positiveRoots(flows, found[:0])
	if len(roots) == 0 {
		return math.NaN(), 0
	}
	return 1/roots[0] - 1, len(roots)
}

// positiveRoots appends, in rising order, the positive roots of the polynomial
// with coefficients c, whose first and last are not zero.
//
// It follows the proof of Descartes's rule of signs. Dividing by x^k, with k
// inside a change of sign, and differentiating gives a polynomial with one
// change fewer, and between two of its roots lies at most one of ours. So no
// root is missed, however close to another.
func positiveRoots(c, roots []float64) []float64 {
	changes, at := signChanges(c)
	if changes == 0 {
		return roots
	}
	low, high := rootBounds(c)
	if changes == 1 {
		return append(roots, rootBetween(c, low, high, c[0] < 0))
	}
	derived := make([]float64, len(c))
	for i := range c {
		derived[i] = c[i] * (float64(i-at) + 0.5)
	}
	from, before := low, c[0]
	for _, to := range append(positiveRoots(derived, nil), high) {
		if to <= from || to > high {
			continue
		}
		after, _ := evaluate(c, to)
		if after == 0 {
			roots = append(roots, to)
		} else if before != 0 && (before < 0) != (after < 0) {
			roots = append(roots, rootBetween(c, from, to, before < 0))
		}
		from, before = to, after
	}
	return roots
}

// signChanges counts them, and gives the index that completes the last.
func signChanges(c []float64) (changes, at int) {
	previous := 0.0
	for i, v := range c {
		if v < 0 && previous > 0 || v > 0 && previous < 0 {
			changes, at = changes+1, i
		}
		if v != 0 {
			previous = v
		}
	}
	return changes, at
}

// rootBounds returns Cauchy's bounds on the roots, widened so that none lies on them.
func rootBounds(c []float64) (low, high float64) {
	largest := 0.0
	for _, v := range c {
		if v = math.Abs(v); v > largest {
			largest = v
		}
	}
	return 0.5 / (1 + largest/math.Abs(c[0])), 2 * (1 + largest/math.Abs(c[len(c)-1]))
}

// evaluate returns a number with the sign of the polynomial at x, and Halley's
// step towards a root. Far above 1 it works in 1/x, where powers cannot overflow.
func evaluate(c []float64, x float64) (sign, step float64) {
	var f, slope, bend float64
	if x > 2 {
		y := 1 / x
		for _, v := range c {
			slope = slope*y + f
			f = f*y + v
		}
		return f, 1/(y-f/slope) - x
	}
	for i := len(c) - 1; i >= 0; i-- {
		bend = bend*x + slope
		slope = slope*x + f
		f = f*x + c[i]
	}
	return f, -f * slope / (slope*slope - f*bend)
}

// rootBetween finds the one root between low and high, halving the bracket
// whenever a step would leave it or fails to shrink.
func rootBetween(c []float64, low, high float64, rising bool) float64 {
	x := 0.95 // near the returns of most schemes
	if x <= low || x >= high {
		x = math.Sqrt(low * high)
	}
	lastMove := math.Inf(1)
	for range 200 {
		f, step := evaluate(c, x)
		if f == 0 {
			break
		}
		if (f < 0) == rising {
			low = x
		} else {
			high = x
		}
		next := x + step
		// Beside a turning point the step is also small, but there it follows no larger one.
		if math.Abs(step) < 1e-10*x && lastMove < 1e-2*x && next >= low && next <= high {
			return next
		}
		if !(next > low && next < high && math.Abs(step) < 0.7*lastMove) {
			next = math.Sqrt(low * high)
		}
		if high-low < 1e-15*high {
			break
		}
		x, lastMove = next, math.Abs(next-x)
	}
	return x
}
