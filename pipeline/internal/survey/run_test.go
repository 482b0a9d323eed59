package survey

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// Of each five sites, one lacks a head, one has under 2 m, and one has a pipe shorter
// than its head. A hundred of them make several batches.
func TestSummaryCountsEverySiteOnce(t *testing.T) {
	table := "site_id,gross_head_m,pipeline_m,mean_flow_m3s,bfi\n"
	kinds := []string{",400", "1,400", "50,10", "50,400", "50,400"}
	for i := range 100 {
		table += fmt.Sprintf("s%d,%s,1,0.5\n", i, kinds[i%len(kinds)])
	}
	s := envtest.Survey(t, "preset: uk-1987\ninputs: {sites: sites.csv}\noutput: {monthly_curves_max_sites: 99}", envtest.Files{"sites.csv": table})
	o := Options{Machine: env.Quiet(), OutDir: filepath.Join(t.TempDir(), "run")}
	o.Workers = 3
	m := envtest.Must(Run(t.Context(), o, s, Select))(t).Manifest

	got := m.Summary
	if got.Scenarios[0].Schemes != 60 {
		t.Errorf("60 sound sites gave %d schemes", got.Scenarios[0].Schemes)
	}
	got.Scenarios = nil
	want := runfolder.Summary{
		Sites:        100,
		OK:           60,
		Rejected:     20,
		Failed:       20,
		Warned:       20,
		FirstWarning: "s2: pipeline_m is less than gross_head_m",
		Reasons:      []runfolder.Reason{{Status: "rejected", Reason: "head under 2 m", Sites: 20}, {Status: "failed", Reason: "no head", Sites: 20}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	for _, want := range []string{"annual curves only", "no transmission_m or access_road_m"} {
		if !strings.Contains(strings.Join(m.Notices, "\n"), want) {
			t.Errorf("no notice says %q: %q", want, m.Notices)
		}
	}
}

func TestOpenReportsTheFaultsOfEveryStage(t *testing.T) {
	s := envtest.Survey(t, "inputs: {sites: sites.csv, rainfall: rain.asc, flows: flows}\ntariff: {path_file: prices.csv}", envtest.Files{
		"sites.csv": "site_id\na\n",
		"rain.asc":  "no grid",
	})
	firstFoundBy := map[string]Stage{"rain.asc": Describe, "inputs.flows": Flows, "gross_head_m": Screen, "prices.csv": Appraise}
	for last := Locate; last <= Render; last++ {
		opened, err := Open(s, env.Quiet(), last)
		opened.Close()
		for fault, stage := range firstFoundBy {
			reported := errors.Is(err, env.ErrInput) && strings.Contains(err.Error(), fault)
			if reported != (last >= stage) {
				t.Errorf("until %s, the fault of %s is reported: %v", last, fault, reported)
			}
		}
	}
}

func TestStagesAreKnownByName(t *testing.T) {
	for name, want := range map[string]Stage{"locate": Locate, "screen": Screen, "select": Select, "publish": Render, "": Render} {
		if got := envtest.Must(StageNamed(name))(t); got != want {
			t.Errorf("%q is stage %d, want %d", name, got, want)
		}
	}
	if _, err := StageNamed("render"); !errors.Is(err, env.ErrInput) {
		t.Errorf("an unknown stage gives %v, want bad input", err)
	}
}
