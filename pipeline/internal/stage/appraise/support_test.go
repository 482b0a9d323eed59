package appraise

import (
	"math"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
)

// Each expected cost is the price above the market's, times an annuity.
func TestAddedSupportKeepsTheCostOfAGuaranteedPrice(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 25}", upland(6, 40)).run(t, `
- {name: flat, tariff: {price_per_mwh: 40}}
- {name: added, extends: flat, tariff: {premium: {price_per_mwh: 1}}}
- {name: set, extends: flat, set: {tariff.premium.price_per_mwh: 1}}
- {name: swept, extends: flat, sweep: {tariff.premium.price_per_mwh: [1]}}
- {name: target, extends: flat, target: {capacity_mw: 0.1, by: premium}}
- {name: said, extends: flat, tariff: {price_is: market, premium: {price_per_mwh: 1}}}
- {name: own, tariff: {price_per_mwh: 40, premium: {price_per_mwh: 1}}}`, nil)
	for name, perMWh := range map[string]float64{"flat": 15, "added": 16, "set": 16, "swept/1": 16, "target": 15, "said": 1, "own": 1} {
		c := r.comparison[name]
		stagetest.Near(t, name+": public cost", c.PublicCost, perMWh*c.EnergyGWh*1e3*annuity(0.05, 30))
		if c.Currency != "GBP" || c.PriceYear != 1987 {
			t.Errorf("%s: its money is %d %s", name, c.PriceYear, c.Currency)
		}
	}
}

func TestSupportIsNotCreditedWithWhatTheMarketUnlocks(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 15}", upland(6, 80)).run(t, `
- {name: market, tariff: {price_per_mwh: 25, price_is: market}}
- {name: market-helped, tariff: {price_per_mwh: 25, premium: {price_per_mwh: 10}}}
- {name: use, tariff: {on_site: {price_per_mwh: 40, utilisation: 0.4, all_sites: true}}}
- {name: use-helped, extends: use, tariff: {premium: {price_per_mwh: 10}}}`, nil)
	for _, name := range []string{"market", "use"} {
		alone, helped := r.comparison[name], r.comparison[name+"-helped"]
		stagetest.Near(t, name+": cost of an extra MWh", helped.CostPerExtraMWh, helped.PublicCost/((helped.EnergyGWh-alone.EnergyGWh)*1e3*annuity(0.05, 30)))
	}
}

func TestDoubtfulScenariosAreNoted(t *testing.T) {
	r := newFixture(t, "", upland(6, 80)).run(t, `
- {name: kwh, tariff: {price_per_mwh: 0.09}}
- {name: use, tariff: {on_site: {price_per_mwh: 40, utilisation: 0.4}}}
- {name: late, tariff: {price_per_mwh: 0, feed_in: {term_years: 8, price_per_mwh: 200}}, charges: {operation_share: 0.08}, finance: {discount_rate: 0}}`, nil)
	notices := strings.Join(r.notices, "\n")
	for _, want := range []string{"kwh: a price_per_mwh is under 1", "use: no scheme has on_site_demand", "viable schemes have a negative NPV"} {
		if !strings.Contains(notices, want) {
			t.Errorf("%q is not in:\n%s", want, notices)
		}
	}
}

// Support tempts a site to a larger design than would pay unaided.
func TestSiteIsViableUnaidedIfAnyOfItsDesignsIs(t *testing.T) {
	r := newFixture(t, freeFlow()+"\nobjective: npv\ntariff: {price_per_mwh: 20}", upland(6, 24)).run(t, "- {name: rich, tariff: {premium: {price_per_mwh: 200}}}", nil)
	base := r.bySite("base")
	for _, s := range r.someSchemes(t, "rich") {
		if s.ViableUnaided != base[s.SiteID].Viable {
			t.Errorf("site %s: viable_unaided is %t, and its IRR at the market price is %g", s.SiteID, s.ViableUnaided, base[s.SiteID].IRR)
		}
	}
}

func TestSupportThatBaseAlreadyPaysIsNotExtra(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 15, premium: {price_per_mwh: 10}}", upland(6, 24)).run(t, `
- {name: dear, finance: {discount_rate: 0.07}}
- {name: helped, extends: dear, tariff: {premium: {price_per_mwh: 25}}}`, nil)
	dearGWh := r.comparison["dear"].EnergyGWh
	helped := r.comparison["helped"]
	stagetest.Near(t, "the cost of an extra MWh", helped.CostPerExtraMWh, (25*helped.EnergyGWh-10*dearGWh)/(helped.EnergyGWh-dearGWh))
}

// A pound of 2025 is 101.9 / 402.7 of one of 1987.
func TestSupportInOtherMoney(t *testing.T) {
	const to1987 = 101.9 / 402.7
	r := newFixture(t, "tariff: {price_per_mwh: 15}", upland(6, 12)).run(t, `
- {name: use, tariff: {price_year: 2025, price_per_mwh: 160, on_site: {price_per_mwh: 200, utilisation: 0.4, all_sites: true}}}
- name: aim
  tariff: {price_per_mwh: 16, price_is: market, premium: {price_year: 2025, price_per_mwh: 1}}
  target: {capacity_mw: 3, by: premium}`, nil)
	aim := r.comparison["aim"]
	for name, perMWh := range map[string]float64{"use": 0.6 * (160*to1987 - 15), "aim": aim.TargetValue * to1987} {
		c := r.comparison[name]
		stagetest.Near(t, name+": the public cost of a MWh", c.PublicCost/(c.EnergyGWh*1e3*annuity(0.05, 30)), perMWh)
	}
	stagetest.Near(t, "the premium, in whole pence", 100*aim.TargetValue, math.Round(100*aim.TargetValue))
	stagetest.Says(t, "the answer", aim.Answer, "a MWh (2025 GBP)")
	stagetest.Says(t, "the notices", r.notices, "Scenario prices in 2025 GBP are multiplied by 0.253")
}
