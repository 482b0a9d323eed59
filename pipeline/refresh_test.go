package pipeline_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

const refreshHeader = "site_id,gross_head_m,pipeline_m,mean_flow_m3s,bfi\n"

func TestGatesKeepTheOldResult(t *testing.T) {
	const gates = "gates: {max_failed_share: 0.3, max_capacity_change: 0.2}"
	o := pipeline.RunOptions{Until: "select"}
	o.OutDir = filepath.Join(t.TempDir(), "result")
	refresh := func(rows string) (*pipeline.Result, error) {
		return pipeline.Run(t.Context(), envtest.Must(tableSurvey(t, refreshHeader+rows).With(gates))(t), o)
	}
	envtest.Must(refresh("a,50,300,1,0.5\nb,50,300,1,0.5\n"))(t)
	before := outputDigests(t, o.OutDir)["sites.csv"]
	for want, rows := range map[string]string{
		"gates.max_capacity_change": "a,50,300,1,0.5\n",
		"1 of 3 sites failed":       "a,50,300,1,0.5\nb,50,300,1,0.5\nc,-1,300,1,0.5\n",
	} {
		if _, err := refresh(rows); !errors.Is(err, pipeline.ErrGate) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a gate with %q", err, want)
		}
		if outputDigests(t, o.OutDir)["sites.csv"] != before {
			t.Error("the old result was replaced")
		}
	}
	if r := envtest.Must(refresh("a,55,300,1,0.5\nb,50,300,1,0.5\n"))(t); len(r.Replaced.Inputs) != 1 || len(r.Replaced.Settings) != 0 {
		t.Errorf("replaced: %+v", r.Replaced)
	}
	o.IgnoreGates = true
	if r := envtest.Must(refresh("a,50,300,1,0.5\n"))(t); r.Sites != 1 {
		t.Errorf("%d sites were published", r.Sites)
	}
}

func TestUnchangedRefreshMendsOnlyADamagedResult(t *testing.T) {
	s := tableSurvey(t, refreshHeader+"a,50,300,1,0.5\n")
	o := pipeline.RunOptions{Until: "select", Options: pipeline.Options{CacheDir: t.TempDir()}}
	o.OutDir = runSurvey(t, s, o).Dir
	if !runSurvey(t, s, o).Unchanged {
		t.Error("a refresh with nothing changed did the work again")
	}
	editFile(t, filepath.Join(o.OutDir, "sites.csv"), strings.ToUpper)
	envtest.Check(t, os.Remove(filepath.Join(o.OutDir, "fdc.parquet")))
	_, err := pipeline.Verify(t.Context(), o.OutDir, pipeline.VerifyOptions{})
	if err == nil || !strings.Contains(err.Error(), "fdc.parquet: missing") || !strings.Contains(err.Error(), "sites.csv: its content") {
		t.Errorf("verify says %v", err)
	}
	if runSurvey(t, s, o).Unchanged {
		t.Error("a damaged result was left in place")
	}
	envtest.Must(pipeline.Verify(t.Context(), o.OutDir, pipeline.VerifyOptions{Inputs: true}))(t)
}

func TestInputThatChangesDuringARunIsCaught(t *testing.T) {
	s := tableSurvey(t, refreshHeader+"a,50,300,1,0.5\n")
	o := pipeline.RunOptions{Until: "design", Options: pipeline.Options{OutDir: filepath.Join(t.TempDir(), "result"), CacheDir: t.TempDir()}}
	o.Progress = func(string, int, int) {
		editFile(t, s.Inputs.Sites.Path, func(text string) string { return text + "\n" })
	}
	if _, err := pipeline.Run(t.Context(), s, o); err == nil || !strings.Contains(err.Error(), "changed while") {
		t.Errorf("got %v", err)
	}
	if kept := envtest.Must(os.ReadDir(o.CacheDir))(t); len(kept) != 0 {
		t.Errorf("the cache kept %v", kept)
	}
}

// Each output in turn is pointed at /dev/full, where every write finds the disk full.
func TestFullDiskAtAnyOutputKeepsTheOldResult(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	t.Parallel()
	s := envtest.Example(t, "polygons")
	o := pipeline.RunOptions{Options: pipeline.Options{CacheDir: t.TempDir()}}
	o.OutDir = runSurvey(t, s, o).Dir
	old := outputDigests(t, o.OutDir)
	next := envtest.Must(s.With("hydrology: {jones: {bfi_constant: 0.55}}"))(t)
	names := []string{"manifest.json"}
	for name := range old {
		if !testing.Short() || strings.HasPrefix(name, "s") {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	for _, name := range names {
		failing := o
		path := filepath.Join(filepath.Dir(o.OutDir), ".result.headrace", "new", name)
		failing.Progress = func(string, int, int) {
			os.MkdirAll(filepath.Dir(path), 0o777)
			if filepath.Ext(path) == ".gpkg" { // its writer would remove a link
				os.MkdirAll(filepath.Join(path, "in-the-way"), 0o777)
			} else {
				os.Symlink("/dev/full", path)
			}
		}
		if _, err := pipeline.Run(t.Context(), next, failing); err == nil || errors.Is(err, pipeline.ErrInput) {
			t.Fatalf("with no room for %s: %v", name, err)
		}
		if outputDigests(t, o.OutDir)["sites.csv"] != old["sites.csv"] {
			t.Fatalf("with no room for %s, the old result was replaced", name)
		}
	}
	if differ := differingOutputs(t, runSurvey(t, next, o).Dir, runSurvey(t, next, pipeline.RunOptions{}).Dir); len(differ) > 0 {
		t.Errorf("after the failures, these differ from an undisturbed run: %v", differ)
	}
}

func TestDiffNamesSchemesInputsAndSettings(t *testing.T) {
	o := pipeline.RunOptions{Until: "select"}
	a := runSurvey(t, tableSurvey(t, refreshHeader+"same,50,300,1,0.5\nlost,50,300,1,0.5\nmoved,50,300,1,0.5\n"), o)
	next := tableSurvey(t, refreshHeader+"same,50,300,1,0.5\nmoved,60,300,1,0.5\ngained,80,300,2,0.5\n")
	b := runSurvey(t, envtest.Must(next.With("screening: {min_head_m: 1}"))(t), o)
	d := envtest.Must(pipeline.Diff(a.Dir, b.Dir))(t)
	s := d.Scenarios[0]
	var ids []string
	for _, c := range slices.Concat(s.Gained, s.Lost, s.Changed) {
		ids = append(ids, c.SiteID)
	}
	if !slices.Equal(ids, []string{"gained", "lost", "moved"}) || s.Unchanged != 1 {
		t.Errorf("differences at %v, %d the same", ids, s.Unchanged)
	}
	if !slices.Equal(d.Settings, []pipeline.Change{{Name: "screening.min_head_m", A: "2", B: "1"}}) || len(d.Inputs) != 1 || d.Inputs[0].Name != "inputs.sites" {
		t.Errorf("settings %v, inputs %v", d.Settings, d.Inputs)
	}
	if shift := s.Curve[0]; shift.CapacityBMW <= shift.CapacityAMW {
		t.Errorf("the curve went from %+v", shift)
	}
}
