package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/table"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/proximity"
	"github.com/headrace/headrace/gis/vector"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

const docs = "../../../../docs/"

// TestHindcast holds the figures of docs/evidence/hindcast.md, and repeats its fit.
func TestHindcast(t *testing.T) {
	if os.Getenv("HEADRACE_NATIONAL") != "1" {
		t.Skip("surveys all of Great Britain; set HEADRACE_NATIONAL=1")
	}
	path := envtest.Must(filepath.Abs(docs + "examples/great-britain/hindcast.yaml"))(t)
	text := strings.ReplaceAll(string(envtest.Must(os.ReadFile(path))(t)), "../../../../shared/data/gb", envtest.RealData(t, "gb"))
	survey := envtest.Must(configs.Parse(path, []byte(text)))(t)
	dir := os.Getenv("HEADRACE_HINDCAST_RUN") // a finished run to check instead
	if dir == "" {
		dir = filepath.Join(t.TempDir(), "run")
		envtest.Must(pipeline.Run(t.Context(), survey, pipeline.RunOptions{Options: pipeline.Options{OutDir: dir}}))(t)
	}
	rows := envtest.Must(tables.Deployment.Read(t.Context(), dir))(t)
	history := envtest.RealData(t, "gb/small-hydro-by-year.csv")

	t.Run("years", func(t *testing.T) { checkYears(t, rows, envtest.Must(readAdded(history, 2010, 2024))(t)) })
	t.Run("councils", func(t *testing.T) { checkCouncils(t, rows) })
	t.Run("fit", func(t *testing.T) {
		got := envtest.Must(fitRun(t.Context(), dir, "feed-in-tariff", history, 2015))(t)
		want := envtest.Must(survey.Cases())(t)[1].Settings.Deployment
		if got.UptakePerPoint != *want.UptakePerPoint || got.StartKWPerYear != 1e3*want.Industry.StartMWPerYear || got.Growth != *want.Industry.Growth {
			t.Errorf("hindcast.yaml does not have the fit, which is %+v", got)
		}
	})
}

func checkDocumented(t *testing.T, format string, args ...any) {
	t.Helper()
	page := string(envtest.Must(os.ReadFile(docs + "evidence/hindcast.md"))(t))
	if want := fmt.Sprintf(format, args...); !strings.Contains(page, want) {
		t.Errorf("the page lacks: %s", want)
	}
}

func checkYears(t *testing.T, rows []tables.DeploymentYear, builtMW []float64) {
	var predicted, built, late float64
	for i, y := range rows[:len(builtMW)] {
		mw := y.AddedCapacityKW / 1e3
		checkDocumented(t, "| %d | %.1f | %.1f | %.1f to %.1f |", y.Year, builtMW[i], mw, y.Low[tables.AddedCapacity]/1e3, y.High[tables.AddedCapacity]/1e3)
		if y.Year >= 2016 {
			predicted += mw
			built += builtMW[i]
		}
		if y.Year >= 2018 {
			late = max(late, mw)
		}
	}
	checkDocumented(t, "**%.0f MW, against %.0f MW**", predicted, built)
	if math.Abs(predicted/built-1) > 0.35 {
		t.Errorf("%.0f MW are predicted from 2016, and %.0f MW were built", predicted, built)
	}
	if in2017 := rows[2017-2010].AddedCapacityKW / 1e3; late > in2017/4 {
		t.Errorf("there is no collapse: %.1f MW in 2017, and %.1f MW in a later year", in2017, late)
	}
}

// checkCouncils compares the five councils that gain most with the stations that were built.
func checkCouncils(t *testing.T, rows []tables.DeploymentYear) {
	councils := envtest.Must(vector.Read(envtest.RealData(t, "gb/layers/councils.geojson"), vector.Options{}))(t)
	var shapes []orb.Geometry
	names := map[string]any{}
	for _, f := range councils.Features {
		shapes = append(shapes, f.Geometry)
		names[fmt.Sprint(f.Properties["code"])] = f.Properties["name"]
	}
	index := proximity.NewIndex(shapes, envtest.Must(crs.FromEPSG(27700))(t))

	plants := envtest.Must(table.Read(envtest.RealData(t, "gb/plants-all.csv"), table.Options{}))(t)
	builtKW := map[string]float64{} // by council, and blank for all
	stations := 0
	const offshoreM = 2000 // the register places one station outside the mapped coast
	for row := range plants.Len() {
		number := func(column string) float64 { return envtest.Must(plants.Number(row, plants.Column(column)))(t) }
		commissioned := plants.Text(row, plants.Column("commissioned")) // a year, or a date that starts with one
		council := index.Cursor().Touching(orb.Point{number("easting"), number("northing")}, offshoreM)
		if kW := number("capacity_kw"); commissioned >= "2010" && kW <= 5000 && council >= 0 {
			builtKW[fmt.Sprint(councils.Features[council].Properties["code"])] += kW
			builtKW[""] += kW
			stations++
		}
	}
	checkDocumented(t, "%d stations, with %.0f MW", stations, builtKW[""]/1e3)

	last := slices.DeleteFunc(slices.Clone(rows), func(y tables.DeploymentYear) bool { return y.Year != 2024 })
	slices.SortFunc(last, func(a, b tables.DeploymentYear) int {
		return cmp.Compare(b.CumulativeCapacityKW, a.CumulativeCapacityKW)
	})
	for _, y := range last[1:6] {
		checkDocumented(t, "| %s | %.0f%% | %.0f%% |", names[y.Region], 100*builtKW[y.Region]/builtKW[""], 100*y.CumulativeCapacityKW/last[0].CumulativeCapacityKW)
	}
}
