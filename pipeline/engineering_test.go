package pipeline_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// costedScheme holds the columns of schemes that the engineering tests read.
type costedScheme struct {
	SiteID        string  `col:"site_id"`
	Scenario      string  `col:"scenario"`
	Turbine       string  `col:"turbine"`
	DesignFlowM3S float64 `col:"design_flow_m3s"`
	NetHeadM      float64 `col:"net_head_m"`
	CapacityKW    float64 `col:"capacity_kw"`
	EnergyMWh     float64 `col:"energy_mwh"`
	ExcessMWh     float64 `col:"excess_mwh"`
	PondPeakMWh   float64 `col:"pond_peak_mwh"`
	SurgeM        float64 `col:"surge_m"`
	Warning       string  `col:"design_warning"`
	CapitalCost   float64 `col:"capital_cost"`
	IRR           float64 `col:"irr"`
	NPV           float64 `col:"npv"`
	LCOEPerMWh    float64 `col:"lcoe_per_mwh"`
	cost.Breakdown
	cost.Comparison
}

// schemesWith runs a survey with changed settings, as far as its tables.
func schemesWith(t *testing.T, s *configs.Survey, changes string) (dir string, schemes []costedScheme) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "result")
	runSurvey(t, envtest.Must(s.With(changes))(t), pipeline.RunOptions{Options: pipeline.Options{OutDir: dir}, Until: "select"})
	return dir, readRows[costedScheme](t, dir, "schemes")
}

// The lost cost curves were set so that this holds: it is their calibration on
// Table 7.4 of Jones (1988), not a validation.
func TestWelshCostsAgreeWithJones(t *testing.T) {
	_, schemes := schemesWith(t, welshSurvey(t), "charges: {rates_per_mwh: 0.8}") // formula rates, as in the table
	var capital, capacity, count float64
	var shares [8]float64
	for _, s := range schemes {
		if !(s.IRR >= 0.05) || s.Scenario != configs.BaseScenario {
			continue
		}
		capital, capacity, count = capital+s.CapitalCost, capacity+s.CapacityKW, count+1
		// The table's items add up to the whole, so contingencies are spread over them.
		for i, amount := range [8]float64{
			s.Diversion + s.AccessRoad + s.AdditionalWorks, s.Intake + s.ScreenCleaning + s.HeaderTank, s.Leat, s.Powerhouse, s.Pipeline,
			s.TurboGenerator + s.Installation, s.Protection + s.Control + s.Transformer + s.Transmission, s.Engineering,
		} {
			shares[i] += 100 * amount / (s.CapitalCost - s.Contingency)
		}
	}
	t.Logf("%g schemes, %.1f MW, £%.0f a kW against 951.6", count, capacity/1e3, capital/capacity)
	if count != 127 || math.Round(capital/capacity) != 863 {
		t.Error("docs/evidence/costs.md gives 127 schemes at £863 a kW")
	}
	for i, want := range []struct {
		item            string
		mean, deviation float64
	}{
		{"weirs and roads", 2.3, 3.5}, {"intakes", 3.8, 2.1}, {"leats", 0.6, 2.6}, {"powerhouses", 9.4, 5},
		{"pipelines", 22, 13.9}, {"turbo-generators", 35, 9.3}, {"electrical", 13.9, 5.6}, {"fees", 13, 1},
	} {
		t.Logf("%s: %.1f%% against %g ± %g", want.item, shares[i]/count, want.mean, want.deviation)
		if !(math.Abs(shares[i]/count-want.mean) <= want.deviation) {
			t.Errorf("%s are not within one standard deviation", want.item)
		}
	}
}

// Jones (1988, §A3) found the best IRR between 0.75 and 1 of Qm - Q95 at all of
// his eleven sites but one. The counts are those of docs/evidence/methods.md.
func TestBestDesignFlowOfAppendixA(t *testing.T) {
	const (
		hisFiveFlows = "[0.5, 0.75, 1, 1.5, 2]"
		finerSteps   = "[0.4, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.25, 1.5, 2]"
	)
	for _, c := range []struct {
		multiples string
		from, to  float64
		want      int
	}{
		{multiples: hisFiveFlows, from: 0.75, to: 1, want: 10},
		{multiples: finerSteps, from: 0.75, to: 1, want: 6},
		{multiples: finerSteps, from: 0.7, to: 1.1, want: 10},
	} {
		best := bestFlowMultiples(t, c.multiples)
		within := 0
		for _, multiple := range best {
			if multiple >= c.from && multiple <= c.to {
				within++
			}
		}
		if len(best) != 11 || within != c.want {
			t.Errorf("among %s, %d sites are best from %g to %g, and the docs say %d of 11: %v", c.multiples, within, c.from, c.to, c.want, best)
		}
	}
}

// bestFlowMultiples returns each of Jones's sites' chosen design flow, over Qm - Q95.
func bestFlowMultiples(t *testing.T, multiples string) (best []float64) {
	dir, schemes := schemesWith(t, envtest.Example(t, "jones"), "design: {flow_multiples: "+multiples+"}")
	for _, at := range readRows[site.Site](t, dir, "sites") {
		s := schemes[slices.IndexFunc(schemes, func(s costedScheme) bool { return s.SiteID == at.ID })]
		best = append(best, math.Round(100*s.DesignFlowM3S/(at.MeanFlowM3S-at.Q95M3S))/100)
	}
	return best
}

