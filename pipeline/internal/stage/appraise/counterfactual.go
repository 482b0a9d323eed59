package appraise

import (
	"context"
	"math"
	"reflect"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
)

// outcome totals the viable schemes of a scenario.
type outcome struct {
	capacityMW, energyGWh, publicCost float64
}

// outcomeOf values the held schemes, or if there are none, those that s chooses.
func (a *appraisal) outcomeOf(ctx context.Context, s *Scenario, held *selection) (sum outcome, err error) {
	viableOnly := *s
	viableOnly.rates = s.rates[:1]
	viableOnly.rounds = 1
	viableOnly.isTrial = true
	sel, err := a.heldOrChosen(ctx, &viableOnly, held)
	if err != nil {
		return sum, err
	}
	merits, err := a.merits(ctx, s, sel.picks)
	for i, merit := range merits {
		if merit.Clears(s.Settings.Finance.Hurdle()) {
			scheme := sel.picks[i].money()
			cost, _ := s.publicCost(&scheme)
			sum.capacityMW += scheme.CapacityKW / 1e3
			sum.energyGWh += scheme.EnergyMWh / 1e3
			sum.publicCost += cost
		}
	}
	return sum, err
}

// heldOrChosen returns the held schemes, or if there are none, those that s chooses.
func (a *appraisal) heldOrChosen(ctx context.Context, s *Scenario, held *selection) (*selection, error) {
	if held != nil {
		return held, nil
	}
	selections, err := a.choose(ctx, []*Scenario{s})
	if err != nil {
		return nil, err
	}
	return selections[0], nil
}

// viabilitySettings are those that a scenario can change and that decide which schemes are viable.
var viabilitySettings = configs.SettingsOf(configs.StageSearch, configs.StageFlows, configs.StageScreen, configs.StageDesign, configs.StageAppraise)

// counterfactual is a scenario's outcome without its own support.
type counterfactual struct {
	of *Scenario
	outcome
}

// costPerExtraMWh sets what a scenario's tariff costs against what that tariff
// unlocks. Where the scenario also moves a rate or a cost, base itself is no
// fair comparison, so the scenario is compared with itself without its support.
func (a *appraisal) costPerExtraMWh(ctx context.Context, s *Scenario, sel *selection, row *tables.ScenarioTotal) (float64, error) {
	if !s.Settings.Differs(a.base().Settings, "tariff") {
		return math.NaN(), nil
	}
	without, err := a.outcomeWithoutSupport(ctx, s, sel)
	if err != nil {
		return 0, err
	}
	if extraGWh := difference(row.EnergyGWh, without.energyGWh); extraGWh > 0 {
		return (row.PublicCost - without.publicCost) / s.Model.PresentValue(extraGWh*1e3), nil
	}
	return math.NaN(), nil
}

// outcomeWithoutSupport values a scenario again under the tariff of base. Where it
// has its own market price or on-site use, which unlock schemes at no public cost,
// it is valued with those and no support. Scenarios share the result where they can.
func (a *appraisal) outcomeWithoutSupport(ctx context.Context, s *Scenario, sel *selection) (outcome, error) {
	base := a.base()
	without := *s
	settings := *s.Settings
	without.Settings = &settings
	settings.Tariff = base.Settings.Tariff
	ownMarket := !reflect.DeepEqual(s.marketTariff.Price, base.marketTariff.Price)
	ownUse := !reflect.DeepEqual(s.Settings.Tariff.OnSite, base.Settings.Tariff.OnSite)
	if ownMarket || ownUse {
		settings.Tariff = s.marketTariff
	}
	for _, known := range a.counterfactuals {
		sameDesigns := known.of == base || known.of.Holds == s.Holds
		if sameDesigns && !settings.Differs(known.of.Settings, viabilitySettings...) {
			return known.outcome, nil
		}
	}
	if err := without.compile(base.Settings); err != nil {
		return outcome{}, err
	}
	if s.Holds == "" {
		sel = nil // The schemes are chosen afresh.
	}
	sum, err := a.outcomeOf(ctx, &without, sel)
	if err != nil {
		return outcome{}, err
	}
	a.counterfactuals = append(a.counterfactuals, counterfactual{of: &without, outcome: sum})
	return sum, nil
}
