package pipeline_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// testdata/formats has a folder for each format version, with what its first
// release reads and writes. Nothing in it is ever changed. It holds two surveys,
// each with its model file and its run folder:
//
//   - at the top, a search of the synthetic island, run until select;
//   - in whole, listed sites and a synthetic gauge's record, run to the end.
//
// The stored tables are the expected values. A stored run keeps its costs and
// charges, but a stored survey file that is run again takes today's.
func TestStoredFormatsStillOpen(t *testing.T) {
	for version := range writtenFormatVersion(t) {
		search := filepath.Join("testdata", "formats", strconv.Itoa(version+1))
		whole := filepath.Join(search, "whole")
		for _, dir := range []string{search, whole} {
			run := filepath.Join(dir, "run")
			t.Run(dir+" verify", func(t *testing.T) { checkStoredFiles(t, run) })
			t.Run(dir+" scenario and diff", func(t *testing.T) { checkStoredScenarios(t, run) })
			t.Run(dir+" survey and model", func(t *testing.T) { checkStoredSurvey(t, dir) })
		}
		// Appraise takes only a run that went to the end.
		t.Run(whole+" appraise", func(t *testing.T) { checkStoredSchemes(t, filepath.Join(whole, "run")) })
	}
}

// writtenFormatVersion returns the format version of the folders that this build writes.
func writtenFormatVersion(t *testing.T) int {
	result := runSurvey(t, envtest.Example(t, "jones"), pipeline.RunOptions{Until: "locate"})
	var manifest struct {
		FormatVersion int `json:"format_version"`
	}
	text := envtest.Must(os.ReadFile(filepath.Join(result.Dir, "manifest.json")))(t)
	if err := json.Unmarshal(text, &manifest); err != nil || manifest.FormatVersion < 1 {
		t.Fatalf("the manifest has format version %d: %v", manifest.FormatVersion, err)
	}
	return manifest.FormatVersion
}

// storedTable is a table of a run folder, read as a user's table would be.
type storedTable struct {
	*table.Table
	t *testing.T
}

func readStoredTable(t *testing.T, run, name string) storedTable {
	rows := envtest.Must(table.Read(filepath.Join(run, name+".parquet"), table.Options{}))(t)
	if rows.Len() == 0 {
		t.Fatalf("%s has no %s", run, name)
	}
	return storedTable{Table: rows, t: t}
}

func (s storedTable) text(row int, column string) string {
	return s.Text(row, envtest.Must(s.Require(column))(s.t))
}

func (s storedTable) number(row int, column string) float64 {
	return envtest.Must(s.Number(row, envtest.Must(s.Require(column))(s.t)))(s.t)
}

func checkSameAsStored(t *testing.T, what string, now, stored float64) {
	t.Helper()
	if !(math.Abs(now/stored-1) < 1e-6) {
		t.Errorf("%s was %v, and is now %v", what, stored, now)
	}
}

func checkStoredFiles(t *testing.T, run string) {
	verified := envtest.Must(pipeline.Verify(t.Context(), run, pipeline.VerifyOptions{}))(t)
	top := envtest.Must(filepath.Glob(filepath.Join(run, "*.*")))(t)
	nested := envtest.Must(filepath.Glob(filepath.Join(run, "*", "*")))(t)
	if besideManifest := len(top) + len(nested) - 1; verified != besideManifest {
		t.Errorf("%d files were verified, of %d", verified, besideManifest)
	}
}

