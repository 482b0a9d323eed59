package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// oneSite runs a survey of one site, and returns what it printed and its report.
func oneSite(t *testing.T, settings string) (printed, report string) {
	t.Helper()
	dir := t.TempDir()
	files := map[string]string{
		"sites.csv":   "site_id,gross_head_m,pipeline_m,mean_flow_m3s,q95_m3s\nburn,120,900,0.5,0.05\n",
		"survey.yaml": "inputs: {sites: sites.csv}\n" + settings,
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	printed, _ = expectExit(t, exitDone, dir, "run", "survey.yaml", "--out", "out")
	page, err := os.ReadFile(filepath.Join(dir, "out", "report.html"))
	if err != nil {
		t.Fatal(err)
	}
	return printed, string(page)
}

func TestUncalibratedCostsAreSaidBesideTheAnswer(t *testing.T) {
	t.Parallel()
	for settings, want := range map[string]bool{
		"preset: generic":           true,
		"costs: {model: retscreen}": true,
		"preset: gb-2025":           false,
		"preset: uk-1987":           false,
	} {
		printed, report := oneSite(t, settings)
		_, afterTotals, _ := strings.Cut(printed, "GWh a year")
		if strings.Contains(afterTotals, "Costs are uncalibrated") != want || strings.Contains(report, "Costs are uncalibrated") != want {
			t.Errorf("with %s, the terminal and the report should warn: %v. It printed\n%s", settings, want, printed)
		}
	}
}

func TestAScenarioThatDropsTheCalibrationSaysSo(t *testing.T) {
	t.Parallel()
	printed, _ := oneSite(t, "scenarios: [{name: plain, costs: {calibration: null}}]")
	if !strings.Contains(printed, "Scenario plain: its costs are uncalibrated") {
		t.Errorf("it printed\n%s", printed)
	}
}

func TestThePriceThatAnEmptySurveyNamesDoesChangeIt(t *testing.T) {
	t.Parallel()
	printed, report := oneSite(t, "tariff: {price_per_mwh: 20}")
	match := regexp.MustCompile(`The first would at a flat price of (\d+\.\d\d) a MWh`).FindStringSubmatch(printed)
	if match == nil || !strings.Contains(report, match[0]) {
		t.Fatalf("the terminal or the report names no price:\n%s", printed)
	}
	if printed, _ := oneSite(t, "tariff: {price_per_mwh: "+match[1]+"}"); strings.Contains(printed, "No scheme reaches") {
		t.Errorf("nothing is viable at %s:\n%s", match[1], printed)
	}
	if printed, _ := oneSite(t, "tariff: {price_per_mwh: "+match[1]+", adjustment_per_mwh: -0.01}"); !strings.Contains(printed, "No scheme reaches") {
		t.Errorf("something is viable at a penny under %s:\n%s", match[1], printed)
	}
}
