package tariff

import (
	"math"
	"testing"
)

// The expected values in this file are worked by hand, for 100 kW that makes
// 400 MWh a year.

func compile(t *testing.T, tariff Tariff) *Plan {
	t.Helper()
	plan, err := NewPlan(tariff, testContext)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func checkYear(t *testing.T, what string, tariff Tariff, demand bool, year int, wantSales, wantSupport float64) {
	t.Helper()
	plan := compile(t, tariff)
	in := plan.Income(&Output{CapacityKW: 100, EnergyMWh: 400, OnSiteDemand: demand})
	sales, support := plan.Year(&in, year)
	if !(math.Abs(sales-wantSales)+math.Abs(support-wantSupport) < 1e-9) {
		t.Errorf("%s: sales %g and support %g, want %g and %g", what, sales, support, wantSales, wantSupport)
	}
}

func TestEachPriceMovesOnItsOwn(t *testing.T) {
	const rising = "price_per_mwh: 10, escalation: 0.5, "
	checkYear(t, "the on-site price must not follow the export price",
		parse(t, rising+"on_site: {price_per_mwh: 40, utilisation: 0.25}"), true, 1, 300*15+100*40, 0)
	checkYear(t, "the export price must not follow the on-site price",
		parse(t, "price_per_mwh: 10, on_site: {price_per_mwh: 40, utilisation: 0.25, escalation: 0.5}"), true, 1, 300*10+100*60, 0)
	checkYear(t, "a feed-in fixed in cash replaces a rising export price",
		parse(t, rising+"feed_in: {price_per_mwh: 25, indexation: 0}"), false, 1, 400*15, 400*(20-15))

	terms := parse(t, rising+"premium: {price_per_mwh: 1, term_years: 1}, certificates: {price_per_mwh: 4, term_years: 2}")
	checkYear(t, "the premium ends before the certificates", terms, false, 1, 400*15, 400*4)
	checkYear(t, "both have ended", terms, false, 2, 400*22.5, 0)
}

func TestWhichEnergyEachPartPays(t *testing.T) {
	const onSite = "price_per_mwh: 10, on_site: {price_per_mwh: 40, utilisation: 0.25"
	checkYear(t, "a site with no demand exports all", parse(t, onSite+"}"), false, 0, 4000, 0)
	checkYear(t, "all_sites gives it demand", parse(t, onSite+", all_sites: true}"), false, 0, 7000, 0)
	checkYear(t, "a feed-in pays exports alone", parse(t, onSite+"}, feed_in: {price_per_mwh: 25}"), true, 0, 7000, 300*15)
	checkYear(t, "certificates for exports alone",
		parse(t, onSite+"}, certificates: {price_per_mwh: 4, export_only: true}"), true, 0, 7000, 300*4)
	checkYear(t, "tiers count exports alone",
		parse(t, "tiers: [{to_mwh: 200, price_per_mwh: 10}, {price_per_mwh: 1}], on_site: {price_per_mwh: 0, utilisation: 0.25}"), true, 0, 2100, 0)

	for text, isolated := range map[string]bool{onSite + "}": false, onSite + ", isolated: true}": true} {
		plan := compile(t, parse(t, text))
		o := &Output{EnergyMWh: 400, OnSiteDemand: true}
		useful := 1.0
		if isolated {
			useful = 0.25
		}
		if plan.Isolated(o) != isolated || plan.UsefulShare(o) != useful || plan.Isolated(&Output{}) {
			t.Errorf("%s: isolated %v, with a useful share of %g", text, plan.Isolated(o), plan.UsefulShare(o))
		}
	}
}

func TestAdjustmentAppliesToTiersAndPaths(t *testing.T) {
	const changes = ", adjustment_per_mwh: 2, factor: 3"
	checkYear(t, "tiers", parse(t, "tiers: [{price_per_mwh: 10}]"+changes), false, 0, 400*36, 0)
	checkYear(t, "a path", parse(t, "path: [{year: 1, price_per_mwh: 10}]"+changes), false, 0, 400*36, 0)
}

func TestScaledUnsupportedAndFlat(t *testing.T) {
	for _, guarantee := range []string{"feed_in", "contract_for_difference"} {
		whole := parse(t, "price_per_mwh: 5, factor: 2, on_site: {price_per_mwh: 40, utilisation: 0.25}, "+
			"premium: {price_per_mwh: 1}, certificates: {price_per_mwh: 4}, grant: {share: 0.5}, "+guarantee+": {price_per_mwh: 25}")
		checkYear(t, "every price tripled", whole.Scaled(3), true, 0, 3*7000, 3*6500)
		checkYear(t, "the original after scaling a copy", whole, true, 0, 7000, 6500)
		checkYear(t, "without support", whole.Unsupported(), true, 0, 7000, 0)
		if grant := compile(t, whole.Unsupported()).Grant(100, 1); grant != 0 {
			t.Errorf("without support, the grant is %g", grant)
		}
	}
	old := parse(t, "price_per_mwh: 10, factor: 9, price_year: 2000, escalation: 0.5, indexation: 0")
	checkYear(t, "a flat price keeps the money and the movement", Tariff{Price: old.Flat(5)}, false, 1, 400*5*2*1.5/1.25, 0)
}

func TestPriceIsMarket(t *testing.T) {
	for text, want := range map[string]bool{
		"grant: {}": false, "feed_in: {}": true, "contract_for_difference: {}": true, "premium: {}": true, "certificates: {}": true,
		"price_is: market": true, "price_is: guaranteed, premium: {}": false,
	} {
		if got := parse(t, text).PriceIsMarket(); got != want {
			t.Errorf("%s: the price is the market's: %v, want %v", text, got, want)
		}
	}
}

func TestGrantInOldMoney(t *testing.T) {
	plan := compile(t, parse(t, "price_per_mwh: 1, grant: {price_year: 2000, per_kw: 5, max: 600}"))
	if small, large := plan.Grant(1e6, 10), plan.Grant(1e6, 1000); small != 100 || large != 1200 {
		t.Errorf("at twice the price level the grants are %g and %g, want 100 and 1200", small, large)
	}
}

func TestHourlyRevenueByMonth(t *testing.T) {
	plan := compile(t, parse(t, "monthly_per_mwh: [1,2,3,4,5,6,7,8,9,10,11,12], periods: [{months: [7], days: weekends, price_per_mwh: 14}]"))
	var hourly [12][24]float64
	hourly[1][3] = 10
	hourly[6][20] = 100
	stale := Output{CapacityKW: 100, EnergyMWh: 999, MonthlyMWh: [12]float64{999}}
	if got := plan.HourlyRevenue(stale, &hourly); !(math.Abs(got-920) < 1e-9) {
		t.Errorf("10 MWh at 2 and 100 MWh at a mean of 9 earn %g", got)
	}
}

func TestPeriodsMayMeetButIndexationNeedsInflation(t *testing.T) {
	periods := "price_per_mwh: 0, periods: [{to: '12:00', price_per_mwh: 2}, {from: '12:00', price_per_mwh: 4}]"
	checkYear(t, "two halves of the day", parse(t, periods), false, 0, 400*3, 0)
	if _, err := NewPlan(parse(t, "price_per_mwh: 1, indexation: 0.5"), Context{Years: 9}); err == nil {
		t.Error("indexation is accepted where there is no inflation for it to follow")
	}
}
