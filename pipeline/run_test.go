package pipeline_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/demo"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// The expected statistics were computed with exactextract.
func TestWelshStatisticsMatchExactextract(t *testing.T) {
	r := runSurvey(t, welshSurvey(t), pipeline.RunOptions{})
	sites := readRows[site.Site](t, r.Dir, "sites")
	want := envtest.Must(table.Read(envtest.RealData(t, "wales/expected.csv"), table.Options{}))(t)
	if len(sites) != 500 || want.Len() != 500 {
		t.Fatalf("%d sites, %d expected", len(sites), want.Len())
	}
	for row, s := range sites {
		got := append([]float64{s.AreaKM2, s.SAARMM, s.PETMM}, s.Soil[:]...)
		for i, x := range got {
			expected := envtest.Must(want.Number(row, i+1))(t)
			scale := 1.0
			if i < 3 {
				scale = expected
			}
			if s.ID != want.Text(row, 0) || !(math.Abs(x-expected) <= 1e-5*scale) {
				t.Errorf("%s, %s: %v, want %v", s.ID, want.Columns[i+1], x, expected)
			}
		}
		if s.Status == site.Failed && s.DataShare >= 0.9 {
			t.Errorf("%s failed: %s", s.ID, s.Reason)
		}
	}
	if schemes := r.Scenarios[0].Schemes; schemes != r.OK || schemes == 0 {
		t.Errorf("%d schemes for %d sites that are ok", schemes, r.OK)
	}
}

func TestWorkersDoNotChangeAByte(t *testing.T) {
	surveys := map[string]func(testing.TB) *configs.Survey{"wales": welshSurvey}
	for _, e := range demo.Examples() {
		surveys[e.Name] = func(t testing.TB) *configs.Survey { return envtest.Example(t, e.Name) }
	}
	for name, survey := range surveys {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := survey(t)
			one := runSurvey(t, s, pipeline.RunOptions{Options: pipeline.Options{Workers: 1}})
			eight := runSurvey(t, s, pipeline.RunOptions{Options: pipeline.Options{Workers: 8}})
			if differ := differingOutputs(t, one.Dir, eight.Dir); len(differ) > 0 {
				t.Errorf("these differ: %v", differ)
			}
		})
	}
}

// tableSurvey returns a survey of sites that need no polygon or grid.
func tableSurvey(t testing.TB, csv string) *configs.Survey {
	return envtest.Survey(t, "preset: uk-1987\ninputs: {sites: sites.csv}", envtest.Files{"sites.csv": csv})
}

func TestEachSiteKeepsItsRowAndReason(t *testing.T) {
	// Capacity is about 7 x flow x head, and the design flow is mean less Q95.
	r := runSurvey(t, tableSurvey(t, `site_id,gross_head_m,mean_flow_m3s,q95_m3s,pipeline_m,existing_civils,on_site_demand,owner,status
007,50,1,0.1,400,,,=1+1,mine
tiny,10,0.1,0.01,50,,,,
remote,20,0.33,0.03,100,,,,
farm,20,0.33,0.03,100,,yes,,
flat,1.5,30,3,0,yes,,,
virgin,2.5,30,3,0,,,,
weir,2.5,30,3,0,yes,,,
huge,100,15,1,500,,,,
uphill,-5,1,0.1,10,,,,
headless,,1,0.1,10,,,,
dry,50,,,400,,,,
`), pipeline.RunOptions{})
	want := []string{"007 ok", "tiny rejected capacity under 25 kW", "remote rejected capacity under 50 kW at a remote site", "farm ok",
		"flat rejected head under 2 m", "virgin rejected head under 3 m on a virgin site", "weir ok", "huge rejected capacity over 5000 kW",
		"uphill failed gross_head_m is negative", "headless failed no head", "dry failed"}
	sites := readRows[site.Site](t, r.Dir, "sites")
	if len(sites) != len(want) || r.OK != 3 || r.Rejected != 5 || r.Failed != 3 {
		t.Fatalf("%d rows, summary %+v", len(sites), r.Summary)
	}
	for i, s := range sites {
		if got := s.ID + " " + string(s.Status) + " " + s.Reason; !strings.HasPrefix(got, want[i]) || (s.Reason == "") != (s.Status == site.OK) {
			t.Errorf("got %q, want %q", got, want[i])
		}
	}
	type carried struct {
		Owner  string `col:"owner"`
		Status string `col:"input_status"`
	}
	if got := readRows[carried](t, r.Dir, "sites")[0]; got != (carried{"=1+1", "mine"}) {
		t.Errorf("the user's columns came out as %+v", got)
	}
	notNumber := regexp.MustCompile(`\b(NaN|Inf)\b`)
	for _, path := range envtest.Must(filepath.Glob(filepath.Join(r.Dir, "*.csv")))(t) {
		if notNumber.Match(envtest.Must(os.ReadFile(path))(t)) {
			t.Errorf("%s holds a NaN or an infinity", path)
		}
	}
}

