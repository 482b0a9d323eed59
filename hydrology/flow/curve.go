package flow

// Knots is the number of points that define a [Curve].
const Knots = 26

// Exceedances are the shares of the time at which a [Curve] holds its flows.
// They crowd at the wet end, where a curve bends most. Do not modify them.
var Exceedances = [Knots]float64{
	0, 0.002, 0.01, 0.025, 0.05, 0.075, 0.10, 0.15, 0.20, 0.25, 0.30, 0.35, 0.40,
	0.45, 0.50, 0.55, 0.60, 0.65, 0.70, 0.75, 0.80, 0.85, 0.90, 0.95, 0.99, 1,
}

// Knots of the flows that have names.
const (
	knot5  = 4
	knot10 = 6
	knot50 = 14
	knot95 = 23
)

// weights are the trapezoid rule's weights for the knots.
var weights = func() (w [Knots]float64) {
	for k := range Knots - 1 {
		half := (Exceedances[k+1] - Exceedances[k]) / 2
		w[k] += half
		w[k+1] += half
	}
	return w
}()

// Curve is a flow duration curve: the flow in m³/s at each of [Exceedances].
// It never rises, and is a straight line between knots.
type Curve [Knots]float64

// At returns the flow that is equalled or exceeded for the share p of the time.
func (c *Curve) At(p float64) float64 {
	if p <= 0 {
		return c[0]
	}
	for k := 1; k < Knots; k++ {
		if p <= Exceedances[k] {
			fraction := (Exceedances[k] - p) / (Exceedances[k] - Exceedances[k-1])
			return c[k] + fraction*(c[k-1]-c[k])
		}
	}
	return c[Knots-1]
}

// Q95 returns the flow exceeded 95% of the time.
func (c *Curve) Q95() float64 { return c[knot95] }

// Q50 returns the median flow.
func (c *Curve) Q50() float64 { return c[knot50] }

// Q10 returns the flow exceeded 10% of the time.
func (c *Curve) Q10() float64 { return c[knot10] }

// Mean returns the mean flow, which is the area under the curve.
func (c *Curve) Mean() float64 {
	var sum float64
	for k, q := range c {
		sum += weights[k] * q
	}
	return sum
}

// Exceedance returns the share of the time for which flowM3S is equalled or
// exceeded.
func (c *Curve) Exceedance(flowM3S float64) float64 {
	if flowM3S > c[0] {
		return 0
	}
	for k := 1; k < Knots; k++ {
		if c[k] < flowM3S {
			fraction := (c[k-1] - flowM3S) / (c[k-1] - c[k])
			return Exceedances[k-1] + fraction*(Exceedances[k]-Exceedances[k-1])
		}
	}
	return 1
}

// Scaled returns the curve with every flow multiplied by factor.
func (c *Curve) Scaled(factor float64) Curve {
	var out Curve
	for k, q := range c {
		out[k] = q * factor
	}
	return out
}
