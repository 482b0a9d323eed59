package appraise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
)

const (
	basinSites    = 8
	basinSegments = 20
	discovering   = "objective: npv\ndiscover: true\ninputs: {dem: unread.tif}\ndiscovery: {min_spacing_m: 0}\n"
)

// rivers puts seeded sites on overlapping reaches of unbranched rivers.
func rivers(seed uint64, basins int) []site.Site {
	rng := rand.New(rand.NewPCG(seed, 2))
	sites := upland(seed, basins*basinSites)
	for i := range sites {
		s := &sites[i]
		s.Basin, s.Foot, s.TopEnd, s.FootEnd = int64(1+i/basinSites), rng.Int32N(basinSegments-5), basinSegments, basinSegments
		s.Top = s.Foot + rng.Int32N(5)
		s.IntakeM, s.PowerhouseM = float64(100*s.Top+100), float64(100*s.Foot)
	}
	return sites
}

// bestTotal tries every set of one river's sites.
func bestTotal(sites []site.Site, npv map[string]tables.Scheme) (best float64) {
	for set := range 1 << len(sites) {
		used, total := 0, 0.0
		for i := range sites {
			if s := &sites[i]; set>>i&1 == 1 {
				segments := 1<<(s.Top+1) - 1<<s.Foot
				if total += npv[s.ID].NPV; used&segments != 0 {
					total = math.Inf(-1)
				}
				used |= segments
			}
		}
		best = max(best, total)
	}
	return best
}

func TestRiverSelectionEqualsBruteForce(t *testing.T) {
	sites := rivers(1, 10)
	sites[3].Excluded = "in a park"
	alone := newFixture(t, "objective: npv", upland(1, len(sites))).run(t, "", nil).bySite("base")
	delete(alone, sites[3].ID)
	want := 0.0
	for from := 0; from < len(sites); from += basinSites {
		want += bestTotal(sites[from:from+basinSites], alone)
	}
	r := newFixture(t, discovering, sites).run(t, "", nil)
	stagetest.Near(t, "the NPV of the viable schemes", r.comparison["base"].NPV, want)
	for _, row := range readTable(t, r, tables.Envelope) {
		if row.HurdleRate == 0.05 {
			stagetest.Near(t, "the envelope at the discount rate", row.NPV, want)
		}
	}
	chosen, used := r.bySite("base"), map[int64]int{}
	for _, s := range sites {
		if _, ok := chosen[s.ID]; ok {
			segments := 1<<(s.Top+1) - 1<<s.Foot
			if used[s.Basin]&segments != 0 || s.Excluded != "" {
				t.Errorf("site %s is excluded, or shares its reach", s.ID)
			}
			used[s.Basin] |= segments
		}
	}
	if len(chosen) <= r.comparison["base"].Schemes {
		t.Error("no free reach was filled below the discount rate")
	}
}

func TestHigherPriceNeverLowersTheBestSetOrAHeldIRR(t *testing.T) {
	for seed := range uint64(2) {
		r := newFixture(t, discovering+freeFlow(), rivers(seed, 6)).run(t, `
- {name: free, sweep: {tariff.factor: {from: 0.5, to: 2, step: 0.15}}}
- name: banded
  tariff: {premium: {term_years: 20, bands: [{to_kw: 100, price_per_mwh: 30}, {to_kw: 500, price_per_mwh: 15}]}}
  sweep: {tariff.premium.factor: {from: 0, to: 2, step: 0.4}}
- {name: held, redesign: false, sweep: {tariff.factor: {from: 0.5, to: 2, step: 0.3}}}`, nil)
		all := readTable(t, r, tables.Comparison)
		for i := 2; i < len(all); i++ {
			low, high := all[i-1], all[i]
			if low.Sweep != high.Sweep {
				continue
			}
			if high.NPV < low.NPV {
				t.Errorf("total NPV falls from %g in %s to %g in %s", low.NPV, low.Scenario, high.NPV, high.Scenario)
			}
			before := r.bySite(low.Scenario)
			for id, s := range r.bySite(high.Scenario) {
				if high.Sweep == "held" && !(s.IRR > before[id].IRR) {
					t.Errorf("the IRR of site %s goes from %g to %g in %s", id, before[id].IRR, s.IRR, high.Scenario)
				}
			}
		}
	}
}

// A target values each try at the hurdle rate alone, without the envelope.
func TestTargetOnRiversIsMet(t *testing.T) {
	r := newFixture(t, discovering+"tariff: {price_per_mwh: 15}", rivers(1, 6)).run(t, "- {name: enough, target: {capacity_mw: 6, by: price}}", nil)
	if found := r.comparison["enough"]; found.CapacityMW < 6 || r.comparison["base"].CapacityMW >= 6 {
		t.Errorf("base has %g MW, and the target %g MW: %s", r.comparison["base"].CapacityMW, found.CapacityMW, found.Answer)
	}
}

