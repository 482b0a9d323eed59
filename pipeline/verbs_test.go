package pipeline_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// The verbs add this mark to the faults that packages scheme and diff word.
func TestFaultsOfAppraiseAndDiffAreBadInput(t *testing.T) {
	dir := t.TempDir()
	envtest.Files{"site.yaml": "site: {gross_head_m: 1, flow_schedule: [1]}"}.Write(t, dir)
	_, impossible := pipeline.Appraise(t.Context(), pipeline.SheetOptions{Path: filepath.Join(dir, "site.yaml")})
	_, noRun := pipeline.Appraise(t.Context(), pipeline.SheetOptions{Path: dir, Rank: 1})
	_, noResults := pipeline.Diff(dir, dir)
	for _, err := range []error{impossible, noRun, noResults} {
		if !errors.Is(err, pipeline.ErrInput) {
			t.Errorf("%v is not marked as bad input", err)
		}
	}
}

func TestCheckReturnsProblemsAsFindings(t *testing.T) {
	s := envtest.Must(tableSurvey(t, "site_id,gross_head_m\na,50\n").With("inputs: {rainfall: absent.tif}"))(t)
	f := envtest.Must(pipeline.Check(t.Context(), s, pipeline.RunOptions{}))(t)
	if len(f.Problems) != 1 || !strings.Contains(f.Problems[0], "absent.tif") {
		t.Errorf("the problems are %q, want the absent grid alone", f.Problems)
	}
	if len(f.Inputs) != 2 || f.Inputs[0].Facts[0] != (pipeline.Fact{Name: "rows", Value: "1"}) {
		t.Errorf("the inputs are %+v, want the table of one row and then the grid", f.Inputs)
	}
}
