package appraise

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// Expected values are Jones's formulae of §4.5, applied to the other columns.
func TestRowsFollowJonesFormulae(t *testing.T) {
	r := newFixture(t, "", upland(1, 60)).run(t, "- {name: flat, tariff: {price_per_mwh: 30}, finance: {capital_cost_factor: 1.5}}", nil)
	curve := slices.DeleteFunc(readTable(t, r, tables.Curves), func(c tables.CurvePoint) bool { return c.Scenario != "flat" })
	if len(curve) < 40 || len(curve) != len(r.schemes["flat"]) {
		t.Fatalf("%d schemes and %d points", len(r.schemes["flat"]), len(curve))
	}
	var capacityKW, capital float64
	for i, s := range r.schemes["flat"] {
		charges := jonesCharges(&s)
		stagetest.Near(t, "the sum of the components", s.Total(), s.CapitalCost)
		stagetest.Near(t, "gross revenue", s.GrossRevenue, 30*s.EnergyMWh)
		stagetest.Near(t, "net revenue", s.NetRevenue, s.GrossRevenue-charges)
		stagetest.Near(t, "NPV", s.NPV, annuity(0.05, 30)*s.NetRevenue-s.CapitalCost)
		stagetest.Near(t, "energy cost", s.LCOEPerMWh, (s.CapitalCost/annuity(0.05, 30)+charges)/s.EnergyMWh)
		if s.NetRevenue > 0 {
			stagetest.Near(t, "the present value factor at the IRR", annuity(s.IRR, 30), s.CapitalCost/s.NetRevenue)
		}
		capacityKW, capital = capacityKW+s.CapacityKW, capital+s.CapitalCost
		stagetest.Near(t, "cumulative capacity", curve[i].CapacityKW, capacityKW)
		stagetest.Near(t, "cumulative capital", curve[i].CapitalCost, capital)
		if s.Rank != i+1 || i > 0 && s.IRR > curve[i-1].IRR || s.Viable != (s.IRR >= 0.05) {
			t.Errorf("row %d has rank %d, IRR %g and viable %v", i, s.Rank, s.IRR, s.Viable)
		}
	}
}

func TestWindowsOfRanksChangeNothing(t *testing.T) {
	f := newFixture(t, "", upland(11, 70))
	const held = "- {name: held, redesign: false, tariff: {price_per_mwh: 30}}"
	whole := f.run(t, held, nil)
	defer func(rows int) { windowRows = rows }(windowRows)
	windowRows = 11
	windowed := f.run(t, held, nil)
	if fmt.Sprint(whole.schemes, readTable(t, whole, tables.Curves)) != fmt.Sprint(windowed.schemes, readTable(t, windowed, tables.Curves)) {
		t.Error("the tables differ")
	}
}

func TestObjectivesAndHeldDesigns(t *testing.T) {
	r := newFixture(t, freeFlow(), upland(2, 60)).run(t, `
- {name: held, extends: npv, redesign: false, tariff: {price_per_mwh: 20}}
- {name: irr, tariff: {price_per_mwh: 60}}
- {name: npv, extends: irr, objective: npv}`, nil)
	byIRR, held, larger := r.bySite("irr"), r.bySite("held"), 0
	for id, s := range r.bySite("npv") {
		if s.NPV < byIRR[id].NPV || s.IRR > byIRR[id].IRR {
			t.Errorf("site %s: each objective should win on its own measure", id)
		}
		if s.CapacityKW > byIRR[id].CapacityKW {
			larger++
		}
		if held[id].CapacityKW != s.CapacityKW || held[id].CapitalCost != s.CapitalCost || held[id].IRR >= s.IRR {
			t.Errorf("site %s was not held as npv designed it", id)
		}
	}
	if larger == 0 {
		t.Error("a high price made no design larger")
	}
}

// The reference is a search over 56 design flows, across the range of the stored eight.
func TestPlantsAreSizedToABandsEdge(t *testing.T) {
	const banded = "- {name: b, tariff: {bands: [{to_kw: 100, price_per_mwh: 120}, {price_per_mwh: 40}]}}"
	var multiples []string
	for m := 0.35; m < 2.001; m += 0.03 {
		multiples = append(multiples, fmt.Sprintf("%.3f", m))
	}
	sites := upland(3, 40)
	got := newFixture(t, "objective: npv\n"+freeFlow(), sites).run(t, banded, nil)
	atEdge := 0
	for _, s := range got.schemes["b"] {
		if s.CapacityKW > 99.99 && s.CapacityKW <= 100 {
			atEdge++
			stagetest.Near(t, "the price at the edge", s.GrossRevenue/s.EnergyMWh, 120)
			stagetest.Near(t, "the cost at the edge", s.Total(), s.CapitalCost)
		}
	}
	if atEdge < 10 {
		t.Errorf("only %d plants sit at the edge", atEdge)
	}
	fine := newFixture(t, "objective: npv\ndesign: {flow_multiples: ["+strings.Join(multiples, ",")+"]}", sites).run(t, banded, nil)
	if a, b := got.comparison["b"].NPV, fine.comparison["b"].NPV; a < 0.99*b {
		t.Errorf("total NPV is %g, but a fine search finds %g", a, b)
	}
	coarse := got.bySite("b")
	for id, s := range fine.bySite("b") {
		if s.CapacityKW <= 100 && coarse[id].NPV < 0.99*s.NPV {
			t.Errorf("site %s has an NPV of %g, but a fine search finds %g", id, coarse[id].NPV, s.NPV)
		}
	}
}

