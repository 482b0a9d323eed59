// Package uncertainty says how far the energy and return of each chosen scheme
// may be out, and puts a band on the capacity vs IRR curve.
//
// A scheme has two errors: a factor on its whole duration curve, whose spread
// the flows stage gives, and a factor on its capital cost. Its design stays as
// it was chosen, and the reserved flow rule is applied to the river as drawn.
package uncertainty

import (
	"context"
	"math"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
)

// Scheme is a scheme that has been chosen and appraised.
type Scheme struct {
	*tables.Scheme
	// Site has its flows, and Chosen is the option that the row describes.
	Site   *site.Site
	Chosen *site.Option
	// Money is what the row's measures rest on.
	Money finance.Scheme
}

// Assessor works on the schemes of one scenario.
type Assessor struct {
	settings *configs.Survey
	model    *finance.Model
	design   *design.Stage
	years    map[string][]tables.GaugeYear // by gauge
	band     *band                         // nil without draws
}

// NewAssessor returns the assessor of a scenario, given the years of the survey's gauges.
func NewAssessor(settings *configs.Survey, model *finance.Model, designer *design.Stage, years []tables.GaugeYear) *Assessor {
	a := &Assessor{settings: settings, model: model, design: designer, years: map[string][]tables.GaugeYear{}}
	for _, y := range years {
		a.years[y.Gauge] = append(a.years[y.Gauge], y)
	}
	if settings.Uncertainty.Draws > 0 {
		a.band = newBand(settings.Uncertainty)
	}
	return a
}

// Assess fills in the uncertainty of a scheme's row, which must start blank. If
// there are draws, it appends the scheme's response for [Assessor.Add]. It is
// safe for concurrent use.
func (a *Assessor) Assess(s *Scheme, responses []Response) ([]Response, error) {
	in, err := a.design.Inputs(s.Site)
	if err != nil {
		return responses, err
	}
	a.dryYears(s, &in.Site)
	if a.band == nil {
		return responses, nil
	}
	r := a.respond(s, &in.Site)
	r.fill(&s.SchemeUncertainty, a.settings.Finance.Hurdle())
	return append(responses, r), nil
}

// Add adds schemes to the band of the curve. They must come in rank order.
func (a *Assessor) Add(ctx context.Context, workers int, responses []Response) error {
	if len(responses) == 0 {
		return nil
	}
	return a.band.addAll(ctx, workers, responses)
}

// Bands returns the band at each IRR of the curve, or nil without draws. It is
// called once, when every scheme has been added.
func (a *Assessor) Bands(irr []float64) []tables.CurveBand {
	if a.band == nil || len(irr) == 0 {
		return nil
	}
	return a.band.percentiles(irr)
}

// energyAt returns the energy of a scheme's design with the river's flows scaled.
func (a *Assessor) energyAt(s *Scheme, at plant.Site, logFactor float64) float64 {
	factor := math.Exp(logFactor)
	today := s.Site.Regime()
	at.Regime.Annual = at.Regime.Annual.Scaled(factor)
	today.Annual = today.Annual.Scaled(factor)
	at.Take = a.settings.ReservedFlow.AtLatitude(s.Site.Centre[1]).TakeIn(s.Site.LicenceZone, today, s.Site.AreaKM2)
	scaled, err := a.design.Designer.Evaluate(at, s.Chosen.Choice())
	if err != nil {
		return 0 // There is too little water to run on.
	}
	return scaled.EnergyMWh
}
