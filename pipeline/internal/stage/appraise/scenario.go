package appraise

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/tariff"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
)

// Scenario is a case that has been checked and compiled.
type Scenario struct {
	configs.Case
	Model *finance.Model

	// market is the model without what the public pays, and marketTariff its tariff.
	market       *finance.Model
	marketTariff tariff.Tariff
	marketHurdle []finance.Discount // the hurdle rate alone

	screen        *design.Screen
	designer      *design.Stage
	needsRedesign bool // the stored options were designed under other settings
	visits        *visits
	answer        answer
	isTrial       bool // a variant whose work the progress bar could not foresee

	// rates are the hurdle rate, the falling rates that fill free reaches, and
	// then the rates of the envelope.
	rates   []finance.Discount
	rounds  int       // how many of the rates select schemes
	edgesKW []float64 // of the tariff's bands
}

// NoticePrefix starts every notice that is about one scenario.
const NoticePrefix = "Scenario "

// notice words what holds of a scenario, or of its whole sweep alike.
func (s *Scenario) notice(format string, args ...any) string {
	return NoticePrefix + cmp.Or(s.Sweep, s.Name) + ": " + fmt.Sprintf(format, args...)
}

// choosesAtOnce reports whether s picks its own schemes, under settings that
// need no search for a target.
func (s *Scenario) choosesAtOnce() bool { return s.Holds == "" && s.Target == nil }

// compile makes the models, and the rates that they discount at.
func (s *Scenario) compile(base *configs.Survey) (err error) {
	settings := s.Settings
	if s.Model, err = settings.Model(); err != nil {
		return err
	}
	if limit := s.Model.Plan().LimitKW(); limit < settings.Screening.MaxCapacityKW {
		return settings.Errorf("tariff", "the bands leave a gap from %g kW to screening.max_capacity_kw, %g; leave to_kw out of the last band, or lower that limit",
			limit, settings.Screening.MaxCapacityKW)
	}
	if err := s.compileMarket(base); err != nil {
		return err
	}
	s.compileRates()
	s.edgesKW = s.Model.Plan().EdgesKW()
	return nil
}

// compileMarket makes the model without support. Its export price is the
// scenario's own, or else that of base.
func (s *Scenario) compileMarket(base *configs.Survey) (err error) {
	settings := s.Settings
	a := settings.Assumptions()
	a.Tariff = settings.Tariff.Unsupported()
	if !settings.Tariff.PriceIsMarket() {
		a.Tariff.Price = base.Tariff.Price
		if own := settings.Tariff.OnSite; own != nil {
			onSite := *own
			onSite.Basis = own.Within(settings.Tariff.Within(settings.Money.Basis()))
			a.Tariff.OnSite = &onSite
		}
	}
	s.marketTariff = a.Tariff
	s.marketTariff.PriceIs = "market"
	if s.market, err = finance.NewModel(a); err != nil {
		return fmt.Errorf("%s: scenario %s cannot be compared with the price of base: %w", settings.File(), s.Name, err)
	}
	return nil
}

func (s *Scenario) compileRates() {
	settings := s.Settings
	hurdle := settings.Finance.Hurdle()
	fills := slices.DeleteFunc(slices.Clone(settings.Selection.FillRates), func(rate float64) bool { return rate >= hurdle })
	slices.SortFunc(fills, func(a, b float64) int { return cmp.Compare(b, a) })
	s.rates = nil
	s.rounds = 1 + len(fills)
	for _, rate := range slices.Concat([]float64{hurdle}, fills, settings.Selection.EnvelopeRates) {
		s.rates = append(s.rates, s.Model.At(rate))
	}
	s.marketHurdle = []finance.Discount{s.market.At(hurdle)}
}
