package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/pipeline"
)

func TestEveryExampleRuns(t *testing.T) {
	for _, e := range demo.Examples() {
		t.Run(e.Name, func(t *testing.T) {
			out := filepath.Join(t.TempDir(), "out")
			var stdout, stderr strings.Builder
			if code := execute(t.Context(), []string{"demo", "--example", e.Name, "--out", out, "--json"}, &stdout, &stderr); code != exitDone {
				t.Fatalf("exit %d: %s", code, &stderr)
			}
			var r pipeline.Result
			if err := json.Unmarshal([]byte(stdout.String()), &r); err != nil {
				t.Fatal(err)
			}
			if r.Failed > 0 || r.Scenarios[0].Hurdles[0].Schemes < 5 {
				t.Errorf("an example should fail no site and show some viable schemes: %s", &stdout)
			}
			for _, name := range []string{"report.html", "charts/capacity-vs-irr.png", "schemes.csv"} {
				if info, err := os.Stat(filepath.Join(out, name)); err != nil || info.Size() == 0 {
					t.Errorf("%s is missing or empty: %v", name, err)
				}
			}
		})
	}
}

func TestInitRefusesWhatItCannotDoSafely(t *testing.T) {
	dir := t.TempDir()
	for _, c := range []struct {
		args []string
		code int
		says string
	}{
		{[]string{dir, "--example", "nowhere"}, exitBadInput, "choose one of"},
		{[]string{dir}, exitDone, "headrace run"},
		{[]string{dir, "--example", "jones"}, exitBadInput, "survey.yaml; nothing was written"},
		{[]string{filepath.Join(dir, demo.SurveyFile)}, exitBadInput, demo.SurveyFile},
		{[]string{""}, exitBadInput, "name a folder"},
	} {
		var output strings.Builder
		if code := execute(t.Context(), append([]string{"init"}, c.args...), &output, &output); code != c.code || !strings.Contains(output.String(), c.says) {
			t.Errorf("init %v: exit %d with %q, want %d with %q", c.args, code, &output, c.code, c.says)
		}
	}
}
