package locate

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// Each input is in a system of its own, and the first that is given decides.
func TestPrecedenceOfCoordinateSystems(t *testing.T) {
	const place = "site_id,easting,northing\n%s,400000,5800000"
	files := envtest.Files{
		"dem.asc": stagetest.Strips(5, 6),
		"s.csv":   fmt.Sprintf(place, "site"),
		"w.csv":   fmt.Sprintf(place, "weir"),
		"g.csv":   fmt.Sprintf(place, "gauge"),
		"a.csv":   "id,wkt\n1,POINT(400000 5800000)",
		"x.csv":   "site_id\nunplaced",
	}
	sources := []struct {
		input string
		epsg  int
	}{
		{"dem: {path: dem.asc, crs: EPSG:%d}", 27700},
		{"sites: {path: s.csv, crs: EPSG:%d}", 32630},
		{"weirs: {path: w.csv, crs: EPSG:%d}", 32631},
		{"exclusions: [{path: a.csv, crs: EPSG:%d}]", 25830},
		{"roads: {path: a.csv, crs: EPSG:%d}", 25831},
		{"rain_gauges: {path: g.csv, crs: EPSG:%d}", 32629},
		{"gauges: {path: g.csv, crs: EPSG:%d}", 25829},
	}
	for first := range sources {
		var inputs []string
		for _, source := range sources[first:] {
			inputs = append(inputs, fmt.Sprintf(source.input, source.epsg))
		}
		if first > 1 {
			inputs = append(inputs, "sites: x.csv")
		}
		for stated, want := range map[string]int{"": sources[first].epsg, "crs: EPSG:25832\n": 25832} {
			s := envtest.Survey(t, "preset: uk-1987\n"+stated+"inputs: {"+strings.Join(inputs, ", ")+"}", files)
			st := envtest.Must(Open(s, env.Quiet(), Positions))(t)
			st.Inputs.Close()
			if st.CRS.EPSG() != want {
				t.Errorf("%s%s gives results in %s, want EPSG:%d", stated, inputs[0], st.CRS, want)
			}
		}
	}
}

func TestCatchmentsGiveTheirSystemToSitesInDegrees(t *testing.T) {
	st, sites, err := open(t, withPolygons, "s.csv", "site_id,lon,lat\nA,-4.01208511,53.04192883", "c.json", polygons(27700, `"site_id":"A"`, nearSnowdon))
	envtest.Check(t, err)
	stagetest.Within(t, "the easting", sites[0].Easting, 265200, 0.02)
	if st.CRS.EPSG() != 27700 || sites[0].PolygonCRS.EPSG() != 27700 {
		t.Errorf("the results are in %s, and the polygon in %s", st.CRS, sites[0].PolygonCRS)
	}
	stagetest.Says(t, "the columns that are carried", fmt.Sprint(st.Sites.Carried, sites[0].Carried), "[lon lat] [-4.01208511 53.04192883]")
}

func TestWeirsFollowTheSitesAndNeedNoPipe(t *testing.T) {
	st, _, err := open(t, "inputs: {sites: s.csv, weirs: w.csv}", "s.csv", "site_id,name,owner\nA,Afon,Jo", "w.csv", "site_id,pipeline_m\nB,\nC,20")
	envtest.Check(t, err)
	for i, want := range []string{"A Afon false NaN [Jo]", "B  true 0 []", "C  true 20 []"} {
		s := envtest.Must(st.Listed().Read(i, i+1))(t)[0]
		stagetest.Says(t, "the site", fmt.Sprintf("%s %s %t %g %v", s.ID, s.Name, s.ExistingCivils, s.PipelineM, s.Carried), want)
	}
}

func TestEachScopeAsksForWhatItNeeds(t *testing.T) {
	for _, c := range []struct {
		settings string
		scope    Scope
		want     string
	}{
		{"", TerrainOnly, ""},
		{"", Positions, "is needed, unless discover is true"},
		{"discover: true", Positions, "needs a terrain model"},
		{"inputs: {weirs: s.csv}", Positions, ""},
		{"inputs: {weirs: s.csv}", PositionsAndHeads, "gross_head_m"},
		{sitesOnly, PositionsAndHeads, "gross_head_m"},
		{"inputs: {sites: s.csv, weirs: s.csv}", Positions, "is used twice"},
	} {
		_, err := Open(envtest.Survey(t, "preset: uk-1987\n"+c.settings, envtest.Files{"s.csv": "site_id\nA"}), env.Quiet(), c.scope)
		stagetest.Says(t, c.settings, err, c.want)
	}
}

