package pipeline_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// waterSurvey writes files into dir, and returns a survey of them.
func waterSurvey(t testing.TB, dir, settings string, files envtest.Files) *configs.Survey {
	t.Helper()
	files.Write(t, dir)
	envtest.Files{"survey.yaml": "preset: generic\ncrs: EPSG:32632\n" + settings}.Write(t, dir)
	return envtest.Must(configs.Load(filepath.Join(dir, "survey.yaml")))(t)
}

func withinShare(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= share) {
		t.Errorf("%s = %.6g, want %.6g within %g%%", what, got, want, 100*share)
	}
}

// alpineGauges returns 24 gauges whose runoff is 70% of their rain, with eleven
// years of record. Gauge g1's is in cubic feet, and g2's has a date twice.
func alpineGauges() map[string]string {
	files := map[string]string{"gauges.csv": "site_id,easting,northing,published_area_km2,observed_rainfall_mm,group\n"}
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 24 {
		area, rain := 20+100*rng.Float64(), 1200+1000*rng.Float64()
		files["gauges.csv"] += fmt.Sprintf("g%d,%d,%d,%.1f,%.0f,valley %d\n", i, 420000+20000*(i%6), 5120000+20000*(i/6), area, rain, i%8)
		mean := 0.7 * rain * area / 31536
		if i == 1 {
			mean *= 35.3
		}
		var record strings.Builder
		record.WriteString("date,flow_m3s\n")
		var x float64
		for day := range 4018 {
			x = 0.8*x + 0.3*rng.NormFloat64()
			date := time.Date(2000, 10, 1+day, 0, 0, 0, 0, time.UTC)
			melt := 1 - 0.6*math.Cos(2*math.Pi*float64(date.YearDay())/365)
			fmt.Fprintf(&record, "%s,%.4f\n", date.Format(time.DateOnly), mean*melt*math.Exp(x-0.125))
		}
		if i == 2 {
			record.WriteString("2011-10-01,1\n")
		}
		files[fmt.Sprintf("flows/g%d.csv", i)] = record.String()
	}
	files["sites.csv"] = "site_id,easting,northing,area_km2,saar_mm,gross_head_m\nnew,455000,5150000,31.536,1800,120\n"
	return files
}

func TestCalibrateAndSurveyWithTheModel(t *testing.T) {
	dir := t.TempDir()
	s := waterSurvey(t, dir, "hydrology: {model: model/model.json}\ninputs: {sites: sites.csv, gauges: gauges.csv, flows: flows}\n", alpineGauges())
	r := envtest.Must(pipeline.Calibrate(t.Context(), s, pipeline.Options{OutDir: filepath.Join(dir, "model"), Workers: 4}))(t)
	if r.Used != 22 || r.Accuracy[0].Measures["mean_flow_error"] > 0.04 {
		t.Errorf("got %+v", r)
	}
	gauges := readRows[tables.GaugeRow](t, r.Dir, "gauges")
	for i, want := range map[int]string{1: "far above the rainfall", 2: "2011-10-01"} {
		if reason := gauges[i].Reason; !strings.Contains(reason, want) || !strings.Contains(reason, gauges[i].ID+".csv") {
			t.Errorf("gauge %d was left out for %q", i, reason)
		}
	}
	withinShare(t, "energy from the observed curve", gauges[0].CurveMWh, gauges[0].TrueMWh, 0.01)
	alone := envtest.Must(pipeline.Calibrate(t.Context(), s, pipeline.Options{OutDir: filepath.Join(dir, "alone"), Workers: 1}))(t)
	if differ := differingOutputs(t, r.Dir, alone.Dir); len(differ) > 0 {
		t.Errorf("one worker and four differ in %v", differ)
	}

	run := runSurvey(t, s, pipeline.RunOptions{})
	at := readRows[site.Site](t, run.Dir, "sites")[0]
	withinShare(t, "mean flow", at.MeanFlowM3S, 0.7*1.8, 0.05)
	if at.FlowMethod != "regional-rainfall" || len(strings.Fields(at.Donors)) != 3 {
		t.Errorf("the method is %q and the donors %q", at.FlowMethod, at.Donors)
	}
	row := readRows[tables.SchemeUncertainty](t, run.Dir, "schemes")[0]
	if e := row.EnergyRangeMWh; !(e[0] < e[1] && e[1] < e[2] && row.DryYearMWh < e[1] && row.IRRRange[0] < row.IRRDryDecade && row.IRRDryDecade < row.IRRRange[2]) {
		t.Errorf("got %+v", row)
	}
}

