package flow

import (
	"math"
	"testing"
)

// The fit to Table A3.1 is tested with the rest of Appendix A, in package plant.
func TestThesisCurvesFallAndKeepTheirMean(t *testing.T) {
	for _, c := range ThesisFamily().Types {
		settled := c.Curve
		settled.settle()
		if settled != c.Curve || math.Abs(c.Curve.Mean()-1) > 1e-12 {
			t.Errorf("the curve with a Q95 of %g rises, or has a mean of %g", c.Curve.Q95(), c.Curve.Mean())
		}
	}
}