func TestScenarioEqualsASurveyWithItsSettings(t *testing.T) {
	sites := upland(4, 16)
	stored := newFixture(t, "", sites)
	for _, change := range []string{
		"screening: {min_capacity_kw: 5, min_remote_capacity_kw: 5, max_capacity_kw: 400}",
		"reserved_flow: {cap_share_of_mean: 0.5}",
		"costs: {factors: {pipeline: 2}}",
		"design: {max_units: 1}",
		"climate: {monthly_flow_factors: [1, 1, 1, 1, 0.7, 0.7, 0.7, 0.7, 1, 1, 1, 1]}",
	} {
		rerun := stored.run(t, "- name: x\n  "+change, nil)
		full := newFixture(t, change, sites).run(t, "", nil)
		key := func(s tables.Scheme) string { s.Scenario, s.ViableUnaided = "", false; return fmt.Sprint(s) }
		same := func(a, b tables.Scheme) bool { return key(a) == key(b) }
		if !slices.EqualFunc(rerun.schemes["x"], full.schemes["base"], same) {
			t.Errorf("%s: the scenario differs from a full run", change)
		}
		if slices.EqualFunc(rerun.schemes["x"], rerun.schemes["base"], same) {
			t.Errorf("%s: nothing changed", change)
		}
	}
}

func TestHeldDesignsFeelUpstreamChanges(t *testing.T) {
	r := newFixture(t, "", upland(5, 30)).run(t, `
- {name: x, redesign: false, reserved_flow: {cap_share_of_mean: 0.3}, costs: {factors: {pipeline: 2}}, screening: {min_head_m: 60}}`, nil)
	held := r.bySite("x")
	for id, was := range r.bySite("base") {
		now, kept := held[id]
		if kept != (was.GrossHeadM >= 60) {
			t.Errorf("site %s with %g m: kept is %v", id, was.GrossHeadM, kept)
		}
		if kept && (now.DesignFlowM3S != was.DesignFlowM3S || now.EnergyMWh >= was.EnergyMWh || now.Pipeline != 2*was.Pipeline) {
			t.Errorf("site %s: %+v became %+v", id, was.Option, now.Option)
		}
	}
}

// With designs held, each figure has a closed form.
func TestPublicCost(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 25}", upland(6, 80)).run(t, `
- {name: price, redesign: false, tariff: {price_per_mwh: 40}}
- {name: market, redesign: false, tariff: {price_per_mwh: 40, price_is: market}}
- {name: premium, redesign: false, tariff: {premium: {price_per_mwh: 15, term_years: 20}}}
- {name: grant, redesign: false, tariff: {grant: {share: 0.4}}}
- {name: path, redesign: false, tariff: {path_file: prices.csv}}`, envtest.Files{"prices.csv": "Year;Price per MWh\n2030;40,0\n2040;40,0\n"})
	base := r.comparison["base"]
	for name, perMWh := range map[string]float64{"base": 0, "market": 0, "price": 15 * annuity(0.05, 30), "path": 15 * annuity(0.05, 30), "premium": 15 * annuity(0.05, 20)} {
		c := r.comparison[name]
		stagetest.Near(t, name+": public cost", c.PublicCost, perMWh*c.EnergyGWh*1e3)
		stagetest.Near(t, name+": support that was not needed", c.UnneededSupport, perMWh*base.EnergyGWh*1e3)
		if name == "market" && !math.IsNaN(c.CostPerExtraMWh) {
			t.Errorf("a higher market price buys extra output at %g", c.CostPerExtraMWh)
		} else if name != "base" && name != "market" {
			stagetest.Near(t, name+": cost of an extra MWh", c.CostPerExtraMWh, c.PublicCost/((c.EnergyGWh-base.EnergyGWh)*1e3*annuity(0.05, 30)))
		}
	}
	grant := r.comparison["grant"]
	stagetest.Near(t, "the cost of a grant", grant.PublicCost, 0.4*grant.Investment)
	stagetest.Near(t, "the grant that was not needed", grant.UnneededSupport, 0.4*base.Investment)
	for _, row := range readTable(t, r, tables.Sensitivity) {
		if row.Scenario == "base" && row.Factor == "price" {
			stagetest.Near(t, "the swing of price", row.HighNPV-row.LowNPV, 0.4*25*base.EnergyGWh*1e3*annuity(0.05, 30))
			return
		}
	}
	t.Error("there is no sensitivity to price")
}

func TestExtraOutputIsWhatTheTariffUnlocks(t *testing.T) {
	r := newFixture(t, freeFlow()+"\nobjective: npv", upland(6, 48)).run(t, `
