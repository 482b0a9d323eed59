package flows

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

const (
	gauged = "preset: uk-1987\ninputs: {gauges: g.csv}\n"
	// A row gives its id, these cells, and then its own columns. It is the catchment of upland.
	gaugeHeader = "site_id,easting,northing,area_km2,saar_mm,pet_mm,soil_5,"
	gaugeCells  = ",305000,305000,50,2000,500,1,"
)

// load returns the gauges of a survey, after measure has changed their sites.
func load(t *testing.T, settings string, files envtest.Files, measure func(*site.Site)) ([]Gauge, notice.List) {
	t.Helper()
	m := envtest.Must(Open(envtest.Env(t, "crs: EPSG:27700\n"+settings, files)))(t)
	sites := m.Gauges.Sites()
	if measure != nil {
		measure(&sites[0])
	}
	gauges, notices, err := m.Gauges.Load(t.Context(), sites)
	envtest.Check(t, err)
	return gauges, notices
}

func TestEveryObservedColumnIsRead(t *testing.T) {
	gauges, _ := load(t, gauged, envtest.Files{"g.csv": `site_id,easting,northing,published_area_km2,group,influenced,mean_flow_m3s,q95_m3s,bfi,` +
		`observed_mean_flow_m3s,observed_q95_m3s,observed_bfi,observed_rainfall_mm,observed_pet_mm,observed_q5_m3s
observed,305000,305000,50,Wye,yes,1,0.1,0.3,2,0.2,0.4,1800,450,7
plain,305000,305000,50,,,1,0.1,0.3,,,,,,`}, nil)
	for i, want := range []string{"observed Wye true table 50 2 0.2 0.4 1800 450 7", "plain  false table 50 1 0.1 0.3 NaN NaN NaN"} {
		g := gauges[i]
		stagetest.Says(t, "the gauge", fmt.Sprintln(g.ID, g.Group, g.Influenced, g.Source, g.AreaKM2, g.MeanFlowM3S, g.Q95M3S, g.BFI, g.SAARMM, g.PETMM, g.Q5M3S), want)
		if site.Known(g.Site.MeanFlowM3S) || site.Known(g.Site.Q95M3S) || site.Known(g.Site.BFI) {
			t.Errorf("what was observed at %s passes for what the maps say", g.ID)
		}
	}
}

// Four times the rain on 50 km² is 12.7 m³/s, and 15,000 mm is 23.8 m³/s.
func TestImplausibleGaugesAreLeftOut(t *testing.T) {
	const header = "site_id,easting,northing,area_km2,saar_mm,observed_mean_flow_m3s,observed_q95_m3s,observed_bfi\n"
	for cells, want := range map[string]string{
		"305000,305000,50,2000,12.6,,": "",
		"305000,305000,50,2000,12.8,,": "far above the rainfall of 2000 mm",
		"305000,305000,50,,23.7,,":     "",
		"305000,305000,50,,23.9,,":     "far above any rainfall",
		"305000,305000,50,2000,,,0.5":  "",
		"305000,305000,50,2000,,,":     "it has no observed_mean_flow_m3s",
		"305000,305000,50,2000,0,,":    "its mean flow is zero",
		"305000,305000,50,2000,2,2.1,": "above the mean flow",
		"305000,305000,50,2000,2,,1.1": "outside 0 to 1",
		"305000,305000,50,2000,2,-1,":  "outside 0 to",
		"305000,305000,50,-5,2,,":      "saar_mm is negative",
		"305000,305000,,2000,2,,":      "no published_area_km2",
		",,50,2000,2,,":                "no position",
	} {
		gauges, _ := load(t, gauged, envtest.Files{"g.csv": header + "g," + cells}, nil)
		stagetest.Says(t, cells, gauges[0].Fault, want)
	}
}

