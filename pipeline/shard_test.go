package pipeline_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func planShards(t testing.TB, survey, dir string, n int) *pipeline.Planned {
	return envtest.Must(pipeline.Plan(t.Context(), survey, pipeline.PlanOptions{Options: pipeline.Options{OutDir: dir}, Shards: n}))(t)
}

func runShards(t testing.TB, dir string, indices ...int) {
	for _, i := range indices {
		envtest.Must(pipeline.Shard(t.Context(), dir, i, pipeline.Options{}))(t)
	}
}

// gaugedSurvey has a site for each shard, among gauges of which two have bad records.
func gaugedSurvey(t testing.TB) *configs.Survey {
	files := alpineGauges()
	files["sites.csv"] = "site_id,easting,northing,area_km2,saar_mm,pet_mm,gross_head_m\n" +
		"west,425000,5125000,20,1500,500,90\nmiddle,455000,5150000,30,1800,500,120\neast,515000,5175000,45,2000,500,60\n"
	return waterSurvey(t, t.TempDir(), "inputs: {sites: sites.csv, gauges: gauges.csv, flows: flows}\n", files)
}

// surveyWhoseBaseExports asks for GIS files only in its scenario named base. The
// shards must know of that, as they keep the catchments' outlines.
func surveyWhoseBaseExports(t testing.TB) *configs.Survey {
	in := envtest.Example(t, "polygons").Inputs
	return envtest.Survey(t, fmt.Sprintf(`
inputs: {sites: %q, catchments: %q, rainfall: %q, evaporation: %q, soil: %q}
output: {exports: []}
scenarios: [{name: base, output: {exports: [geojson]}}]
`, in.Sites.Path, in.Catchments.Path, in.Rainfall.Path, in.Evaporation.Path, in.Soil.Path), nil)
}

func TestShardsGiveTheFilesOfOneProcess(t *testing.T) {
	surveys := map[string]func(testing.TB) *configs.Survey{
		"mixed":                    mixedSurvey,
		"gauges with records":      gaugedSurvey,
		"base changes the exports": surveyWhoseBaseExports,
	}
	for _, e := range demo.Examples() {
		surveys[e.Name] = func(t testing.TB) *configs.Survey { return envtest.Example(t, e.Name) }
	}
	mustWrite := map[string]string{
		"gauges with records":      "gauge_years.parquet",
		"base changes the exports": "gis/catchments.geojson",
	}
	for name, survey := range surveys {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s, dir := survey(t), filepath.Join(t.TempDir(), "plan")
			planShards(t, s.File(), dir, 3)
			runShards(t, dir, 2, 0, 1, 0)
			merged := envtest.Must(pipeline.Merge(t.Context(), dir, pipeline.Options{}))(t)
			whole := runSurvey(t, s, pipeline.RunOptions{})
			if differ := differingOutputs(t, merged.Dir, whole.Dir); len(differ) > 0 {
				t.Errorf("these differ: %v", differ)
			}
			if !slices.Equal(merged.Notices, whole.Notices) {
				t.Errorf("the merge gives the notices\n%q\nand one process\n%q", merged.Notices, whole.Notices)
			}
			if !reflect.DeepEqual(merged.Summary, whole.Summary) {
				t.Errorf("the merge sums up as\n%+v\nand one process as\n%+v", merged.Summary, whole.Summary)
			}
			if file, ok := mustWrite[name]; ok && outputDigests(t, merged.Dir)[file] == "" {
				t.Errorf("the merge wrote no %s", file)
			}
		})
	}
}

func TestMergeNamesEveryUnfinishedShard(t *testing.T) {
	s, dir := envtest.Example(t, "jones"), filepath.Join(t.TempDir(), "plan")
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
	if r := envtest.Must(pipeline.Merge(t.Context(), dir, pipeline.Options{}))(t); r.Sites != 11 {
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
		info := envtest.Must(os.Stat(path))(t)
		editFile(t, path, func(text string) string { return strings.Repeat("x", len(text)) })
		envtest.Check(t, os.Chtimes(path, info.ModTime(), info.ModTime()))
	}
	if r := envtest.Must(pipeline.Shard(t.Context(), dir, 0, pipeline.Options{}))(t); r.OK == 0 {
		t.Errorf("shard 0 gave %+v", r.Summary)
	}
}
