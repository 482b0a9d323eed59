package regional

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/headrace/headrace/hydrology/flow"
)

// MinGauges is the fewest gauges from which a model, or any one thing that it
// predicts, is fitted.
const MinGauges = 8

// Diagnosis is what a fit learnt besides its coefficients.
type Diagnosis struct {
	// Trials holds every form that was tried for each set of layers.
	Trials []Trial
	// Influence holds one entry for each gauge, from the best variant that used it.
	Influence []Influence
}

// Trial is the score of one form of model.
type Trial struct {
	Variant, Form string
	// Score is the geometric mean error of runoff and Q95 with each group of
	// gauges held out in turn, in standard deviations.
	Score  float64
	Chosen bool
}

// Influence says how far a gauge was believed.
type Influence struct {
	// Weight is the least of the gauge's weights in runoff and in the shape of
	// the curve: about 1 for most gauges, and NaN for one that was not used.
	Weight float64
	// Cause is the likely reason for a weight under a half, and otherwise "".
	Cause string
}

// Fit fits a model to gauges, with a variant for each set of layers that enough
// of them have. Each variant takes the form that best predicts held-out groups.
func Fit(gauges []Gauge) (*Model, Diagnosis, error) {
	f := modelFile{Format: modelFormat, Version: modelVersion}
	d := Diagnosis{Influence: make([]Influence, len(gauges))}
	targets := f.fitCurves(gauges)
	for i := range gauges {
		d.Influence[i].Weight = math.NaN()
		if _, basics := gauges[i].has(); basics {
			f.Region.add(gauges[i].Centre().point())
		}
	}
	for _, n := range variantNames {
		v := variant{Name: n.name, needs: n.needs}
		s, rows := v.sample(gauges, targets)
		if s == nil {
			continue
		}
		influence, err := v.fit(s, &f.Family, &d)
		if err != nil {
			return nil, d, err
		}
		for r, i := range rows {
			if !known(d.Influence[i].Weight) {
				d.Influence[i] = influence[r]
			}
		}
		f.Variants = append(f.Variants, v)
	}
	if len(f.Variants) == 0 {
		return nil, d, fmt.Errorf("too few gauges: a model needs %d that have a position, an area, rainfall, a mean flow and Q95", MinGauges)
	}
	return &Model{f}, d, f.prepare()
}

// fitCurves fits the type curves and seasons to the gauges that have records,
// and returns each gauge's indices and place among the seasons. With too few
// records it borrows the British curves and leaves the seasons out.
func (f *modelFile) fitCurves(gauges []Gauge) [][targetCount]float64 {
	var curves []flow.Curve
	var seasons []*flow.Seasons
	for i := range gauges {
		if g := &gauges[i]; g.Record != nil && !g.Influenced {
			curves, seasons = append(curves, g.Record.Annual), append(seasons, g.Record.Seasons)
		}
	}
	var at [][2]float64
	if len(curves) >= MinGauges {
		f.Family = flow.FitFamily(curves)
		f.Classes, at = fitSeasons(seasons)
	} else {
		f.Family.Types = slices.Clone(flow.BritishFamily().Types)
	}
	targets := make([][targetCount]float64, len(gauges))
	for i := range gauges {
		g := &gauges[i]
		v := g.observed(&f.Family)
		targets[i] = [targetCount]float64{v[tRunoff], v[tBFI], v[tQ95], v[tQ50], math.NaN(), math.NaN()}
		if g.Record != nil && !g.Influenced && len(at) > 0 {
			targets[i][tSeason1], targets[i][tSeason2], at = at[0][0], at[0][1], at[1:]
		}
	}
	return targets
}

// sample gathers the gauges that have the variant's layers, with their places
// among all gauges, and sets the variant's scales. It is nil for too few.
func (v *variant) sample(gauges []Gauge, targets [][targetCount]float64) (s *sample, rows []int) {
	s = new(sample)
	var middle point
	var cells []float64
	complete := 0
	for i := range gauges {
		g := &gauges[i]
		if has, basics := g.has(); !basics || has&v.needs != v.needs {
			continue
		}
		s.gauges, s.y, rows, cells = append(s.gauges, g), append(s.y, targets[i]), append(rows, i), append(cells, g.Terrain.CellM)
		for d, km := range g.Centre().point() {
			middle[d] += km
		}
		if known(targets[i][tRunoff] + targets[i][tQ95]) {
			complete++
		}
	}
	// A variant that few of the gauges can serve would displace a better one.
	if complete < MinGauges || v.needs != 0 && 2*len(rows) < len(gauges) {
		return nil, nil
	}
	v.Gauges, v.Axes, v.CellM, v.PETMM = len(rows), axesAt(middle), or(quantile(cells, 0.5), 0), typicalPET(s.gauges)
	for _, g := range s.gauges {
		centre := g.Centre().point()
		s.x = append(s.x, g.describe(v.needs, &centre, &v.Axes))
	}
	v.Scales = scalesOf(s.x)
	for r, g := range s.gauges {
		v.Scales.standardise(&s.x[r])
		s.places = append(s.places, placeOf(&s.x[r], g.Centre().point(), g.AreaKM2))
		s.y[r][tRunoff] = (flow.RunoffMM(g.MeanFlowM3S, g.AreaKM2) - v.balanceMM(&g.Catchment)) / g.SAARMM
	}
	return s, rows
}

