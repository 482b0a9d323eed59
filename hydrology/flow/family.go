package flow

import (
	"errors"
	"fmt"
	"math"
)

// Family is a set of type curves, each with a mean of 1, in rising order of
// Q95. Any blend of two neighbours falls, has a mean of 1 and has the blend of
// their Q95s, so a river's curve needs no iteration.
type Family struct {
	Types []TypeCurve `json:"types"`
}

// TypeCurve is one member of a [Family].
type TypeCurve struct {
	// Curve holds flows as multiples of the mean.
	Curve Curve `json:"curve"`
	// Bend is the change at each knot that goes with a rise of 1 in the median
	// while the mean and Q95 stay as they are.
	Bend [Knots]float64 `json:"bend"`
}

// Shape holds the flows, in m³/s, that pick a curve from a [Family].
type Shape struct {
	MeanM3S float64
	// Q95M3S is held between zero and the mean.
	Q95M3S float64
	// Q50M3S is met as nearly as a falling curve allows. Zero asks for the
	// family's usual median.
	Q50M3S float64
	// Q5M3S, if above zero, is met in the same way where Q50M3S is zero.
	Q5M3S float64
}

// Curve returns the curve that has the given mean and Q95 exactly.
func (f *Family) Curve(s Shape) Curve {
	var c Curve
	if !(s.MeanM3S > 0) {
		return c
	}
	ratio := min(1, max(0, s.Q95M3S/s.MeanM3S))
	i := 1
	for i < len(f.Types)-1 && f.Types[i].Curve[knot95] < ratio {
		i++
	}
	lo := &f.Types[i-1]
	hi := &f.Types[i]
	weight := (ratio - lo.Curve[knot95]) / (hi.Curve[knot95] - lo.Curve[knot95])
	for k := range c {
		c[k] = (1-weight)*lo.Curve[k] + weight*hi.Curve[k]
	}
	if s.Q50M3S > 0 || s.Q5M3S > 0 {
		var bend [Knots]float64
		for k := range bend {
			bend[k] = (1-weight)*lo.Bend[k] + weight*hi.Bend[k]
		}
		if s.Q50M3S > 0 {
			c.bendTo(knot50, s.Q50M3S/s.MeanM3S, &bend)
		} else {
			c.bendTo(knot5, s.Q5M3S/s.MeanM3S, &bend)
		}
	}
	for k := range c {
		c[k] *= s.MeanM3S
	}
	c[knot95] = min(s.MeanM3S, max(0, s.Q95M3S))
	c.makeMonotone()
	return c
}

// bendTo moves one knot towards a flow, but stops while every band keeps a
// tenth of its fall.
func (c *Curve) bendTo(knot int, flow float64, bend *[Knots]float64) {
	if math.Abs(bend[knot]) < 1e-6 {
		return
	}
	const maxFlattening = 0.9
	step := (flow - c[knot]) / bend[knot]
	for k := range Knots {
		fall := c[k]
		change := bend[k]
		if k+1 < Knots {
			fall -= c[k+1]
			change -= bend[k+1]
		}
		if fall*maxFlattening+step*change < 0 && change != 0 {
			step = -maxFlattening * max(0, fall) / change
		}
	}
	for k := range c {
		c[k] += step * bend[k]
	}
}

// makeMonotone removes any rise, working outwards from Q95 so that Q95 stays put.
func (c *Curve) makeMonotone() {
	for k := knot95 - 1; k >= 0; k-- {
		if c[k] < c[k+1] {
			c[k] = c[k+1]
		}
	}
	for k := knot95 + 1; k < Knots; k++ {
		if c[k] > c[k-1] {
			c[k] = c[k-1]
		} else if c[k] < 0 {
			c[k] = 0
		}
	}
}

// Normalise checks a family that was fitted or read from a file, and undoes
// the rounding of its coefficients so that every mean is exactly 1.
func (f *Family) Normalise() error {
	n := len(f.Types)
	if n < 2 || f.Types[0].Curve[knot95] != 0 || f.Types[n-1].Curve[knot95] != 1 {
		return errors.New("the type curves must run from a Q95 of 0 to a Q95 of 1")
	}
	for i := range f.Types {
		t := &f.Types[i]
		if i > 0 && t.Curve[knot95] <= f.Types[i-1].Curve[knot95] {
			return fmt.Errorf("type curve %d is not in rising order of Q95", i+1)
		}
		before := t.Curve
		t.Curve.makeMonotone()
		if before != t.Curve || !(math.Abs(t.Curve.Mean()-1) < 1e-2) {
			return fmt.Errorf("type curve %d must fall and have a mean of 1", i+1)
		}
		t.Curve.stretch(knot95, 1)
		// A bend must leave Q95 and the mean alone. The floods take up its excess.
		bend := (*Curve)(&t.Bend)
		bend[knot95] = 0
		excess := bend.Mean() / ((Exceedances[knot10-1] + Exceedances[knot10]) / 2)
		for k := range knot10 {
			bend[k] -= excess
		}
	}
	return nil
}

// stretch scales the heights above the flow at knot pivot so that the curve
// has the given mean. It reports whether a falling curve can do so.
func (c *Curve) stretch(pivot int, mean float64) bool {
	var above float64
	for k := range pivot {
		above += weights[k] * (c[k] - c[pivot])
	}
	want := above + mean - c.Mean()
	if above <= 0 || want < 0 {
		return false
	}
	for k := range pivot {
		c[k] = c[pivot] + (c[k]-c[pivot])*want/above
	}
	return true
}
