package appraise

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"

	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestRoyaltyIsChargedOnSupportAsOnSales(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 30, premium: {price_per_mwh: 20}}\ncharges: {royalty_share: 0.1}", upland(1, 6)).run(t, "", nil)
	for _, s := range r.someSchemes(t, "base") {
		stagetest.Near(t, "the royalty, a tenth of £30 of sales and £20 of support a MWh,", s.Royalty, 5*s.EnergyMWh)
		stagetest.Near(t, "the NPV after a royalty on sales and support", s.NPV, annuity(0.05, 30)*(45*s.EnergyMWh-jonesCharges(&s))-s.CapitalCost)
	}
}

// The export tariff of uk-1987 varies by month and hour. The price on site does not.
func TestOnSitePriceDoesNotFollowTheExportProfile(t *testing.T) {
	sites := upland(1, 6)
	sites[0].OnSiteDemand = true
	r := newFixture(t, "", sites).run(t, "- {name: use, redesign: false, tariff: {on_site: {price_per_mwh: 40, utilisation: 0.4}}}", nil)
	using := r.bySite("use")
	for _, s := range r.someSchemes(t, "base") {
		want := s.GrossRevenue
		if s.SiteID == sites[0].ID {
			want = 0.4*40*s.EnergyMWh + 0.6*s.GrossRevenue
		}
		stagetest.Near(t, "the revenue, with a flat £40 a MWh for what is used on site,", using[s.SiteID].GrossRevenue, want)
	}
	if notices := strings.Join(r.notices, "\n"); strings.Contains(notices, "no scheme has on_site_demand") {
		t.Errorf("got the notices %q", notices)
	}
}

func TestRowNamesItsSite(t *testing.T) {
	sites := upland(1, 2)
	at := &sites[0]
	at.Name = "Afon"
	at.Region = "Powys"
	at.Easting = 1
	at.Northing = 2
	at.PowerhouseEasting = 3
	at.PowerhouseNorthing = 4
	at.ExistingCivils = true
	at.Warnings = "look"
	at.Course = envtest.Must(wkb.Marshal(orb.LineString{{1, 2}, {3, 4}}))(t)
	r := newFixture(t, "charges: {abstraction_per_1000_m3: 1, abstraction_by_region: {Powys: 2}}", sites).run(t, "", nil)
	s := r.bySite("base")[at.ID]
	got := fmt.Sprintln(s.Name, s.Region, s.Easting, s.Northing, s.PowerhouseEasting, s.PowerhouseNorthing, s.ExistingCivils, s.Warnings, s.ReachWKT)
	stagetest.Says(t, "the row", got, "Afon Powys 1 2 3 4 true look LINESTRING(1 2,3 4)")
	stagetest.Near(t, "the head", s.GrossHeadM, at.GrossHeadM)
	stagetest.Near(t, "the cost of a kW", s.CostPerKW, s.CapitalCost/s.CapacityKW)
	stagetest.Near(t, "the region's charge for water", s.AbstractionCharge, 2*s.WaterM3/1000)
	stagetest.Says(t, "the notices", r.notices, "sites in no named region pay the general abstraction charge of 1")
}

