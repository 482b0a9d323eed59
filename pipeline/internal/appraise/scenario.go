package appraise

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/finance"
	"github.com/headrace/headrace/econ/money"
	"github.com/headrace/headrace/econ/tariff"
	"github.com/headrace/headrace/pipeline/internal/design"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/screen"
)

// Scenario is a case that has been checked and compiled.
type Scenario struct {
	configs.Case
	Model *finance.Model

	market    *finance.Model // the same without what the public pays
	unaided   tariff.Tariff  // that of market
	screen    *screen.Screen
	designer  *design.Stage
	stale     bool // the stored options were designed under other settings
	visits    *visits
	answer    answer
	uncounted bool // a variant whose work the progress bar could not foresee

	// rates are the hurdle rate, the falling rates that fill free reaches, and
	// then the rates of the envelope.
	rates    []finance.Discount
	rounds   int // how many of the rates select schemes
	edgesKW  []float64
	atHurdle []finance.Discount // for market
}

// Plan is the checked scenarios of a survey.
type Plan struct {
	job       *job.Job
	scenarios []*Scenario // base first
}

// Open checks every scenario of the job's survey and reads the tables that they
// name. It puts the rows of the survey's own price paths into j.Survey, so that
// the manifest holds them.
func Open(j *job.Job) (*Plan, error) {
	survey, err := j.Survey.WithPricePaths(PathReader(j))
	if err != nil {
		return nil, job.BadInput(err)
	}
	j.Survey = survey
	j.Manifest.Currency = survey.Money.Currency
	j.Manifest.PriceYear = survey.Money.PriceYear
	cases, err := survey.Cases()
	if err != nil {
		return nil, job.BadInput(err)
	}
	survey.Output = cases[0].Settings.Output
	p := &Plan{job: j}
	var faults []error
	for _, c := range cases {
		s, err := p.open(c)
		if err != nil && c.Name == configs.BaseScenario {
			return nil, job.BadInput(err)
		} else if err == nil {
			p.scenarios = append(p.scenarios, s)
		} else if !slices.ContainsFunc(faults, func(e error) bool { return e.Error() == err.Error() }) {
			faults = append(faults, err)
		}
	}
	return p, job.BadInput(errors.Join(faults...))
}

// designKeys are the settings that the stored options depend on.
var designKeys = []string{"reserved_flow", "climate", "design", "assumed_layout", "costs"}

func (p *Plan) open(c configs.Case) (*Scenario, error) {
	var err error
	if c.Settings, err = c.Settings.WithPricePaths(PathReader(p.job)); err != nil {
		return nil, err
	}
	if c.Target != nil && c.Target.HurdleRate != nil {
		c.Settings.Finance.HurdleRate = c.Target.HurdleRate
	}
	s := &Scenario{
		Case:   c,
		screen: screen.New(c.Settings.Screening),
		stale:  c.Settings.Differs(p.job.Survey, designKeys...),
	}
	for _, other := range p.scenarios {
		if s.designer == nil && !c.Settings.Differs(other.Settings, designKeys...) {
			s.designer = other.designer
		}
		if s.visits == nil && !c.Settings.Differs(other.Settings, "analysis") {
			s.visits = other.visits
		}
		if s.designer != nil {
			break
		}
	}
	if s.designer == nil {
		if s.designer, err = design.For(c.Settings); err != nil {
			return nil, err
		}
	}
	if in := c.Settings.Analysis.Visits; s.visits == nil && in.Given() {
		if s.visits, err = readVisits(p.job, in); err != nil {
			return nil, err
		}
	}
	base := s
	if len(p.scenarios) > 0 {
		base = p.scenarios[0]
	}
	p.noteConversions(s, base)
	p.noteSmallPrice(s)
	return s, s.compile(base.Settings)
}

// noteConversions tells of each group of amounts that is not in the run's money.
func (p *Plan) noteConversions(s, base *Scenario) {
	run := s.Settings.Money
	note := func(what string, from money.Basis) {
		from = from.Within(run.Basis())
		if factor, err := run.Factor(from); err == nil && from != run.Basis() {
			text := fmt.Sprintf("%s in %s are multiplied by %.4g to give %s.", what, from, factor, run.Basis())
			if s != base {
				text = NoticePrefix + strings.ToLower(text[:1]) + text[1:]
			}
			p.job.Notices([]string{text})
		}
	}
	if t := &s.Settings.Tariff; s == base || s.Settings.Differs(base.Settings, "tariff") {
		for _, price := range t.Prices() {
			note("Prices", price.Within(t.Basis))
		}
	}
	if s == base || s.Settings.Differs(base.Settings, "charges") {
		note("Charges", s.Settings.Charges.Basis)
	}
	if s == base || s.stale {
		note("Costs", s.Settings.Assumptions().CostBasis)
	}
}

// noteSmallPrice tells of a price that looks like that of a kWh.
func (p *Plan) noteSmallPrice(s *Scenario) {
	for _, price := range s.Settings.Tariff.Prices() {
		if x := price.PricePerMWh; x != nil && *x > 0 && *x < 1 && s.Target == nil {
			s.notice(p.job, "a price_per_mwh is under 1; if it is the price of a kWh, multiply it by 1,000.")
		}
	}
}

// compile makes the models. The market's export price is the scenario's own,
// or else that of base.
func (s *Scenario) compile(base *configs.Survey) (err error) {
	settings := s.Settings
	if s.Model, err = settings.Model(); err != nil {
		return err
	}
	if limit := s.Model.Plan().LimitKW(); limit < settings.Screening.MaxCapacityKW {
		return settings.Errorf("tariff", "the bands leave a gap from %g kW to screening.max_capacity_kw, %g; leave to_kw out of the last band, or lower that limit",
			limit, settings.Screening.MaxCapacityKW)
	}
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
	s.unaided, s.unaided.PriceIs = a.Tariff, "market"
	if s.market, err = finance.NewModel(a); err != nil {
		return fmt.Errorf("%s: scenario %s cannot be compared with the price of base: %w", settings.File(), s.Name, err)
	}

	hurdle := settings.Finance.Hurdle()
	fills := slices.DeleteFunc(slices.Clone(settings.Selection.FillRates), func(rate float64) bool { return rate >= hurdle })
	slices.SortFunc(fills, func(a, b float64) int { return cmp.Compare(b, a) })
	s.rates = nil
	s.rounds = 1 + len(fills)
	for _, rate := range slices.Concat([]float64{hurdle}, fills, settings.Selection.EnvelopeRates) {
		s.rates = append(s.rates, s.Model.At(rate))
	}
	s.edgesKW = s.Model.Plan().EdgesKW()
	s.atHurdle = []finance.Discount{s.market.At(hurdle)}
	return nil
}

// publicCost returns what a design is paid beyond the market price: as a
// present value, and in its first year.
func (s *Scenario) publicCost(design *finance.Scheme) (presentValue, firstYear float64) {
	paid, paidFirst := s.Model.Receipts(design)
	worth, worthFirst := s.market.Receipts(design)
	return paid - worth, paidFirst - worthFirst
}

// viableUnaided reports whether a design clears the hurdle at market prices.
func (s *Scenario) viableUnaided(design *finance.Scheme) bool {
	var npv [1]float64
	s.market.NPVs(design, s.atHurdle, npv[:])
	return npv[0] >= 0
}
