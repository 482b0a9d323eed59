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
	before   *Seasons
	q95Class float64 // the square root of Q95 over the mean, in q95Classes steps
}

const q95Classes = 12

// NewChange returns the change for a valid Climate, or nil if it changes nothing.
func NewChange(c Climate) *Change {
	if !slices.ContainsFunc(c.MonthlyFlowFactors, func(f float64) bool { return f != 1 }) {
		return nil
	}
	return &Change{factors: [12]float64(c.MonthlyFlowFactors)}
}

// Apply returns the annual curve of [Regime.Changed]. So that rivers still
// share their seasons, those are worked out once for a typical river with the
// same seasons and a similar Q95. A nil Change returns r.
func (c *Change) Apply(r Regime) Regime {
	mean := r.Annual.Mean()
	if c == nil || mean <= 0 {
		return r
	}
	key := seasonsKey{before: r.Seasons, q95Class: math.Round(q95Classes * math.Sqrt(r.Annual.Q95()/mean))}
	seasons, ok := c.seasons.Load(key)
	if !ok {
		shape := Shape{MeanM3S: 1, Q95M3S: key.q95Class * key.q95Class / (q95Classes * q95Classes)}
		typical := Regime{Annual: BritishFamily().Curve(shape), Seasons: r.Seasons}
		seasons, _ = c.seasons.LoadOrStore(key, typical.Changed(&c.factors).Seasons)
	}
	return Regime{Annual: r.changedCurve(&c.factors), Seasons: seasons.(*Seasons)}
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
			out.Seasons[k][m] = max(0, above-before)
			before = above
		}
	}
	out.Seasons.Balance()
	return out
}

// timeAbove returns the share of the year that is in month m with a flow above q.
func (r *Regime) timeAbove(m int, q float64) (share float64) {
	for k := range r.Seasons {
		top := r.Annual[k]
		bottom := r.Annual[k+1]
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

// changedCurve returns the annual curve after the change. It sweeps from the
// greatest flow down through the scaled knots of all twelve months, adding up
// the time above. Each band of each month spreads its time evenly between its
// two ends.
func (r *Regime) changedCurve(factors *[12]float64) Curve {
	const finished = -1 // below any flow
	var (
		c        Curve
		nextBand [12]int
		nextFlow [12]float64 // at the top of each month's next band
		density  [12]float64 // time for each m³/s in each month's current band
		mean     float64
	)
	for m, factor := range factors {
		nextFlow[m] = r.Annual[0] * factor
		c[0] = max(c[0], nextFlow[m])
		mean += r.MonthMean(m) * MonthShares[m] * factor
	}
	q := c[0]
	time := 0.0 // the exceedance of q
	knot := 1
	for range 12 * Knots {
		// Month m has the highest knot that the sweep has yet to pass.
		m := 0
		totalDensity := 0.0
		for i := range nextFlow {
			totalDensity += density[i]
			if nextFlow[i] > nextFlow[m] {
				m = i
			}
		}
		reached := time + totalDensity*(q-nextFlow[m])
		for ; knot < Knots && Exceedances[knot] <= reached; knot++ {
			fall := (Exceedances[knot] - time) / max(totalDensity, math.SmallestNonzeroFloat64)
			c[knot] = max(nextFlow[m], q-fall)
		}
		q = nextFlow[m]
		time = reached

		band := nextBand[m]
		nextBand[m]++
		density[m] = 0
		if band == Knots-1 {
			nextFlow[m] = finished
			continue
		}
		nextFlow[m] = r.Annual[band+1] * factors[m]
		if q-nextFlow[m] > 1e-12*q {
			density[m] = r.Seasons[band][m] / (q - nextFlow[m])
			continue
		}
		// The band is level, so all its time is spent at q.
		time += r.Seasons[band][m]
		for ; knot < Knots && Exceedances[knot] <= time; knot++ {
			c[knot] = q
		}
	}
	for ; knot < Knots; knot++ {
		c[knot] = q
	}
	c.makeMonotone()
	c.fitMean(mean)
	return c
}
