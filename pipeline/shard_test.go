package pipeline_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
)

func planShards(t testing.TB, survey, dir string, n int) *pipeline.Planned {
	return ok(pipeline.Plan(t.Context(), survey, pipeline.PlanOptions{Options: pipeline.Options{OutDir: dir}, Shards: n}))(t)
}

func runShards(t testing.TB, dir string, indices ...int) {
	for _, i := range indices {
		ok(pipeline.Shard(t.Context(), dir, i, pipeline.Options{}))(t)
	}
}

func TestShardsGiveTheFilesOfOneProcess(t *testing.T) {
	surveys := map[string]func(testing.TB) *configs.Survey{"mixed": mixedSurvey}
	for _, e := range demo.Examples() {
		surveys[e.Name] = func(t testing.TB) *configs.Survey { return exampleSurvey(t, e.Name) }
	}
	for name, survey := range surveys {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, dir := survey(t), filepath.Join(t.TempDir(), "plan")
			planShards(t, s.File(), dir, 3)
			runShards(t, dir, 2, 0, 1, 0)
			merged := ok(pipeline.Merge(t.Context(), dir, pipeline.Options{}))(t)
			if differ := differingOutputs(t, merged.Dir, runSurvey(t, s, pipeline.RunOptions{}).Dir); len(differ) > 0 {
				t.Errorf("these differ: %v", differ)
			}
		})
	}
}

func TestMergeNamesEveryUnfinishedShard(t *testing.T) {
	s, dir := exampleSurvey(t, "jones"), filepath.Join(t.TempDir(), "plan")
	planShards(t, s.File(), dir, 4)
	runShards(t, dir, 0, 1)
	editFile(t, s.File(), func(text string) string { return text + "\nhydrology: {jones: {q95_factor: 0.4}}\n" })
	// More shards than some can fill is no fault.
	if p := planShards(t, s.File(), dir, 12); p.Shards[0].Sites != 1 {
		t.Errorf("eleven sites were divided as %v", p.Shards)
	}
	runShards(t, dir, 0, 3, 4, 5, 6, 7, 8, 9, 10, 11)
	editFile(t, filepath.Join(dir, "shards", "3", "listed", "store", "options.arrow"), strings.ToUpper)
	_, err := pipeline.Merge(t.Context(), dir, pipeline.Options{})
	for _, want := range []string{"shard 1 is stale", "shard 2 is missing", "shard 3 is damaged"} {
		if !errors.Is(err, pipeline.ErrInput) || !strings.Contains(err.Error(), want) || strings.Count(err.Error(), "run:") != 3 {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	runShards(t, dir, 1, 2, 3)
	if r := ok(pipeline.Merge(t.Context(), dir, pipeline.Options{}))(t); r.Sites != 11 {
		t.Errorf("%d sites were merged", r.Sites)
	}

	editFile(t, s.Inputs.Sites.Path, func(text string) string { return text + "\n" })
	if _, err := pipeline.Shard(t.Context(), dir, 0, pipeline.Options{}); !errors.Is(err, pipeline.ErrInput) || !strings.Contains(err.Error(), "sites.csv has changed") {
		t.Errorf("after an input changed: %v", err)
	}
}

// Garbling the terrain while keeping its size and time shows that no shard reads it.
func TestShardsReadOnlyTheirPart(t *testing.T) {
	s, dir := mixedSurvey(t), filepath.Join(t.TempDir(), "plan")
	planShards(t, s.File(), dir, 2)
	for _, path := range []string{s.Inputs.DEM.Path, s.Inputs.Sites.Path, filepath.Join(dir, "parts", "1.rivers")} {
		info := ok(os.Stat(path))(t)
		editFile(t, path, func(text string) string { return strings.Repeat("x", len(text)) })
		if err := os.Chtimes(path, info.ModTime(), info.ModTime()); err != nil {
			t.Fatal(err)
		}
	}
	if r := ok(pipeline.Shard(t.Context(), dir, 0, pipeline.Options{}))(t); r.OK == 0 {
		t.Errorf("shard 0 gave %+v", r.Summary)
	}
}
