package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkb"
	"github.com/paulmach/orb/encoding/wkt"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

const hostile = `</script><img src=x onerror="window.hacked=1"><!--&amp;`

func writeTable[T any](t testing.TB, r result, table tables.Table[T], rows []T) {
	t.Helper()
	envtest.Check(t, table.Write(tables.NewFolder(r.dir, r.Env), rows))
}

// newRow returns a scheme that makes 4 MWh, earns 320 and costs 2,000 for each kW, and has no position.
func newRow(scenario, id, name, region string, irr, kw float64) tables.Scheme {
	r := batch.Blank[tables.Scheme]()
	r.Scenario = scenario
	r.SiteID = id
	r.Name = name
	r.Region = region
	r.IRR = irr
	r.CapacityKW = kw
	r.EnergyMWh = 4 * kw
	r.CapitalCost = 2000 * kw
	r.GrossRevenue = 320 * kw
	r.Turbine = "pelton"
	r.Units = 1
	r.GrossHeadM = 100
	r.DesignFlowM3S = kw / 800
	r.Pipeline = 1500 * kw
	r.TurboGenerator = 500 * kw
	return r
}

func placed(r tables.Scheme, easting, northing float64) tables.Scheme {
	r.Easting = easting
	r.Northing = northing
	r.ReachWKT = wkt.MarshalString(orb.LineString{{easting, northing}, {easting + 200, northing - 350}, {easting + 700, northing - 400}})
	return r
}

// resultFolder writes a result with a hurdle rate of 6% and a range of 20% each
// way, from schemes in the order of scenario and rank.
func resultFolder(t testing.TB, schemes []tables.Scheme) result {
	dir := t.TempDir()
	settings, err := configs.Parse(filepath.Join(dir, "survey.yaml"), fmt.Appendf(nil,
		"preset: gb-2025\ntitle: %q\ninputs: {sites: {path: in/sites.csv, credit: %q}, rainfall: in/rain.tif}", hostile, "© "+hostile))
	envtest.Check(t, err)
	system := envtest.Must(crs.FromEPSG(27700))(t)
	r := result{
		Env:     env.Env{Survey: settings, CRS: system, Machine: env.Quiet()},
		dir:     dir,
		summary: runfolder.Summary{Sites: 12, OK: 5, Rejected: 7, Reasons: []runfolder.Reason{{Status: "rejected", Reason: "head under 2 m", Sites: 7}}},
		notices: []string{filepath.Join(dir, "in", "sites.csv") + ": " + hostile},
	}

	compared := []tables.ScenarioTotal{{Scenario: "base", HurdleRate: 0.06}}
	var curves []tables.CurvePoint
	var p tables.CurvePoint
	for _, s := range schemes {
		if s.Scenario != compared[len(compared)-1].Scenario {
			compared = append(compared, tables.ScenarioTotal{Scenario: s.Scenario, Description: hostile, HurdleRate: 0.06, PublicCost: 2.5e6})
			p = tables.CurvePoint{}
		}
		p.Scenario = s.Scenario
		p.IRR = s.IRR
		p.CapacityKW += s.CapacityKW
		p.EnergyMWh += s.EnergyMWh
		p.CapitalCost += s.CapitalCost
		for i, total := range [3]float64{p.CapacityKW, p.EnergyMWh, p.CapitalCost} {
			p.Low[i] = 0.8 * total
			p.High[i] = 1.2 * total
		}
		curves = append(curves, p)
	}
	writeTable(t, r, tables.Schemes, schemes)
	writeTable(t, r, tables.Curves, curves)
	writeTable(t, r, tables.Comparison, compared)
	return r
}

// addGround adds hills and rivers to a square of side sizeM at the origin.
func addGround(t testing.TB, r result, sizeM float64, cells, links int) {
	envtest.Check(t, os.Mkdir(filepath.Join(r.dir, "map"), 0o777))
	rng := rand.New(rand.NewPCG(1, 1))
	heights := make([]float32, cells*cells)
	for i := range heights {
		heights[i] = float32(math.Round(300 + 200*math.Sin(float64(i%cells)/5)*math.Cos(float64(i/cells)/7) + 30*rng.Float64()))
	}
	frame := raster.Frame{Cols: cells, Rows: cells, North: sizeM, CellWidth: sizeM / float64(cells), CellHeight: sizeM / float64(cells)}
	envtest.Check(t, raster.WriteGeoTIFF(filepath.Join(r.dir, "map", "terrain.tif"), raster.FromValues(frame, r.CRS, heights)))
	rivers := make([]tables.RiverLink, links)
	for i := range rivers {
		line := orb.LineString{{sizeM * rng.Float64(), sizeM * rng.Float64()}}
		for j := range 10 {
			line = append(line, orb.Point{line[j][0] + 50*float64(rng.IntN(7)), line[j][1] + 50*float64(rng.IntN(13)-6)})
		}
		rivers[i] = tables.RiverLink{AreaKM2: 2 / rng.Float64(), Geometry: wkb.MustMarshal(line)}
	}
	writeTable(t, r, tables.MapRivers, rivers)
}

// addCurvesTable gives each site a duration curve that falls.
func addCurvesTable(t testing.TB, r result, schemes []tables.Scheme) {
	curves := make([]tables.DurationCurve, len(schemes))
	for i, s := range schemes {
		curves[i].SiteID = s.SiteID
		for k := range curves[i].FlowM3S {
			curves[i].FlowM3S[k] = 20 * s.DesignFlowM3S / float64(k+3)
		}
	}
	writeTable(t, r, tables.FDC, curves)
}

// randomRows returns scenarios of ranked schemes, scattered over 400 km.
func randomRows(scenarios, each int) (all []tables.Scheme) {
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
