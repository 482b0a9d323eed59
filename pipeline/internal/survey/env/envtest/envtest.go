// Package envtest builds surveys and environments for the tests of the pipeline.
package envtest

import (
	"cmp"
	"os"
	"path/filepath"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/input"
)

// Must stops the test on an error, and passes the value on otherwise:
//
//	text := envtest.Must(os.ReadFile(path))(t)
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		Check(t, err)
		return value
	}
}

// Check stops the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Files are the texts of some files, by their paths inside a folder.
type Files map[string]string

// Write writes the files into the folder dir.
func (files Files) Write(t testing.TB, dir string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		Check(t, os.WriteFile(path, []byte(text), 0o666))
	}
}

// Survey writes a survey file and its inputs into a fresh folder, and loads it.
func Survey(t testing.TB, settings string, inputs Files) *configs.Survey {
	t.Helper()
	dir := t.TempDir()
	inputs.Write(t, dir)
	Files{"survey.yaml": settings}.Write(t, dir)
	return Must(configs.Load(filepath.Join(dir, "survey.yaml")))(t)
}

// Env returns the environment of such a survey, in the CRS that it states.
func Env(t testing.TB, settings string, inputs Files) env.Env {
	t.Helper()
	s := Survey(t, settings, inputs)
	return env.Env{Survey: s, CRS: Must(input.SurveyCRS(s))(t), Machine: env.Quiet()}
}

// RealData returns the path of a file or folder of the real data, and skips the
// test without it.
func RealData(t testing.TB, name string) string {
	t.Helper()
	data := cmp.Or(os.Getenv("HEADRACE_DATA"), filepath.Join(moduleRoot(t), "..", "shared", "data"))
	path := Must(filepath.Abs(filepath.Join(data, name)))(t)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("no real data at %s; set HEADRACE_DATA", path)
	}
	return path
}

// moduleRoot returns the nearest folder above the test that holds a go.mod.
func moduleRoot(t testing.TB) string {
	dir := Must(os.Getwd())(t)
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}

// Example writes a built-in example into a fresh folder, and loads it.
func Example(t testing.TB, name string) *configs.Survey {
	t.Helper()
	dir := t.TempDir()
	Check(t, demo.Write(dir, name))
	return Must(configs.Load(filepath.Join(dir, demo.SurveyFile)))(t)
}
