package locate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// valley opens a survey of the valley and of a table of sites, and routes it.
func valley(t *testing.T, settings, table string) (*Stage, *Rivers) {
	t.Helper()
	const inputs = "preset: uk-1987\ninputs: {dem: {path: dem.asc, crs: EPSG:27700}, sites: {path: s.csv, crs: EPSG:27700}}\n"
	s := envtest.Survey(t, inputs+settings, envtest.Files{"dem.asc": stagetest.Valley(stagetest.EvenFall), "s.csv": table})
	st := envtest.Must(Open(s, env.Quiet(), Positions))(t)
	t.Cleanup(st.Inputs.Close)
	e := env.Env{Survey: s, CRS: st.CRS, Machine: env.Quiet()}
	rivers, _, err := NewRivers(e, envtest.Must(st.Terrain.Route(t.Context(), e.Machine))(t))
	envtest.Check(t, err)
	return st, rivers
}

// traced returns a site that is given eastM from the river in row 60, with further columns.
func traced(t *testing.T, settings string, eastM float64, columns, cells string) site.Site {
	t.Helper()
	table := fmt.Sprintf("site_id,easting,northing,%s\nA,%g,%g,%s", columns, stagetest.RiverEasting+eastM, stagetest.Northing(60), cells)
	st, rivers := valley(t, settings, table)
	return envtest.Must(st.Located(rivers, st.Constraints).Read(0, 1))(t)[0]
}

func TestSiteIsSnappedAndDescribed(t *testing.T) {
	s := traced(t, "", 120, "name", "Afon")
	stagetest.Near(t, "the easting", s.Easting, stagetest.RiverEasting)
	stagetest.Near(t, "the northing", s.Northing, stagetest.Northing(60))
	stagetest.Near(t, "the distance moved", s.SnapM, 120)
	stagetest.Near(t, "the height of the intake", s.OutletM, stagetest.EvenFall(60))
	stagetest.Near(t, "the area of the polygon", planar.Area(s.Polygon)/1e6, stagetest.AreaKM2(60))
	stagetest.Within(t, "the size of a cell", s.CellM, 50, 0.05)

	// The catchment is rows 60 to 99. Its height is the sum of a fall of 2.5 m a
	// row and a rise of 25 m for each of up to ten columns from the river.
	const meanCols, meanSquaredCols = 110.0 / 21, 770.0 / 21
	stagetest.Near(t, "the centroid's easting", s.CentroidX, stagetest.RiverEasting)
	stagetest.Near(t, "the centroid's northing", s.CentroidY, (stagetest.Northing(60)+stagetest.Northing(99))/2)
	stagetest.Within(t, "the mean height", s.MeanHeightM, (stagetest.EvenFall(60)+stagetest.EvenFall(99))/2+25*meanCols, 0.01)
	stagetest.Within(t, "the relief", s.ReliefM, math.Sqrt(2.5*2.5*(40*40-1)/12+25*25*(meanSquaredCols-meanCols*meanCols)), 0.1)
	stagetest.Within(t, "the mean slope", s.MeanSlope, stagetest.SideSlope, 0.05)
	stagetest.Near(t, "the share that is level", s.LevelShare, 0)
	stagetest.Near(t, "the share that is gentle", s.GentleShare, 0)
	if !s.Cut || s.PolygonCRS.EPSG() != 27700 || s.Basin == 0 || !site.Known(s.Texture) {
		t.Errorf("got %+v in %s", s.Terrain, s.PolygonCRS)
	}
	stagetest.Says(t, "the warnings", s.Warnings, "reaches the edge of the terrain model")
	stagetest.Says(t, "the reach, without a search", s.ReachWKT(), "")
}

func TestAreaGuidesTheSnap(t *testing.T) {
	for _, column := range []string{"published_area_km2", "area_km2"} {
		s := traced(t, "", 0, column, fmt.Sprint(stagetest.AreaKM2(56)))
		stagetest.Near(t, "the northing that has the "+column, s.Northing, stagetest.Northing(56))
	}
}

// Within 10 m of the site the river drains 2.1 km², and is 150 m above its mouth.
func TestLimitsOfTracing(t *testing.T) {
	const narrow = "terrain: {snap_m: 10}"
	for _, c := range []struct {
		settings       string
		eastM          float64
		column, cell   string
		fault, warning string
	}{
		{settings: "terrain: {snap_m: 130}", eastM: 120},
		{settings: "terrain: {snap_m: 110}", eastM: 120, fault: "no river of 0.25 km² within 110 m"},
		{settings: "terrain: {river_km2: 3}\ndiscovery: {min_catchment_km2: 3}", fault: "no river of 3 km² within 300 m"},
		{eastM: 5000, fault: "outside the terrain model"},
		{eastM: 0, column: "flow_schedule", cell: "1"},
		{settings: narrow, column: "area_km2", cell: "1", fault: "the nearest being 2.1 km²"},
		{settings: narrow, column: "area_km2", cell: "4.3", fault: "the nearest being 2.1 km²"},
		{settings: narrow, column: "area_km2", cell: "1.1", warning: "+91% from the area given"},
		{settings: narrow, column: "area_km2", cell: "2.25", warning: "-7% from the area given"},
		{settings: "terrain: {snap_m: 10, area_tolerance: 0.1}", column: "area_km2", cell: "2.25"},
		{column: "gross_head_m", cell: "155"},
		{column: "gross_head_m", cell: "156", warning: "more than the 150 m that the river falls"},
	} {
		s := traced(t, c.settings, c.eastM, cmp.Or(c.column, "name"), c.cell)
		const cut = "the catchment reaches the edge of the terrain model, so its area and flows may be too small"
		stagetest.Says(t, fmt.Sprintf("the fault of %+v", c), s.PolygonFault, c.fault)
		stagetest.Says(t, fmt.Sprintf("the warning of %+v", c), strings.Replace(s.Warnings, cut, "", 1), c.warning)
		if wantPolygon := c.fault == "" && c.column != "flow_schedule"; (s.Polygon != nil) != wantPolygon {
			t.Errorf("%+v: having a polygon should be %t", c, wantPolygon)
		}
	}
}

