package regional

import (
	"errors"
	"fmt"
	"sync"

	"github.com/headrace/headrace/hydrology/flow"
)

// Estimate holds the flows of a site.
type Estimate struct {
	Regime                   flow.Regime
	MeanFlowM3S, Q95M3S, BFI float64
	// Method is "given", "gauged", a simple method, or "regional-" and the
	// variant of the model.
	Method string
	// Donors are the gauges that count for most in the correction, best first.
	Donors []string
	// Outside names what lies outside the range that the method was fitted on.
	Outside []string
	// Unused names the layers that the site has and its variant of the model does
	// not read.
	Unused []string
	Spread Spread
}

// Estimator estimates flows. It is safe for concurrent use.
type Estimator struct {
	settings Settings
	model    *Model
	// simple is the method of sites that no model serves.
	simple   string
	donors   *donorSet
	patterns *sync.Map // From patternKey to *flow.Seasons.
}

// NewEstimator returns an estimator for valid settings. For method regional it
// uses the given model or, if that is nil, the model of [Britain].
func NewEstimator(s Settings, model *Model) (*Estimator, error) {
	e := &Estimator{settings: s, simple: s.Method, patterns: new(sync.Map)}
	if s.Method == "regional" || s.NorthernIreland {
		e.simple = "jones"
	}
	var err error
	if s.InUse() == "regional" {
		e.model = model
		if model == nil {
			e.model, err = Britain()
		}
	}
	return e, err
}

// Model returns the model in use, or nil.
func (e *Estimator) Model() *Model { return e.model }

// Estimate returns the flows of a catchment. An error says what it lacks.
func (e *Estimator) Estimate(c *Catchment) (Estimate, error) {
	p := e.prior(c)
	out := Estimate{Method: p.method, Outside: p.outside, Spread: p.spread}
	given := known(c.MeanFlowM3S + c.Q95M3S)
	if p.foreign && !given {
		return Estimate{}, fmt.Errorf("the site is over %d km from the region of the flow model (%s); check its position, or use preset: generic, or a model calibrated here", foreignKM-squareKM, e.model.About().Name)
	}
	if p.variant != nil && !given {
		out.Unused = p.variant.unused(c)
	}
	if len(p.outside) > 0 {
		out.Spread.Low *= e.settings.Errors.Outside
		out.Spread.High *= e.settings.Errors.Outside
	}
	var own *Gauge
	if e.donors != nil {
		own = e.donors.correct(c, &p, &out, e.settings.Errors.Gauged)
	}
	if err := e.resolve(c, &p, &out); err != nil {
		return Estimate{}, err
	}
	shape := p.shape(out.MeanFlowM3S)
	shape.Q95M3S = out.Q95M3S
	out.Regime = flow.Regime{Annual: p.family.Curve(shape), Seasons: p.seasons}
	switch {
	case own != nil && own.Record != nil && !known(c.Q95M3S) && !known(c.BFI):
		observed := &own.Record.Annual
		out.Regime = flow.Regime{
			Annual:  observed.Scaled(out.MeanFlowM3S / observed.Mean()),
			Seasons: own.Record.Seasons,
		}
		out.Q95M3S = out.Regime.Annual.Q95()
	case p.seasons != nil: // The model has given them.
	case p.method == "jones":
		out.Regime.Seasons = flow.BritishSeasons(out.BFI)
	default:
		out.Regime.Seasons = e.patternSeasons(c, p.q95Ratio())
	}
	return out, nil
}

// resolve sets the mean, Q95 and BFI from the site's own values where it has
// them, and moves the rest of the prior to agree.
func (e *Estimator) resolve(c *Catchment, p *prior, out *Estimate) error {
	v := &p.indices
	out.MeanFlowM3S = knownOr(c.MeanFlowM3S, flow.MeanFlow(v.runoffMM(), c.AreaKM2))
	if !known(out.MeanFlowM3S) {
		return errors.New(e.lacksForMean())
	}
	if !known(c.MeanFlowM3S) && v.runoffMM() < 1e-6 {
		out.MeanFlowM3S = 0
	}
	if c.Q95M3S > out.MeanFlowM3S {
		return fmt.Errorf("q95_m3s of %g is above the mean flow of %.4g m³/s; Q95 is the low flow, exceeded 95%% of the time", c.Q95M3S, out.MeanFlowM3S)
	}
	if known(c.MeanFlowM3S) {
		out.Spread = Spread{Low: -e.settings.Errors.Given, High: e.settings.Errors.Given}
		if known(c.Q95M3S) {
			out.Method = "given"
			out.Donors = nil
			out.Outside = nil
		}
	}
	if ratio := c.Q95M3S / out.MeanFlowM3S; known(ratio) {
		if p.variant != nil {
			residual := q95Index(ratio) - v[targetQ95]
			v[targetBFI] += p.variant.BFIPerQ95 * residual
			v[targetQ50] += p.variant.Q50PerQ95 * residual
		}
		v[targetQ95] = q95Index(ratio)
	} else if residual := bfiIndex(c.BFI) - v[targetBFI]; known(residual) && p.variant != nil {
		v[targetQ95] += p.variant.Q95PerBFI * residual
		v[targetQ50] += p.variant.Q50PerBFI * residual
	}
	if !known(v[targetQ95]) {
		if e.settings.NorthernIreland {
			return errors.New("the rule for Northern Ireland needs inputs.geology, or the site's gravel_share or q95_m3s")
		}
		return errors.New("the duration curve needs inputs.soil or inputs.bfi, or the site's bfi or q95_m3s")
	}
	out.Q95M3S = knownOr(c.Q95M3S, v.q95Ratio()*out.MeanFlowM3S)
	out.BFI = knownOr(c.BFI, v.bfi())
	if !known(out.BFI) {
		out.BFI = e.settings.Jones.BFIFromQ95Ratio(v.q95Ratio())
	}
	return nil
}

func (e *Estimator) lacksForMean() string {
	const own = "; or give the site's mean_flow_m3s"
	switch {
	case e.model != nil:
		return "the mean flow needs an area and rainfall, with a position in a known CRS or with evaporation" + own
	case e.simple == "runoff_grid":
		return "the mean flow needs an area and inputs.runoff" + own
	case e.simple == "ramos":
		return "the mean flow needs an area and rainfall" + own
	}
	return "the mean flow needs an area, rainfall, and evaporation or temperature" + own
}
