package pipeline_test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func welshSurvey(t testing.TB) *configs.Survey {
	return envtest.Must(configs.Parse(filepath.Join(envtest.RealData(t, "wales"), "survey.yaml"), []byte(`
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

// runSurvey runs into a fresh folder unless the options name one.
func runSurvey(t testing.TB, s *configs.Survey, o pipeline.RunOptions) *pipeline.Result {
	t.Helper()
	if o.OutDir == "" {
		o.OutDir = filepath.Join(t.TempDir(), "result")
	}
	return envtest.Must(pipeline.Run(t.Context(), s, o))(t)
}

func readRows[T any](t testing.TB, dir, table string) (rows []T) {
	t.Helper()
	envtest.Must(output.ScanParquet(filepath.Join(dir, table+".parquet"), nil, func(rec arrow.Record) error {
		some, err := batch.Decode[T](rec)
		rows = append(rows, some...)
		return err
	}))(t)
	return rows
}

// outputDigests verifies a folder and returns the hash of each output.
func outputDigests(t testing.TB, dir string) map[string]string {
	t.Helper()
	envtest.Must(pipeline.Verify(t.Context(), dir, pipeline.VerifyOptions{}))(t)
	digests := map[string]string{}
	for _, f := range envtest.Must(runfolder.ReadManifest(dir))(t).Outputs {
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
	envtest.Check(t, os.WriteFile(path, []byte(edit(string(envtest.Must(os.ReadFile(path))(t)))), 0o666))
}

// mixedSurvey discovers schemes on the island, and also traces its listed sites.
func mixedSurvey(t testing.TB) *configs.Survey {
	s := envtest.Example(t, "discovery")
	sites := envtest.Must(os.ReadFile(envtest.Example(t, "polygons").Inputs.Sites.Path))(t)
	sites = bytes.ReplaceAll(sites, []byte("\n0"), []byte("\nlisted-")) // the weirs have some of the same ids
	envtest.Check(t, os.WriteFile(filepath.Join(filepath.Dir(s.File()), "sites.csv"), sites, 0o666))
	editFile(t, s.File(), func(text string) string {
		return strings.Replace(text, "\ninputs:\n", "\ninputs:\n  sites: sites.csv\n", 1)
	})
	return envtest.Must(configs.Load(s.File()))(t)
}
