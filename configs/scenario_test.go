package configs

import (
	"slices"
	"strings"
	"testing"
)

func casesOf(text string) ([]Case, error) {
	s, err := Parse("s.yaml", []byte("preset: uk-1987\nscenarios:\n"+text))
	if err != nil {
		return nil, err
	}
	cases, err := s.Cases()
	for _, c := range cases {
		if _, err := c.Settings.Model(); err != nil {
			return nil, err
		}
	}
	return cases, err
}

func TestPresetEconomicsCompile(t *testing.T) {
	for _, name := range []string{"uk-1987", "gb-2025", "generic"} {
		s, err := Preset(name)
		if err == nil {
			_, err = s.Model()
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestScenariosExtendSweepAndHold(t *testing.T) {
	cases, err := casesOf(`
- {name: supported, extends: flat, redesign: false, tariff: {premium: {price_per_mwh: 20, term_years: 20}}}
- {name: flat, tariff: {price_per_mwh: 90}}
- {name: short, extends: supported, set: {tariff.premium.term_years: 10}}
- name: grid
  sweep:
    tariff.factor: [1, 2]
    finance.discount_rate: {from: 0.1, to: 0.3, step: 0.1}
- {name: base, finance: {life_years: 25}}
`)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, c := range cases {
		names = append(names, c.Name)
		if c.Settings.Finance.LifeYears != 25 {
			t.Errorf("%s does not start from the base that the file gives", c.Name)
		}
	}
	want := []string{"base", "supported", "flat", "short", "grid/0.1/1", "grid/0.1/2", "grid/0.2/1", "grid/0.2/2", "grid/0.3/1", "grid/0.3/2"}
	if !slices.Equal(names, want) {
		t.Fatalf("scenarios %v, want %v", names, want)
	}
	supported, flat, short, last := cases[1], cases[2], cases[3], cases[9]
	if tariff := flat.Settings.Tariff; len(tariff.Periods) > 0 || tariff.AdjustmentPerMWh != 0 || tariff.Premium != nil {
		t.Errorf("a flat price kept parts of another tariff: %+v", tariff)
	}
	if tariff := supported.Settings.Tariff; *tariff.PricePerMWh != 90 || *tariff.Premium.TermYears != 20 {
		t.Errorf("a premium alone did not add to the inherited price: %+v", tariff)
	}
	if *short.Settings.Tariff.Premium.TermYears != 10 || short.Holds != "flat" || flat.Holds != "" {
		t.Errorf("short has a term of %d and holds %q", *short.Settings.Tariff.Premium.TermYears, short.Holds)
	}
	if s := last.Settings; s.Finance.DiscountRate != 0.3 || *s.Tariff.Factor != 2 || len(s.Tariff.Periods) != 3 {
		t.Errorf("the last step has rate %g and tariff %+v", s.Finance.DiscountRate, s.Tariff)
	}
}

func TestScenarioFaultsNameLineAndCause(t *testing.T) {
	for scenario, want := range map[string]string{
		"tariff: {bands: [{to_kw: 100, price_per_mwh: 9}, {from_kw: 150, price_per_mwh: 8}]}": "tariff.bands[1]: leaves a gap from 100 to 150 kW",
		"tariff: {bands: [{to_kw: 100, price_per_mwh: 9}, {from_kw: 50, price_per_mwh: 8}]}":  "tariff.bands[1]: overlaps the band before from 50 to 100 kW",
		"tariff: {premium: {term_years: 5}}":                                                  "tariff.premium: there is no price",
		"tarif: {price_per_mwh: 9}":                                                           "tariff",
		"tariff: {price_per_kwh: 9}":                                                          "price_per_mwh",
		"finance: {discount_rate: 8}":                                                         "write 0.08",
		"finance: {discount_rate: 1}":                                                         "write 0.01",
		"charges: {operation_share: 2}":                                                       "write 0.02",
		"sweep: {finance.discount_rate: [0.05, 8]}":                                           "write 0.08",
		"sweep: {finance.discount: [0.05]}":                                                   "discount_rate",
		"sweep: {tariff.factor: [1, 1]}":                                                      "a second time",
		"sweep: {tariff.factor: {from: 1, to: 2}}":                                            "from, to and step",
		"tariff: {price_per_mwh: 9, currency: EUR}":                                           "no exchange rate",
		"tariff: {price_per_mwh: 9, price_year: 1979}":                                        "no GBP price index for 1979",
		"charges: {price_year: 2025, rates_per_mwh: 3}":                                       "give capacity_per_kva_month, standing_per_month here too",
		"currency: EUR":                    "inside tariff or charges",
		"inputs: {rainfall: wet.tif}":      "rerun headrace run",
		"screening: {min_data_share: 0.5}": "rerun headrace run",
		"extends: a":                       "break the circle",
		"extends: nobody":                  `no scenario named "nobody"`,
		"target: {capacity_mw: 5}":         "add by:",
	} {
		_, err := casesOf("- name: a\n  " + scenario + "\n")
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "s.yaml: line ") {
			t.Errorf("%s\ngives %v\nwant a line and %q", scenario, err, want)
		}
	}
}

func TestSweptPriceIsFlat(t *testing.T) {
	cases, err := casesOf("- {name: p, sweep: {tariff.price_per_mwh: [40]}}\n")
	if err != nil {
		t.Fatal(err)
	}
	if tariff := cases[1].Settings.Tariff; *tariff.PricePerMWh != 40 || len(tariff.Periods) > 0 || tariff.AdjustmentPerMWh != 0 {
		t.Errorf("the swept price kept the preset's times of day: %+v", tariff)
	}
	if len(cases[0].Settings.Tariff.Periods) != 3 {
		t.Error("the sweep changed base")
	}
}
