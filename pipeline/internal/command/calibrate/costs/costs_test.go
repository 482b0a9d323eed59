package costs

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

const header = "site_id,country,kind,capacity_kw,gross_head_m,design_flow_m3s,pipeline_m,cost,currency,cost_year,cost_basis\n"

// fitted is a calibration and what it wrote.
type fitted struct {
	*Outcome
	dir     string
	notices notice.List
	rows    []tables.BuiltScheme
}

func calibrate(t *testing.T, settings, projects string) (fitted, error) {
	t.Helper()
	e := envtest.Env(t, "inputs: {built_schemes: built.csv}\n"+settings, envtest.Files{"built.csv": projects})
	f := fitted{dir: t.TempDir()}
	var err error
	if f.Outcome, f.notices, err = Calibrate(t.Context(), e, tables.NewFolder(f.dir, e), "report.html"); err != nil {
		return f, err
	}
	f.rows, err = tables.BuiltSchemes.Read(t.Context(), f.dir)
	return f, err
}

// madeUp returns n piped projects, every third a budget. Each costs what publish
// makes of its cost under a preset's own calibration.
func madeUp(t *testing.T, n int, publish func(trueCost float64, isBudget bool) float64) string {
	t.Helper()
	s := envtest.Survey(t, "preset: gb-2025", nil)
	truth := &study{Env: env.Env{Survey: s}, book: s.Costs, factor: 1}
	rng := rand.New(rand.NewPCG(13, 1))
	for range n {
		p := &project{pipeDiameterM: math.NaN(), gridLineM: math.NaN(), accessRoadM: math.NaN(), annualMWh: math.NaN()}
		p.Kind = piped
		p.CapacityKW = math.Round(100 * math.Pow(30, rng.Float64()))
		p.GrossHeadM = math.Round(60 + 200*rng.Float64())
		p.PipelineM = math.Round(p.GrossHeadM * (4 + 20*rng.Float64()))
		p.DesignFlowM3S = math.NaN()
		truth.all = append(truth.all, p)
	}
	envtest.Check(t, truth.designAll())
	text := header
	for i, p := range truth.all {
		isBudget := i%3 == 0
		basis := map[bool]string{true: "announced", false: "actual"}[isBudget]
		text += fmt.Sprintf("p%d,GB,pipe,%g,%g,,%g,%.0f,GBP,2025,%s\n", i, p.CapacityKW, p.GrossHeadM, p.PipelineM, publish(p.UncalibratedCost, isBudget), basis)
	}
	return text
}

func exact(trueCost float64, _ bool) float64 { return trueCost }

// The projects are drawn from a known calibration, with a known overrun and scatter.
func TestTheFitRecoversTheTruth(t *testing.T) {
	const overrun, scatter = 1.3, 0.2
	rng := rand.New(rand.NewPCG(13, 2))
	projects := madeUp(t, 90, func(trueCost float64, isBudget bool) float64 {
		if isBudget {
			trueCost /= overrun
		}
		return trueCost * math.Exp(scatter*rng.NormFloat64())
	})
	f := envtest.Must(calibrate(t, "preset: generic", projects))(t)
	stagetest.Within(t, "the overrun", f.Overrun, overrun, 0.1)
	stagetest.Within(t, "the scatter", f.Scatter, scatter, 0.2)
	stagetest.Within(t, "the bias", f.Accuracy[0].Bias, 1, 0.03)
	stagetest.Within(t, "the share within P90 to P10", f.Accuracy[0].Coverage, 0.8, 0.12)

	text := fmt.Sprintf("preset: generic\ninclude: [%q]", filepath.Join(f.dir, SettingsFile))
	s := envtest.Must(configs.Parse("survey.yaml", []byte(text)))(t)
	if !s.Costs.Calibrated() {
		t.Fatal("a survey that includes the fit is not calibrated")
	}
	stagetest.Within(t, "the spread of cost", s.Uncertainty.CostP10Factor, math.Exp(1.2816*math.Hypot(f.Scatter, f.Doubt)), 0.005)
	truth := envtest.Survey(t, "preset: gb-2025", nil).Costs.Calibration
	for _, kw := range []float64{200, 1000, 2000} {
		stagetest.Within(t, fmt.Sprint("the plant's multiplier at ", kw), multiplierAt(s.Costs.Calibration.Plant, kw), multiplierAt(truth.Plant, kw), 0.15)
	}
}

