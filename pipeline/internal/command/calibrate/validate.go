package calibrate

import (
	"math"

	"github.com/headrace/headrace/hydrology/regional"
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

// hideSoil blanks the first class, by which a catchment is known to have soil data.
func hideSoil(c *regional.Catchment) { c.Soil[0] = math.NaN() }

func hideMaps(c *regional.Catchment) {
	c.PETMM = math.NaN()
	hideSoil(c)
}

func hideAllButRainfall(c *regional.Catchment) {
	hideMaps(c)
	hideTerrain(c)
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
		{name: "regional-rainfall", setting: "regional", hide: hideAllButRainfall},
		{name: "jones", setting: "jones"},
		{name: "budyko", setting: "budyko", hide: hideSoil},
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
		estimator, err := s.estimatorOf(method, model, training)
		if err != nil {
			return err
		}
		for i := range s.used {
			if s.fold[i] == fold {
				s.heldOut[m][i] = s.estimate(m, estimator, scheme, i)
			}
		}
	}
	return nil
}

func (s *study) estimatorOf(m method, model *regional.Model, training []regional.Gauge) (*regional.Estimator, error) {
	settings := s.Survey.Hydrology
	settings.Method = m.setting
	settings.Model = ""
	settings.NorthernIreland = false
	estimator, err := regional.NewEstimator(settings, model)
	if err != nil || !m.donors {
		return estimator, err
	}
	estimator, _, err = estimator.WithGauges(training)
	return estimator, err
}

// estimate returns the result of method m at used gauge i.
func (s *study) estimate(m int, estimator *regional.Estimator, scheme standardScheme, i int) result {
	method := s.methods[m]
	g := &s.used[i]
	catchment := g.Ungauged()
	if method.hide != nil {
		method.hide(&catchment)
	}
	estimate, err := estimator.Estimate(&catchment)
	// The estimator falls back on a simpler method where a gauge lacks a layer.
	takesAnyVariant := m == modelAlone || m == withDonors
	fellBack := !takesAnyVariant && estimate.Method != method.name
	if err != nil || fellBack {
		return result{}
	}
	r := result{ok: true, Estimate: estimate, flowError: math.NaN()}
	r.energy = scheme.energyAt(&r.Estimate, &s.all[s.indexInAll[i]])
	if observed, ok := g.Curve(); ok {
		r.flowError = regional.FlowError(&r.Regime.Annual, &observed)
	}
	return r
}
