package pipeline_test

import (
	"bytes"
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
)

// ok stops the test on an error, and passes the value on otherwise.
func ok[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// realFile returns a file of the real data, and skips the test without it.
func realFile(t testing.TB, name string) string {
	t.Helper()
	path := ok(filepath.Abs(filepath.Join(cmp.Or(os.Getenv("HEADRACE_DATA"), "../../shared/data"), name)))(t)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("no real data at %s; set HEADRACE_DATA", path)
	}
	return path
}

func welshSurvey(t testing.TB) *configs.Survey {
	return ok(configs.Parse(filepath.Join(realFile(t, "wales"), "survey.yaml"), []byte(`
preset: uk-1987
crs: EPSG:27700
inputs:
  sites: sites.csv
  catchments: catchments.geojson
  rainfall: ../gb/rainfall.tif
  evaporation: ../gb/evaporation.tif
  soil: ../gb/soil.tif
`)))(t)
}

// exampleSurvey writes a built-in example to a fresh folder and loads it.
func exampleSurvey(t testing.TB, name string) *configs.Survey {
	t.Helper()
	dir := t.TempDir()
	if err := demo.Write(dir, name); err != nil {
		t.Fatal(err)
	}
	return ok(configs.Load(filepath.Join(dir, demo.SurveyFile)))(t)
}

// runSurvey runs into a fresh folder unless the options name one.
func runSurvey(t testing.TB, s *configs.Survey, o pipeline.RunOptions) *pipeline.Result {
	t.Helper()
	if o.OutDir == "" {
		o.OutDir = filepath.Join(t.TempDir(), "result")
	}
	return ok(pipeline.Run(t.Context(), s, o))(t)
}

func readRows[T any](t testing.TB, dir, table string) (rows []T) {
	t.Helper()
	ok(output.ScanParquet(filepath.Join(dir, table+".parquet"), nil, func(rec arrow.Record) error {
		some, err := batch.Decode[T](rec)
		rows = append(rows, some...)
		return err
	}))(t)
	return rows
}

// outputDigests verifies a folder and returns the hash of each output.
func outputDigests(t testing.TB, dir string) map[string]string {
	t.Helper()
	ok(pipeline.Verify(t.Context(), dir, pipeline.VerifyOptions{}))(t)
	digests := map[string]string{}
	for _, f := range ok(runfolder.ReadManifest(dir))(t).Outputs {
		digests[f.Path] = f.SHA256
	}
	return digests
}

// differingOutputs lists the files that are not the same, byte for byte, in two folders.
func differingOutputs(t testing.TB, dirA, dirB string) []string {
	t.Helper()
	a, b := outputDigests(t, dirA), outputDigests(t, dirB)
	names := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return a[name] == b[name] })
}

func editFile(t testing.TB, path string, edit func(string) string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(edit(string(ok(os.ReadFile(path))(t)))), 0o666); err != nil {
		t.Fatal(err)
	}
}

// mixedSurvey discovers schemes on the island, and also traces its listed sites.
func mixedSurvey(t testing.TB) *configs.Survey {
	s := exampleSurvey(t, "discovery")
	sites := ok(os.ReadFile(exampleSurvey(t, "polygons").Inputs.Sites.Path))(t)
	sites = bytes.ReplaceAll(sites, []byte("\n0"), []byte("\nlisted-")) // the weirs have some of the same ids
	if err := os.WriteFile(filepath.Join(filepath.Dir(s.File()), "sites.csv"), sites, 0o666); err != nil {
		t.Fatal(err)
	}
	editFile(t, s.File(), func(text string) string {
		return strings.Replace(text, "\ninputs:\n", "\ninputs:\n  sites: sites.csv\n", 1)
	})
	return ok(configs.Load(s.File()))(t)
}
