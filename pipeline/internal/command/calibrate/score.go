package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// observedQ50 is NaN for a gauge without a record, or without a mean to scale it by.
func observedQ50(g *regional.Gauge) float64 {
	if curve, ok := g.Curve(); ok && g.Record != nil {
		return curve.Q50()
	}
	return math.NaN()
}

// relativeError returns |estimate / observed - 1|, which is infinite for a river
// that runs dry unless the estimate does too.
func relativeError(estimate, observed float64) float64 {
	if estimate == observed {
		return 0
	}
	return math.Abs(estimate/observed - 1)
}

// sortedKnown returns the values that are not NaN, in order of size.
func sortedKnown(values []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(sorted)
	return sorted
}

// quantile returns the midpoint of the two values either side of the share p.
// It is NaN where no value is known, or where the answer is infinite.
func quantile(values []float64, p float64) float64 {
	sorted := sortedKnown(values)
	if len(sorted) == 0 {
		return math.NaN()
	}
	rank := p * float64(len(sorted)-1)
	midpoint := (sorted[int(rank)] + sorted[int(math.Ceil(rank))]) / 2
	if math.IsInf(midpoint, 0) {
		return math.NaN()
	}
	return midpoint
}

func median(values []float64) float64 { return quantile(values, 0.5) }

// score sums up one method over the gauges that keep accepts.
func (s *study) score(m int, keep func(*regional.Gauge) bool) tables.AccuracyRow {
	var mean, q50, q95, squaredBFI, energy, covered []float64
	for i := range s.used {
		g := &s.used[i]
		r := &s.heldOut[m][i]
		if !r.ok || !keep(g) {
			continue
		}
		mean = append(mean, relativeError(r.MeanFlowM3S, g.MeanFlowM3S))
		q50 = append(q50, relativeError(r.Regime.Annual.Q50(), observedQ50(g)))
		q95 = append(q95, relativeError(r.Q95M3S, g.Q95M3S))
		squaredBFI = append(squaredBFI, (r.BFI-g.BFI)*(r.BFI-g.BFI))
		if site.Known(r.trueMWh) {
			energy = append(energy, relativeError(r.estimateMWh, r.trueMWh))
			covered = append(covered, r.covered())
		}
	}
	row := tables.AccuracyRow{
		Method:     s.methods[m].name,
		Gauges:     len(mean),
		Validation: s.validation,
		MeanFlow:   median(mean),
		Q50:        median(q50),
		Q95:        median(q95),
		BFI:        math.Sqrt(stat.Mean(sortedKnown(squaredBFI), nil)),
		Energy:     median(energy),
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
	const wetMM, smallKM2 = 1000, 50
	add := func(name string, keep func(*regional.Gauge) bool) {
		row := s.score(modelAlone, keep)
		if row.Gauges > 0 {
			row.Method = name
			rows = append(rows, row)
		}
	}
	add("Rainfall under 1,000 mm", func(g *regional.Gauge) bool { return g.SAARMM < wetMM })
	add("Rainfall of 1,000 mm or more", func(g *regional.Gauge) bool { return g.SAARMM >= wetMM })
	add("The same, and under 50 km²", func(g *regional.Gauge) bool { return g.SAARMM >= wetMM && g.AreaKM2 < smallKM2 })
	return rows
}

// standardisedErrors returns the model's held-out error at each used gauge, or NaN,
// over the width of its own 80% interval. Outliers are clamped to one width.
func (s *study) standardisedErrors() []float64 {
	z := make([]float64, len(s.used))
	for i, r := range s.heldOut[modelAlone] {
		z[i] = math.NaN()
		if r.ok {
			width := r.Spread.High - r.Spread.Low
			z[i] = min(1, max(-1, r.flowError/width))
		}
	}
	return z
}

// correlogram returns the correlation of the model's held-out errors between
// pairs of gauges, by the distance between them.
func (s *study) correlogram() (km, correlation []float64) {
	const fewestPairs = 20
	binEdgesKM := []float64{5, 10, 15, 20, 30, 45, 70, 100, 150}
	z := s.standardisedErrors()
	mean, variance := stat.MeanVariance(sortedKnown(z), nil)
	bins := make([]struct{ distancesKM, products []float64 }, len(binEdgesKM))
	for i := range z {
		for j := range i {
			distanceKM := s.used[i].Centre().DistanceKM(s.used[j].Centre())
			k, _ := slices.BinarySearch(binEdgesKM, distanceKM)
			if k == len(bins) || !site.Known(z[i]+z[j]) {
				continue
			}
			bins[k].distancesKM = append(bins[k].distancesKM, distanceKM)
			bins[k].products = append(bins[k].products, (z[i]-mean)*(z[j]-mean)/variance)
		}
	}
	for _, bin := range bins {
		if len(bin.products) >= fewestPairs {
			km = append(km, stat.Mean(bin.distancesKM, nil))
			correlation = append(correlation, stat.Mean(bin.products, nil))
		}
	}
	return km, correlation
}