func TestTotalsAreThoseOfTheRowsThatReachEachRate(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 22}", upland(1, 30)).run(t, `
- {name: x, description: Helped, tariff: {premium: {price_per_mwh: 5}}, finance: {hurdle_rate: 0.08, capital_cost_factor: 1.1}}`, nil)
	reaching := func(rate float64) (sum tables.ScenarioTotal) {
		for _, s := range r.schemes["x"] {
			if s.IRR >= rate {
				sum.Schemes++
				sum.CapacityMW += s.CapacityKW / 1000
				sum.EnergyGWh += s.EnergyMWh / 1000
				sum.Investment += s.CapitalCost
				sum.NPV += s.NPV
			}
		}
		return sum
	}
	check := func(what string, got runfolder.Total, want tables.ScenarioTotal) {
		stagetest.Near(t, what+": schemes", float64(got.Schemes), float64(want.Schemes))
		stagetest.Near(t, what+": MW", got.CapacityMW, want.CapacityMW)
		stagetest.Near(t, what+": GWh", got.EnergyGWh, want.EnergyGWh)
		stagetest.Near(t, what+": cost", got.CapitalCost, want.Investment)
	}
	if counts := []int{reaching(0.1).Schemes, reaching(0.08).Schemes, reaching(0.05).Schemes, reaching(-1).Schemes}; len(slices.Compact(counts)) < 4 {
		t.Fatalf("the sites do not tell the rates apart: %v", counts)
	}
	totals := r.found.Totals[1]
	check("all", totals.Total, reaching(-1))
	check("the summary at 5%", totals.Hurdles[0].Total, reaching(0.05))
	check("the summary at 10%", totals.Hurdles[1].Total, reaching(0.1))

	row := r.comparison["x"]
	base := r.comparison["base"]
	viable := reaching(0.08)
	check("the comparison", runfolder.Total{Schemes: row.Schemes, CapacityMW: row.CapacityMW, EnergyGWh: row.EnergyGWh, CapitalCost: row.Investment}, viable)
	stagetest.Near(t, "NPV", row.NPV, viable.NPV)
	stagetest.Near(t, "carbon, at 0.9 t a MWh", row.CO2AvoidedT, 900*viable.EnergyGWh)
	stagetest.Near(t, "the first year's support, at £5 a MWh", row.PublicCostFirstYear, 5000*viable.EnergyGWh)
	stagetest.Near(t, "extra capacity", row.ExtraCapacityMW, viable.CapacityMW-base.CapacityMW)
	stagetest.Near(t, "extra energy", row.ExtraEnergyGWh, viable.EnergyGWh-base.EnergyGWh)
	stagetest.Says(t, "the row", fmt.Sprintln(row.Description, row.HurdleRate, row.DiscountRate, row.SweepValue, row.TargetValue), "Helped 0.08 0.05 NaN NaN")
}

func TestComparisonSaysWhatEachScenarioRestsOn(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 22}", upland(1, 4)).run(t, `
- {name: flat, tariff: {price_per_mwh: 40}}
- {name: market, tariff: {price_per_mwh: 40, price_is: market}}
- {name: held, redesign: false, sweep: {finance.life_years: [20]}}
- {name: unlisted, analysis: {list_schemes: false}}`, nil)
	for name, want := range map[string]string{"base": "base base   NaN", "flat": "base flat   NaN", "market": "market market   NaN", "held/20": "base base held finance.life_years 20"} {
		row := r.comparison[name]
		stagetest.Says(t, name, fmt.Sprintln(row.MarketPriceOf, row.DesignsOf, row.Sweep, row.SweepSetting, row.SweepValue), want)
	}
	if len(r.schemes["unlisted"]) > 0 || r.comparison["unlisted"].NPV != r.comparison["base"].NPV {
		t.Error("analysis.list_schemes must drop the rows and keep the totals")
	}
	if slices.ContainsFunc(readTable(t, r, tables.Sensitivity), func(s tables.Swing) bool { return s.Scenario == "held/20" }) {
		t.Error("a step of a sweep has a sensitivity table")
	}
}

// Each NPV is Jones's (1988, §4.5.1), with one term moved.
func TestEachFactorOfTheSensitivityTable(t *testing.T) {
	r := newFixture(t, `tariff: {price_per_mwh: 25}
