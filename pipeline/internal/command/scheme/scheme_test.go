package scheme

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

const sheetExamples = "../../../../docs/examples/appraise"

// sheetJSON is a decoded sheet.
type sheetJSON struct{ root any }

func appraiseJSON(t *testing.T, path string, pick Pick) (*Sheet, sheetJSON) {
	t.Helper()
	sheet := envtest.Must(Appraise(t.Context(), path, pick))(t)
	var doc sheetJSON
	envtest.Check(t, json.Unmarshal(envtest.Must(json.Marshal(sheet))(t), &doc.root))
	return sheet, doc
}

// at returns the value at a dotted path.
func (d sheetJSON) at(path string) any {
	v := d.root
	for key := range strings.SplitSeq(path, ".") {
		if i, err := strconv.Atoi(key); err == nil {
			v = v.([]any)[i]
		} else {
			v = v.(map[string]any)[key]
		}
	}
	return v
}

func (d sheetJSON) expect(t *testing.T, path string, want, tolerance float64) {
	t.Helper()
	got, _ := d.at(path).(float64)
	t.Logf("%s = %.5g against %.5g", path, got, want)
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is not within %g%%", path, 100*tolerance)
	}
}

func siteFile(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "site.yaml")
	envtest.Check(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

// Each example file cites the source of its figures.
func TestSheetExamples(t *testing.T) {
	published := map[string]map[string][2]float64{
		"rose-blanche":    {"economics.capital_cost": {16262e3, 0.02}, "scheme.cost_turbo_generator": {3032e3, 0.04}},
		"brown-lake":      {"efficiency.19.efficiency": {0.93, 0.05}, "efficiency.11.efficiency": {0.87, 0.05}},
		"hydra":           {"scheme.capacity_kw": {819, 0.002}},
		"esha-model":      {"similar.flow_m3s": {0.141, 0.004}, "similar.speed_rpm": {1326, 0.001}},
		"esha-lower-head": {"similar.flow_m3s": {0.913, 0.001}, "similar.speed_rpm": {685, 0.001}},
		"esha-wheel":      {"scheme.speed_rpm": {1000, 0}, "scheme.runner_diameter_m": {0.815, 0.002}},
		"esha-setting":    {"scheme.setting_m": {-0.79, 0.1}},
		"esha-choice":     {"scheme.speed_rpm": {1000, 0}, "scheme.runner_diameter_m": {0.576, 0.002}, "scheme.setting_m": {3.21, 0.015}},
		"galloway":        {"scheme.capacity_kw": {24000, 0.1}},
		"elan-valley":     {"scheme.capacity_kw": {1680, 0.1}},
		// January and May are the rows that the characteristic was fitted on.
		"raowal": {
			"scheme.units": {2, 0}, "scheme.oscillator_size_m": {4, 0}, "scheme.energy_mwh": {1335.9, 0.03},
			"scheme.monthly_mwh.0": {81.1, 0.03}, "scheme.monthly_mwh.4": {133.2, 0.03},
			"scheme.monthly_mwh.2": {105.6, 0.11}, "scheme.monthly_mwh.6": {116.1, 0.11},
		},
		"sponish":  {"tidal.oil_mwh": {697.2, 0.05}},
		"surge":    {"closure.tank_period_s": {2 * math.Pi * math.Sqrt(980*9/9.81), 0.005}},
		"cruachan": {"pumped_store.hours": {20, 0.01}},
		// Jones's row of Appendix A for a design flow of Qm - Q95, which the file leaves to be chosen.
		"rydal-beck": {"scheme.design_flow_m3s": {0.38, 0.001}, "scheme.capacity_kw": {249, 0.09}, "scheme.energy_mwh": {1221, 0.05}},
	}
	for _, path := range envtest.Must(filepath.Glob(sheetExamples + "/*.yaml"))(t) {
		name := strings.TrimSuffix(filepath.Base(path), ".yaml")
		t.Run(name, func(t *testing.T) {
			sheet, doc := appraiseJSON(t, path, Pick{})
			if len(published[name]) == 0 {
				t.Error("the example has no expected figure")
			}
			for key, want := range published[name] {
				doc.expect(t, key, want[0], want[1])
			}
			switch name {
			case "surge":
				doc.expect(t, "closure.surge_m", doc.at("scheme.wave_speed_ms").(float64)*2/9.81, 1e-4)
			case "galloway", "elan-valley":
				if got := doc.at("scheme.turbine"); got != "francis" {
					t.Errorf("a %v turbine is chosen where a Francis was built", got)
				}
			}
			for _, text := range []string{sheet.Text(), string(envtest.Must(sheet.HTML())(t))} {
				if strings.Contains(text, "NaN") || strings.Contains(text, "%!") || strings.Contains(text, "+Inf") {
					t.Errorf("a figure is garbled:\n%.3000s", text)
				}
			}
		})
	}
}

func TestSheetOfARunMatchesItsTable(t *testing.T) {
	s := envtest.Must(envtest.Example(t, "jones").With("scenarios: [{name: dear, costs: {factors: {pipeline: 2}}, tariff: {price_per_mwh: 60}}]"))(t)
	dir := filepath.Join(t.TempDir(), "run")
	envtest.Must(survey.Run(t.Context(), survey.Options{Machine: env.Quiet(), OutDir: dir}, s, survey.Render))(t)
	schemes := envtest.Must(tables.SchemeDesigns.Read(t.Context(), dir))(t)
	for _, row := range []tables.SchemeDesign{schemes[0], schemes[10], schemes[len(schemes)-1]} {
		_, doc := appraiseJSON(t, dir, Pick{SiteID: row.SiteID, Scenario: row.Scenario})
		doc.expect(t, "scheme.energy_mwh", row.EnergyMWh, 1e-9)
		doc.expect(t, "economics.capital_cost", row.CapitalCost, 1e-9)
		doc.expect(t, "economics.irr", row.IRR, 1e-6)
	}
	if _, doc := appraiseJSON(t, dir, Pick{Rank: 1}); doc.at("site.site_id") != schemes[0].SiteID {
		t.Errorf("rank 1 is %v", doc.at("site.site_id"))
	}
	for pick, want := range map[Pick]string{
		{}:                          "say which scheme",
		{Rank: 1, SiteID: "a"}:      "say which scheme",
		{Rank: 99}:                  "no scheme of rank 99",
		{SiteID: "nowhere"}:         `no site "nowhere"`,
		{Rank: 1, Scenario: "none"}: `no scenario named "none"`,
	} {
		if _, err := Appraise(t.Context(), dir, pick); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", pick, err, want)
		}
	}
}

