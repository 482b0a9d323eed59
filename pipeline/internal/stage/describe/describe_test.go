package describe

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// open opens the stage on the given inputs, which are on the British grid unless
// the settings give another system.
func open(t *testing.T, settings, inputs string, files envtest.Files) (*Stage, error) {
	if !strings.Contains(settings, "crs:") {
		settings += "\ncrs: EPSG:27700"
	}
	st, err := Open(envtest.Env(t, "preset: uk-1987\n"+settings+"\ninputs: {"+inputs+"}", files))
	t.Cleanup(st.Inputs.Close)
	return st, err
}

// strip returns a site whose catchment is 1 km tall, and runs between two
// distances east of the grids' corner.
func strip(t *testing.T, fromKM, toKM float64) site.Site {
	bound := orb.Bound{
		Min: orb.Point{stagetest.West + 1000*fromKM, stagetest.South + 4000},
		Max: orb.Point{stagetest.West + 1000*toKM, stagetest.South + 5000},
	}
	s := site.New("a")
	s.Polygon = orb.MultiPolygon{bound.ToPolygon()}
	s.PolygonCRS = envtest.Must(crs.FromEPSG(27700))(t)
	return s
}

func described(t *testing.T, st *Stage, s site.Site) site.Site {
	sites := []site.Site{s}
	envtest.Must(st.Run(sites))(t)
	return sites[0]
}

const allGrids = "rainfall: rain.asc, evaporation: pet.asc, soil: soil.asc, geology: rock.asc, runoff: runoff.asc"

// grids have three strips. In the last, most have no data.
func grids() envtest.Files {
	return envtest.Files{
		"rain.asc":   stagetest.Strips(1000, 2000, stagetest.NoData),
		"pet.asc":    stagetest.Strips(400, 600, stagetest.NoData),
		"runoff.asc": stagetest.Strips(500, 1300, stagetest.NoData),
		"bfi.asc":    stagetest.Strips(0.25, 0.75, stagetest.NoData),
		"soil.asc":   stagetest.Strips(2, 5, stagetest.NoData),
		"rock.asc":   stagetest.Strips(1, stagetest.NoData, 3),
		"full.asc":   stagetest.Strips(900, 900, 900),
	}
}

// A quarter of the catchment is in the first strip, and the rest in the second.
func TestEachGridIsWeightedByArea(t *testing.T) {
	s := described(t, envtest.Must(open(t, "", allGrids+", bfi: bfi.asc", grids()))(t), strip(t, 9, 13))
	stagetest.Within(t, "the area", s.AreaKM2, 4, 0.004)
	stagetest.Near(t, "rainfall", s.SAARMM, 1750)
	stagetest.Near(t, "evaporation", s.PETMM, 550)
	stagetest.Near(t, "runoff", s.RunoffMM, 1100)
	stagetest.Near(t, "the base flow index", s.BFI, 0.625)
	stagetest.Near(t, "the share of soil 2", s.Soil[1], 0.25)
	stagetest.Near(t, "the share of soil 5", s.Soil[4], 0.75)
	stagetest.Near(t, "the share of chalk, where a blank cell is other rock", s.ChalkShare, 0.25)
	stagetest.Near(t, "the share of gravel", s.GravelShare, 0)
	stagetest.Near(t, "the share with data", s.DataShare, 1)
	stagetest.Says(t, "the reason", s.Reason, "")
}

func TestRocksAreSharesOfThePartWithinTheirGrid(t *testing.T) {
	st := envtest.Must(open(t, "screening: {min_data_share: 0.5}", "geology: rock.asc", envtest.Files{"rock.asc": stagetest.Strips(1, 2, 3)}))(t)
	s := described(t, st, strip(t, 5, 35))
	stagetest.Near(t, "chalk", s.ChalkShare, 0.2)
	stagetest.Near(t, "clay", s.ClayShare, 0.4)
	stagetest.Near(t, "gravel", s.GravelShare, 0.4)
	stagetest.Near(t, "the share with data", s.DataShare, 25.0/30)
}