// The river must drain the polygon's area to within twice terrain.area_tolerance.
func TestOwnPolygonIsKeptAndMatchedToARiver(t *testing.T) {
	for widthM, wantMatch := range map[int]bool{1050: true, 970: true, 930: false} {
		s := traced(t, "terrain: {snap_m: 10}", 5, "wkt", stagetest.Box(0, 3000, widthM, 5000))
		stagetest.Near(t, "the area of the polygon", math.Abs(planar.Area(s.Polygon)), float64(widthM*2000))
		stagetest.Near(t, "the easting", s.Easting, stagetest.RiverEasting+5)
		if site.Known(s.MeanHeightM) != wantMatch {
			t.Errorf("a polygon %d m wide has a mean height of %g", widthM, s.MeanHeightM)
		}
	}
}

func TestListedSiteDepletesTheLengthOfItsWaterway(t *testing.T) {
	s := traced(t, "discover: true", 0, "pipeline_m,leat_m", "300,190")
	stagetest.Near(t, "the intake's distance from the mouth", s.IntakeM, 3000)
	stagetest.Near(t, "the powerhouse's distance from the mouth", s.PowerhouseM, 2500)
	if s.Top != 60 || s.Foot != 51 || s.TopEnd <= s.Top || s.FootEnd != s.TopEnd {
		t.Errorf("the reach is %+v", s.Reach())
	}
	stagetest.Says(t, "its line", s.ReachWKT(), "LINESTRING(300525 303025,")
	stagetest.Says(t, "its line", s.ReachWKT(), ",300525 302525)")
}

func TestRoutingIsGivenEverySetting(t *testing.T) {
	st, _ := valley(t, "terrain: {river_km2: 0.3, sea_level_m: 2, max_height_m: 900, max_void_km2: 4, overlap_tolerance_m: 5}", "site_id\nA")
	want := terrain.Settings{RiverKM2: 0.3, SeaLevelM: 2, MaxHeightM: 900, MaxVoidKM2: 4, OverlapToleranceM: 5}
	if got := st.Terrain.settings(); got != want {
		t.Errorf("got %+v", got)
	}
}

// The river first drains 3 km² in row 42.
func TestRiverNetworkIsWritten(t *testing.T) {
	_, rivers := valley(t, "terrain: {rivers_output_km2: 3}", "site_id\nA")
	out := tables.NewFolder(t.TempDir(), rivers.env)
	envtest.Check(t, rivers.WriteFiles(out))
	links := envtest.Must(tables.Rivers.ReadIfPresent(t.Context(), out.Dir))(t)
	if len(links) != 1 {
		t.Fatalf("one river has %d links", len(links))
	}
	stagetest.Near(t, "its area", links[0].AreaKM2, stagetest.AreaKM2(0))
	stagetest.Near(t, "its length", links[0].LengthM, 42*50)
	stagetest.Near(t, "the height of its top", links[0].TopM, stagetest.EvenFall(42))
	stagetest.Near(t, "the height of its foot", links[0].FootM, stagetest.EvenFall(0))
}

// UTM zone 30 has nearly the same scale and north as the British grid here.
func TestMapIsRedrawnInTheSystemOfTheResults(t *testing.T) {
	_, rivers := valley(t, "crs: EPSG:32630", "site_id\nA")
	g := envtest.Must(rivers.overview())(t)
	stagetest.Within(t, "the map's width", g.CellWidth*float64(g.Cols), 1050, 100)
	stagetest.Within(t, "the map's height", g.CellHeight*float64(g.Rows), 5000, 100)
	for _, row := range []int{20, 80} {
		p := envtest.Must(rivers.toResults.Point(orb.Point{stagetest.RiverEasting, stagetest.Northing(row)}))(t)
		cell := raster.Window{Col: int((p.X() - g.West) / g.CellWidth), Row: int((g.North - p.Y()) / g.CellHeight), Cols: 1, Rows: 1}
		heightM := make([]float32, 1)
		envtest.Check(t, g.ReadWindow(cell, heightM))
		stagetest.Within(t, "the river's height, to within a cell of its banks", float64(heightM[0]), stagetest.EvenFall(row), 30)
	}
}

func TestSiteWithNoPositionCannotBeTraced(t *testing.T) {
	st, rivers := valley(t, "", "site_id\nA")
	stagetest.Says(t, "the fault", envtest.Must(st.Located(rivers, st.Constraints).Read(0, 1))(t)[0].PolygonFault, "no position")
}

func TestOwnPolygonIsMatchedOnlyWithinTheSnappingDistance(t *testing.T) {
	for snapM, wantMatch := range map[int]bool{130: true, 110: false} {
		s := traced(t, fmt.Sprintf("terrain: {snap_m: %d}", snapM), 120, "wkt", stagetest.Box(0, 3000, 1050, 5000))
		if site.Known(s.MeanHeightM) != wantMatch {
			t.Errorf("120 m from the river, with terrain.snap_m of %d, the mean height is %g", snapM, s.MeanHeightM)
		}
	}
}

func TestCancelledRoutingIsNotBadInput(t *testing.T) {
	st, _ := valley(t, "", "site_id\nA")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := st.Terrain.Route(ctx, env.Quiet()); !errors.Is(err, context.Canceled) || errors.Is(err, env.ErrInput) {
		t.Errorf("got %v", err)
	}
}