// A record's duration curve and its days must give the same energy, and a pond
// must move some of it into the hours that Jones's tariff pays most for.
func TestSheetSimulatesARecordWithAPond(t *testing.T) {
	path := siteFile(t, `
preset: uk-1987
site: {name: "<b>Mill & Co</b>", gross_head_m: 60, pipeline_m: 500, record: flows.csv}
design: {pondage: {hours: 6, peak_from_hour: 8, peak_hours: 12}}`)
	text := []byte("date,flow\n")
	for day := range 3 * 365 {
		date := time.Date(2000, 10, 1+day, 0, 0, 0, 0, time.UTC)
		text = fmt.Appendf(text, "%s,%.4f\n", date.Format(time.DateOnly), math.Exp(math.Sin(float64(day)*2*math.Pi/365)+math.Sin(float64(day)*0.7)))
	}
	envtest.Check(t, os.WriteFile(filepath.Join(filepath.Dir(path), "flows.csv"), text, 0o666))
	sheet, doc := appraiseJSON(t, path, Pick{})
	doc.expect(t, "daily.energy_mwh", doc.at("scheme.energy_mwh").(float64), 0.01)
	// Day by day, the pond also carries water over from spates and from days too
	// dry to run on, which the estimate from the curve leaves out.
	if got, curve := doc.at("daily.pond_peak_mwh").(float64), doc.at("scheme.pond_peak_mwh").(float64); got < curve || got > 1.1*curve {
		t.Errorf("%g MWh in the peak day by day, and %g from the curve", got, curve)
	}
	if gain := doc.at("daily.pond_sales_gain").(float64); gain <= 0.02 {
		t.Errorf("the pond gains %g", gain)
	}
	// Under one price at all hours, the gain is that of the energy.
	for _, tariff := range []string{"bands: [{price_per_mwh: 30}]", "tiers: [{price_per_mwh: 30}]", "path: [{year: 1, price_per_mwh: 30}]"} {
		other := filepath.Join(filepath.Dir(path), "other.yaml")
		envtest.Check(t, os.WriteFile(other, append(envtest.Must(os.ReadFile(path))(t), "\ntariff: {"+tariff+"}"...), 0o666))
		_, flat := appraiseJSON(t, other, Pick{})
		flat.expect(t, "daily.pond_sales_gain", flat.at("daily.pond_energy_mwh").(float64)/flat.at("daily.energy_mwh").(float64)-1, 0.01)
	}
	if page := string(envtest.Must(sheet.HTML())(t)); strings.Contains(page, "<b>Mill") || strings.Count(page, "<svg") != 6 {
		t.Error("the name is not escaped, or the page lacks a chart")
	}
	if !strings.Contains(sheet.Text(), "a mean needs 10") {
		t.Error("no warning of the short record")
	}
}