func TestSurveyWithNoSchemeIsStillPublished(t *testing.T) {
	r := runSurvey(t, tableSurvey(t, "site_id,gross_head_m,mean_flow_m3s,bfi\na,1,1,0.5\n"), pipeline.RunOptions{})
	if _, charted := outputDigests(t, r.Dir)["charts/capacity-vs-irr.svg"]; !charted || r.Rejected != 1 || r.Scenarios[0].Schemes != 0 {
		t.Errorf("charted: %v, summary %+v", charted, r.Summary)
	}
}

func TestUntilStopsEarly(t *testing.T) {
	s := envtest.Example(t, "polygons")
	for stage, want := range map[string][]string{
		"locate": {"sites.csv"}, "describe": {"sites.csv"}, "flows": {"sites.csv", "fdc.parquet"}, "screen": {"sites.csv", "fdc.parquet"},
		"design": {"sites.csv", "fdc.parquet", "store/options.arrow"}, "select": {"sites.csv", "fdc.parquet", "store/options.arrow", "schemes.csv"},
	} {
		written := outputDigests(t, runSurvey(t, s, pipeline.RunOptions{Until: stage}).Dir)
		for _, name := range []string{"sites.csv", "fdc.parquet", "store/options.arrow", "schemes.csv", "charts/capacity-vs-irr.png"} {
			if _, has := written[name]; has != slices.Contains(want, name) {
				t.Errorf("until %s: %s written: %v", stage, name, has)
			}
		}
	}
	headless := tableSurvey(t, "site_id,area_km2,saar_mm,pet_mm,bfi\na,31.536,1500,500,0.4\n")
	// 1,000 mm a year over 31.536 km² is 1 m³/s (Jones 1988, §2.3.1).
	if got := readRows[site.Site](t, runSurvey(t, headless, pipeline.RunOptions{Until: "flows"}).Dir, "sites")[0]; math.Abs(got.MeanFlowM3S-1) > 1e-12 {
		t.Errorf("mean flow %v, %s %s", got.MeanFlowM3S, got.Status, got.Reason)
	}
}

func TestBadInputLeavesTheLastResultAlone(t *testing.T) {
	const header = "site_id,gross_head_m,mean_flow_m3s,bfi\n"
	good := tableSurvey(t, header+"a,50,1,0.5\n")
	o := pipeline.RunOptions{Until: "design"}
	o.OutDir = runSurvey(t, good, o).Dir
	before := outputDigests(t, o.OutDir)
	for want, s := range map[string]*configs.Survey{
		"sites.csv: row 3, gross_head_m":  tableSurvey(t, header+"a,50,1,0.5\nb,high,1,0.5\n"),
		`"a" is also the id of row 2`:     tableSurvey(t, header+"a,50,1,0.5\na,50,1,0.5\n"),
		"row 2, site_id: is blank":        tableSurvey(t, header+",50,1,0.5\n"),
		"has no sites":                    tableSurvey(t, header),
		"gross_head_m":                    tableSurvey(t, "site_id,mean_flow_m3s,bfi\na,1,0.5\n"),
		"line 2, inputs.rainfall":         envtest.Must(good.With("inputs:\n  rainfall: absent.tif"))(t),
		"line 1, crs":                     envtest.Must(good.With("crs: EPSG:1"))(t),
		"inputs.sites: is needed, unless": envtest.Must(configs.Parse("survey.yaml", nil))(t),
	} {
		if _, err := pipeline.Run(t.Context(), s, o); !errors.Is(err, pipeline.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want bad input with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	o.Progress = func(string, int, int) { cancel() }
	if _, err := pipeline.Run(ctx, tableSurvey(t, header+"b,60,1,0.5\n"), o); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run returned %v", err)
	}
	if after := outputDigests(t, o.OutDir); after["sites.csv"] != before["sites.csv"] {
		t.Error("the earlier result was changed")
	}
	if beside := envtest.Must(os.ReadDir(filepath.Dir(o.OutDir)))(t); len(beside) != 1 {
		t.Errorf("left beside the result: %v", beside)
	}
}
