package costs

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/headrace/headrace/econ/cost"
)

// The terms of the fit. Each adds to the logarithm of a multiplier.
const (
	plantLevel  = iota // at middleKW
	plantSlope         // with the logarithm of capacity
	noPipeline         // of the plant at a weir
	lengthLevel        // of the pipe, line and road
	micro              // of both, growing from microKW down: the smallest schemes are built more simply
	budget             // of a cost that was announced before the scheme was finished
	terms
)

// priors hold a term near its mean unless the projects say otherwise. That of the
// lengths is narrow because few projects state them, and because built schemes are
// those whose lengths were affordable, which hides what a metre costs. All are assumed.
var priors = [terms]struct{ mean, deviation float64 }{
	plantLevel:  {mean: 0, deviation: 2},
	plantSlope:  {mean: 0, deviation: 0.25},
	noPipeline:  {mean: 0, deviation: 0.5},
	lengthLevel: {mean: 0, deviation: 0.25},
	micro:       {mean: 0, deviation: 0.25},
	budget:      {mean: -0.15, deviation: 0.15},
}

const (
	// The scatter starts at priorScatter, with the weight of priorProjects.
	priorScatter  = 0.3
	priorProjects = 4
	// Errors follow Student's t with these degrees of freedom, so that one odd project counts for little.
	degreesOfFreedom = 4

	middleKW = 300
	microKW  = 100 // the usual limit of micro-hydro
)

// The calibration is tabulated at these capacities.
var capacitiesKW = []float64{5, 10, 25, 35, 50, 70, 100, 200, 350, 500, 1000, 2000, 3500, 5000, 10_000, 20_000, 50_000}

// fit is a Bayesian regression of the logarithm of cost, by iteratively reweighted
// least squares.
type fit struct {
	book cost.Book
	// model is that of the book with the calibration so far, and factor brings its
	// costs to the money of the survey.
	model  cost.Model
	factor float64

	// The multipliers are held level beyond the capacities of the projects.
	leastKW, mostKW float64
	coefficients    *mat.VecDense
	covariance      mat.SymDense
	// scatter is the standard deviation of a project's logarithm of cost about the fit.
	scatter float64
}

// newFit calibrates a book, whose costs are multiplied by factor, on some designed projects.
func newFit(book cost.Book, factor float64, projects []*project) (*fit, error) {
	f := &fit{book: book, factor: factor, leastKW: math.Inf(1), coefficients: mat.NewVecDense(terms, nil), scatter: priorScatter}
	for _, p := range projects {
		f.leastKW = min(f.leastKW, p.CapacityKW)
		f.mostKW = max(f.mostKW, p.CapacityKW)
	}
	if err := f.rebuild(); err != nil {
		return nil, err
	}
	const mostIterations, settled = 50, 1e-4
	for range mostIterations {
		before := mat.VecDenseCopyOf(f.coefficients)
		if err := errors.Join(f.step(projects), f.rebuild()); err != nil {
			return nil, err
		}
		if mat.EqualApprox(before, f.coefficients, settled) {
			break
		}
	}
	return f, nil
}

// predictors returns what each term is multiplied by in the logarithms of the two multipliers.
func (f *fit) predictors(capacityKW float64) (plant, lengths *mat.VecDense) {
	kw := min(max(capacityKW, f.leastKW), f.mostKW)
	belowMicro := max(math.Log(microKW/kw), 0)
	plant = mat.NewVecDense(terms, nil)
	plant.SetVec(plantLevel, 1)
	plant.SetVec(plantSlope, math.Log(kw/middleKW))
	plant.SetVec(micro, belowMicro*belowMicro)
	lengths = mat.NewVecDense(terms, nil)
	lengths.SetVec(lengthLevel, 1)
	lengths.SetVec(micro, belowMicro*belowMicro)
	return plant, lengths
}