// Changing a gauge's flows must change no estimate in its own fold.
func TestNothingOfAHeldOutGaugeReachesItsEstimate(t *testing.T) {
	var estimates [2][]tables.GaugeRow
	for i := range estimates {
		files := alpineGauges()
		if i == 1 {
			files["flows/g0.csv"] = files["flows/g9.csv"]
		}
		dir := t.TempDir()
		s := waterSurvey(t, dir, "inputs: {gauges: gauges.csv, flows: flows}\n", files)
		r := envtest.Must(pipeline.Calibrate(t.Context(), s, pipeline.Options{OutDir: filepath.Join(dir, "model")}))(t)
		estimates[i] = readRows[tables.GaugeRow](t, r.Dir, "gauges")
	}
	for i, before := range estimates[0] {
		after := estimates[1][i]
		if same := before.HeldOut == after.HeldOut && before.Energy == after.Energy; before.Used && same != (before.Fold == estimates[0][0].Fold) {
			t.Errorf("gauge %s of fold %d: %v became %v", before.ID, before.Fold, before.HeldOut, after.HeldOut)
		}
	}
}

// The catchment spans 450 to 460 km east, and the rain gauges' bisector is at
// 453 km. At 46.5° N the mean radiation above the atmosphere is 25.9 MJ/m² a day
// (FAO-56, equation 21), so Oudin's equation gives 579 mm at 10 °C.
func TestOpenDataAlone(t *testing.T) {
	dir := t.TempDir()
	frame := raster.Frame{Cols: 1, Rows: 1, West: 405000, North: 5200000, CellWidth: 1e5, CellHeight: 1e5}
	envtest.Check(t, raster.WriteGeoTIFF(filepath.Join(dir, "t.tif"), raster.FromValues(frame, envtest.Must(crs.FromEPSG(32632))(t), []float32{10})))
	s := waterSurvey(t, dir, "inputs: {catchments: c.csv, rain_gauges: rain.csv, temperature: t.tif}\n", map[string]string{
		"c.csv":    "site_id,wkt\na,\"POLYGON((450000 5150000,460000 5150000,460000 5154000,450000 5154000,450000 5150000))\"\n",
		"rain.csv": "site_id,easting,northing,rainfall_mm\nw,448000,5152000,1000\ne,458000,5152000,2000\nfar,458000,5190000,9000\n",
	})
	at := readRows[site.Site](t, runSurvey(t, s, pipeline.RunOptions{Until: "flows"}).Dir, "sites")[0]
	withinShare(t, "rainfall", at.SAARMM, 0.3*1000+0.7*2000, 0.002)
	withinShare(t, "evaporation", at.PETMM, 579, 0.02)
	if at.FlowMethod != "budyko" || !(at.MeanFlowM3S > 1.4 && at.MeanFlowM3S < 1.6) {
		t.Errorf("got %.3f m³/s by %s: %s", at.MeanFlowM3S, at.FlowMethod, at.Detail)
	}
}

func TestDrierClimateLowersEnergy(t *testing.T) {
	s := waterSurvey(t, t.TempDir(), `
inputs: {sites: sites.csv}
scenarios:
  - {name: dry, redesign: false, climate: {monthly_flow_factors: [1, 1, 1, 1, 0.7, 0.7, 0.7, 0.7, 0.7, 1, 1, 1]}}
`, map[string]string{"sites.csv": "site_id,mean_flow_m3s,q95_m3s,gross_head_m\na,1,0.1,120\n"})
	rows := readRows[struct {
		Energy float64 `col:"energy_mwh"`
	}](t, runSurvey(t, s, pipeline.RunOptions{}).Dir, "schemes")
	if len(rows) != 2 || !(rows[1].Energy < 0.96*rows[0].Energy && rows[1].Energy > 0.8*rows[0].Energy) {
		t.Errorf("got %v", rows)
	}
}

func TestDoubtfulFlowsSaySo(t *testing.T) {
	dir := t.TempDir()
	frame := raster.Frame{Cols: 1, Rows: 1, West: 2e5, North: 4e5, CellWidth: 1e5, CellHeight: 1e5}
	envtest.Check(t, raster.WriteGeoTIFF(filepath.Join(dir, "soil.tif"), raster.FromValues(frame, crs.CRS{}, []float32{5})))
	waterSurvey(t, dir, "", map[string]string{
		"sites.csv":  "site_id,easting,northing,area_km2,saar_mm,pet_mm,mean_flow_m3s\nnear,270000,342000,30,2000,450,\nbare,270000,342000,,,,1\n",
		"gauges.csv": "site_id,easting,northing,published_area_km2,observed_rainfall_mm,observed_mean_flow_m3s\nwet,271000,342000,31.536,2000,5.2\n",
	})
	s := envtest.Must(configs.Parse(filepath.Join(dir, "survey.yaml"), []byte("crs: EPSG:27700\ninputs: {sites: sites.csv, gauges: gauges.csv, soil: soil.tif}\n")))(t)
	r := runSurvey(t, s, pipeline.RunOptions{Until: "flows"})
	sites := readRows[site.Site](t, r.Dir, "sites")
	for want, got := range map[string]string{
		"wet (2.6 times)":          strings.Join(r.Notices, " "),
		"corrected from gauge wet": sites[0].Warnings,
		"evaporation is not used":  sites[0].Warnings,
		"no catchment polygon":     sites[1].Reason,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
