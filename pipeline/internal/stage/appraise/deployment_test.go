package appraise

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

const decade = "first_year: 2030, last_year: 2039, lead_years: 0, uptake_per_point: 0.01"

// deployed returns the years of one scenario and region.
func (r result) deployed(t *testing.T, scenario, region string) (years []tables.DeploymentYear) {
	t.Helper()
	for _, row := range readTable(t, r, tables.Deployment) {
		if row.Scenario == scenario && row.Region == region {
			years = append(years, row)
		}
	}
	if len(years) == 0 {
		t.Fatalf("%s has no deployment in %q", scenario, region)
	}
	return years
}

// Support for two years must build the schemes of the same undated tariff, each with
// the chance 1 - exp(-2 × uptake × points above the hurdle), times that of consent.
func TestDeploymentEqualsTheClosedFormOverTheUndatedSchemes(t *testing.T) {
	sites := upland(1, 30)
	for i := range sites {
		sites[i].Region = []string{"east", "west"}[i%2]
		sites[i].Designations = []string{"", "moor", "moor; park"}[i%3]
	}
	r := newFixture(t, "objective: npv\ninputs: {sites: unread.csv}\ntariff: {price_per_mwh: 1}\n"+freeFlow(), sites).run(t, `
- name: undated
  tariff: {premium: {term_years: 5, bands: [{to_kw: 100, price_per_mwh: 300}, {to_kw: 500, price_per_mwh: 100}]}}
- name: dated
  deployment: {`+decade+`,
    consent: {chance: 0.9, by_designation: {moor: 0.6, park: 0.3}},
    support: {paid_as: premium, term_years: 5, closes: 2031-12-31, table: {path: rates.csv, columns: {price_per_mwh: pence}}, table_factor: 10}}`,
		envtest.Files{"rates.csv": "from,to,from_kw,to_kw,pence\n2030-01-01,,0,100,30\n2030-01-01,,100,500,10\n"})

	var want tables.DeploymentYear
	var westKW float64
	atEdge := 0
	for i, at := range sites {
		s, listed := r.bySite("undated")[at.ID]
		if !listed || !s.Viable {
			continue
		}
		chance := []float64{0.9, 0.6, 0.3}[i%3] * (1 - math.Exp(-2*0.01*100*(s.IRR-0.05)))
		want.CumulativeCapacityKW += chance * s.CapacityKW
		want.CumulativeEnergyMWh += chance * s.EnergyMWh
		want.CumulativeInvestment += chance * s.CapitalCost
		want.CumulativePublicSpending += chance * 5 * s.PublicCostFirstYear
		want.PublicCost += chance * s.PublicCost
		if at.Region == "west" {
			westKW += chance * s.CapacityKW
		}
		if math.Abs(s.CapacityKW-100) < 1 {
			atEdge++
		}
	}
	if atEdge == 0 {
		t.Fatal("no scheme is sized to the edge of a band")
	}
	years := r.deployed(t, "dated", "")
	last := years[9]
	stagetest.Near(t, "capacity", last.CumulativeCapacityKW, want.CumulativeCapacityKW)
	stagetest.Near(t, "capacity after two years", years[1].CumulativeCapacityKW, want.CumulativeCapacityKW)
	stagetest.Near(t, "energy", last.CumulativeEnergyMWh, want.CumulativeEnergyMWh)
	stagetest.Near(t, "investment", last.CumulativeInvestment, want.CumulativeInvestment)
	stagetest.Near(t, "public spending", last.CumulativePublicSpending, want.CumulativePublicSpending)
	stagetest.Near(t, "a full year's spending", years[3].PublicSpending, want.CumulativePublicSpending/5)
	stagetest.Near(t, "public cost", years[0].PublicCost+years[1].PublicCost, want.PublicCost)
	stagetest.Near(t, "capacity in the west", r.deployed(t, "dated", "west")[9].CumulativeCapacityKW, westKW)
	if low, high := last.Low[tables.CumulativeCapacity], last.High[tables.CumulativeCapacity]; !(low < last.CumulativeCapacityKW && last.CumulativeCapacityKW < high) {
		t.Errorf("%g kW is outside its band, %g to %g", last.CumulativeCapacityKW, low, high)
	}
}

func TestDatedFeedInPaysOnlyWhatItAddsToTheMarketPrice(t *testing.T) {
	r := newFixture(t, "tariff: {price_per_mwh: 40}", upland(1, 10)).run(t, `
- {name: none, deployment: {`+decade+`}}
- {name: low, extends: none, deployment: {support: {paid_as: feed_in, rates: [{from: 2030-01-01, price_per_mwh: 30}]}}}
- {name: high, extends: none, deployment: {support: {paid_as: feed_in, rates: [{from: 2030-01-01, price_per_mwh: 55}]}}}
- {name: swept, extends: none, sweep: {deployment.lead_years: [0, 1]}}`, nil)
	none := r.deployed(t, "none", "")
	low := r.deployed(t, "low", "")[9]
	stagetest.Near(t, "capacity under a price below the market's", low.CumulativeCapacityKW, none[9].CumulativeCapacityKW)
	if low.CumulativePublicSpending != 0 || none[9].CumulativePublicSpending != 0 || low.CumulativeCapacityKW == 0 {
		t.Errorf("without support: %+v and %+v", low, none[9])
	}
	first := r.deployed(t, "high", "")[0]
	stagetest.Near(t, "half a year at 15 a MWh", first.PublicSpending, 15*first.AddedEnergyMWh/2)
	stagetest.Near(t, "capacity a year late", r.deployed(t, "swept/1", "")[9].CumulativeCapacityKW, none[8].CumulativeCapacityKW)
}