charges: {operation_per_mwh: 1, operation_per_kw: 2, operation_per_year: 300}
finance: {hurdle_rate: 0.07}
analysis: {sensitivity_share: 0.3, sensitivity_rate: 0.01}`, upland(1, 30)).run(t, "", nil)
	totals := func(factor string, sign float64) (npv, capacityMW float64) {
		moved := func(name string, by float64) float64 {
			if name == factor {
				return sign * by
			}
			return 0
		}
		for _, s := range r.schemes["base"] {
			capital := s.CapitalCost * (1 + moved("capital cost", 0.3))
			energyMWh := s.EnergyMWh * (1 + moved("output", 0.3))
			operation := (0.02*capital + energyMWh + 2*s.CapacityKW + 300) * (1 + moved("operation and maintenance", 0.3))
			net := 25*(1+moved("price", 0.3))*energyMWh - operation - 12*(23+0.74*s.CapacityKW)
			years := 30 + moved("life", 9)
			if s.Viable {
				npv += annuity(0.05+moved("discount rate", 0.01), years)*net - capital
			}
			if annuity(0.07+moved("discount rate", 0.01), years)*net >= capital {
				capacityMW += s.CapacityKW / 1000
			}
		}
		return npv, capacityMW
	}
	rows := readTable(t, r, tables.Sensitivity)
	if len(rows) != 6 {
		t.Fatalf("there are %d factors", len(rows))
	}
	labels := map[string]string{"discount rate": "4% 6%", "life": "21 years 39 years"}
	for i, row := range rows {
		for sign, got := range map[float64][2]float64{
			-1: {row.LowNPV, row.LowCapacityMW}, 0: {row.CentralNPV, row.CentralCapacityMW}, 1: {row.HighNPV, row.HighCapacityMW},
		} {
			npv, capacityMW := totals(row.Factor, sign)
			stagetest.Near(t, fmt.Sprintf("the NPV with %s moved by %+g", row.Factor, sign), got[0], npv)
			stagetest.Near(t, fmt.Sprintf("the viable MW with %s moved by %+g", row.Factor, sign), got[1], capacityMW)
		}
		stagetest.Says(t, row.Factor, row.LowLabel+" "+row.HighLabel, cmp.Or(labels[row.Factor], "30% lower 30% higher"))
		if i > 0 && math.Abs(row.HighNPV-row.LowNPV) > math.Abs(rows[i-1].HighNPV-rows[i-1].LowNPV) {
			t.Errorf("%s swings more than the factor before it", row.Factor)
		}
	}
}

// Each component is a power of two, so each sum shows its parts.
func TestItemsGroupTheComponentsAsJonesDoes(t *testing.T) {
	b := cost.Breakdown{
		Diversion: 1, AccessRoad: 2, AdditionalWorks: 4, Other: 8, Penalty: 16,
		Intake: 1, ScreenCleaning: 2, HeaderTank: 4, FishScreening: 8,
		Leat: 100, Powerhouse: 200, Pipeline: 300, TurboGenerator: 1, Installation: 2,
		Protection: 2, Control: 4, Transformer: 8, Transmission: 16, GridConnection: 32,
		Engineering: 4, Consenting: 8,
	}
	b.Contingency = b.Total() / 10
	items := itemCosts(&b)
	for i, want := range []float64{31, 15, 100, 200, 300, 3, 62, 12} {
		stagetest.Near(t, itemNames[i], items[i], 1.1*want)
	}
}

func TestSizeClassesFollowTheirEdges(t *testing.T) {
	sites := upland(1, 2)
	sites[0].PipelineM = 0
	sites[0].GrossHeadM = 30
	sites[0].ExistingCivils = true
	sites[1].GrossHeadM = 90
	r := newFixture(t, "tariff: {price_per_mwh: 99}\nanalysis: {head_edges_m: [60], capacity_edges_kw: [10]}", sites).run(t, "", nil)
	filled := slices.DeleteFunc(readTable(t, r, tables.SizeClasses), func(c tables.SizeClass) bool { return c.Schemes == 0 })
	if len(filled) != 4 {
		t.Fatalf("got %+v", filled)
	}
	for i, want := range []struct {
		group string
		site  int
	}{{"all", 0}, {"all", 1}, {"pipeline", 1}, {"no_pipeline", 0}} {
		s := r.bySite("base")[sites[want.site].ID]
		stagetest.Says(t, "the class", fmt.Sprint(filled[i].Group, filled[i].Class), fmt.Sprint(want.group, filled[want.site].Class))
		stagetest.Near(t, "its capacity", filled[i].CapacityKW, s.CapacityKW)
		stagetest.Near(t, "its IRR", filled[i].MeanIRR, s.IRR)
		stagetest.Near(t, "its share with civil works", filled[i].ExistingCivilsShare, float64(1-want.site))
	}
	stagetest.Says(t, "the edges", fmt.Sprint(filled[1].Class), "60")
	stagetest.Says(t, "the edges", fmt.Sprint(filled[1].Class), "10")
}

func TestUncertaintyIsAssessedWhereItIsWanted(t *testing.T) {
	sites := upland(1, 1)
	sites[0].RecordGauge = "g"
	f := newFixture(t, "", sites)
	f.gaugeYears = []tables.GaugeYear{{Gauge: "g", Shares: [flow.Knots - 1]float64{1}}}
	r := f.run(t, `
