package regional

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"
)

// sample is the gauges of one variant, ready for Gaussian process regression
// (Rasmussen and Williams 2006, chapter 2).
type sample struct {
	gauges []*Gauge
	x      []vector
	places []place
	// y holds each gauge's targets, NaN where one was not observed.
	y [][targetCount]float64
}

var errSingular = errors.New("the gauges' covariance cannot be factorised; check their descriptors for absurd values")

// covariance returns the prior covariance of the gauges under a form.
func (s *sample) covariance(f *modelForm) *mat.SymDense {
	k := mat.NewSymDense(len(s.x), nil)
	perKM2 := 1 / (f.RangeKM * f.RangeKM)
	for i := range s.x {
		for j := i; j < len(s.x); j++ {
			similarity, proximity := s.places[i].kernels(&s.places[j], perKM2)
			trend := 1 + f.Linear*dot(&s.x[i], &s.x[j])
			k.SetSym(i, j, trend+f.Similarity*similarity+proximity*(f.Proximity+f.Product*similarity))
		}
	}
	return k
}

// column is one target at the gauges that observed it, less its centre and over
// its standard deviation and departure scale.
type column struct {
	rows       []int
	centre, sd float64
	y, noise   []float64
}

// targetNoise is the share of each target's variance that is a gauge's own.
var targetNoise = [targetCount]float64{
	targetRunoff:  0.39,
	targetBFI:     0.12,
	targetQ95:     0.13,
	targetQ50:     0.13,
	targetSeason1: 0.13,
	targetSeason2: 0.13,
}

// influencedNoise multiplies the noise of a gauge that the user has marked.
const influencedNoise = 20

func (s *sample) column(target int, f *modelForm) (c column) {
	for i := range s.y {
		if v := s.y[i][target]; known(v) {
			c.rows = append(c.rows, i)
			c.y = append(c.y, v)
		}
	}
	c.centre = quantile(c.y, 0.5)
	_, c.sd = meanAndSD(c.y)
	c.sd = max(c.sd, 1e-9)
	for r, i := range c.rows {
		x := &s.x[i]
		scale := departureScale(target, x)
		// Small, dry and permeable catchments depart most from similar ones.
		// The coefficients are fixed, not fitted.
		noise := f.Noise * targetNoise[target] * math.Exp(-0.5*x[dRainfall]+0.3*x[dPermeability]-0.2*x[dArea])
		if s.gauges[i].Influenced {
			noise *= influencedNoise
		}
		c.y[r] = (c.y[r] - c.centre) / (c.sd * scale)
		c.noise = append(c.noise, noise/(scale*scale))
	}
	return c
}

// solution is a column's fit.
type solution struct {
	column
	chol  mat.Cholesky
	alpha *mat.VecDense
	// weight is each gauge's weight, where one that fits as well as most has 1.
	weight []float64
}

// solve fits a column. After each round but the last, gauges that fit badly lose
// weight, as they would under Student's t with two degrees of freedom.
func solve(k *mat.SymDense, c column, rounds int) (*solution, error) {
	n := len(c.rows)
	s := &solution{column: c, alpha: mat.NewVecDense(n, nil), weight: make([]float64, n)}
	var noisy mat.SymDense
	noisy.SubsetSym(k, c.rows)
	for round := range rounds {
		for r, i := range c.rows {
			if round == 0 {
				s.weight[r] = 1
			} else {
				residual := s.alpha.AtVec(r) * c.noise[r] / s.weight[r]
				s.weight[r] = 3 / (2.5 + residual*residual/c.noise[r])
			}
			noisy.SetSym(r, r, k.At(i, i)+c.noise[r]/s.weight[r])
		}
		if !s.chol.Factorize(&noisy) || s.chol.SolveVecTo(s.alpha, mat.NewVecDense(n, c.y)) != nil {
			return nil, errSingular
		}
	}
	return s, nil
}

// heldOut returns what each gauge's standardised target exceeds its prediction
// by, when the gauge's whole group is left out. One inverse serves every group
// (Rasmussen and Williams 2006, §5.4.2).
func (s *solution) heldOut(gauges []*Gauge) ([]float64, error) {
	var inverse mat.SymDense
	if s.chol.InverseTo(&inverse) != nil {
		return nil, errSingular
	}
	groups := map[string][]int{}
	for r, i := range s.rows {
		groups[gauges[i].Group] = append(groups[gauges[i].Group], r)
	}
	residuals := make([]float64, len(s.rows))
	for _, rows := range groups {
		var block mat.SymDense
		var chol mat.Cholesky
		block.SubsetSym(&inverse, rows)
		v := mat.NewVecDense(len(rows), nil)
		for b, r := range rows {
			v.SetVec(b, s.alpha.AtVec(r))
		}
		if !chol.Factorize(&block) || chol.SolveVecTo(v, v) != nil {
			return nil, errSingular
		}
		for b, r := range rows {
			residuals[r] = v.AtVec(b)
		}
	}
	return residuals, nil
}

// score returns a form's typical held-out error in runoff and Q95, in standard
// deviations: a geometric mean, which like the median is robust to outliers.
// Those are also winsorised before the fit, in place of reweighting.
func (s *sample) score(f *modelForm) (float64, error) {
	k := s.covariance(f)
	const (
		lowQuantile  = 0.02
		highQuantile = 0.98
		errorFloor   = 0.05 // keeps the logarithm of an exact prediction finite
	)
	var score float64
	for _, target := range []int{targetRunoff, targetQ95} {
		c := s.column(target, f)
		low := quantile(c.y, lowQuantile)
		high := quantile(c.y, highQuantile)
		for r := range c.y {
			c.y[r] = clamp(c.y[r], low, high)
		}
		fit, err := solve(k, c, 1)
		if err != nil {
			return 0, err
		}
		residuals, err := fit.heldOut(s.gauges)
		if err != nil {
			return 0, err
		}
		for _, residual := range residuals {
			score += math.Log(errorFloor+math.Abs(residual)) / float64(2*len(residuals))
		}
	}
	return math.Exp(score), nil
}
