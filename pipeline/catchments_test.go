package pipeline_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// squareGrid is an ASCII grid of 2 by 2 cells of 1 km from (270000, 340000).
func squareGrid(values string) string {
	return "ncols 2 nrows 2 xllcorner 270000 yllcorner 340000 cellsize 1000\n" + values
}

// squareSurvey has sites whose catchments are rectangles on that grid, given in
// km from its corner. Files and lines of inputs replace or add to its own.
func squareSurvey(t *testing.T, files map[string]string, inputs string) *configs.Survey {
	rectangles := "site_id,wkt\n"
	for id, r := range map[string][4]float64{"north": {0, 1, 2, 2}, "all": {0, 0, 2, 2}, "edge": {-1, 1, 1, 2}, "off": {5, 5, 6, 6}, "gauged": {5, 5, 6, 6}} {
		x0, y0, x1, y1 := 270000+1000*r[0], 340000+1000*r[1], 270000+1000*r[2], 340000+1000*r[3]
		rectangles += fmt.Sprintf("%s,\"POLYGON((%v %v,%v %v,%v %v,%v %v,%[2]v %[3]v))\"\n", id, x0, y0, x1, y0, x1, y1, x0, y1)
	}
	all := map[string]string{
		"sites.csv": "site_id,gross_head_m,pipeline_m,area_km2,saar_mm,pet_mm,bfi,mean_flow_m3s\n" +
			"north,50,500,,,,,\nall,50,500,,,,,\nedge,50,500,,,,,\noff,50,500,,,,,\ngauged,50,500,,,,0.4,2\nown,50,500,10,1500,500,0.4,\nlost,50,500,,,,,\n",
		"catchments.csv": rectangles,
		"rain.asc":       squareGrid("1000 2000 3000 -9999"),
		"pet.asc":        squareGrid("400 500 600 700"),
		"soil.asc":       squareGrid("1 5 5 5"),
	}
	maps.Copy(all, files)
	text := "preset: uk-1987\ncrs: EPSG:27700\ninputs:\n  sites: sites.csv\n  catchments: catchments.csv\n" + inputs
	for setting, file := range map[string]string{"rainfall": "rain.asc", "evaporation": "pet.asc", "soil": "soil.asc"} {
		if !strings.Contains(inputs, setting+":") {
			text += fmt.Sprintf("  %s: %s\n", setting, file)
		}
	}
	return envtest.Survey(t, text, all)
}

// The expected figures are worked by hand.
func TestCatchmentsAreDescribedOrFailAlone(t *testing.T) {
	s := squareSurvey(t, map[string]string{"rock.asc": squareGrid("1 -9999 0 2")}, "  geology: rock.asc\n")
	r := runSurvey(t, s, pipeline.RunOptions{Until: "flows"})
	want := map[string]string{
		"north":  "ok  2 1500 450 0.5 0.5 1",
		"all":    "failed too little of the catchment has rainfall data 4 2000 550 0.75 0.25 0.75",
		"edge":   "failed too little of the catchment has rainfall data 2 1000 400 0 1 0.5",
		"off":    "failed catchment is off the rainfall grid 1 NaN NaN NaN NaN 0",
		"gauged": "ok  1 NaN NaN NaN NaN NaN",
		"own":    "ok  10 1500 500 NaN NaN NaN",
		"lost":   "failed no catchment polygon NaN NaN NaN NaN NaN NaN",
	}
	for _, s := range readRows[site.Site](t, r.Dir, "sites") {
		got := fmt.Sprintf("%s %s %.6g %.6g %.6g %.6g %.6g %.6g", s.Status, s.Reason, s.AreaKM2, s.SAARMM, s.PETMM, math.Abs(s.Soil[4]), s.ChalkShare, s.DataShare)
		if got != want[s.ID] {
			t.Errorf("%s: %s, want %s", s.ID, got, want[s.ID])
		}
	}
	if !strings.Contains(strings.Join(r.Notices, "\n"), "inputs.rainfall holds fill values") {
		t.Errorf("the undeclared -9999 is not among the notices: %q", r.Notices)
	}
}

func TestImplausibleGridStopsARunUntilItsUnitsAreGiven(t *testing.T) {
	daily := map[string]string{"rain.asc": squareGrid("3 5 5 6")}
	o := pipeline.RunOptions{Options: pipeline.Options{OutDir: filepath.Join(t.TempDir(), "result")}, Until: "describe"}
	if _, err := pipeline.Run(t.Context(), squareSurvey(t, daily, ""), o); !errors.Is(err, pipeline.ErrInput) {
		t.Errorf("got %v, want bad input", err)
	}
	r := runSurvey(t, squareSurvey(t, daily, "  rainfall: {path: rain.asc, units: mm/day}\n"), o)
	if got := readRows[site.Site](t, r.Dir, "sites")[0].SAARMM; math.Abs(got-4*365.25) > 1e-3 {
		t.Errorf("%g mm, want 4 mm a day", got)
	}
}