func TestImpossibleValueFailsItsSiteAlone(t *testing.T) {
	_, sites, err := open(t, sitesOnly, "s.csv", `site_id,gross_head_m,altitude_m,units,soil_2,existing_civils
at the limits,2500,-450,20,0.25,yes
negative,-1,,,,
zero,0,,,,
high,2501,,,,
deep,5,-451,,,`)
	envtest.Check(t, err)
	for i, want := range []string{"", "gross_head_m is negative", "gross_head_m is not above 0", "gross_head_m is above 2500", "altitude_m is below -450"} {
		stagetest.Says(t, sites[i].ID, sites[i].Reason, want)
	}
	if s := sites[0]; s.Units != 20 || s.Soil[1] != 0.25 || !s.ExistingCivils {
		t.Errorf("got %d units, the soil %v and existing civils %t", s.Units, s.Soil, s.ExistingCivils)
	}
	_, _, err = open(t, sitesOnly, "s.csv", "site_id,units\nA,1.5\n,2")
	stagetest.Says(t, "half a unit", err, "not a whole number")
	stagetest.Says(t, "a blank id", err, "every site needs an id")
}

// The catchment is the square kilometre from 265000, 351000.
func TestSiteIsFarFromItsCatchmentBeyondFiveKilometres(t *testing.T) {
	table := "site_id,easting,northing"
	var features []string
	for i, offset := range []orb.Point{{5900, 0}, {-4900, 0}, {0, 5900}, {0, -4900}, {3900, 4900}, {6100, 0}, {-5100, 0}, {0, 6100}, {0, -5100}} {
		table += fmt.Sprintf("\n%d,%g,%g", i, 265000+offset.X(), 351000+offset.Y())
		features = append(features, fmt.Sprintf(`"site_id":%d`, i), nearSnowdon)
	}
	st, sites, err := open(t, onGrid+withPolygons, "s.csv", table, "c.json", polygons(27700, features...))
	envtest.Check(t, err)
	for i, s := range sites {
		if wantFar := i >= 5; strings.Contains(s.Warnings, "over 5 km") != wantFar {
			t.Errorf("the site at %g, %g has the warnings %q", s.Easting, s.Northing, s.Warnings)
		}
	}
	stagetest.Says(t, "the notices", st.Inputs.Notices, "4 of 9 sites lie over 5 km")
}

func TestDoubtfulTablesAreNoted(t *testing.T) {
	const table = "site_id,easting,northing\nA,265200,351300\nB,265200,351300"
	twoPolygons := polygons(27700, `"site_id":"A"`, nearSnowdon, `"site_id":"C"`, nearSnowdon)
	for want, c := range map[string][]string{
		"1 sites have no polygon, and 1 polygons have no site": {onGrid + withPolygons, "s.csv", table, "c.json", twoPolygons},
		"was read in EPSG:27700":                               {withPolygons, "s.csv", table, "c.json", twoPolygons},
		"most sites lie outside the area":                      {onGrid + sitesOnly, "s.csv", "site_id,lon,lat\nA,20,40"},
	} {
		st, _, err := open(t, c[0], c[1:]...)
		envtest.Check(t, err)
		stagetest.Says(t, "the notices", st.Inputs.Notices, want)
	}
}

func TestPositionThatCannotBeUsedIsLeftBlank(t *testing.T) {
	_, sites, err := open(t, onGrid+sitesOnly, "s.csv", "site_id,lon,lat\nA,-4,53\nB,-4,53\nC,-4,95")
	envtest.Check(t, err)
	s := sites[2]
	stagetest.Says(t, "a latitude of 95", fmt.Sprint(s.Easting, s.Northing, " ", s.Detail), "NaN NaN (-4, 95) is not a longitude and latitude")

	_, _, err = open(t, sitesOnly, "s.csv", "site_id,easting,northing,lon,lat\nA,265200,351300,,\nB,,,-4,53")
	stagetest.Says(t, "unknown eastings beside degrees", err, "is not stated")
}

func TestEastingsMayTakeTheSystemOfTheRainfall(t *testing.T) {
	rain := filepath.Join(t.TempDir(), "rain.tif")
	frame := raster.Frame{Cols: 1, Rows: 1, West: 260_000, North: 360_000, CellWidth: 10_000, CellHeight: 10_000}
	envtest.Check(t, raster.WriteGeoTIFF(rain, raster.FromValues(frame, envtest.Must(crs.FromEPSG(27700))(t), []float32{2000})))
	st, sites, err := open(t, fmt.Sprintf("inputs: {sites: s.csv, catchments: c.json, rainfall: %q}", rain),
		"s.csv", "site_id,easting,northing\nA,265200,351300", "c.json", polygons(4326, `"site_id":"A"`, nearInDegrees))
	envtest.Check(t, err)
	stagetest.Says(t, "the system", st.CRS, "EPSG:27700")
	stagetest.Near(t, "the easting", sites[0].Easting, 265200)
}