// neighbours returns two sites that pay, with 300 m of river between them. The
// upper one has more head.
func neighbours() []site.Site {
	sites := append(upland(1, 1), upland(1, 1)...)
	for i, id := range []string{"lower", "upper"} {
		s := &sites[i]
		s.ID = id
		s.Region = id + " vale"
		s.GrossHeadM = float64(100 + 50*i)
		s.Basin = 1
		s.Foot = int32(8 * i)
		s.Top = s.Foot + 4
		s.TopEnd = basinSegments
		s.FootEnd = basinSegments
		s.IntakeM = float64(100*s.Top + 100)
		s.PowerhouseM = float64(100 * s.Foot)
	}
	return sites
}

const paying = "objective: npv\ndiscover: true\ninputs: {dem: unread.tif}\ntariff: {price_per_mwh: 60}\n"

// stageOf returns the regions of the schemes in one stage of the funnel.
func (r result) stageOf(stage string) (regions []string) {
	for _, p := range r.found.Economic {
		if p.Stage == stage {
			regions = append(regions, p.Region)
		}
	}
	slices.Sort(regions)
	return regions
}

func TestSchemesKeepTheirSpacing(t *testing.T) {
	for spacingM, want := range map[int]string{300: "[lower vale upper vale]", 301: "[upper vale]"} {
		r := newFixture(t, paying+fmt.Sprintf("discovery: {min_spacing_m: %d}", spacingM), neighbours()).run(t, "", nil)
		var selected []string
		for _, s := range r.schemes["base"] {
			selected = append(selected, s.Region)
		}
		slices.Sort(selected)
		why := fmt.Sprintf(" of schemes 300 m apart, with discovery.min_spacing_m of %d", spacingM)
		stagetest.Says(t, "the selection"+why, selected, want)
		stagetest.Says(t, "the economic potential"+why, r.stageOf(tables.Economic), want)
	}
}

func TestOnlyTheEconomicPotentialTakesInExcludedSites(t *testing.T) {
	sites := neighbours()
	sites[1].Excluded = "in a park"
	r := newFixture(t, paying+"discovery: {min_spacing_m: 400}", sites).run(t, "", nil)
	stagetest.Says(t, "the economic potential", r.stageOf(tables.Economic), "[upper vale]")
	stagetest.Says(t, "the unconstrained potential", r.stageOf(tables.Unconstrained), "[lower vale]")
	built := r.found.Economic[1]
	stagetest.Near(t, "its capacity", built.CapacityKW, r.bySite("base")["lower"].CapacityKW)
	stagetest.Near(t, "its energy", built.EnergyMWh, r.bySite("base")["lower"].EnergyMWh)
}

func TestEnvelopeIsTheSurveyAtEachOfItsRates(t *testing.T) {
	settings := discovering + freeFlow() + "\nselection: {envelope_rates: [0.02, 0.09]}\nfinance: {capital_cost_factor: 1.2}"
	r := newFixture(t, settings, rivers(1, 3)).run(t, `
- {name: "0.02", finance: {discount_rate: 0.02}}
- {name: "0.09", finance: {discount_rate: 0.09}}
- {name: held, redesign: false, tariff: {price_per_mwh: 40}}`, nil)
	points := readTable(t, r, tables.Envelope)
	if len(points) != 6 {
		t.Fatalf("three scenarios that choose their schemes have %d points", len(points))
	}
	for _, p := range points {
		want := r.comparison[fmt.Sprint(p.HurdleRate)]
		stagetest.Near(t, "schemes", float64(p.Schemes), float64(want.Schemes))
		stagetest.Near(t, "capacity", p.CapacityKW, 1000*want.CapacityMW)
		stagetest.Near(t, "energy", p.EnergyMWh, 1000*want.EnergyGWh)
		stagetest.Near(t, "cost", p.CapitalCost, want.Investment)
		stagetest.Near(t, "NPV", p.NPV, want.NPV)
	}
}

func TestFreeReachesAreFilledDownToTheLowestFillRate(t *testing.T) {
	sites := rivers(1, 10)
	listed := upland(2, 1)[0]
	listed.ID = "listed"
	listed.GrossHeadM = 150
	listed.TransmissionM = 200_000
	r := newFixture(t, discovering+"finance: {discount_rate: 0.12}\nselection: {fill_rates: [0.08, 0.2, 0.1]}", append(sites, listed)).run(t, "", nil)
	lowest := math.Inf(1)
	for _, s := range r.schemes["base"] {
		if s.SiteID != listed.ID {
			lowest = min(lowest, s.IRR)
		}
	}
	if lowest < 0.08 || lowest >= 0.1 {
		t.Errorf("the lowest IRR on a river is %g", lowest)
	}
	if s, kept := r.bySite("base")[listed.ID]; !kept || s.Viable {
		t.Errorf("a site that competes with no other must be listed, though it does not pay; it is listed: %t, with %g kW and an IRR of %g", kept, s.CapacityKW, s.IRR)
	}
}
