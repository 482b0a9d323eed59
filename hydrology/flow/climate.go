package flow

import (
	"fmt"
	"math"
	"slices"
	"sync"
)

// Climate holds the monthly change factors of a climate scenario.
type Climate struct {
	MonthlyFlowFactors []float64 `yaml:"monthly_flow_factors" doc:"Twelve factors, from January, that multiply every flow of their month; 0.8 is a fall of 20%." range:"0.05,5"`
}

// Validate checks that there is a factor for every month, or none.
func (c Climate) Validate() error {
	if n := len(c.MonthlyFlowFactors); n != 0 && n != 12 {
		return fmt.Errorf("monthly_flow_factors has %d values; give twelve, from January to December", n)
	}
	return nil
}

// Change applies a [Climate] to many rivers. It is safe for concurrent use.
type Change struct {
	factors [12]float64
	seasons sync.Map // From seasonsKey to *Seasons.
}

type seasonsKey struct {
	before *Seasons
	step   float64
}

// NewChange returns the change for a valid Climate, or nil if it changes nothing.
func NewChange(c Climate) *Change {
	if !slices.ContainsFunc(c.MonthlyFlowFactors, func(f float64) bool { return f != 1 }) {
		return nil
	}
	return &Change{factors: [12]float64(c.MonthlyFlowFactors)}
}

// Apply returns the annual curve of [Regime.Changed]. So that rivers still
// share their seasons, those are worked out once for a typical river with the
// same seasons and a like Q95. A nil Change returns r.
func (c *Change) Apply(r Regime) Regime {
	mean := r.Annual.Mean()
	if c == nil || mean <= 0 {
		return r
	}
	const steps = 12
	key := seasonsKey{r.Seasons, math.Round(steps * math.Sqrt(r.Annual.Q95()/mean))}
	seasons, ok := c.seasons.Load(key)
	if !ok {
		typical := Regime{BritishFamily().Curve(Shape{MeanM3S: 1, Q95M3S: key.step * key.step / (steps * steps)}), r.Seasons}
		seasons, _ = c.seasons.LoadOrStore(key, typical.Changed(&c.factors).Seasons)
	}
	return Regime{r.changedCurve(&c.factors), seasons.(*Seasons)}
}

// Changed returns the regime in which every flow of each month is multiplied
// by that month's factor, which must be above zero. The result has seasons of
// its own; [Change] shares them between many rivers.
func (r *Regime) Changed(factors *[12]float64) Regime {
	out := Regime{Annual: r.changedCurve(factors), Seasons: new(Seasons)}
	for m, factor := range factors {
		var before float64
		for k := range out.Seasons {
			above := MonthShares[m]
			if k < Knots-2 {
				above = r.timeAbove(m, out.Annual[k+1]/factor)
			}
			out.Seasons[k][m], before = max(0, above-before), above
		}
	}
	out.Seasons.Balance()
	return out
}

// timeAbove returns the share of the year that is in month m with a flow above q.
func (r *Regime) timeAbove(m int, q float64) (share float64) {
	for k := range r.Seasons {
		top, bottom := r.Annual[k], r.Annual[k+1]
		if top <= q {
			break
		}
		if bottom < q {
			return share + r.Seasons[k][m]*(top-q)/(top-bottom)
		}
		share += r.Seasons[k][m]
	}
	return share
}

// changedCurve sweeps down through the scaled knots of all twelve months. Each
// band of each month spreads its time evenly between its two ends.
func (r *Regime) changedCurve(factors *[12]float64) Curve {
	var c Curve
	var next [12]int
	var edge, density [12]float64
	var mean float64
	for m, factor := range factors {
		edge[m] = r.Annual[0] * factor
		c[0] = max(c[0], edge[m])
		mean += r.MonthMean(m) * MonthShares[m] * factor
	}
	q, time, knot := c[0], 0.0, 1
	for range 12 * Knots {
		m, total := 0, 0.0
		for i := range edge {
			total += density[i]
			if edge[i] > edge[m] {
				m = i
			}
		}
		reached := time + total*(q-edge[m])
		for ; knot < Knots && Exceedances[knot] <= reached; knot++ {
			c[knot] = max(edge[m], q-(Exceedances[knot]-time)/max(total, math.SmallestNonzeroFloat64))
		}
		q, time, density[m] = edge[m], reached, 0
		k := next[m]
		if next[m]++; k == Knots-1 {
			edge[m] = -1
			continue
		}
		if edge[m] = r.Annual[k+1] * factors[m]; q-edge[m] > 1e-12*q {
			density[m] = r.Seasons[k][m] / (q - edge[m])
			continue
		}
		for time += r.Seasons[k][m]; knot < Knots && Exceedances[knot] <= time; knot++ {
			c[knot] = q
		}
	}
	for ; knot < Knots; knot++ {
		c[knot] = q
	}
	c.settle()
	c.fitMean(mean)
	return c
}
