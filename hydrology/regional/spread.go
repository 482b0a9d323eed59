package regional

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/headrace/headrace/hydrology/flow"
)

// Spread is the 80% interval of a site's flow error, as natural logarithms of
// the factors by which its whole curve may be out: see [FlowError].
type Spread struct{ Low, High float64 }

// FlowError sums up the error of a duration curve in one number, as it bears on
// energy. It is the logarithm of the factor by which the estimated curve must
// be scaled to give a scheme the water that the true curve gives it. The scheme
// takes up to the estimated mean less Q95, and leaves each river its own Q95.
func FlowError(estimated, truth *flow.Curve) float64 {
	designM3S := estimated.Mean() - estimated.Q95()
	want := usableVolume(truth, designM3S)
	const (
		maxLogError = 2.0
		bisections  = 30
	)
	below := -maxLogError
	above := maxLogError
	for range bisections {
		middle := (below + above) / 2
		scaled := estimated.Scaled(math.Exp(middle))
		if usableVolume(&scaled, designM3S) < want {
			below = middle
		} else {
			above = middle
		}
	}
	return (below + above) / 2
}

// usableVolume returns the area under the curve from Q95 up to designM3S above it.
func usableVolume(c *flow.Curve, designM3S float64) float64 {
	above := func(q float64) (sum float64) {
		for k := 0; k+1 < flow.Knots && c[k] > q; k++ {
			width := flow.Exceedances[k+1] - flow.Exceedances[k]
			if c[k+1] < q {
				return sum + width*(c[k]-q)*(c[k]-q)/(2*(c[k]-c[k+1]))
			}
			sum += width * ((c[k]+c[k+1])/2 - q)
		}
		return sum
	}
	return above(c.Q95()) - above(c.Q95()+designM3S)
}

// spreadModel gives the spread of a catchment from the held-out errors of
// gauges like it.
type spreadModel struct {
	// Trend is the slope of the logarithm of the error's size on each descriptor.
	Trend vector  `json:"trend"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

func (m *spreadModel) at(x *vector) Spread {
	size := m.size(x)
	return Spread{Low: m.Low * size, High: m.High * size}
}

// size is held within limits, so that a catchment that is extreme in several
// ways is not promised more than any gauge has shown.
func (m *spreadModel) size(x *vector) float64 {
	const (
		minLogSize = -0.5
		maxLogSize = 1.5
	)
	return math.Exp(clamp(dot(x, &m.Trend), minLogSize, maxLogSize))
}

// fitSpread regresses the size of the errors on the descriptors, with a ridge
// that keeps a small sample close to one spread for all.
func fitSpread(xs []vector, errs []float64) (m spreadModel) {
	sizes := make([]float64, len(errs))
	for i, e := range errs {
		sizes[i] = math.Abs(e)
	}
	floor := max(1e-6, quantile(sizes, 0.5)/4)
	for i := range sizes {
		sizes[i] = math.Log(sizes[i] + floor)
	}
	mean, _ := meanAndSD(sizes)
	normal := mat.NewSymDense(descriptorCount, nil)
	right := mat.NewVecDense(descriptorCount, nil)
	const ridge = 60 // assumed; it weighs as much as this many gauges
	for d := range descriptorCount {
		normal.SetSym(d, d, ridge)
	}
	for i := range xs {
		x := mat.NewVecDense(descriptorCount, xs[i][:])
		normal.SymRankOne(normal, 1, x)
		right.AddScaledVec(right, sizes[i]-mean, x)
	}
	if err := right.SolveVec(normal, right); err == nil {
		// The floor flattens the slope of the logarithm by about a third.
		const floorCorrection = 1.3
		right.ScaleVec(floorCorrection, right)
		m.Trend = vector(right.RawVector().Data)
	}
	for i := range errs {
		sizes[i] = errs[i] / m.size(&xs[i])
	}
	m.Low = min(0, quantile(sizes, 0.1))
	m.High = max(0, quantile(sizes, 0.9))
	return m
}