func multiplierAt(table [][2]float64, kw float64) float64 {
	for _, pair := range table {
		if pair[0] == kw {
			return pair[1]
		}
	}
	return math.NaN()
}

func TestAProjectNeverReachesItsOwnEstimate(t *testing.T) {
	calls := 0
	tripleFirst := func(trueCost float64, _ bool) float64 {
		calls++
		if calls == 1 {
			return 3 * trueCost
		}
		return trueCost
	}
	before := envtest.Must(calibrate(t, "", madeUp(t, 8, exact)))(t)
	after := envtest.Must(calibrate(t, "", madeUp(t, 8, tripleFirst)))(t)
	stagetest.Near(t, "the held-out cost of the project that changed", after.rows[0].HeldOutCost, before.rows[0].HeldOutCost)
	if after.rows[1].HeldOutCost == before.rows[1].HeldOutCost {
		t.Error("the other projects' estimates take no notice of it")
	}
}

// A pound of 2012 is 402.7/242.7 of 2025, by the Retail Prices Index.
func TestCostsAreBroughtToTheSurveysMoney(t *testing.T) {
	projects := strings.Replace(madeUp(t, 6, exact), "\n", ",cost_gbp_2025\n", 1) +
		"old,GB,pipe,200,,,,1000000,GBP,2012,,\neuros,GB,pipe,200,,,,1000000,eur,2012,,\nfrancs,GB,pipe,200,,,,1,CHF,2012,,1500000\n"
	f := envtest.Must(calibrate(t, "exchange_rates: [{from: EUR, to: GBP, year: 2012, rate: 0.8}]", projects))(t)
	stagetest.Near(t, "pounds of 2012", f.rows[6].Cost, 1e6*402.7/242.7)
	stagetest.Near(t, "euros of 2012", f.rows[7].Cost, 0.8e6*402.7/242.7)
	stagetest.Near(t, "a cost that the table has converted", f.rows[8].Cost, 1.5e6)
	stagetest.Says(t, "the notices", f.notices, "row 10 (francs): its cost_gbp_2025 is used")
}

func TestOneBadProjectIsNamedAndStopsNothing(t *testing.T) {
	sound := madeUp(t, 6, exact)
	for row, want := range map[string]string{
		"x,GB,pipe,200,,,,1000000,GBP,,":             "row 8 (x) is left out: it has no cost_year",
		"x,GB,pipe,200,,,,1000000,XYZ,2020,":         "row 8 (x) is left out: its cost in XYZ of 2020 cannot be converted: there is no exchange rate",
		"x,GB,pipe,200,,,,1000000,GBP,1950,":         "no GBP price index for 1950",
		"x,GB,pipe,200,,,,1000000,,2020,":            "it has no currency",
		"x,GB,pipe,200,,,,about a million,GBP,2020,": `cost is "about a million"`,
		"x,GB,pipe,200,,,,1000,GBP,2020,":            "check the units of its cost",
		"x,GB,pipe,,,,,1000000,GBP,2020,":            "it has no size",
		"x,GB,pipe,200,100,250,,1000000,GBP,2020,":   "row 8 (x) is left out",
		"x,GB,pipe,200,100,1,,1000000,GBP,2020,":     "check their units",
		"p0,GB,pipe,200,,,,1000000,GBP,2020,":        "its site_id is that of row 2",
		"x,GB,storage,200,,,,1000000,GBP,2020,":      "their kind is not pipe or weir: row 8",
		"x,GB,unknown,200,,,,1000000,GBP,2020,":      "their kind is not pipe or weir: row 8",
		"x,NO,pipe,200,,,,1000000,GBP,2020,":         "they are not in GB: 1",
	} {
		f := envtest.Must(calibrate(t, "", sound+row))(t)
		stagetest.Says(t, row, f.notices, want)
		if f.Used != 6 || len(f.rows) != 7 || f.rows[6].Used || f.rows[6].Reason == "" {
			t.Errorf("%s: %d projects were used, and the table's last row is %+v", row, f.Used, f.rows[len(f.rows)-1])
		}
	}
}

