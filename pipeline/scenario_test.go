package pipeline_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

const mixedScenarios = `
scenarios:
  - {name: flat-90, tariff: {price_per_mwh: 90}}
  - {name: held, extends: flat-90, redesign: false, finance: {debt: {share: 0.7, rate: 0.06, term_years: 15}, tax: {rate: 0.25, depreciation_years: 20}}}
  - {name: banded, tariff: {premium: {bands: [{to_kw: 100, price_per_mwh: 60}, {price_per_mwh: 10}]}}}
  - {name: wetter-river, reserved_flow: {take_share: 0.7}, screening: {min_capacity_kw: 10}}
  - {name: rate, sweep: {finance.discount_rate: [0.03, 0.08]}}
`

// scenarioSource runs an example, with settings laid over its own, and then
// removes its inputs.
func scenarioSource(t *testing.T, example, added, until string) (runDir string) {
	t.Helper()
	inputs, runDir := filepath.Join(t.TempDir(), "in"), filepath.Join(t.TempDir(), "run")
	path := filepath.Join(inputs, demo.SurveyFile)
	envtest.Check(t, demo.Write(inputs, example))
	survey, err := configs.Load(path)
	if err = errors.Join(err, os.WriteFile(filepath.Join(inputs, "prices.csv"), []byte("year,price_per_mwh\n1,30\n20,50\n"), 0o666)); err != nil {
		t.Fatal(err)
	}
	if survey, err = survey.With(added); err != nil {
		t.Fatal(err)
	}
	_, err = pipeline.Run(t.Context(), survey, pipeline.RunOptions{Options: pipeline.Options{OutDir: runDir, Workers: 1}, Until: until})
	if err = errors.Join(err, os.RemoveAll(inputs)); err != nil {
		t.Fatal(err)
	}
	return runDir
}

func runScenarioText(t testing.TB, runDir, text string, o pipeline.Options) (*pipeline.ScenarioResult, error) {
	file := filepath.Join(t.TempDir(), "scenarios.yaml")
	envtest.Check(t, os.WriteFile(file, []byte(text), 0o666))
	return pipeline.RunScenarios(t.Context(), pipeline.ScenarioOptions{Options: o, RunDir: runDir, File: file})
}

func folderContent(t *testing.T, dir string) map[string][]byte {
	content := map[string][]byte{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			content[name], err = os.ReadFile(filepath.Join(dir, name))
		}
		return err
	})
	envtest.Check(t, err)
	return content
}

func TestRerunEqualsFullRun(t *testing.T) {
	const ownPath = "\ntariff: {path_file: prices.csv}\n"
	for _, example := range []string{"polygons", ""} {
		source, out := scenarioSource(t, example, ownPath, "select"), filepath.Join(t.TempDir(), "out")
		before := folderContent(t, source)
		result, err := runScenarioText(t, source, mixedScenarios, pipeline.Options{OutDir: out, Workers: 8})
		envtest.Check(t, err)
		if c := result.Comparison; len(c) != 7 || c[1].CapacityMW <= c[0].CapacityMW {
			t.Errorf("%q: comparison %+v", example, c)
		}
		full, rerun := folderContent(t, scenarioSource(t, example, ownPath+mixedScenarios, "select")), folderContent(t, out)
		for name, content := range rerun {
			if ext := filepath.Ext(name); (ext == ".parquet" || ext == ".csv") && !bytes.Equal(content, full[name]) {
				t.Errorf("%q: %s differs from that of the full run", example, name)
			}
		}
		if !maps.EqualFunc(before, folderContent(t, source), bytes.Equal) {
			t.Errorf("%q: the source run was changed", example)
		}
	}
}

func TestReadyScenariosRun(t *testing.T) {
	source := scenarioSource(t, "jones", "", "select")
	for _, name := range configs.ReadyScenarios() {
		r, err := pipeline.RunScenarios(t.Context(), pipeline.ScenarioOptions{Options: pipeline.Options{OutDir: t.TempDir()}, RunDir: source, File: name})
		envtest.Check(t, err)
		for _, c := range r.Comparison[1:] {
			base := r.Comparison[0]
			if name == "jones-charges" && (c.CapacityMW > base.CapacityMW || c.PublicCost != 0) || name == "feed-in-tariff" && c.PublicCost <= 0 {
				t.Errorf("%s gives %+v beside %+v", name, c, base)
			}
		}
	}
}

func TestScenariosRefuseABadSourceOrOutput(t *testing.T) {
	good := scenarioSource(t, "jones", "", "select")
	damaged := func(name string, edit func([]byte) []byte) string {
		dir := filepath.Join(t.TempDir(), "copy")
		err := os.CopyFS(dir, os.DirFS(good))
		if path := filepath.Join(dir, name); edit == nil {
			err = errors.Join(err, os.Remove(path))
		} else {
			err = errors.Join(err, os.WriteFile(path, edit(folderContent(t, good)[name]), 0o666))
		}
		envtest.Check(t, err)
		return dir
	}
	newer := func(b []byte) []byte {
		return bytes.Replace(b, []byte(`"format_version": `), []byte(`"format_version": 99`), 1)
	}
	const flat = "scenarios: [{name: a, tariff: {price_per_mwh: 90}}]"
	fresh := filepath.Join(t.TempDir(), "out")
	before := folderContent(t, good)
	for _, c := range []struct{ run, file, out, want string }{
		{filepath.Join(good, "absent"), flat, fresh, "no such folder"},
		{damaged("manifest.json", nil), flat, fresh, "no manifest.json"},
		{damaged("manifest.json", newer), flat, fresh, "newer than this program"},
		{damaged("store/options.arrow", nil), flat, fresh, "options.arrow: missing"},
		{damaged("store/options.arrow", func(b []byte) []byte { b[len(b)/2]++; return b }), flat, fresh, "incomplete"},
		{damaged("schemes.parquet", nil), flat, fresh, "incomplete"},
		{scenarioSource(t, "jones", "", "flows"), flat, fresh, "stopped after the flows stage"},
		{good, flat, good, "would change the run"},
		{good, flat, filepath.Join(good, "a", "b"), "would change the run"},
		{good, flat, damaged("sites.csv", nil), "may not replace"},
		{good, "tariff: {price_per_mwh: 90}", fresh, "line 1, tariff: unknown key"},
		{good, "", fresh, "there are none"},
		{good, "scenarios:\n- name: a\n  finance: {discount_rate: 8}", fresh, "line 3, finance.discount_rate"},
	} {
		if _, err := runScenarioText(t, c.run, c.file, pipeline.Options{OutDir: c.out}); !errors.Is(err, pipeline.ErrInput) || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("got %v, want bad input with %q", err, c.want)
		}
	}
	if _, err := os.Stat(fresh); err == nil || !maps.EqualFunc(before, folderContent(t, good), bytes.Equal) {
		t.Error("a refused command left its mark")
	}
}
