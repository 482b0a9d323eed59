package appraise

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/headrace/headrace/econ/supply"
	"github.com/headrace/headrace/econ/tariff"
)

// answer is the result of a target's search.
type answer struct {
	text  string
	value float64
	found bool
}

const (
	stepsPerPrice = 100    // a price is found to a hundredth
	stepsPerShare = 10_000 // and a grant to a hundredth of a percent
	priceReach    = 100    // without a max, the search ends at this multiple of the scenario's own price
)

// solve finds the least support that meets the scenario's target, and returns
// the scenario with it. If nothing does, the scenario is left as written. The
// schemes are chosen afresh at each try, unless held gives them.
func (a *appraisal) solve(ctx context.Context, s *Scenario, held *selection) (*Scenario, *selection, error) {
	steps, guess, most := s.searchRange()
	goal := *cmp.Or(s.Target.CapacityMW, s.Target.EnergyGWh)
	unit := "MW"
	if s.Target.CapacityMW == nil {
		unit = "GWh a year"
	}
	reached := map[int]float64{}
	enough := func(n int) (bool, error) {
		try, err := s.withSupport(a.base(), float64(n)/steps)
		if err != nil {
			return false, err
		}
		sum, err := a.outcomeOf(ctx, try, held)
		reached[n] = sum.capacityMW
		if s.Target.CapacityMW == nil {
			reached[n] = sum.energyGWh
		}
		a.Log.Debug("tried", "scenario", s.Name, s.Target.By, float64(n)/steps, "unlocks", reached[n])
		return reached[n] >= goal, err
	}
	n, found, err := supply.Lowest(guess, most, enough)
	if err != nil {
		return nil, nil, err
	}
	value := float64(n) / steps
	solved := new(*s)
	solved.isTrial = true
	what := fmt.Sprintf("%.4g%% of the capital cost", 100*value)
	if t := s.Settings.Tariff; s.Target.By != "grant" {
		basis := t.Within(s.Settings.Money.Basis())
		if s.Target.By == "premium" && t.Premium != nil {
			basis = t.Premium.Within(basis)
		}
		what = fmt.Sprintf("%.2f a MWh (%s)", value, basis)
	}
	question := fmt.Sprintf("%g %s at an IRR of %.4g%%", goal, unit, 100*s.Settings.Finance.Hurdle())
	text := fmt.Sprintf("No %s up to %s unlocks %s; that much gives %.2f %s.", s.Target.By, what, question, reached[n], unit)
	if found {
		text = fmt.Sprintf("The lowest %s that unlocks %s is %s, which gives %.2f %s.", s.Target.By, question, what, reached[n], unit)
		if n == 0 {
			text = fmt.Sprintf("No %s is needed to unlock %s: %.2f %s is viable without one.", s.Target.By, question, reached[n], unit)
		}
		if solved, err = s.withSupport(a.base(), value); err != nil {
			return nil, nil, err
		}
	}
	solved.answer = answer{text: text, value: value, found: found}
	a.Notices.Addf(NoticePrefix+"%s: %s", s.Name, text)
	sel, err := a.chooseUnless(ctx, solved, held)
	return solved, sel, err
}

// searchRange returns the steps in a unit of the support, and the step to try
// first and last.
func (s *Scenario) searchRange() (steps float64, guess, most int) {
	steps = float64(stepsPerShare)
	start := 0.5
	limit := 1.0
	if s.Target.By != "grant" {
		output := tariff.Output{CapacityKW: 100, EnergyMWh: 12, MonthlyMWh: [12]float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}}
		income := s.Model.Plan().Income(&output)
		sales, _ := s.Model.Plan().Year(&income, 0)
		steps = stepsPerPrice
		start = max(math.Ceil(sales/output.EnergyMWh), 10)
		limit = priceReach * start
	}
	if s.Target.Max != nil {
		limit = *s.Target.Max
	}
	return steps, int(start * steps), int(min(limit*steps+1e-6, 1e15))
}

// withSupport returns the scenario with a flat price, a flat premium or a grant
// share. The term, indexation and limits that the scenario gave it are kept.
func (s *Scenario) withSupport(base *Scenario, value float64) (*Scenario, error) {
	try := *s
	settings := *s.Settings
	try.Settings = &settings
	try.isTrial = true
	t := &settings.Tariff
	switch s.Target.By {
	case "price":
		t.Price = t.Flat(value)
		t.PriceIs = cmp.Or(t.PriceIs, "guaranteed")
	case "premium":
		if !t.PriceIsMarket() {
			t.PriceIs = "guaranteed" // as it was without the premium
		}
		premium := *cmp.Or(t.Premium, &tariff.Premium{})
		premium.Price = premium.Flat(value)
		t.Premium = &premium
	case "grant":
		grant := *cmp.Or(t.Grant, &tariff.Grant{})
		grant.Share = value
		t.Grant = &grant
	}
	return &try, try.compile(base.Settings)
}