func TestDeploymentFillsTheBestSetOnceForAnyWorkers(t *testing.T) {
	sites := rivers(1, 10)
	sites[3].Excluded = "in a park"
	sites[3].Region = "park"
	f := newFixture(t, discovering+"deployment: {first_year: 2030, last_year: 2129, lead_years: 0, uptake_per_point: 1}", sites)
	r := f.run(t, "", nil)
	if got, want := r.deployed(t, "base", "")[99].CumulativeCapacityKW, 1e3*r.comparison["base"].CapacityMW; math.Abs(got/want-1) > 1e-3 {
		t.Errorf("%g kW are built in a century, and %g are viable", got, want)
	}
	if park := r.deployed(t, "base", "park")[99]; park.CumulativeCapacityKW != 0 || park.High[tables.CumulativeCapacity] != 0 {
		t.Errorf("an excluded site is built: %+v", park)
	}
	plan := envtest.Must(Open(envtest.Survey(t, f.settings, nil)))(t)
	for _, workers := range []int{1, 5} {
		machine := env.Quiet()
		machine.Workers = workers
		stock, settings, err := plan.Stock(t.Context(), machine, f.dir, "base")
		envtest.Check(t, err)
		rows := envtest.Must(stock.Forecast(t.Context(), workers, "base", settings, plan.Survey.Uncertainty))(t)
		if fmt.Sprint(rows) != fmt.Sprint(readTable(t, r, tables.Deployment)) {
			t.Errorf("%d workers give other rows", workers)
		}
	}
}

func TestRecordedSettingsNeedNoTableOfRates(t *testing.T) {
	const section = "deployment: {" + decade + ", support: {paid_as: premium, table: rates.csv, table_factor: 10}}"
	for _, text := range []string{section, "scenarios: [{name: dated, " + section + "}]"} {
		dir := t.TempDir()
		envtest.Files{"rates.csv": "from,to,price_per_mwh\n2030-01-01,2030-12-31,7\n2031-01-01,,6\n"}.Write(t, dir)
		plan := envtest.Must(Open(envtest.Must(configs.Parse(filepath.Join(dir, "survey.yaml"), []byte(text)))(t)))(t)
		recorded := envtest.Must(json.Marshal(plan.Survey))(t)
		if strings.Contains(string(recorded), "rates.csv") {
			t.Error("the settings still name the table")
		}
		again := envtest.Must(Open(envtest.Must(configs.FromJSON("manifest.json", recorded))(t)))(t)
		rates := again.scenarios[len(again.scenarios)-1].Settings.Deployment.Support.Rates
		if len(rates) != 2 || *rates[1].PricePerMWh != 60 || rates[0].To != "2030-12-31" || rates[1].To != "" {
			t.Errorf("the recorded rates are %+v", rates)
		}
	}
}

func TestFaultyDeploymentIsNamed(t *testing.T) {
	f := newFixture(t, "", upland(1, 2))
	const header = "from,to,price_per_mwh\n2030-01-01,2030-12-31,70\n"
	files := envtest.Files{
		"gap.csv":     header + "2031-02-01,,60\n",
		"overlap.csv": header + "2030-12-01,,60\n",
		"blank.csv":   header + "2031-01-01,,\n",
		"undated.csv": "price_per_mwh\n70\n",
	}
	const oneRate = "rates: [{from: 2030-01-01, price_per_mwh: 1}]"
	support := func(keys string) string {
		return "deployment: {" + decade + ", support: {paid_as: premium, " + keys + "}}"
	}
	for settings, want := range map[string]string{
		support("table: gap.csv"):                 "gap.csv: row 3: starts on 2031-02-01, which leaves a gap after row 2",
		support("table: overlap.csv"):             "overlap.csv: row 3: overlaps row 2",
		support("table: blank.csv"):               "blank.csv: row 3",
		support("table: undated.csv"):             "from",
		support("table: gap.csv, " + oneRate):     "row 2: overlaps deployment.support.rates[0]",
		support(oneRate + ", closes: 2029-01-01"): "before the first rate",
		support(oneRate + ", price_year: 1850"):   "no GBP price index for 1850",
		support("rates: [{from: 2030-01-01, to: 2030-06-30, price_per_mwh: 1}, {from: 2030-08-01, price_per_mwh: 1}]"): "deployment.support.rates[1]: starts on 2030-08-01",
		support("rates: [{from: 2030-02-30, price_per_mwh: 1}]"):                                                       "is not a date",
		support(oneRate) + ", tariff: {premium: {price_per_mwh: 5}}":                                                   "already has support of this kind",
		"deployment: {first_year: 2030, last_year: 2039, lead_years: 2}":                                               "has no uptake_per_point",
		"deployment: {" + decade + ", lead_spread_years: 1}":                                                           "before it is committed",
		"deployment: {" + decade + ", industry: {growth: 0.2}}":                                                        "start_mw_per_year",
		"deployment: {" + decade + ", consent: {chance: 1, by_designation: {park: 0}}}":                                "no layer of inputs.penalties",
	} {
		if _, err := f.try(t, "- {name: faulty, "+settings+"}", files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", settings, err, want)
		}
	}
}
