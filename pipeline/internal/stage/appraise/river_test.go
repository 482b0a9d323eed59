package appraise

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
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
	near(t, "the NPV of the viable schemes", r.comparison["base"].NPV, want)
	for _, row := range readTable(t, r, tables.Envelope) {
		if row.HurdleRate == 0.05 {
			near(t, "the envelope at the discount rate", row.NPV, want)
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