// sensitivity returns how the logarithm of a project's final cost moves with each term.
func (f *fit) sensitivity(p *project) *mat.VecDense {
	b := f.model.Estimate(&p.works, &p.design)
	lengthsShare := (b.Pipeline + b.Leat + b.Transmission + b.AccessRoad) / (b.Total() - b.Engineering - b.Contingency)
	x, lengths := f.predictors(p.CapacityKW)
	if p.PipelineM == 0 {
		x.SetVec(noPipeline, 1)
	}
	x.ScaleVec(1-lengthsShare, x)
	x.AddScaledVec(x, lengthsShare, lengths)
	return x
}

// step is one of Gauss and Newton. The misses are those of the whole cost model,
// in which fees and the user's own prices do not follow the multiplier in proportion.
func (f *fit) step(projects []*project) error {
	precision := mat.NewSymDense(terms, nil)
	gradient := mat.NewVecDense(terms, nil)
	for k, prior := range priors {
		weight := 1 / (prior.deviation * prior.deviation)
		precision.SetSym(k, k, weight)
		gradient.SetVec(k, weight*(prior.mean-f.coefficients.AtVec(k)))
	}
	variance := f.scatter * f.scatter
	squares := priorProjects * priorScatter * priorScatter
	for _, p := range projects {
		miss := math.Log(p.Cost / f.figure(p))
		weight := (degreesOfFreedom + 1) / (degreesOfFreedom*variance + miss*miss)
		x := f.sensitivity(p)
		if p.Budget {
			x.SetVec(budget, 1)
		}
		precision.SymRankOne(precision, weight, x)
		gradient.AddScaledVec(gradient, weight*miss, x)
		squares += miss * miss
	}

	var cholesky mat.Cholesky
	if !cholesky.Factorize(precision) {
		return errors.New("the costs cannot be fitted")
	}
	if err := cholesky.InverseTo(&f.covariance); err != nil {
		return err
	}
	var move mat.VecDense
	move.MulVec(&f.covariance, gradient)
	f.coefficients.AddVec(f.coefficients, &move)
	f.scatter = math.Sqrt(squares / (priorProjects + float64(len(projects)) - f.effectiveTerms()))
	return nil
}

// effectiveTerms counts the terms as far as the projects, and not the priors, have set them.
func (f *fit) effectiveTerms() (count float64) {
	for k, prior := range priors {
		count += 1 - f.covariance.At(k, k)/(prior.deviation*prior.deviation)
	}
	return count
}

// rebuild tabulates the coefficients as the book's calibration, and compiles the book.
func (f *fit) rebuild() (err error) {
	c := &cost.Calibration{Model: f.book.Model, NoPipeline: math.Exp(f.coefficients.AtVec(noPipeline))}
	within := slices.DeleteFunc(slices.Clone(capacitiesKW), func(kw float64) bool { return kw <= f.leastKW || kw >= f.mostKW })
	for _, kw := range slices.Compact(slices.Concat([]float64{f.leastKW}, within, []float64{f.mostKW})) {
		plant, lengths := f.predictors(kw)
		c.Plant = append(c.Plant, [2]float64{kw, math.Exp(mat.Dot(f.coefficients, plant))})
		c.Lengths = append(c.Lengths, [2]float64{kw, math.Exp(mat.Dot(f.coefficients, lengths))})
	}
	f.book.Calibration = c
	f.model, err = cost.NewModel(f.book)
	return err
}

// finalCost returns what the fit says that a project cost in the end.
func (f *fit) finalCost(p *project) float64 {
	return f.factor * f.model.Estimate(&p.works, &p.design).Total()
}

// overrun returns a final cost over its budget.
func (f *fit) overrun() float64 { return math.Exp(-f.coefficients.AtVec(budget)) }

// figure returns the cost that the fit expects a project to publish.
func (f *fit) figure(p *project) float64 {
	if p.Budget {
		return f.finalCost(p) / f.overrun()
	}
	return f.finalCost(p)
}

// doubt returns the standard error of the logarithm of the final cost of a scheme like the projects.
func (f *fit) doubt(projects []*project) float64 {
	var variance float64
	for _, p := range projects {
		x := f.sensitivity(p)
		variance += mat.Inner(x, &f.covariance, x) / float64(len(projects))
	}
	return math.Sqrt(variance)
}