// typicalPET returns the evaporation at which the water balance is too wet at
// half of the gauges.
func typicalPET(gauges []*Gauge) float64 {
	low, high := 0.0, 4000.0
	for range 20 {
		middle, tooWet := (low+high)/2, 0
		for _, g := range gauges {
			if miss := flow.BudykoRunoffMM(g.SAARMM, middle, balanceOmega) - flow.RunoffMM(g.MeanFlowM3S, g.AreaKM2); miss > 0 {
				tooWet++
			} else if miss < 0 {
				tooWet--
			}
		}
		if tooWet > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}

// chanceGain is the least by which a form must beat the usual one to replace it.
// Scores on a few hundred gauges differ by this much by chance.
const chanceGain = 0.03

func (v *variant) chooseForm(s *sample, d *Diagnosis) error {
	first, best, least := len(d.Trials), 0, math.Inf(1)
	for i := range forms {
		score, err := s.score(&forms[i])
		if err != nil {
			return err
		}
		d.Trials = append(d.Trials, Trial{Variant: v.Name, Form: forms[i].Name, Score: score})
		if i == len(forms)-1 {
			score *= 1 - chanceGain
		}
		if score < least {
			best, least = i, score
		}
	}
	d.Trials[first+best].Chosen, v.Surface.Form = true, forms[best]
	return nil
}

// robustRounds is how often each target is fitted and reweighted. BFI is bounded
// and is judged by its squared error, and the seasons only pick a class.
var robustRounds = [targetCount]int{4, 1, 4, 4, 1, 1}

func (v *variant) fit(s *sample, family *flow.Family, d *Diagnosis) ([]Influence, error) {
	if err := v.chooseForm(s, d); err != nil {
		return nil, err
	}
	surface, n := &v.Surface, len(s.gauges)
	k, alpha := s.covariance(&surface.Form), mat.NewDense(n, targetCount, nil)
	influence, misses := make([]Influence, n), make([][targetCount]float64, n)
	for i := range influence {
		influence[i].Weight = math.NaN()
		misses[i] = [targetCount]float64{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	}
	for t := range targetCount {
		c := s.column(t, &surface.Form)
		if len(c.rows) < MinGauges {
			continue
		}
		fit, err := solve(k, c, robustRounds[t])
		if err != nil {
			return nil, err
		}
		surface.Centre[t] = c.centre
		for r, i := range c.rows {
			a := c.sd * fit.alpha.AtVec(r)
			alpha.Set(i, t, a)
			surface.Constant[t] += a
			for d, x := range s.x[i] {
				surface.Trend[t][d] += surface.Form.Linear * a * x
			}
			if robustRounds[t] > 1 {
				influence[i].note(t, fit.weight[r], a, s.gauges[i].Influenced)
			}
		}
		if t >= indexCount {
			continue
		}
		v.HasBFI, v.HasMedian = v.HasBFI || t == tBFI, t == tQ50
		held, err := fit.heldOut(s.gauges)
		if err != nil {
			return nil, err
		}
		for r, i := range c.rows {
			misses[i][t] = held[r] * c.sd * swing(t, &s.x[i])
		}
	}
	v.fitErrors(s, family, misses)
	var err error
	surface.Knots, err = s.project(&surface.Form, alpha)
	return influence, err
}

// fitErrors learns from the held-out misses how far the variant can be trusted,
// and how its errors go together.
func (v *variant) fitErrors(s *sample, family *flow.Family, misses [][targetCount]float64) {
	var xs []vector
	var errs []float64
	for i, g := range s.gauges {
		if truth, ok := g.Curve(); ok {
			y := s.y[i]
			for t := range y {
				y[t] -= misses[i][t]
			}
			held := v.indices(&g.Catchment, &y)
			estimated := held.curve(family, flow.MeanFlow(held.runoffMM(), g.AreaKM2))
			xs, errs = append(xs, s.x[i]), append(errs, FlowError(&estimated, &truth))
		}
	}
	v.Spread = fitSpread(xs, errs)
	slope := func(y, x int) float64 {
		xy, xx := 0.0, 1e-9
		for _, m := range misses {
			if known(m[x] + m[y]) {
				xy, xx = xy+m[x]*m[y], xx+m[x]*m[x]
			}
		}
		return xy / xx
	}
	v.Q95PerBFI, v.Q50PerBFI, v.Q50PerQ95, v.BFIPerQ95 = slope(tQ95, tBFI), slope(tQ50, tBFI), slope(tQ50, tQ95), slope(tBFI, tQ95)
}

// note keeps the gauge's least weight. The sign of miss says whether the gauge
// lies above or below the fit.
func (in *Influence) note(target int, weight, miss float64, marked bool) {
	if marked {
		weight /= influencedNoise
	}
	if weight >= in.Weight {
		return
	}
	switch in.Weight = weight; {
	case weight > 0.5:
	case marked:
		in.Cause = "marked as influenced in the table"
	case target == tRunoff && miss > 0:
		in.Cause = "more runoff than its like: groundwater or water brought in from outside"
	case target == tRunoff:
		in.Cause = "less runoff than its like: abstraction, or groundwater lost to other catchments"
	case miss > 0:
		in.Cause = "steadier than its like: regulation, effluent or groundwater"
	default:
		in.Cause = "lower in dry weather than its like: abstraction, a reservoir or a leaking bed"
	}
}