- {name: held, redesign: false, tariff: {price_per_mwh: 40}}
- {name: reseeded, redesign: false, uncertainty: {seed: 2}}`, nil)
	for _, point := range readTable(t, r, tables.Curves) {
		s := r.schemes[point.Scenario][0]
		for _, figure := range []float64{s.ChanceViable, s.DryYearMWh, point.High[tables.BandCapacity]} {
			if site.Known(figure) != (point.Scenario != "held") {
				t.Errorf("%s has %+v and the band %v", point.Scenario, s.SchemeUncertainty, point.CurveBand)
			}
		}
	}
}

func TestSingleSiteIsDevelopedEvenBeyondTheScreen(t *testing.T) {
	plan := envtest.Must(Open(envtest.Survey(t, `preset: uk-1987
scenarios:
- {name: high, screening: {min_head_m: 900}}
- {name: small, screening: {max_capacity_kw: 51}}
- {name: aim, target: {capacity_mw: 1, by: price}}`, nil)))(t)
	sites := upland(1, 1)
	sites[0].GrossHeadM = 150
	envtest.Must(plan.Named("base"))(t).Designer().Run(sites)
	want := newFixture(t, "", sites).run(t, "", nil).schemes["base"][0]
	for name, wantLimit := range map[string]string{"base": "", "high": "head under 900 m", "small": "capacity over 51 kW"} {
		best, limit, _ := envtest.Must(plan.Named(name))(t).Develop(&sites[0])
		stagetest.Says(t, name, limit, wantLimit)
		stagetest.Near(t, name+": the cost of the design", best.CapitalCost, want.CapitalCost)
	}
	if _, _, ok := envtest.Must(plan.Named("base"))(t).Develop(new(site.New("undesigned"))); ok {
		t.Error("a site with no options was developed")
	}
	for name, want := range map[string]string{"aim": "searches for its own tariff", "other": "the scenarios are base, high, small, aim"} {
		_, err := plan.Named(name)
		stagetest.Says(t, name, err, want)
	}
}

// The index is 101.9 in 1987, and 402.7 in 2025.
func TestConversionsOfMoneyAreNoted(t *testing.T) {
	stagetest.Says(t, "in one money", envtest.Must(Open(envtest.Survey(t, "preset: uk-1987", nil)))(t).Notices, "")
	notices := envtest.Must(Open(envtest.Survey(t, "preset: uk-1987\nprice_year: 2025", nil)))(t).Notices
	for _, what := range []string{"Prices", "Charges", "Costs"} {
		stagetest.Says(t, "in pounds of 2025", notices, what+" in 1987 GBP are multiplied by 3.952")
	}
}

func TestTargetsOwnLimitAndUnit(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 15}", upland(7, 8)).run(t, `
- {name: capped, redesign: false, target: {capacity_mw: 99, by: price, max: 20}}
- {name: grant, redesign: false, target: {capacity_mw: 99, by: grant, max: 0.25}}
- {name: energy, redesign: false, target: {energy_gwh: 8, by: price}}
- {name: met, redesign: false, tariff: {price_per_mwh: 90}, target: {capacity_mw: 0.1, by: premium}}`, nil)
	stagetest.Says(t, "a price", r.comparison["capped"].Answer, "No price up to 20.00 a MWh (1987 GBP) unlocks 99 MW at an IRR of 5%")
	stagetest.Says(t, "a grant", r.comparison["grant"].Answer, "No grant up to 25% of the capital cost")
	stagetest.Says(t, "a target that is met", r.comparison["met"].Answer, "No premium is needed")
	energy := r.comparison["energy"]
	stagetest.Says(t, "energy", energy.Answer, fmt.Sprintf("unlocks 8 GWh a year at an IRR of 5%% is %.2f a MWh (1987 GBP), which gives %.2f GWh", energy.TargetValue, energy.EnergyGWh))
}

func TestVisitsTotalEnergyTooAtTheStatedConfidence(t *testing.T) {
	f := newFixture(t, "", upland(9, 12))
	visits := "site_id,accepted,capacity_kw,energy_mwh\nstranger,no,,\n"
	var totalKW, totalMWh float64
	for i, s := range f.run(t, "", nil).someSchemes(t, "base") {
		totalKW += s.CapacityKW
		totalMWh += s.EnergyMWh
		if i < 4 {
			visits += fmt.Sprintf("%s,%t,%.12g,%.12g\n", s.SiteID, i > 0, s.CapacityKW, s.EnergyMWh/2)
		}
	}
	r := f.run(t, `
