package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// method is one way of estimating that is scored.
type method struct {
	name string
	// setting is the method of the hydrology settings.
	setting string
	// hide blanks what the method is to do without.
	hide   func(*regional.Catchment)
	donors bool
}

// result is a method's estimate at a gauge that it has not seen.
type result struct {
	ok bool
	regional.Estimate
	// flowError is regional.FlowError, or NaN.
	flowError float64
	energy
}

func hideMaps(c *regional.Catchment) {
	c.PETMM = math.NaN()
	c.Soil[0] = math.NaN()
}
func hideTerrain(c *regional.Catchment) { c.Terrain.CellM = math.NaN() }

// The first two methods are the model with all that each gauge has.
const (
	modelAlone = iota
	withDonors
)

func (s *study) listMethods() {
	s.methods = []method{
		modelAlone: {name: "regional", setting: "regional"},
		withDonors: {name: "regional with donors", setting: "regional", donors: true},
		{name: "regional-full", setting: "regional"},
		{name: "regional-open", setting: "regional", hide: hideMaps},
		{name: "regional-maps", setting: "regional", hide: hideTerrain},
		{name: "regional-rainfall", setting: "regional", hide: func(c *regional.Catchment) {
			hideMaps(c)
			hideTerrain(c)
		}},
		{name: "jones", setting: "jones"},
		{name: "budyko", setting: "budyko", hide: func(c *regional.Catchment) { c.Soil[0] = math.NaN() }},
	}
	for range s.methods {
		s.heldOut = append(s.heldOut, make([]result, len(s.used)))
	}
}

// validate fits a model without one fold, and estimates that fold's gauges by
// every method. The fit chooses its own form and errors, so nothing of a
// held-out gauge reaches its estimate.
func (s *study) validate(fold int) error {
	var training []regional.Gauge
	for i := range s.used {
		if s.fold[i] != fold {
			training = append(training, s.used[i])
		}
	}
	model, _, err := regional.Fit(training)
	if err != nil {
		return err
	}
	scheme := newStandardScheme(s.Survey)
	for m, method := range s.methods {
		settings := s.Survey.Hydrology
		settings.Method = method.setting
		settings.Model = ""
		settings.NorthernIreland = false
		estimator, err := regional.NewEstimator(settings, model)
		if err == nil && method.donors {
			estimator, _, err = estimator.WithGauges(training)
		}
		if err != nil {
			return err
		}
		for i := range s.used {
			if s.fold[i] != fold {
				continue
			}
			g := &s.used[i]
			r := &s.heldOut[m][i]
			c := g.Ungauged()
			if method.hide != nil {
				method.hide(&c)
			}
			r.Estimate, err = estimator.Estimate(&c)
			r.ok = err == nil && (m <= withDonors || r.Method == method.name)
			if !r.ok {
				continue
			}
			r.flowError = math.NaN()
			r.energy = scheme.try(&r.Estimate, &s.all[s.from[i]])
			if truth, ok := g.Curve(); ok {
				r.flowError = regional.FlowError(&r.Regime.Annual, &truth)
			}
		}
	}
	return nil
}

// observedQ50 is NaN for a gauge without a record, or without a mean to scale it by.
func observedQ50(g *regional.Gauge) float64 {
	if curve, ok := g.Curve(); ok && g.Record != nil {
		return curve.Q50()
	}
	return math.NaN()
}

// relative returns |estimate / observed - 1|, which is infinite for a river
// that runs dry unless the estimate does too.
func relative(estimate, observed float64) float64 {
	if estimate == observed {
		return 0
	}
	return math.Abs(estimate/observed - 1)
}

// quantile is NaN where no value is known, or where the answer is infinite.
func quantile(values []float64, p float64) float64 {
	sorted := known(values)
	if len(sorted) == 0 {
		return math.NaN()
	}
	at := p * float64(len(sorted)-1)
	if v := (sorted[int(at)] + sorted[int(math.Ceil(at))]) / 2; !math.IsInf(v, 0) {
		return v
	}
	return math.NaN()
}

