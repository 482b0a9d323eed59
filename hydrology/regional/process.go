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
func (s *sample) covariance(f *form) *mat.SymDense {
	k := mat.NewSymDense(len(s.x), nil)
	perKM2 := 1 / (f.RangeKM * f.RangeKM)
	for i := range s.x {
		for j := i; j < len(s.x); j++ {
			like, near := s.places[i].kernels(&s.places[j], perKM2)
			k.SetSym(i, j, 1+f.Linear*dot(&s.x[i], &s.x[j])+f.Like*like+near*(f.Near+f.Both*like))
		}
	}
	return k
}

// column is one target at the gauges that observed it, less its centre and over
// its standard deviation and swing.
type column struct {
	rows       []int
	centre, sd float64
	y, noise   []float64
}

// targetNoise is the share of each target's variance that is a gauge's own.
var targetNoise = [targetCount]float64{0.39, 0.12, 0.13, 0.13, 0.13, 0.13}

// influencedNoise multiplies the noise of a gauge that the user has marked.
const influencedNoise = 20

func (s *sample) column(target int, f *form) (c column) {
	for i := range s.y {
		if v := s.y[i][target]; known(v) {
			c.rows, c.y = append(c.rows, i), append(c.y, v)
		}
	}
	c.centre = quantile(c.y, 0.5)
	_, c.sd = meanAndSD(c.y)
	c.sd = max(c.sd, 1e-9)
	for r, i := range c.rows {
		x := &s.x[i]
		g := swing(target, x)
		// Small, dry and permeable catchments stray furthest from their like.
		noise := f.Noise * targetNoise[target] * math.Exp(-0.5*x[dRainfall]+0.3*x[dPermeability]-0.2*x[dArea])
		if s.gauges[i].Influenced {
			noise *= influencedNoise
		}
		c.y[r] = (c.y[r] - c.centre) / (c.sd * g)
		c.noise = append(c.noise, noise/(g*g))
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
				miss := s.alpha.AtVec(r) * c.noise[r] / s.weight[r]
				s.weight[r] = 3 / (2.5 + miss*miss/c.noise[r])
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
	misses := make([]float64, len(s.rows))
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
			misses[r] = v.AtVec(b)
		}
	}
	return misses, nil
}

// score returns a form's typical held-out error in runoff and Q95, in standard
// deviations: a geometric mean, which like the median is deaf to wild gauges.
// Those are also pulled in before the fit, in place of reweighting.
func (s *sample) score(f *form) (float64, error) {
	k := s.covariance(f)
	var score float64
	for _, target := range []int{tRunoff, tQ95} {
		c := s.column(target, f)
		low, high := quantile(c.y, 0.02), quantile(c.y, 0.98)
		for r := range c.y {
			c.y[r] = clamp(c.y[r], low, high)
		}
		fit, err := solve(k, c, 1)
		if err != nil {
			return 0, err
		}
		misses, err := fit.heldOut(s.gauges)
		if err != nil {
			return 0, err
		}
		for _, miss := range misses {
			score += math.Log(0.05+math.Abs(miss)) / float64(2*len(misses))
		}
	}
	return math.Exp(score), nil
}
