package report

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/data/output"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/publish"
)

const hostile = `</script><img src=x onerror="window.hacked=1"><!--&amp;`

func writeTable[T any](t testing.TB, dir, name string, rows []T) {
	t.Helper()
	w, err := output.Create(filepath.Join(dir, name), batch.Schema[T](), output.Options{})
	check(t, err)
	check(t, w.Write(batch.Encode(rows)))
	check(t, w.Close())
}

// newRow returns a scheme that makes 4 MWh, earns 320 and costs 2,000 for each kW, and has no position.
func newRow(scenario, id, name, region string, irr, kw float64) schemeRow {
	r := batch.Blank[schemeRow]()
	r.totalRow = totalRow{scenario, region, irr, kw, 4 * kw, 2000 * kw, 320 * kw}
	r.ID, r.Name, r.Turbine, r.Units, r.HeadM, r.FlowM3S = id, name, "pelton", 1, 100, kw/800
	r.Pipeline, r.TurboGenerator = 1500*kw, 500*kw
	return r
}

func placed(r schemeRow, easting, northing float64) schemeRow {
	r.Intake = orb.Point{easting, northing}
	r.Reach = wkt.MarshalString(orb.LineString{r.Intake, {easting + 200, northing - 350}, {easting + 700, northing - 400}})
	return r
}

// resultFolder writes a result with a hurdle rate of 6% and a range of 20% each
// way, from schemes in the order of scenario and rank.
func resultFolder(t testing.TB, schemes []schemeRow) string {
	dir := t.TempDir()
	compared := []comparisonRow{{Scenario: "base", HurdleRate: 0.06}}
	var curves []curveRow
	var total [3]float64
	for _, s := range schemes {
		if s.Scenario != compared[len(compared)-1].Scenario {
			compared, total = append(compared, comparisonRow{Scenario: s.Scenario, Description: hostile, HurdleRate: 0.06, PublicCost: 2.5e6}), [3]float64{}
		}
		r := curveRow{Scenario: s.Scenario, IRR: s.IRR}
		for i, v := range [3]float64{s.KW, s.MWh, s.Cost} {
			total[i] += v
			r.Total[i], r.Low[i], r.High[i] = total[i], 0.8*total[i], 1.2*total[i]
		}
		curves = append(curves, r)
	}
	writeTable(t, dir, "schemes", schemes)
	writeTable(t, dir, "curves", curves)
	writeTable(t, dir, "comparison", compared)

	settings, err := configs.Parse(filepath.Join(dir, "survey.yaml"), fmt.Appendf(nil,
		"preset: gb-2025\ntitle: %q\ninputs: {sites: {path: in/sites.csv, credit: %q}, rainfall: in/rain.tif}", hostile, "© "+hostile))
	check(t, err)
	m := manifest.New("run")
	m.CRS, m.Notices = "EPSG:27700", []string{filepath.Join(dir, "in", "sites.csv") + ": " + hostile}
	m.Summary = manifest.Summary{Sites: 12, OK: 5, Rejected: 7, Reasons: []manifest.Reason{{Status: "rejected", Reason: "head under 2 m", Sites: 7}}}
	m.Settings, err = json.Marshal(settings)
	check(t, err)
	check(t, m.Write(dir))
	return dir
}

// addGround adds hills and rivers to a square of side sizeM at the origin.
func addGround(t testing.TB, dir string, sizeM float64, cells, links int) {
	check(t, os.Mkdir(filepath.Join(dir, "map"), 0o777))
	rng := rand.New(rand.NewPCG(1, 1))
	heights := make([]float32, cells*cells)
	for i := range heights {
		heights[i] = float32(math.Round(300 + 200*math.Sin(float64(i%cells)/5)*math.Cos(float64(i/cells)/7) + 30*rng.Float64()))
	}
	system, err := crs.FromEPSG(27700)
	check(t, err)
	frame := raster.Frame{Cols: cells, Rows: cells, North: sizeM, CellWidth: sizeM / float64(cells), CellHeight: sizeM / float64(cells)}
	check(t, raster.WriteGeoTIFF(filepath.Join(dir, "map", "terrain.tif"), raster.FromValues(frame, system, heights)))
	rivers := make([]riverRow, links)
	for i := range rivers {
		line := orb.LineString{{sizeM * rng.Float64(), sizeM * rng.Float64()}}
		for j := range 10 {
			line = append(line, orb.Point{line[j][0] + 50*float64(rng.IntN(7)), line[j][1] + 50*float64(rng.IntN(13)-6)})
		}
		rivers[i] = riverRow{2 / rng.Float64(), wkb.MustMarshal(line)}
	}
	writeTable(t, dir, "map/rivers", rivers)
}

// addCurvesTable gives each site a duration curve that falls.
func addCurvesTable(t testing.TB, dir string, schemes []schemeRow) {
	w, err := output.Create(filepath.Join(dir, "fdc"), publish.CurveSchema(), output.Options{})
	check(t, err)
	rows := array.NewRecordBuilder(memory.DefaultAllocator, publish.CurveSchema())
	for _, s := range schemes {
		for k, column := range rows.Fields() {
			switch column := column.(type) {
			case *array.StringBuilder:
				column.Append(s.ID)
			case *array.Float64Builder:
				column.Append(20 * s.FlowM3S / float64(k))
			default:
				column.AppendEmptyValue()
			}
		}
	}
	check(t, w.Write(rows.NewRecord()))
	check(t, w.Close())
}

// randomRows returns scenarios of ranked schemes, scattered over 400 km.
func randomRows(scenarios, each int) (all []schemeRow) {
	rng := rand.New(rand.NewPCG(2, 3))
	for s := range scenarios {
		name := "base"
		if s > 0 {
			name = fmt.Sprint("price-", s)
		}
		for i := range each {
			irr := -0.04*math.Log((float64(i)+0.5)/float64(each)) - 0.02 + 0.001*float64(s)
			r := newRow(name, fmt.Sprint("site-", i), "", fmt.Sprint("Region ", rng.IntN(30)), irr, 25+300*rng.ExpFloat64())
			r.Pipeline *= rng.Float64()
			all = append(all, placed(r, 50*float64(rng.IntN(8000)), 50*float64(rng.IntN(8000))))
		}
	}
	return all
}