func TestMeasuredCatchmentMustHaveThePublishedArea(t *testing.T) {
	files := envtest.Files{"g.csv": "site_id,easting,northing,published_area_km2,observed_mean_flow_m3s,observed_rainfall_mm\ng,305000,305000,50,2,1800"}
	for _, c := range []struct {
		areaKM2 float64
		fails   bool
		want    string
	}{
		{54, false, "true 54 2100 "},
		{56, false, "false 50 1800 its catchment is 56 km², +12%"},
		{44, false, "false 50 1800 its catchment is 44 km², -12%"},
		{50, true, "false 50 1800 off the grid"},
	} {
		gauges, _ := load(t, gauged+"hydrology: {donors: {area_tolerance: 0.1}}", files, func(s *site.Site) {
			s.Polygon = orb.MultiPolygon{orb.Bound{Max: orb.Point{1, 1}}.ToPolygon()}
			s.AreaKM2 = c.areaKM2
			s.SAARMM = 2100
			if c.fails {
				s.Fail("off the grid", "")
			}
		})
		g := gauges[0]
		stagetest.Says(t, "the gauge", fmt.Sprintln(g.Measured, g.AreaKM2, g.SAARMM, g.Note), c.want)
		stagetest.Near(t, "the area that was measured", g.Site.AreaKM2, c.areaKM2)
	}
}

// The method gives upland 2.38 m³/s.
func TestGaugesCorrectTheFlows(t *testing.T) {
	files := envtest.Files{"g.csv": gaugeHeader + "observed_mean_flow_m3s\nwet" + gaugeCells + "5\nbad" + gaugeCells + "0"}
	s, notices := estimated(t, gauged, files, upland())
	if s.MeanFlowM3S < 3 || s.MeanFlowM3S > 5 || s.Donors != "wet" || s.RecordGauge != "" {
		t.Errorf("beside a gauge with 5 m³/s, the site has %g m³/s from %q, and the record of %q", s.MeanFlowM3S, s.Donors, s.RecordGauge)
	}
	stagetest.Says(t, "the warnings", s.Warnings, "gauge wet, which has far more runoff than rainfall")
	stagetest.Says(t, "the notices", notices, "wet (1.6 times)")
	stagetest.Says(t, "the notices", notices, "1 of the 2 gauges of inputs.gauges; the first left out is bad: its mean flow is zero")

	_, _, err := newStage(t, gauged, envtest.Files{"g.csv": gaugeHeader + "observed_mean_flow_m3s\nbad" + gaugeCells + "0"})
	stagetest.Says(t, "with no usable gauge", err, "the first left out is bad")
}

// recorded returns a gauge with 2 m³/s in its table, and a record from April 2000.
// In each year the flow falls evenly from 1.5 to 0.5 times a mean.
func recorded(years int, meanM3S func(year int) float64) envtest.Files {
	var text strings.Builder
	text.WriteString("date,flow\n")
	for year := range years {
		start := time.Date(2000+year, time.April, 1, 0, 0, 0, 0, time.UTC)
		days := int(start.AddDate(1, 0, 0).Sub(start).Hours() / 24)
		for day := range days {
			multiple := 1.5 - (float64(day)+0.5)/float64(days)
			fmt.Fprintf(&text, "%s,%.6f\n", start.AddDate(0, 0, day).Format(time.DateOnly), multiple*meanM3S(year))
		}
	}
	return envtest.Files{"g.csv": gaugeHeader + "observed_mean_flow_m3s,observed_bfi\ng" + gaugeCells + "2,0.1", "flows/g.csv": text.String()}
}

func withRecords(units string) string {
	return "preset: uk-1987\ninputs: {gauges: g.csv, flows: {path: flows, units: " + units + "}}\nsimulation: {water_year_start: 4}\n"
}

