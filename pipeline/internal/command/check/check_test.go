package check

import (
	"maps"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// grid is an ASCII grid of 2 by 2 cells of 1 km from (270000, 340000).
func grid(values string) string {
	return "ncols 2 nrows 2 xllcorner 270000 yllcorner 340000 cellsize 1000\n" + values
}

// inspect checks three sites: one whose catchment is the northern half of the
// grid, one whose catchment is all of it, and one that has none.
func inspect(t *testing.T, furtherInputs string, files envtest.Files) *Report {
	all := envtest.Files{
		"sites.csv": "site_id,gross_head_m\nnorth,50\nall,50\nlost,50\n",
		"catchments.csv": `site_id,wkt
north,"POLYGON((270000 341000,272000 341000,272000 342000,270000 342000,270000 341000))"
all,"POLYGON((270000 340000,272000 340000,272000 342000,270000 342000,270000 340000))"
`,
		"rain.asc": grid("1000 2000 3000 -9999"),
		"pet.asc":  grid("400 500 600 700"),
		"soil.asc": grid("1 5 5 5"),
	}
	maps.Copy(all, files)
	s := envtest.Survey(t, `
preset: uk-1987
crs: EPSG:27700
inputs: {sites: sites.csv, catchments: catchments.csv, rainfall: rain.asc, evaporation: pet.asc, soil: soil.asc`+furtherInputs+"}", all)
	return envtest.Must(Survey(t.Context(), s, env.Quiet(), survey.Render))(t)
}

func wantLines(t *testing.T, lines []string, wants ...string) {
	t.Helper()
	text := strings.Join(lines, "\n")
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

func TestCheckSaysWhatItUnderstood(t *testing.T) {
	r := inspect(t, "", nil)
	var facts []string
	for _, in := range r.Inputs {
		for _, fact := range in.Facts {
			facts = append(facts, in.Setting+" "+fact.Name+" "+fact.Value)
		}
	}
	wantLines(t, facts,
		"inputs.sites rows 3",
		"inputs.sites sites 3, of which 0 have a position and 2 a catchment polygon",
		"inputs.catchments features 2",
		"inputs.rainfall CRS EPSG:27700",
		"inputs.rainfall extent x 270000 to 272000, y 340000 to 342000",
		"inputs.rainfall cells 2 by 2, each 1000 by 1000 m",
		"inputs.rainfall units mm/year",
		"inputs.rainfall values 1000 to 3000, median 2000, in 75% of the cells",
		"inputs.rainfall fill [-9999]",
		"inputs.soil units classes",
		"inputs.soil overlap 2 of 2 sites",
	)
	wantLines(t, r.Warnings, `1 site would fail with "too little of the catchment has rainfall data", such as all (`, "lost (")
	wantLines(t, r.Notices, "inputs.rainfall holds fill values")
	if len(r.Problems) > 0 {
		t.Errorf("sites that fail alone are no problem, but got %q", r.Problems)
	}
}

func TestCheckFindsEveryProblemAtOnce(t *testing.T) {
	r := inspect(t, ", bfi: bfi.asc, geology: absent.tif", envtest.Files{
		"rain.asc": grid("3 4 5 6"),
		"pet.asc":  "ncols 1 nrows 1 xllcorner -4 yllcorner 52 cellsize 0.5 500",
		"soil.asc": grid("1 2 3 29"),
		"bfi.asc":  "ncols 1 nrows 1 xllcorner 339000 yllcorner 269000 cellsize 9000 0.5",
	})
	wantLines(t, r.Problems, "cannot be millimetres a year; set inputs.rainfall.units", "degrees labelled as metres",
		"whole numbers from 1 to 5", "x and y swapped", "absent.tif: no such file")
	if len(r.Problems) != 5 {
		t.Errorf("want 5 problems, each once:\n%s", strings.Join(r.Problems, "\n"))
	}
}

func TestSurveyWhoseEverySiteFailsHasAProblem(t *testing.T) {
	r := inspect(t, "", envtest.Files{"rain.asc": grid("1000 -9999 3000 -9999")})
	wantLines(t, r.Problems, "every site would fail")
}

func TestGridOfAnotherRegionIsAProblem(t *testing.T) {
	r := inspect(t, ", bfi: bfi.asc", envtest.Files{"bfi.asc": "ncols 1 nrows 1 xllcorner 500000 yllcorner 100000 cellsize 9000 0.5"})
	wantLines(t, r.Problems, "it overlaps none of the sites; check that it is the right region, and inputs.bfi.crs")
}