- {name: dear, finance: {discount_rate: 0.09}}
- {name: helped, extends: dear, tariff: {premium: {price_per_mwh: 10}}}`, nil)
	dear, helped := r.comparison["dear"], r.comparison["helped"]
	stagetest.Near(t, "the cost of an extra MWh", helped.CostPerExtraMWh, helped.PublicCost/((helped.EnergyGWh-dear.EnergyGWh)*1e3*annuity(0.09, 30)))
}

func TestTargetIsMetAndOneStepLessIsNot(t *testing.T) {
	f := newFixture(t, "objective: npv\ntariff: {price_per_mwh: 15}", upland(7, 40))
	for by, c := range map[string]struct {
		tariff string
		step   float64
	}{"price": {"{price_per_mwh: %g}", 0.01}, "premium": {"{premium: {price_per_mwh: %g}}", 0.01}, "grant": {"{grant: {share: %g}}", 1e-4}} {
		r := f.run(t, fmt.Sprintf(`
- {name: enough, target: {capacity_mw: 9, by: %s, hurdle_rate: 0.08}}
- {name: too-much, redesign: false, target: {energy_gwh: 9000, by: %[1]s}}`, by), nil)
		found, none := r.comparison["enough"], r.comparison["too-much"]
		less := f.run(t, "- {name: less, finance: {hurdle_rate: 0.08}, tariff: "+fmt.Sprintf(c.tariff, found.TargetValue-c.step)+"}", nil).comparison["less"]
		if found.CapacityMW < 9 || less.CapacityMW >= 9 || found.PublicCost <= 0 {
			t.Errorf("%s It costs %g, and a step less gives %g MW", found.Answer, found.PublicCost, less.CapacityMW)
		}
		if !math.IsNaN(none.TargetValue) || !strings.HasPrefix(none.Answer, "No "+by+" up to") {
			t.Errorf("an impossible target gives %g: %s", none.TargetValue, none.Answer)
		}
	}
}

func TestResultTablesAddUp(t *testing.T) {
	r := newFixture(t, "", upland(8, 60)).run(t, "", nil)
	base, schemes := r.comparison["base"], 0
	for _, row := range readTable(t, r, tables.SizeClasses) {
		if row.Group == "all" {
			schemes += row.Schemes
		}
	}
	var share, perKW float64
	for _, row := range readTable(t, r, tables.CostShares) {
		if row.Group == "pipeline" {
			share, perKW = share+row.MeanShare, perKW+row.CostPerKW
		}
	}
	stagetest.Near(t, "the schemes of all classes", float64(schemes), float64(base.Schemes))
	stagetest.Near(t, "the shares of all items", share, 1)
	stagetest.Near(t, "the cost of a kW", perKW, base.Investment/base.CapacityMW/1e3)
}

func TestEstimateFromVisits(t *testing.T) {
	f := newFixture(t, "", upland(9, 60))
	visits, totalKW := "site_id,accepted,capacity_kw\n", 0.0
	for i, s := range f.run(t, "", nil).schemes["base"] {
		if totalKW += s.CapacityKW; i < 10 {
			visits += fmt.Sprintf("%s,yes,%.12g\n", s.SiteID, 0.8*s.CapacityKW)
		} else if i < 20 {
			visits += s.SiteID + ",no,\n"
		}
	}
	r := f.run(t, "- {name: base, analysis: {visits: v.csv, head_edges_m: [], capacity_edges_kw: []}}", envtest.Files{"v.csv": visits})
	all := readTable(t, r, tables.SampleEstimate)
	total := all[len(all)-1]
	stagetest.Near(t, "W R Y / X", total.Estimate, totalKW*0.5*0.8)
	if !(total.Low < total.Estimate && total.Estimate < total.High) {
		t.Errorf("the interval is %g to %g", total.Low, total.High)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	f := newFixture(t, "", upland(10, 4))
	for _, c := range [][3]string{
		{"tariff: {bands: [{to_kw: 500, price_per_mwh: 9}]}", "", "gap from 500 kW"},
		{"tariff: {path_file: t.csv}", "year,price\n2030,4\n", "needs the columns year and price_per_mwh"},
		{"tariff: {path_file: t.csv}", "year,price_per_mwh\n2030,4\n2030,5\n", "row 3, year"},
		{"tariff: {path_file: t.csv}", "year,price_per_mwh\n2030,4\n2031,\n", "row 3, price_per_mwh"},
		{"tariff: {path_file: absent.csv}", "", "absent.csv"},
		{"analysis: {visits: t.csv}", "site_id,accepted,capacity_kw\n0001,yes,\n", "row 2, capacity_kw"},
		{"analysis: {visits: t.csv}", "site_id,accepted,capacity_kw\n0001,no,\n0001,no,\n", "listed twice"},
		{"analysis: {visits: t.csv}", "site_id,accepted,capacity_kw\nx,no,\n", "no site_id in it"},
	} {
		if _, err := f.try(t, "- name: base\n  "+c[0], envtest.Files{"t.csv": c[1]}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s gives %v, want %q", c[0], err, c[2])
		}
	}
}
