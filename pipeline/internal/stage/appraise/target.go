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
	stepsPerPrice   = 100    // a price is found to a hundredth
	stepsPerShare   = 10_000 // and a grant to a hundredth of a percent
	priceReach      = 100    // without a max, the search ends at this multiple of the scenario's own price
	leastFirstPrice = 10     // stands for the scenario's own price where that is lower
)

// solve finds the least support that meets the scenario's target, and returns
// the scenario with it. If nothing does, the scenario is left as written. The
// schemes are chosen afresh at each try, unless held gives them.
func (a *appraisal) solve(ctx context.Context, s *Scenario, held *selection) (*Scenario, *selection, error) {
	value, reached, found, err := a.leastSupport(ctx, s, held)
	if err != nil {
		return nil, nil, err
	}
	solved := new(*s)
	solved.isTrial = true
	if found {
		if solved, err = s.withSupport(a.base(), value); err != nil {
			return nil, nil, err
		}
	}
	solved.answer = answer{text: s.wordAnswer(value, reached, found), value: value, found: found}
	a.Notices.Addf(NoticePrefix+"%s: %s", s.Name, solved.answer.text)
	sel, err := a.heldOrChosen(ctx, solved, held)
	return solved, sel, err
}

// leastSupport returns the least value of the support that meets the scenario's
// target, or else the greatest that it may try, and how much that value unlocks.
func (a *appraisal) leastSupport(ctx context.Context, s *Scenario, held *selection) (value, unlocks float64, found bool, err error) {
	stepsPerUnit, guess, most := s.searchRange()
	goal, _ := s.goal()
	reached := map[int]float64{}
	enough := func(n int) (bool, error) {
		try, err := s.withSupport(a.base(), float64(n)/stepsPerUnit)
		if err != nil {
			return false, err
		}
		sum, err := a.outcomeOf(ctx, try, held)
		reached[n] = sum.capacityMW
		if s.Target.CapacityMW == nil {
			reached[n] = sum.energyGWh
		}
		a.Log.Debug("tried", "scenario", s.Name, s.Target.By, float64(n)/stepsPerUnit, "unlocks", reached[n])
		return reached[n] >= goal, err
	}
	n, found, err := supply.Lowest(guess, most, enough)
	return float64(n) / stepsPerUnit, reached[n], found, err
}

// goal returns the capacity or the energy that the target asks for.
func (s *Scenario) goal() (amount float64, unit string) {
	if s.Target.CapacityMW != nil {
		return *s.Target.CapacityMW, "MW"
	}
	return *s.Target.EnergyGWh, "GWh a year"
}

// wordAnswer says that a value of the support reaches an amount, and whether that meets the goal.
func (s *Scenario) wordAnswer(value, reached float64, found bool) string {
	by := s.Target.By
	support := fmt.Sprintf("%.4g%% of the capital cost", 100*value)
	if t := s.Settings.Tariff; by != "grant" {
		basis := t.Within(s.Settings.Money.Basis())
		if by == "premium" && t.Premium != nil {
			basis = t.Premium.Within(basis)
		}
		support = fmt.Sprintf("%.2f a MWh (%s)", value, basis)
	}
	goal, unit := s.goal()
	question := fmt.Sprintf("%g %s at an IRR of %.4g%%", goal, unit, 100*s.Settings.Finance.Hurdle())
	switch {
	case !found:
		return fmt.Sprintf("No %s up to %s unlocks %s; that much gives %.2f %s.", by, support, question, reached, unit)
	case value == 0:
		return fmt.Sprintf("No %s is needed to unlock %s: %.2f %s is viable without one.", by, question, reached, unit)
	}
	return fmt.Sprintf("The lowest %s that unlocks %s is %s, which gives %.2f %s.", by, question, support, reached, unit)
}

// searchRange returns the steps in a unit of the support, and the step to try
// first and last.
func (s *Scenario) searchRange() (stepsPerUnit float64, guess, most int) {
	// A grant starts from half of the capital cost, and ends at all of it.
	stepsPerUnit = stepsPerShare
	start := 0.5
	limit := 1.0
	if s.Target.By != "grant" {
		stepsPerUnit = stepsPerPrice
		start = max(math.Ceil(s.typicalPrice()), leastFirstPrice)
		limit = priceReach * start
	}
	if s.Target.Max != nil {
		limit = *s.Target.Max
	}
	const roundingError = 1e-6
	const mostSteps = 1e15 // which a float64 still counts exactly
	return stepsPerUnit, int(start * stepsPerUnit), int(min(limit*stepsPerUnit+roundingError, mostSteps))
}

// typicalPrice returns what a MWh sells for, from a small scheme with the same
// output in every month.
func (s *Scenario) typicalPrice() float64 {
	output := tariff.Output{CapacityKW: 100, EnergyMWh: 12}
	for m := range output.MonthlyMWh {
		output.MonthlyMWh[m] = 1
	}
	income := s.Model.Plan().Income(&output)
	sales, _ := s.Model.Plan().Year(&income, 0)
	return sales / output.EnergyMWh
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