// These are the models before any calibration. Only RETScreen sees the same lengths
// and flows, so only it is asserted on. The docs quote what this logs.
func TestModernCostsAreOfTheRightSize(t *testing.T) {
	s := envtest.Must(configs.Parse(filepath.Join(envtest.RealData(t, "wales"), "survey.yaml"), []byte(`
crs: EPSG:27700
inputs: {sites: sites.csv, catchments: catchments.geojson, rainfall: ../gb/rainfall.tif, evaporation: ../gb/evaporation.tif, soil: ../gb/soil.tif}
screening: {min_remote_capacity_kw: 25}
`)))(t)
	// Only schemes that a developer would build are comparable with built ones.
	// The price is near the Feed-in Tariff of 2012 for 15 to 100 kW, in today's money.
	_, schemes := schemesWith(t, s, "{costs: {compare: true, calibration: null}, reserved_flow: {rule: uk}, tariff: {price_per_mwh: 300}, objective: irr}")
	for _, class := range []struct{ fromKW, toKW float64 }{{0, 100}, {100, 500}, {500, 2000}} {
		var perKW, retscreen, ornl []float64
		for _, s := range schemes {
			if s.NPV > 0 && s.CapacityKW >= class.fromKW && s.CapacityKW < class.toKW {
				perKW = append(perKW, s.CapitalCost/s.CapacityKW)
				retscreen = append(retscreen, s.Jones/s.RETScreen)
				ornl = append(ornl, s.Jones/s.ORNL)
			}
		}
		if len(perKW) == 0 {
			t.Errorf("no viable scheme of %g to %g kW", class.fromKW, class.toKW)
			continue
		}
		median := func(x []float64) float64 { slices.Sort(x); return x[len(x)/2] }
		t.Logf("%g to %g kW: %d schemes, £%.0f a kW; over RETScreen %.2f, ORNL %.2f",
			class.fromKW, class.toKW, len(perKW), median(perKW), median(retscreen), median(ornl))
		if ratio := median(retscreen); ratio < 1/1.5 || ratio > 1.5 {
			t.Error("the cost is not within half as much again of RETScreen's")
		}
	}
}

func TestEngineeringColumnsOfASitesTable(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "sites.csv"), []byte(`site_id,gross_head_m,pipeline_m,mean_flow_m3s,q95_m3s,existing_civils,turbine,flow_schedule,head_curve,quotes,peak_load_kw,tailwater_m,cost_factor
river,60,500,1,0.1,,,,,,,,
quoted,60,500,1,0.1,,,,,pipeline=12345; Powerhouse: 678,,,
isolated,60,500,1,0.1,,,,,,200,,
flooded,60,500,1,0.1,,,,,,,20,
dear,60,500,1,0.1,,,,,,,,1.5
named,60,500,1,0.1,,Cross-flow,,,,,,
main,80,0,,,true,,0.3,,,,,
canal,,0,,,true,,18 27 27 18 32 32 28 28 32 32 32 22,18=2.2 32=1.6,,,,
bad-turbine,60,500,1,0.1,,screw,,,,,,
bad-quote,60,500,1,0.1,,,,,"pipeline=12,345",,,
bad-schedule,60,500,,,,,1 2 3,,,,,
`), 0o666); err != nil {
		t.Fatal(err)
	}
	s := envtest.Must(configs.Parse(filepath.Join(dir, "survey.yaml"), []byte("{preset: uk-1987, inputs: {sites: sites.csv}}")))(t)
	out, schemes := schemesWith(t, s, `
screening: {min_head_m: 0.5}
costs: {compare: true}
design: {pondage: {hours: 2}, turbines: {oscillator: {enabled: true}, propeller: {enabled: false}, crossflow: {min_head_m: 3}}}`)
	by := map[string]costedScheme{}
	for _, s := range schemes {
		by[s.SiteID] = s
	}
	river := by["river"]
	for what, holds := range map[string]bool{
		"details":        river.SurgeM > 0 && river.PondPeakMWh > river.EnergyMWh/6,
		"comparison":     math.Abs(river.Jones/river.CapitalCost-1) < 1e-9 && river.Spread > 1,
		"quotes":         by["quoted"].Pipeline == 12345 && by["quoted"].Powerhouse == 678,
		"isolated grid":  by["isolated"].ExcessMWh > 0 && by["isolated"].EnergyMWh < 8.76*200,
		"tailwater":      by["flooded"].EnergyMWh > 0 && by["flooded"].EnergyMWh < river.EnergyMWh,
		"cost factor":    by["dear"].Penalty > 0,
		"named turbine":  by["named"].Turbine == "crossflow" && strings.Contains(by["named"].Warning, "3 to 30 m"),
		"steady flow":    math.Abs(by["main"].EnergyMWh/(8.76*by["main"].CapacityKW)-1) < 1e-9,
		"the oscillator": by["canal"].Turbine == "oscillator" && strings.Contains(by["canal"].Warning, "experimental"),
	} {
		if !holds {
			t.Errorf("%s: not as expected", what)
		}
	}
	type row struct {
		ID     string `col:"site_id"`
		Status string `col:"status"`
		Detail string `col:"detail"`
	}
	for _, r := range readRows[row](t, out, "sites") {
		if bad := strings.HasPrefix(r.ID, "bad"); bad != (r.Status == "failed") || bad && r.Detail == "" {
			t.Errorf("%+v", r)
		}
	}
}