// score sums up one method over the gauges that keep accepts.
func (s *study) score(m int, keep func(*regional.Gauge) bool) tables.AccuracyRow {
	var mean, q50, q95, bfi, energy, covered []float64
	for i := range s.used {
		g := &s.used[i]
		r := &s.heldOut[m][i]
		if !r.ok || !keep(g) {
			continue
		}
		mean = append(mean, relative(r.MeanFlowM3S, g.MeanFlowM3S))
		q50 = append(q50, relative(r.Regime.Annual.Q50(), observedQ50(g)))
		q95 = append(q95, relative(r.Q95M3S, g.Q95M3S))
		bfi = append(bfi, (r.BFI-g.BFI)*(r.BFI-g.BFI))
		if site.Known(r.trueMWh) {
			energy = append(energy, relative(r.estimateMWh, r.trueMWh))
			covered = append(covered, r.covered())
		}
	}
	row := tables.AccuracyRow{
		Method:     s.methods[m].name,
		Gauges:     len(mean),
		Validation: s.validation,
		MeanFlow:   quantile(mean, 0.5),
		Q50:        quantile(q50, 0.5),
		Q95:        quantile(q95, 0.5),
		BFI:        math.Sqrt(stat.Mean(known(bfi), nil)),
		Energy:     quantile(energy, 0.5),
		Coverage:   stat.Mean(covered, nil),
	}
	if s.methods[m].setting != "regional" {
		row.Validation = "The method is not fitted by calibration"
	}
	return row
}

func (s *study) accuracy() (rows []tables.AccuracyRow) {
	for m := range s.methods {
		rows = append(rows, s.score(m, func(*regional.Gauge) bool { return true }))
	}
	return slices.DeleteFunc(rows, func(r tables.AccuracyRow) bool { return r.Gauges == 0 })
}

// subsets scores the model on the kinds of catchment that schemes are built on.
func (s *study) subsets() (rows []tables.AccuracyRow) {
	for _, subset := range []struct {
		name string
		keep func(*regional.Gauge) bool
	}{
		{"Rainfall under 1,000 mm", func(g *regional.Gauge) bool { return g.SAARMM < 1000 }},
		{"Rainfall of 1,000 mm or more", func(g *regional.Gauge) bool { return g.SAARMM >= 1000 }},
		{"The same, and under 50 km²", func(g *regional.Gauge) bool { return g.SAARMM >= 1000 && g.AreaKM2 < 50 }},
	} {
		if row := s.score(modelAlone, subset.keep); row.Gauges > 0 {
			row.Method = subset.name
			rows = append(rows, row)
		}
	}
	return rows
}

// correlogram returns the correlation of the model's held-out errors between
// pairs of gauges, by the distance between them. Each error is taken in units of
// its own spread, with the wildest pulled in.
func (s *study) correlogram() (km, correlation []float64) {
	edges := []float64{5, 10, 15, 20, 30, 45, 70, 100, 150}
	z := make([]float64, len(s.used))
	for i, r := range s.heldOut[modelAlone] {
		z[i] = math.NaN()
		if r.ok {
			z[i] = min(1, max(-1, r.flowError/(r.Spread.High-r.Spread.Low)))
		}
	}
	mean, variance := stat.MeanVariance(known(z), nil)
	distance := make([][]float64, len(edges))
	products := make([][]float64, len(edges))
	for i := range z {
		for j := range i {
			d := s.used[i].Centre().DistanceKM(s.used[j].Centre())
			if bin, _ := slices.BinarySearch(edges, d); bin < len(edges) && site.Known(z[i]+z[j]) {
				distance[bin] = append(distance[bin], d)
				products[bin] = append(products[bin], (z[i]-mean)*(z[j]-mean)/variance)
			}
		}
	}
	for bin := range edges {
		if len(products[bin]) >= 20 {
			km = append(km, stat.Mean(distance[bin], nil))
			correlation = append(correlation, stat.Mean(products[bin], nil))
		}
	}
	return km, correlation
}
