package flow

import (
	"math"
	"sync"
)

// ThesisFamily returns the type curves that Jones (1988) worked with. They are
// reconstructed: his Figure 2.4 is lost, and all that is left of it is the 55
// exceedances of Table A3.1. Those lie close to a parabola on log-probability
// paper, whose three coefficients are fitted to them by least squares.
//
// The curves are fuller at middling flows than the gauges of [BritishFamily],
// and so give a scheme more energy. Use them to reproduce the thesis, not to
// forecast. The value is shared: do not modify it.
func ThesisFamily() *Family { return thesisFamily() }

var thesisFamily = sync.OnceValue(func() *Family {
	f := new(Family)
	for _, q95 := range []float64{0, 0.045, 0.06, 0.08, 0.11, 0.15, 0.2, 0.25, 0.32, 0.5, 1} {
		f.Types = append(f.Types, TypeCurve{Curve: thesisCurve(q95)})
	}
	return f
})

// thesisCurve returns the curve with a mean of 1 and the given Q95.
func thesisCurve(q95 float64) Curve {
	const (
		slope, bend, flashiness = 1.060, -0.0558, -0.0617
		// The table's rivers span these ratios of Q95 to the mean. Beyond them,
		// the flow above Q95 keeps the shape of the nearest.
		leastQ95, mostQ95 = 0.045, 0.32
		z95               = 1.6449
	)
	like := min(max(q95, leastQ95), mostQ95)
	// The spread of the log-normal curve with this Q95 and a mean of 1.
	spread := (math.Sqrt(z95*z95-2*math.Log(like)) - z95) * math.Pow(like/0.15, flashiness)
	var c, floods Curve
	for k, p := range Exceedances {
		z := math.Sqrt2 * math.Erfinv(1-2*min(max(p, 0.0005), 0.9975))
		rise := math.Expm1(spread * (z + z95) * (slope + bend*(z+z95)))
		switch {
		case k < knot95:
			c[k] = q95 + rise*like*(1-q95)/(1-like)
		case k > knot95:
			c[k] = q95 + rise*min(q95, like*(1-q95)/(1-like))
		default:
			c[k] = q95
		}
		floods[k] = math.Pow(max(0, z-z95), 2)
	}
	// The table says nothing of floods, so they take up the rest of the mean.
	rest := max(0, 1-c.Mean()) / floods.Mean()
	for k := range c {
		c[k] += rest * floods[k]
	}
	return c
}
