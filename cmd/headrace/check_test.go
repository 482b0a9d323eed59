package main

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline"
)

func TestCheckExitsWithTwoOnlyForProblems(t *testing.T) {
	dir := t.TempDir()
	putFile(t, filepath.Join(dir, "sites.csv"), "site_id,mean_flow_m3s,bfi\na,2,0.4\n")
	putFile(t, filepath.Join(dir, "survey.yaml"), "preset: uk-1987\ninputs:\n  sites: sites.csv\n")
	if out, _ := expectExit(t, exitDone, dir, "check", "survey.yaml", "--until", "flows"); !strings.Contains(out, "Problems: 0") {
		t.Errorf("got %s", out)
	}
	out, errs := expectExit(t, exitBadInput, dir, "check", "survey.yaml", "--json")
	var f pipeline.Findings
	if err := json.Unmarshal([]byte(out), &f); err != nil || len(f.Problems) != 1 || !strings.Contains(errs, "gross_head_m") {
		t.Errorf("got %v, %s%s", err, out, errs)
	}
}