func TestTooFewProjectsAreRefusedWithTheirFaults(t *testing.T) {
	_, err := calibrate(t, "", madeUp(t, 4, exact)+"x,GB,pipe,200,,,,1000000,GBP,,")
	if !errors.Is(err, env.ErrInput) {
		t.Fatalf("got %v", err)
	}
	stagetest.Says(t, "the error", err.Error(), "built.csv: too few projects: 4 of 5 can be used in GB")
	stagetest.Says(t, "the error", err.Error(), "row 6 (x) is left out")
}

func TestWhatAProjectLeavesOutIsInferred(t *testing.T) {
	// The four that state a layout all have 100 m of head and 1,500 m of pipe.
	projects := header
	for i, kw := range []int{100, 200, 400, 800} {
		projects += fmt.Sprintf("p%d,,,%d,100,,1500,%d,GBP,2025,\n", i, kw, 6000*kw)
	}
	projects += "bare,,,300,,,,2000000,GBP,2025,\nlong,,,300,,,3000,2000000,GBP,2025,\nmill,,weir,100,,,,1500000,GBP,2025,\n"
	rows := envtest.Must(calibrate(t, "", projects))(t).rows
	stagetest.Near(t, "a typical head", rows[4].GrossHeadM, 100)
	stagetest.Near(t, "a typical pipe", rows[4].PipelineM, 1500)
	stagetest.Within(t, "the flow of 300 kW at an efficiency near 80%", rows[4].DesignFlowM3S, 300/(9.81*0.8*100), 0.15)
	stagetest.Says(t, "what was assumed", rows[4].Assumed, "gross_head_m, design_flow_m3s, pipeline_m")
	stagetest.Near(t, "the head of a pipe twice as long", rows[5].GrossHeadM, 200)
	stagetest.Near(t, "the head of a weir", rows[6].GrossHeadM, 2.5)
}

func TestTheReportKeepsTextAsText(t *testing.T) {
	f := envtest.Must(calibrate(t, "calibration: {name: '<b>\"Here\"'}", strings.Replace(madeUp(t, 6, exact), "p0", "<script>", 1)))(t)
	page := string(envtest.Must(os.ReadFile(filepath.Join(f.dir, f.Report)))(t))
	if strings.Contains(page, "<script>") || strings.Contains(page, "<b>") || !strings.Contains(page, "&lt;script&gt;") {
		t.Error("a project's id or the name of the fit is not escaped")
	}
	s := envtest.Must(configs.Load(filepath.Join(f.dir, SettingsFile)))(t)
	stagetest.Says(t, "the settings", s.Costs.Calibration.FittedOn, `in <b>"Here"`)
}

func TestACostBasisThatSaysBothOrNeitherIsNamed(t *testing.T) {
	for _, basis := range []string{"final; over budget", "hearsay"} {
		f := envtest.Must(calibrate(t, "", madeUp(t, 5, exact)+"x,GB,pipe,200,,,,1000000,GBP,2020,"+basis))(t)
		stagetest.Says(t, basis, f.notices, "row 7 (x): its cost_basis")
		if f.rows[5].Budget {
			t.Errorf("%q is taken as a budget", basis)
		}
	}
}