- {name: base, analysis: {visits: v.csv, head_edges_m: [], capacity_edges_kw: [], confidence: 0.5}}
- {name: surer, analysis: {visits: v.csv, head_edges_m: [], capacity_edges_kw: [], confidence: 0.9}}`, envtest.Files{"v.csv": visits})
	totals := map[string]tables.Stratum{}
	for _, row := range readTable(t, r, tables.SampleEstimate) {
		totals[row.Scenario+" "+row.Quantity] = row
	}
	capacity := totals["base capacity_kw"]
	stagetest.Near(t, "the energy, with three of four accepted at half", totals["base energy_mwh"].Estimate, totalMWh*0.75*0.5)
	if !(totals["surer capacity_kw"].Low < capacity.Low) {
		t.Error("analysis.confidence does not widen the interval")
	}
	stagetest.Says(t, "the notices", r.notices, "sites that have no scheme: stranger.")
	stagetest.Says(t, "the notices", r.notices, fmt.Sprintf("From 4 visits, the sites are estimated to hold %.2f MW (50%% interval %.2f to %.2f)",
		0.75*totalKW/1000, capacity.Low/1000, capacity.High/1000))
}

func TestHeldSchemesThatNoLongerFitAreLeftOut(t *testing.T) {
	r := newFixture(t, "", upland(5, 12)).run(t, `
- {name: capped, redesign: false, screening: {max_capacity_kw: 400}}
- {name: dry, redesign: false, reserved_flow: {rule: fixed, flow_m3s: 1000}}`, nil)
	capped := r.bySite("capped")
	for _, s := range r.someSchemes(t, "base") {
		if _, kept := capped[s.SiteID]; kept != (s.CapacityKW <= 400) {
			t.Errorf("under a limit of 400 kW, keeping a scheme of %g kW is %t", s.CapacityKW, kept)
		}
	}
	stagetest.Near(t, "the schemes with no water", float64(len(r.schemes["dry"])), 0)
	stagetest.Says(t, "the notices", r.notices, "dry: schemes whose fixed design cannot run")
}

func TestSiteWithNoDesignIsTriedAgainUnderOtherSettings(t *testing.T) {
	r := newFixture(t, "reserved_flow: {rule: fixed, flow_m3s: 1000}", upland(5, 4)).run(t, "- {name: wet, reserved_flow: {flow_m3s: 0.01}}", nil)
	if len(r.schemes["base"]) > 0 || len(r.schemes["wet"]) == 0 {
		t.Errorf("there are %d schemes with no water, and %d with it", len(r.schemes["base"]), len(r.schemes["wet"]))
	}
}