func TestSitesOwnValuesStand(t *testing.T) {
	st := envtest.Must(open(t, "", allGrids+", bfi: bfi.asc", grids()))(t)
	own := strip(t, 9, 13)
	own.Catchment = site.Catchment{AreaKM2: 7, SAARMM: 800, PETMM: 300, Soil: [5]float64{1}, ChalkShare: 0.1, DataShare: 1}
	own.RunoffMM = 200
	s := described(t, st, own)
	if s.Catchment != own.Catchment || s.RunoffMM != 200 || site.Known(s.BFI) {
		t.Errorf("got %+v, %g mm of runoff and a BFI of %g", s.Catchment, s.RunoffMM, s.BFI)
	}
	own = strip(t, 9, 13)
	own.BFI = 0.4
	stagetest.Near(t, "the site's own BFI", described(t, st, own).BFI, 0.4)
}

// The rainfall grid ends 20 km from the corner.
func TestLeastShareOfData(t *testing.T) {
	for _, c := range []struct {
		least, fromKM, wantShare float64
		want                     string
	}{
		{0.9, 11, 0.9, ""},
		{0.9, 11.125, 0.8875, "too little of the catchment has rainfall data: coverage is 88.7%"},
		{0.8, 12, 0.8, ""},
		{0.9, 20, 0, "catchment is off the rainfall grid"},
	} {
		st := envtest.Must(open(t, fmt.Sprintf("screening: {min_data_share: %g}", c.least), "rainfall: rain.asc, evaporation: full.asc", grids()))(t)
		s := described(t, st, strip(t, c.fromKM, c.fromKM+10))
		stagetest.Says(t, fmt.Sprintf("%+v", c), strings.TrimPrefix(s.Reason+": "+s.Detail, ": "), c.want)
		stagetest.Near(t, "the share with data", s.DataShare, c.wantShare)
		if c.wantShare > 0 {
			stagetest.Near(t, "the rainfall of the part with data", s.SAARMM, 2000)
		}
	}
}

// The catchment lies where only full.asc has data.
func TestGapInAGridFailsOnlyASiteThatNeedsIt(t *testing.T) {
	giveMean := func(s *site.Site) { s.MeanFlowM3S = 1 }
	giveQ95 := func(s *site.Site) { s.Q95M3S = 0.1 }
	giveSchedule := func(s *site.Site) { s.FlowSchedule = "1" }
	for _, c := range []struct {
		method, inputs string
		give           func(*site.Site)
		want           string
	}{
		{"jones", "rainfall: rain.asc", nil, "off the rainfall"},
		{"jones", "rainfall: rain.asc", giveMean, ""},
		{"jones", allGrids, giveSchedule, ""},
		{"runoff_grid", "rainfall: rain.asc, evaporation: pet.asc, runoff: full.asc", nil, ""},
		{"runoff_grid", "runoff: runoff.asc", nil, "off the runoff"},
		{"jones", "runoff: runoff.asc", nil, ""},
		{"jones", "evaporation: pet.asc", nil, "off the evaporation"},
		{"budyko", "evaporation: pet.asc", nil, "off the evaporation"},
		{"regional", "evaporation: pet.asc, soil: soil.asc", nil, ""},
		{"jones", "soil: soil.asc", nil, "off the soil"},
		{"jones", "soil: soil.asc, bfi: bfi.asc", giveQ95, ""},
		{"jones", "soil: soil.asc, bfi: bfi.asc", nil, "off the bfi"},
	} {
		s := strip(t, 22, 24)
		if c.give != nil {
			c.give(&s)
		}
		s = described(t, envtest.Must(open(t, "hydrology: {method: "+c.method+"}", c.inputs, grids()))(t), s)
		stagetest.Says(t, c.method+" with "+c.inputs, s.Reason, c.want)
	}
}

