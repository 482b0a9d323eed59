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

// Fit fits a model to gauges, with a variant for each set of layers that enough
// of them have. Each variant takes the form that best predicts held-out groups.
func Fit(gauges []Gauge) (*Model, Diagnosis, error) {
	f := modelFile{Format: modelFormat, Version: modelVersion}
	d := Diagnosis{Influence: make([]Influence, len(gauges))}
	targets := f.fitCurves(gauges)
	for i := range gauges {
		d.Influence[i].Weight = math.NaN()
		if _, hasBasics := gauges[i].layers(); hasBasics {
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
	return &Model{file: f}, d, f.prepare()
}

// fitCurves fits the type curves and seasons to the gauges that have records,
// and returns each gauge's indices and place among the seasons. With too few
// records it borrows the British curves and leaves the seasons out.
func (f *modelFile) fitCurves(gauges []Gauge) [][targetCount]float64 {
	var curves []flow.Curve
	var seasons []*flow.Seasons
	for i := range gauges {
		if g := &gauges[i]; g.Record != nil && !g.Influenced {
			curves = append(curves, g.Record.Annual)
			seasons = append(seasons, g.Record.Seasons)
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
		targets[i] = [targetCount]float64{targetSeason1: math.NaN(), targetSeason2: math.NaN()}
		copy(targets[i][:], v[:])
		if g.Record != nil && !g.Influenced && len(at) > 0 {
			targets[i][targetSeason1] = at[0][0]
			targets[i][targetSeason2] = at[0][1]
			at = at[1:]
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
		layers, hasBasics := g.layers()
		if !hasBasics || layers&v.needs != v.needs {
			continue
		}
		s.gauges = append(s.gauges, g)
		s.y = append(s.y, targets[i])
		rows = append(rows, i)
		cells = append(cells, g.Terrain.CellM)
		for d, km := range g.Centre().point() {
			middle[d] += km
		}
		if known(targets[i][targetRunoff] + targets[i][targetQ95]) {
			complete++
		}
	}
	// A variant that few of the gauges can serve would displace a better one.
	servesFew := v.needs != 0 && 2*len(rows) < len(gauges)
	if complete < MinGauges || servesFew {
		return nil, nil
	}
	v.Gauges = len(rows)
	v.Axes = axesAt(middle)
	v.CellM = knownOr(quantile(cells, 0.5), 0)
	v.PETMM = typicalPET(s.gauges)
	for _, g := range s.gauges {
		centre := g.Centre().point()
		s.x = append(s.x, g.describe(v.needs, &centre, &v.Axes))
	}
	v.Scales = scalesOf(s.x)
	for r, g := range s.gauges {
		v.Scales.standardise(&s.x[r])
		s.places = append(s.places, placeOf(&s.x[r], g.Centre().point(), g.AreaKM2))
		s.y[r][targetRunoff] = (flow.RunoffMM(g.MeanFlowM3S, g.AreaKM2) - v.balanceMM(&g.Catchment)) / g.SAARMM
	}
	return s, rows
}

// typicalPET returns the evaporation at which the water balance is too wet at
// half of the gauges.
func typicalPET(gauges []*Gauge) float64 {
	const (
		maxPETMM   = 4000.0
		bisections = 20
	)
	low := 0.0
	high := maxPETMM
	for range bisections {
		middle := (low + high) / 2
		tooWet := 0
		for _, g := range gauges {
			residual := flow.BudykoRunoffMM(g.SAARMM, middle, balanceOmega) - flow.RunoffMM(g.MeanFlowM3S, g.AreaKM2)
			if residual > 0 {
				tooWet++
			} else if residual < 0 {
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

// chooseForm takes the form with the least held-out error, and records each trial.
func (v *variant) chooseForm(s *sample, d *Diagnosis) error {
	first := len(d.Trials)
	best := 0
	least := math.Inf(1)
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
			best = i
			least = score
		}
	}
	d.Trials[first+best].Chosen = true
	v.Surface.Form = forms[best]
	return nil
}

// robustRounds is how often each target is fitted and reweighted. BFI is bounded
// and is judged by its squared error, and the seasons only pick a class.
var robustRounds = [targetCount]int{
	targetRunoff:  4,
	targetBFI:     1,
	targetQ95:     4,
	targetQ50:     4,
	targetSeason1: 1,
	targetSeason2: 1,
}

// fit fits every target of the variant, and returns each gauge's influence.
func (v *variant) fit(s *sample, family *flow.Family, d *Diagnosis) ([]Influence, error) {
	if err := v.chooseForm(s, d); err != nil {
		return nil, err
	}
	surface := &v.Surface
	n := len(s.gauges)
	k := s.covariance(&surface.Form)
	alpha := mat.NewDense(n, targetCount, nil)
	influence := make([]Influence, n)
	residuals := make([][targetCount]float64, n)
	for i := range influence {
		influence[i].Weight = math.NaN()
		residuals[i] = [targetCount]float64{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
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
				influence[i].keepLeast(t, fit.weight[r], a, s.gauges[i].Influenced)
			}
		}
		if t >= indexCount {
			continue
		}
		switch t {
		case targetBFI:
			v.HasBFI = true
		case targetQ50:
			v.HasMedian = true
		}
		held, err := fit.heldOut(s.gauges)
		if err != nil {
			return nil, err
		}
		for r, i := range c.rows {
			residuals[i][t] = held[r] * c.sd * departureScale(t, &s.x[i])
		}
	}
	v.fitErrors(s, family, residuals)
	var err error
	surface.Knots, err = s.project(&surface.Form, alpha)
	return influence, err
}

// fitErrors learns from the held-out residuals how far the variant can be trusted,
// and how its errors go together.
func (v *variant) fitErrors(s *sample, family *flow.Family, residuals [][targetCount]float64) {
	var xs []vector
	var errs []float64
	for i, g := range s.gauges {
		if truth, ok := g.Curve(); ok {
			y := s.y[i]
			for t := range y {
				y[t] -= residuals[i][t]
			}
			held := v.indices(&g.Catchment, &y)
			estimated := held.curve(family, flow.MeanFlow(held.runoffMM(), g.AreaKM2))
			xs = append(xs, s.x[i])
			errs = append(errs, FlowError(&estimated, &truth))
		}
	}
	v.Spread = fitSpread(xs, errs)
	slope := func(y, x int) float64 {
		xy := 0.0
		xx := 1e-9
		for _, m := range residuals {
			if known(m[x] + m[y]) {
				xy += m[x] * m[y]
				xx += m[x] * m[x]
			}
		}
		return xy / xx
	}
	v.Q95PerBFI = slope(targetQ95, targetBFI)
	v.Q50PerBFI = slope(targetQ50, targetBFI)
	v.Q50PerQ95 = slope(targetQ50, targetQ95)
	v.BFIPerQ95 = slope(targetBFI, targetQ95)
}