func TestSheetUnderADrierClimate(t *testing.T) {
	path := siteFile(t, `
site: {gross_head_m: 60, pipeline_m: 500, duration_curve: [4, 2, 1, 0.5, 0], design_flow_m3s: 1, turbine: turgo, units: 1, pipe_diameter_m: 0.8}
scenarios: [{name: dry, climate: {monthly_flow_factors: [1, 1, 1, 1, 1, 0.5, 0.5, 0.5, 1, 1, 1, 1]}}]`)
	_, today := appraiseJSON(t, path, Pick{})
	_, dry := appraiseJSON(t, path, Pick{Scenario: "dry"})
	today.expect(t, "site.mean_flow_m3s", 1.375, 1e-9) // the area under the curve
	dry.expect(t, "scheme.monthly_mwh.0", today.at("scheme.monthly_mwh.0").(float64), 0.02)
	if july := "scheme.monthly_mwh.6"; dry.at(july).(float64) > 0.9*today.at(july).(float64) {
		t.Error("half the flow gives nearly as much energy")
	}
}

func TestSheetRefusesWithTheReason(t *testing.T) {
	const river = "gross_head_m: 50, pipeline_m: 400, mean_flow_m3s: 1, q95_m3s: 0.1"
	for text, want := range map[string]string{
		"preset: uk-1987":                                          "exactly one of",
		"site: {mean_flow_m3s: 1}":                                 "gross_head_m",
		"site: {gross_head_m: 50}":                                 "mean_flow_m3s",
		"site: {gross_head_m: -5}":                                 "line 1, site.gross_head_m",
		"site: {" + river + ", pipe_diamter_m: 1}":                 "pipe_diameter_m",
		"site: {" + river + ", pipe_diameter_m: 0.2}":              "widen the pipe",
		"site: {" + river + ", flow_schedule: [1]}":                "keep one",
		"site: {" + river + ", quotes: {penstock: 1}}":             "not a cost component",
		"site: {" + river + "}\ninputs: {sites: a.csv}":            "belongs to a survey",
		"site: {gross_head_m: 1, flow_schedule: [1]}":              "no turbine suits",
		"site: {gross_head_m: 9, flow_schedule: [0]}":              "no usable flow",
		"site: {gross_head_m: 9, record: absent.csv}":              "absent.csv",
		"site: {gross_head_m: 9, periods: [{month: 1, days: 31}]}": "must cover a year",
		"site: {head_curve: [[2, 9], [1, 8]], flow_schedule: [1]}": "head curve",
		"tidal: {unit_size_m: 6}":                                  "basin_km2",
		"pumped_store: {volume_m3: 1, generating_efficiency: 1.2}": "generating_efficiency",
	} {
		_, err := Appraise(t.Context(), siteFile(t, text), Pick{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

// A site file gives quotes and a head curve as values, and a table gives them as text.
func TestSiteFileEqualsTheSameRowOfATable(t *testing.T) {
	const settings = "preset: uk-1987\n"
	_, fromFile := appraiseJSON(t, siteFile(t, settings+`
site:
  pipeline_m: 300
  flow_schedule: [1, 2, 3, 3, 2, 1, 1, 1, 2, 2, 3, 3]
  design_flow_m3s: 2.5
  head_curve: [[1, 40], [3, 34]]
  quotes: {pipeline: 12345, powerhouse: 678}`), Pick{})

	s := envtest.Survey(t, settings+"inputs: {sites: sites.csv}", envtest.Files{
		"sites.csv": "site_id,gross_head_m,pipeline_m,flow_schedule,design_flow_m3s,head_curve,quotes\n" +
			"a,,300,1 2 3 3 2 1 1 1 2 2 3 3,2.5,1=40 3=34,pipeline=12345 powerhouse=678\n",
	})
	dir := filepath.Join(t.TempDir(), "run")
	envtest.Must(survey.Run(t.Context(), survey.Options{Machine: env.Quiet(), OutDir: dir}, s, survey.Select))(t)
	rows := envtest.Must(tables.Schemes.Read(t.Context(), dir))(t)
	if len(rows) != 1 {
		t.Fatalf("the table gave %d schemes, want its one site", len(rows))
	}
	fromFile.expect(t, "scheme.capacity_kw", rows[0].CapacityKW, 1e-9)
	fromFile.expect(t, "scheme.energy_mwh", rows[0].EnergyMWh, 1e-9)
	fromFile.expect(t, "economics.capital_cost", rows[0].CapitalCost, 1e-9)
	fromFile.expect(t, "scheme.cost_pipeline", 12345, 0)
	fromFile.expect(t, "scheme.cost_powerhouse", 678, 0)
	// The head falls by 3 m for each m³/s.
	fromFile.expect(t, "site.gross_head_m", 40-3*1.5, 1e-9)
}

// A canal runs at 3 m³/s for the 90.25 days of January to March, leap years included,
// and at 1 m³/s for the rest, and the turbine takes 2.
func TestWaterUseOfASchedule(t *testing.T) {
	_, doc := appraiseJSON(t, siteFile(t, `
site:
  gross_head_m: 80
  design_flow_m3s: 2
  turbine: turgo
  flow_schedule: [3, 3, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1]`), Pick{})
	doc.expect(t, "site.taken_share", (2*90.25+275)/(3*90.25+275), 1e-12)
	doc.expect(t, "site.running_share", 1, 1e-12)
	// Those days are 24.7% of the year.
	doc.expect(t, "duration.24.river_m3s", 3, 0)
	doc.expect(t, "duration.24.taken_m3s", 2, 0)
	doc.expect(t, "duration.25.river_m3s", 1, 0)
}

func TestNumberKeepsThreeFiguresOrAllWholeDigits(t *testing.T) {
	for x, want := range map[float64]string{0.012345: "0.0123", 99.96: "100", 1234.5678: "1,235", -1234567: "-1,234,567", math.Copysign(0, -1): "0"} {
		if got := number(x); got != want {
			t.Errorf("%g is written %s, want %s", x, got, want)
		}
	}
}
