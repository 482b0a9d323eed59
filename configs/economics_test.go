package configs_test

import (
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
)

func TestNoAmountIsRelabelledOrTakenAsZero(t *testing.T) {
	const loan = "finance: {debt: {share: 0.7, term_years: 15"
	for text, want := range map[string]string{
		"costs: {price_year: 2025}":                                                      "give jones.index in that money",
		"costs: {price_year: 2025, jones: {index: 3.952}}":                               "",
		"costs: {price_year: 2025, jones: {index: 3.952}, compare: true}":                "aggidis.index, ornl.index, retscreen.index",
		"charges: {price_year: 2025, operation_per_kw: 20}":                              "capacity_per_kva_month, standing_per_month",
		"charges: {price_year: 2025, standing_per_month: 23, capacity_per_kva_month: 0}": "",
		"price_year: 2025":   "",
		loan + "}}":          "finance.debt: has no rate",
		loan + ", rate: 0}}": "",
		"finance: {tax: {depreciation_years: 5}}":               "finance.tax: has no rate",
		"finance: {replacements: [{year: 5}]}":                  "has no share",
		"finance: {declining_rates: [{from_year: 0}]}":          "has no rate",
		"finance: {declining_rates: [{from_year: 0, rate: 0}]}": "",
	} {
		s, err := configs.Parse("survey.yaml", []byte("preset: uk-1987\n"+text))
		if err != nil {
			t.Fatal(err)
		}
		if _, err = s.Model(); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
		if want != "" {
			continue
		}
		// What a run accepted must still be accepted from its manifest.
		stored, err := s.MarshalJSON()
		if err == nil {
			s, err = configs.FromJSON("manifest.json", stored)
		}
		if err == nil {
			_, err = s.Model()
		}
		if err != nil {
			t.Errorf("%s, from a manifest: %v", text, err)
		}
	}
}

func TestAScenarioCannotRelabelTheCostsThatItInherits(t *testing.T) {
	s, err := configs.Parse("survey.yaml", []byte(`
preset: uk-1987
costs: {unit_costs: {access_road: {per_m: 40}}}
scenarios: [{name: today, costs: {price_year: 2025, jones: {index: 3.952}}}]`))
	if err == nil {
		_, err = s.Cases()
	}
	if err == nil || !strings.Contains(err.Error(), "unit_costs.access_road") {
		t.Errorf("got %v", err)
	}
}
