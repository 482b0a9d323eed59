package appraise

import (
	"context"
	"math"
	"reflect"
	"slices"
)

// outcome totals the viable schemes of a scenario.
type outcome struct {
	capacityMW, energyGWh, publicCost float64
}

// outcomeOf values the held schemes, or if there are none, those that s chooses.
func (r *run) outcomeOf(ctx context.Context, s *Scenario, held *selection) (sum outcome, err error) {
	viableOnly := *s
	viableOnly.rates = s.rates[:1]
	viableOnly.rounds = 1
	viableOnly.uncounted = true
	sel, err := r.chooseUnless(ctx, &viableOnly, held)
	if err != nil {
		return sum, err
	}
	merits, err := r.merits(ctx, s, sel.picks)
	for i, merit := range merits {
		if merit.Clears(s.Settings.Finance.Hurdle()) {
			scheme := sel.picks[i].scheme()
			cost, _ := s.publicCost(&scheme)
			sum = outcome{
				capacityMW: sum.capacityMW + scheme.CapacityKW/1e3,
				energyGWh:  sum.energyGWh + scheme.EnergyMWh/1e3,
				publicCost: sum.publicCost + cost,
			}
		}
	}
	return sum, err
}

func (r *run) chooseUnless(ctx context.Context, s *Scenario, held *selection) (*selection, error) {
	if held != nil {
		return held, nil
	}
	selections, err := r.choose(ctx, []*Scenario{s})
	if err != nil {
		return nil, err
	}
	return selections[0], nil
}

// settingKeys are the settings that decide which schemes are viable.
var settingKeys = slices.Concat(designKeys, []string{"objective", "tariff", "charges", "finance", "screening", "discovery"})

// counterfactual is a scenario's outcome without its own support.
type counterfactual struct {
	of *Scenario
	outcome
}

// costPerExtraMWh sets what a scenario's tariff costs against what that tariff
// unlocks. Where the scenario also moves a rate or a cost, base itself is no
// fair comparison, so the scenario is valued again under the tariff of base.
// Where it has its own market price or on-site use, which unlock schemes at no
// public cost, it is valued again with those and no support.
func (r *run) costPerExtraMWh(ctx context.Context, s *Scenario, sel *selection, row *comparisonRow) (float64, error) {
	base := r.scenarios[0]
	if !s.Settings.Differs(base.Settings, "tariff") {
		return math.NaN(), nil
	}
	without := *s
	settings := *s.Settings
	without.Settings = &settings
	settings.Tariff = base.Settings.Tariff
	if !reflect.DeepEqual(s.unaided.Price, base.unaided.Price) || !reflect.DeepEqual(s.Settings.Tariff.OnSite, settings.Tariff.OnSite) {
		settings.Tariff = s.unaided
	}
	i := slices.IndexFunc(r.counterfactuals, func(c counterfactual) bool {
		return (c.of == base || c.of.Holds == s.Holds) && !settings.Differs(c.of.Settings, settingKeys...)
	})
	if i < 0 {
		if err := without.compile(base.Settings); err != nil {
			return 0, err
		}
		if s.Holds == "" {
			sel = nil
		}
		sum, err := r.outcomeOf(ctx, &without, sel)
		if err != nil {
			return 0, err
		}
		i = len(r.counterfactuals)
		r.counterfactuals = append(r.counterfactuals, counterfactual{of: &without, outcome: sum})
	}
	then := r.counterfactuals[i]
	if extraGWh := difference(row.EnergyGWh, then.energyGWh); extraGWh > 0 {
		return (row.PublicCost - then.publicCost) / s.Model.PresentValue(extraGWh*1e3), nil
	}
	return math.NaN(), nil
}