func TestSiteWithoutAPolygon(t *testing.T) {
	st := envtest.Must(open(t, "", "rainfall: rain.asc", grids()))(t)
	s := site.New("a")
	s.SAARMM = 900
	s.PolygonFault = "it was lost"
	stagetest.Says(t, "with no area", described(t, st, s).Detail, "it was lost")
	s.AreaKM2 = 5
	stagetest.Says(t, "with its own area and rainfall", described(t, st, s).Reason, "")
	s.SAARMM = math.NaN()
	stagetest.Says(t, "with no rainfall", described(t, st, s).Reason, "no catchment polygon")
	stagetest.Says(t, "with a polygon of no width", described(t, st, strip(t, 3, 3)).Detail, "encloses no area")
}

func TestFillFollowsTheRulesOfRun(t *testing.T) {
	st := envtest.Must(open(t, "", "rainfall: rain.asc, soil: soil.asc", grids()))(t)
	for rainfallMM, want := range map[float64]string{1234: "", -1: "impossible values", 15001: "impossible values"} {
		s := site.New("a")
		st.Fill(&s, func(layer int, shares []float64) (mean, dataShare float64) {
			if st.Layers()[layer].Name == "soil" {
				shares[2] = 1
				return math.NaN(), 0.95
			}
			return rainfallMM, 1
		})
		stagetest.Says(t, fmt.Sprint(rainfallMM, " mm"), s.Reason, want)
		stagetest.Near(t, "the share of soil 3", s.Soil[2], 1)
		stagetest.Near(t, "the share with data", s.DataShare, 0.95)
		if want == "" {
			stagetest.Near(t, "rainfall", s.SAARMM, rainfallMM)
		}
	}
}

func TestCatchmentIsMovedIntoTheSystemOfTheGrid(t *testing.T) {
	sites := []site.Site{strip(t, 5, 19)}
	s := &sites[0]
	s.Polygon = envtest.Must(envtest.Must(crs.NewTransform(s.PolygonCRS, crs.WGS84()))(t).Geometry(s.Polygon))(t).(orb.MultiPolygon)
	s.PolygonCRS = crs.WGS84()
	notices := envtest.Must(envtest.Must(open(t, "", allGrids, grids()))(t).Run(sites))(t)
	stagetest.Within(t, "rainfall", s.SAARMM, (5*1000+9*2000)/14.0, 0.1)
	stagetest.Within(t, "evaporation", s.PETMM, (5*400+9*600)/14.0, 0.1)
	stagetest.Within(t, "the area", s.AreaKM2, 14, 0.02)
	stagetest.Says(t, "the notices", notices, "the datum shift is")
}

func TestLongEdgesAreDivided(t *testing.T) {
	got := densify(orb.MultiPolygon{{{{0, 0}, {6000, 3000}, {6000, 0}, {5000, 0}}}}, crs.CRS{})
	want := orb.Ring{{0, 0}, {2000, 1000}, {4000, 2000}, {6000, 3000}, {6000, 1500}, {6000, 0}, {5000, 0}}
	if !got[0][0].Equal(want) {
		t.Errorf("got %v", got)
	}
}

func TestGridsInTheWrongUnitAreRefused(t *testing.T) {
	for _, c := range []struct {
		input  string
		values []float64
		want   string
	}{
		{"rainfall: a.asc", []float64{3, 199}, "cannot be millimetres a year"},
		{"rainfall: a.asc", []float64{200, 200}, ""},
		{"rainfall: a.asc", []float64{90, 140, 599}, "cannot be millimetres a year"},
		{"rainfall: a.asc", []float64{90, 140, 600}, ""},
		{"rainfall: {path: a.asc, units: mm/year}", []float64{0, 3, 199}, ""},
		{"rainfall: a.asc", []float64{900, 7100, 7100}, "cannot be millimetres a year"},
		{"rainfall: a.asc", []float64{stagetest.NoData}, "no cell has data"},
		{"evaporation: a.asc", []float64{2, 199}, "cannot be millimetres a year"},
		{"evaporation: a.asc", []float64{2, 200}, ""},
		{"evaporation: a.asc", []float64{4100}, "cannot be millimetres a year"},
		{"soil: a.asc", []float64{1, 6}, "from 1 to 5"},
		{"soil: a.asc", []float64{1, 2.5}, "from 1 to 5"},
		{"geology: a.asc", []float64{1, 4}, "from 1 to 3"},
		{"geology: a.asc", []float64{stagetest.NoData}, ""},
		{"bfi: a.asc", []float64{0.5, 45}, "runs from 0 to 1"},
		{"bfi: a.asc", []float64{-0.5, 0.5}, "runs from 0 to 1"},
	} {
		_, err := open(t, "", c.input, envtest.Files{"a.asc": stagetest.Strips(c.values...)})
		stagetest.Says(t, fmt.Sprint(c.input, c.values), err, c.want)
	}
}