// The new scenario repeats the stored one named grant, so that diff compares
// both schemes that were chosen afresh and schemes that were held.
func checkStoredScenarios(t *testing.T, run string) {
	file := filepath.Join(t.TempDir(), "scenarios.yaml")
	text := "scenarios: [{name: grant, redesign: false, finance: {capital_cost_factor: 0.8}}]"
	envtest.Check(t, os.WriteFile(file, []byte(text), 0o666))
	options := pipeline.ScenarioOptions{Options: pipeline.Options{OutDir: t.TempDir()}, RunDir: run, File: file}
	again := envtest.Must(pipeline.RunScenarios(t.Context(), options))(t)
	envtest.Must(os.Stat(filepath.Join(again.Dir, "report.html")))(t)

	compared := 0
	for _, scenario := range envtest.Must(pipeline.Diff(run, again.Dir))(t).Scenarios {
		if len(scenario.Gained)+len(scenario.Lost) > 0 {
			t.Errorf("%s: %d schemes gained and %d lost", scenario.Name, len(scenario.Gained), len(scenario.Lost))
		}
		for _, change := range scenario.Changed {
			checkSameAsStored(t, change.SiteID+": energy_mwh", change.B.EnergyMWh, change.A.EnergyMWh)
			checkSameAsStored(t, change.SiteID+": capacity_kw", change.B.CapacityKW, change.A.CapacityKW)
		}
		compared += scenario.Unchanged + len(scenario.Changed)
	}
	was := readStoredTable(t, run, "schemes")
	now := readStoredTable(t, again.Dir, "schemes")
	if compared != was.Len() || now.Len() != was.Len() {
		t.Fatalf("%d schemes were stored, %d written and %d compared", was.Len(), now.Len(), compared)
	}
	for row := range was.Len() {
		for _, column := range []string{"capital_cost", "cost_turbo_generator", "cost_contingency", "npv"} {
			checkSameAsStored(t, was.text(row, "site_id")+": "+column, now.number(row, column), was.number(row, column))
		}
		// A stored file that is passed over shows as a figure that has become blank.
		for _, column := range was.Columns {
			if was.text(row, column) != "" && now.text(row, column) == "" {
				t.Errorf("%s: %s is now blank", was.text(row, "site_id"), column)
			}
		}
	}
}

func checkStoredSchemes(t *testing.T, run string) {
	schemes := readStoredTable(t, run, "schemes")
	for row := range schemes.Len() {
		options := pipeline.SheetOptions{Path: run, SiteID: schemes.text(row, "site_id"), Scenario: schemes.text(row, "scenario")}
		sheet := envtest.Must(pipeline.Appraise(t.Context(), options))(t)
		var figures struct{ Scheme map[string]any }
		envtest.Check(t, json.Unmarshal(envtest.Must(sheet.MarshalJSON())(t), &figures))
		for _, column := range []string{"design_flow_m3s", "capacity_kw", "energy_mwh"} {
			now, _ := figures.Scheme[column].(float64)
			checkSameAsStored(t, options.SiteID+": "+column, now, schemes.number(row, column))
		}
	}
}

func checkStoredSurvey(t *testing.T, stored string) {
	dir := filepath.Dir(envtest.Example(t, "discovery").File())
	envtest.Check(t, os.Remove(filepath.Join(dir, "survey.yaml")))
	envtest.Check(t, os.CopyFS(dir, os.DirFS(stored)))
	survey := envtest.Must(configs.Load(filepath.Join(dir, "survey.yaml")))(t)
	result := runSurvey(t, survey, pipeline.RunOptions{Until: "select"})
	if len(result.Scenarios) != 2 || result.Scenarios[1].Name != "grant" || result.Scenarios[1].Schemes == 0 {
		t.Errorf("the scenarios are %+v, want base and grant with schemes", result.Scenarios)
	}

	// The first site gives its own catchment, so its flows rest on the model file, not on the terrain.
	was := readStoredTable(t, filepath.Join(stored, "run"), "sites")
	now := readStoredTable(t, result.Dir, "sites")
	if method := now.text(0, "flow_method"); !strings.HasPrefix(method, "regional") {
		t.Errorf("the flows came from %q, not from the model", method)
	}
	for _, column := range []string{"mean_flow_m3s", "q50_m3s", "q95_m3s", "bfi"} {
		checkSameAsStored(t, column, now.number(0, column), was.number(0, column))
	}
}
