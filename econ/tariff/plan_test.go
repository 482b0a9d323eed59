package tariff

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/headrace/headrace/econ/money"
)

func parse(t *testing.T, text string) (tariff Tariff) {
	t.Helper()
	if err := yaml.Unmarshal([]byte("{"+text+"}"), &tariff); err != nil {
		t.Fatal(err)
	}
	return tariff
}

var testContext = Context{Years: 30, Inflation: 0.25, Money: money.Converter{
	Currency: "GBP", PriceYear: 2020, PriceIndex: map[string]map[int]float64{"GBP": {2000: 100, 2020: 200}},
}}

// Every expected value is worked by hand, for 100 kW that makes 100 MWh in
// January and 300 MWh in July.
func TestPayments(t *testing.T) {
	const bands = "bands: [{to_kw: 50, price_per_mwh: 9}, {to_kw: 100, price_per_mwh: 7}, {price_per_mwh: 5}]"
	const path = "path: [{year: 2025, price_per_mwh: 10}, {year: 2029, price_per_mwh: 30}]"
	for _, c := range []struct {
		name, tariff   string
		year           int
		sales, support float64
	}{
		{"flat", "price_per_mwh: 10", 29, 4000, 0},
		{"monthly", "monthly_per_mwh: [20,0,0,0,0,0,1,0,0,0,0,0]", 0, 2300, 0},
		{"night in January", "price_per_mwh: 10, periods: [{months: [1], from: '21:00', to: '03:00', price_per_mwh: 2}]", 0, 3800, 0},
		{"weekends", "price_per_mwh: 0, periods: [{days: weekends, price_per_mwh: 7}]", 0, 800, 0},
		{"top of a band", bands, 0, 2800, 0},
		{"band with seasons", bands + ", monthly_factors: [2,1,1,1,1,1,1,1,1,1,1,1]", 0, 3500, 0},
		{"tiers", "tiers: [{to_mwh: 150, price_per_mwh: 10}, {to_mwh: 500, price_per_mwh: 4}, {price_per_mwh: 1}]", 0, 2500, 0},
		{"path between rows", path, 1, 6000, 0},
		{"path held", path, 20, 12000, 0},
		{"path started late", path + ", path_start_year: 2027", 0, 8000, 0},
		{"escalation", "price_per_mwh: 10, escalation: 0.1", 2, 4840, 0},
		{"fixed in cash", "price_per_mwh: 10, indexation: 0", 1, 3200, 0},
		{"partly indexed", "price_per_mwh: 10, indexation: 0.6", 1, 3680, 0},
		{"adjusted and scaled", "price_per_mwh: 10, adjustment_per_mwh: -2, factor: 2", 0, 6400, 0},
		{"premium in old money", "price_per_mwh: 10, premium: {price_per_mwh: 3, price_year: 2000}", 0, 4000, 2400},
		{"premium takes the tariff's money", "price_per_mwh: 10, price_year: 2000, premium: {price_per_mwh: 3}", 0, 8000, 2400},
		{"premium on the first output", "price_per_mwh: 10, premium: {tiers: [{to_mwh: 100, price_per_mwh: 3}]}", 0, 4000, 300},
		{"certificates", "price_per_mwh: 10, certificates: {price_per_mwh: 4, certificates_per_mwh: 0.5}", 0, 4000, 800},
		{"last year of a feed-in", "price_per_mwh: 10, feed_in: {price_per_mwh: 25, term_years: 20}", 19, 4000, 6000},
		{"market after a feed-in", "price_per_mwh: 10, feed_in: {price_per_mwh: 25, term_years: 20}", 20, 4000, 0},
		{"too large for a feed-in", "price_per_mwh: 10, feed_in: {bands: [{to_kw: 99, price_per_mwh: 25}]}", 0, 4000, 0},
		{"contract tops up", path + ", contract_for_difference: {price_per_mwh: 20}", 0, 4000, 4000},
		{"contract pays back", path + ", contract_for_difference: {price_per_mwh: 20}", 4, 12000, -4000},
		{"one-way contract", path + ", contract_for_difference: {price_per_mwh: 20, one_way: true}", 4, 12000, 0},
		{"on site", "price_per_mwh: 10, on_site: {price_per_mwh: 40, utilisation: 0.25}, premium: {price_per_mwh: 1}", 0, 7000, 400},
		{"on site, capped", "price_per_mwh: 10, on_site: {price_per_mwh: 40, utilisation: 1, max_mwh: 100}, premium: {price_per_mwh: 1, export_only: true}", 0, 7000, 300},
		{"isolated", "price_per_mwh: 10, on_site: {price_per_mwh: 40, utilisation: 0.25, isolated: true}", 0, 4000, 0},
	} {
		plan, err := NewPlan(parse(t, c.tariff), testContext)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		in := plan.Income(&Output{CapacityKW: 100, EnergyMWh: 400, MonthlyMWh: [12]float64{0: 100, 6: 300}, OnSiteDemand: true})
		if sales, support := plan.Year(&in, c.year); math.Abs(sales-c.sales)+math.Abs(support-c.support) > 1e-9 {
			t.Errorf("%s: sales %g and support %g, want %g and %g", c.name, sales, support, c.sales, c.support)
		}
	}
}