// The gauges' polygons meet 10 km from the corner, and reach 40 km past the gauges.
func TestRainGaugesAreWeightedByTheirPolygons(t *testing.T) {
	const header = "site_id,easting,northing,rainfall_mm\n"
	st := envtest.Must(open(t, "", "rain_gauges: g.csv", envtest.Files{"g.csv": header + "a,300000,304000,1000\nb,320000,304000,2000"}))(t)
	stagetest.Within(t, "rainfall, to within a cell", described(t, st, strip(t, 5, 25)).SAARMM, 1750, 2)
	reach := st.Rainfall.Grid.Bound()
	stagetest.Within(t, "the western reach", reach.Left(), 260_000, 50)
	stagetest.Within(t, "the eastern reach", reach.Right(), 360_000, 50)
	stagetest.Within(t, "the northern reach", reach.Top(), 344_000, 50)
	stagetest.Within(t, "the southern reach", reach.Bottom(), 264_000, 50)

	for row, want := range map[string]string{
		"a,300000,304000,": "is not a mean rainfall", "a,300000,304000,wet": "row 2, rainfall_mm", "a,,,900": "no usable position", "a,300000,304000,45": "cannot be millimetres",
	} {
		_, err := open(t, "", "rain_gauges: g.csv", envtest.Files{"g.csv": header + row})
		stagetest.Says(t, row, err, want)
	}
	_, err := open(t, "", "rain_gauges: g.csv, rainfall: rain.asc", grids())
	stagetest.Says(t, "gauges and a grid", err, "keep one of them")
}

func TestWhatHadToBeAssumedOfAGridIsNoted(t *testing.T) {
	st := envtest.Must(open(t, "", "rainfall: a.asc", envtest.Files{"a.asc": stagetest.Strips(1000, -32768)}))(t)
	sites := []site.Site{strip(t, 1, 2)}
	sites[0].PolygonCRS = crs.CRS{}
	notices := envtest.Must(st.Run(sites))(t)
	stagetest.Near(t, "rainfall", sites[0].SAARMM, 1000)
	stagetest.Says(t, "the notices", notices, "only one of the catchments and inputs.rainfall states a coordinate system")
	stagetest.Says(t, "the notices", notices, "inputs.rainfall holds fill values")
}

func TestCellOfNoClassFailsTheSite(t *testing.T) {
	st := envtest.Must(open(t, "", "soil: a.asc", envtest.Files{"a.asc": stagetest.Strips(1, 1)}))(t)
	// Opening looks only at a sample of a large grid, and may miss such a cell.
	st.Soil.Grid = raster.FromValues(st.Soil.Grid.Frame, st.Soil.Grid.CRS, []float32{1, 9})
	stagetest.Says(t, "the detail", described(t, st, strip(t, 9, 11)).Detail, "not a class from 1 to 5")
}

// At 60°N a degree of longitude is 55.8 km, and one of latitude 111.4 km.
func TestEdgesInDegreesAreDividedByTheirLength(t *testing.T) {
	for end, wantPieces := range map[orb.Point]float64{{1, 60}: 28, {0, 60.5}: 28} {
		ring := densify(orb.MultiPolygon{{{{0, 60}, end}}}, crs.WGS84())[0][0]
		stagetest.Near(t, fmt.Sprint("the pieces on the way to ", end), float64(len(ring)-1), wantPieces)
	}
}