// Such a record has a Q95 of 0.55 of its mean, and nearly all of it is base flow.
func TestRecordReplacesTheTableAsFarAsItsLengthAllows(t *testing.T) {
	for _, c := range []struct {
		years              int
		units              string
		recordMean         float64
		wantSource         string
		wantMean, wantNote string
	}{
		{1, "m3/s", 3, "table", "2.00", "too few to use"},
		{2, "m3/s", 3, "short record", "2.00", ""},
		{4, "m3/s", 3, LongRecord, "3.00", ""},
		{4, "l/s", 3000, LongRecord, "3.00", ""},
		{4, "m3/s", 3000, "table", "2.00", "far above the rainfall"},
		{4, "m3/s", 0.19, "table", "2.00", "far from the table's 2"},
		{4, "m3/s", 0.21, LongRecord, "0.21", ""},
	} {
		files := recorded(c.years, func(int) float64 { return c.recordMean })
		gauges, notices := load(t, withRecords(c.units)+"hydrology: {records: {long_years: 4}}", files, nil)
		g := gauges[0]
		what := fmt.Sprintf("%d years of %g %s", c.years, c.recordMean, c.units)
		stagetest.Says(t, what, fmt.Sprintf("[%s] %.2f", g.Source, g.MeanFlowM3S), "["+c.wantSource+"] "+c.wantMean)
		stagetest.Says(t, what, g.Note, c.wantNote)
		if strings.HasPrefix(c.wantNote, "far") {
			stagetest.Says(t, what, notices, "The record of gauge g is not used")
		}
		if c.wantSource == "table" {
			stagetest.Near(t, "the table's BFI", g.BFI, 0.1)
			continue
		}
		stagetest.Within(t, "Q95 over the mean", g.Q95M3S/g.MeanFlowM3S, 0.55, 0.005)
		stagetest.Within(t, "the record's BFI", g.BFI, 1, 0.05)
		if g.Record == nil || len(g.Years) != c.years || g.Summary.BFI != g.BFI {
			t.Errorf("%s: %d water years, and the regime %v", what, len(g.Years), g.Record)
		}
	}
}

func TestRecordsMustBeNamedAfterGauges(t *testing.T) {
	files := recorded(1, func(int) float64 { return 2 })
	files["g.csv"] = gaugeHeader + "observed_bfi\nother" + gaugeCells + "0.5"
	_, _, err := newStage(t, withRecords("m3/s"), files)
	stagetest.Says(t, "the error", err, "such as other.csv")
}

// Every day of the dry year is below every other, so it fills the driest tenth of the curve.
func TestLongRecordGivesTheOrderOfYears(t *testing.T) {
	meanM3S := func(year int) float64 {
		if year == 3 {
			return 0.5
		}
		return 2
	}
	st, _, err := newStage(t, withRecords("m3/s"), recorded(10, meanM3S))
	envtest.Check(t, err)
	years := st.GaugeYears()
	if len(years) != 10 || years[3].Year != 2003 || years[3].Gauge != "g" {
		t.Fatalf("got %v", years)
	}
	stagetest.Near(t, "the dry year's mean flow", years[3].MeanFlowM3S, 0.5)
	from := slices.Index(flow.Exceedances[:], 0.9)
	for k, want := range []float64{0.5, 0.4, 0.1} {
		stagetest.Within(t, fmt.Sprint("its share of the band from ", flow.Exceedances[from+k]), years[3].Shares[from+k], want, 0.005)
	}

	const kmPerDegree = 111.2
	for _, c := range []struct {
		km     float64
		donors []string
		want   string
	}{{149, []string{"short"}, "g"}, {151, nil, ""}, {151, []string{"short", "g"}, "g"}} {
		centre := st.longRecords[0].Centre()
		centre.Lat += c.km / kmPerDegree
		stagetest.Says(t, fmt.Sprintf("the record for %+v", c), st.recordFor(c.donors, centre), c.want)
	}

	for years, want := range map[int]string{9: "", 10: "g"} {
		s, _ := estimated(t, withRecords("m3/s"), recorded(years, meanM3S), upland())
		stagetest.Says(t, fmt.Sprint("the record_gauge with ", years, " years"), s.RecordGauge, want)
	}
}

func TestFlaggedDaysAreCountedAndAnEmptyRecordIsNamed(t *testing.T) {
	files := recorded(1, func(int) float64 { return 2 })
	files["flows/g.csv"] = strings.Replace(files["flows/g.csv"], "date,flow\n", "date,flow,flag\n2000-03-30,2,E\n2000-03-31,2,S\n", 1)
	gauges, _ := load(t, withRecords("m3/s"), files, nil)
	stagetest.Near(t, "the flagged days", float64(gauges[0].FlaggedDays), 2)

	files["flows/g.csv"] = "date,flow\n2000-03-30,\n2000-03-31,\n"
	gauges, _ = load(t, withRecords("m3/s"), files, nil)
	stagetest.Says(t, "a record with no flows", gauges[0].Note, "g.csv: ")
}