func TestGrantAndEdges(t *testing.T) {
	plan, err := NewPlan(parse(t, `bands: [{to_kw: 100, price_per_mwh: 2}, {to_kw: 900, price_per_mwh: 1}],
		premium: {bands: [{to_kw: 100, price_per_mwh: 2}]}, grant: {share: 0.1, per_kw: 5, max: 600, up_to_kw: 500}`), testContext)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range [][3]float64{{1000, 10, 150}, {9000, 10, 600}, {100, 50, 100}, {1000, 501, 0}} {
		if got := plan.Grant(c[0], c[1]); got != c[2] {
			t.Errorf("grant on %g for %g kW is %g, want %g", c[0], c[1], got, c[2])
		}
	}
	if edges := plan.EdgesKW(); !slices.Equal(edges, []float64{100, 500, 900}) || plan.LimitKW() != 900 {
		t.Errorf("edges %v, limit %g", edges, plan.LimitKW())
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"price_per_mwh: 1, monthly_factors: [1]":                              "monthly_factors: has 1",
		"monthly_per_mwh: [1,1,1,1,1,1,1,1,1,1,1,-1]":                         "is -1 in month 12",
		"price_per_mwh: 1, periods: [{days: weekends}]":                       "periods[0]: has no price",
		"price_per_mwh: 1, tiers: [{price_per_mwh: 1}]":                       "tiers hold their own",
		"tiers: [{to_mwh: 9}]":                                                "tiers[0]: has no price",
		"price_per_mwh: 1, on_site: {price_per_mwh: 4, utilisation: 1.5}":     "1.5 is not a share",
		"path_file: prices.csv":                                               "has not been read",
		"path: [{year: 1}]":                                                   "no price for year 1",
		"path: [{year: 1, price_per_mwh: 1}], path_start_year: 2":             "outside the path",
		"grant: {share: 0.1}":                                                 "tariff: there is no price",
		"price_per_mwh: 1, monthly_per_mwh: [1]":                              "keep one",
		"monthly_per_mwh: [1, 2]":                                             "give twelve",
		"bands: [{from_kw: 15, price_per_mwh: 1}]":                            "gap from 0 to 15 kW",
		"bands: [{price_per_mwh: 1}, {to_kw: 5, price_per_mwh: 1}]":           "only the last band may be open",
		"bands: [{to_kw: 9, price_per_mwh: 1}, {to_kw: 5, price_per_mwh: 1}]": "overlaps the band before, which ends at 9",
		"bands: [{to_kw: 9}]":                                                 "bands[0]: there is no price",
		"tiers: [{to_mwh: 9, price_per_mwh: 1}]":                              "gap above the last",
		"price_per_mwh: 1, periods: [{from: '7pm', price_per_mwh: 1}]":        "not a time of day",
		"price_per_mwh: 1, periods: [{months: [0], price_per_mwh: 1}]":        "no month 0",
		"price_per_mwh: 1, periods: [{from: '22:00', to: '01:00', price_per_mwh: 1}, {to: '00:30', price_per_mwh: 1}]": "overlaps periods[0]",
		"path: [{year: 2, price_per_mwh: 1}, {year: 2, price_per_mwh: 1}]":                                             "each year once",
		"price_per_mwh: 1, on_site: {price_per_mwh: 4}":                                                                "utilisation",
		"price_per_mwh: 1, feed_in: {price_per_mwh: 4}, contract_for_difference: {price_per_mwh: 4}":                   "keep one",
		"price_per_mwh: 1, premium: {price_per_mwh: 4, currency: EUR}":                                                 "tariff.premium: amounts in 2020 EUR",
	} {
		if _, err := NewPlan(parse(t, text), testContext); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", text, err, want)
		}
	}
}

// Worked by hand, for 100 kW that makes 70 MWh from 16:00 to 17:00 in January.
func TestHourlyRevenue(t *testing.T) {
	const peak = `price_per_mwh: 10, periods: [{from: "16:30", to: "19:00", days: weekdays, price_per_mwh: 38}]`
	var hourly [12][24]float64
	hourly[0][16] = 70
	for text, perMWh := range map[string]float64{
		peak: 20, // half the hour, on five days of seven
		peak + ", adjustment_per_mwh: -2, factor: 2":                  36,
		peak + ", premium: {price_per_mwh: 5}":                        25,
		peak + ", feed_in: {price_per_mwh: 7}":                        7,
		"bands: [{to_kw: 50, price_per_mwh: 1}, {" + peak + "}]":      20,
		"tiers: [{to_mwh: 35, price_per_mwh: 4}, {price_per_mwh: 2}]": 3,
		"path: [{year: 1, price_per_mwh: 9}]":                         9,
	} {
		plan, err := NewPlan(parse(t, text), testContext)
		if err != nil {
			t.Fatal(err)
		}
		if got := plan.HourlyRevenue(Output{CapacityKW: 100}, &hourly); !(math.Abs(got-70*perMWh) < 1e-9) {
			t.Errorf("%s: earns %g, want %g", text, got, 70*perMWh)
		}
	}
}
