package cluster

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// planTwoSites returns the folder of a plan with one site in each of two shards.
func planTwoSites(t *testing.T) string {
	s := envtest.Survey(t, "preset: uk-1987\ninputs: {sites: sites.csv}", envtest.Files{
		"sites.csv": "site_id,gross_head_m,mean_flow_m3s,bfi,transmission_m,access_road_m\nfull,50,1,0.5,100,100\nblank,50,1,0.5,,\n",
	})
	dir := filepath.Join(t.TempDir(), "plan")
	envtest.Must(Plan(t.Context(), survey.Options{Machine: env.Quiet(), OutDir: dir}, s.File(), Jobs{PlanDir: dir, Shards: 2}))(t)
	return dir
}

func TestPlanSaysWhatItsShardsWillAssume(t *testing.T) {
	notices := envtest.Must(runfolder.ReadManifest(planTwoSites(t)))(t).Notices
	if !strings.Contains(strings.Join(notices, "\n"), "no transmission_m or access_road_m") {
		t.Errorf("the blank lengths of the second site are not among the notices: %q", notices)
	}
}

func TestShardRefusesWhatIsNotInThePlan(t *testing.T) {
	dir := planTwoSites(t)
	envtest.Files{sitesPart(1): "cut short"}.Write(t, dir)
	for index, want := range map[int]string{-1: "no shard -1", 2: "no shard 2", 1: "1.sites: has 9 bytes"} {
		_, err := Shard(t.Context(), survey.Options{Machine: env.Quiet()}, dir, index)
		if !errors.Is(err, env.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("shard %d: got %v, want bad input with %q", index, err, want)
		}
	}
}
