package finance

import "math"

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
	from := low
	before := c[0]
	turningPoints := positiveRoots(derived, nil)
	for _, to := range append(turningPoints, high) {
		if to <= from || to > high {
			continue
		}
		after, _ := evaluate(c, to)
		crosses := before != 0 && (before < 0) != (after < 0)
		if after == 0 {
			roots = append(roots, to)
		} else if crosses {
			roots = append(roots, rootBetween(c, from, to, before < 0))
		}
		from = to
		before = after
	}
	return roots
}

// signChanges counts the changes of sign in c, and gives the index of the
// coefficient that completes the last.
func signChanges(c []float64) (changes, at int) {
	previous := 0.0
	for i, v := range c {
		if (v < 0 && previous > 0) || (v > 0 && previous < 0) {
			changes++
			at = i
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
		v = math.Abs(v)
		if v > largest {
			largest = v
		}
	}
	low = 0.5 / (1 + largest/math.Abs(c[0]))
	high = 2 * (1 + largest/math.Abs(c[len(c)-1]))
	return low, high
}

// evaluate returns a number with the sign of the polynomial at x, and Halley's
// step towards a root. Far above 1 it takes Newton's step in 1/x, where powers
// cannot overflow. Both use Horner's rule.
func evaluate(c []float64, x float64) (sign, step float64) {
	var f, slope, halfCurvature float64
	if x > 2 {
		y := 1 / x
		for _, v := range c {
			slope = slope*y + f
			f = f*y + v
		}
		return f, 1/(y-f/slope) - x
	}
	for i := len(c) - 1; i >= 0; i-- {
		halfCurvature = halfCurvature*x + slope
		slope = slope*x + f
		f = f*x + c[i]
	}
	return f, -f * slope / (slope*slope - f*halfCurvature)
}

// rootBetween finds the one root between low and high, halving the bracket
// whenever a step would leave it or fails to shrink.
func rootBetween(c []float64, low, high float64, rising bool) float64 {
	const (
		firstGuess    = 0.95 // a return of about 5%, near that of most schemes
		maxIterations = 200
		tolerance     = 1e-10 // of a step, relative to x
		closeMove     = 1e-2  // a relative move that shows x to be near the root
		minShrink     = 0.7   // a step must be under this share of the one before
		minBracket    = 1e-15 // relative width at which rounding takes over
	)
	x := firstGuess
	if x <= low || x >= high {
		x = math.Sqrt(low * high)
	}
	lastMove := math.Inf(1)
	for range maxIterations {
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
		// A step is also small beside a turning point, so the move before it must
		// have been small too.
		converged := math.Abs(step) < tolerance*x && lastMove < closeMove*x
		if converged && next >= low && next <= high {
			return next
		}
		progresses := next > low && next < high && math.Abs(step) < minShrink*lastMove
		if !progresses {
			next = math.Sqrt(low * high)
		}
		if high-low < minBracket*high {
			break
		}
		lastMove = math.Abs(next - x)
		x = next
	}
	return x
}
