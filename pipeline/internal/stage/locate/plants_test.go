package locate

import (
	"fmt"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/survey/input"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

func TestPlantsAreReadAsRegistersGiveThem(t *testing.T) {
	for _, c := range []struct{ options, table, want string }{
		{"", "plant_id,easting,northing,capacity_kw\nA,300000,300000,1500", "A row 2: 1500 kW, NaN m, NaN m³/s"},
		{"", "id,lat,lon,installed_capacity_MW\nH1,52.58965,-3.47748,1.5", "H1 row 2: 1500 kW"},
		{"", "grid_ref,capacity_mw,head_m,max_flow_m3s\nSJ 00000 00000,2,80,3", "2 row 2: 2000 kW, 80 m, 3 m³/s"},
		{"", "wkt,capacity_kw\nPOINT(300000 300000),0", "NaN kW"},
		{", columns: {capacity_mw: Leistung}", "x,y,Leistung\n300000,300000,4", "4000 kW"},
	} {
		p := envtest.Must(constraintsOf(t, "plants: {path: a.csv"+c.options+"}", "", envtest.Files{"a.csv": c.table}))(t).Plants[0]
		stagetest.Says(t, c.table, fmt.Sprintf("%s row %d: %g kW, %g m, %g m³/s", p.ID, p.Row, p.CapacityKW, p.HeadM, p.MaxFlowM3S), c.want)
		stagetest.Within(t, "the easting", p.Shape.(orb.Point).X(), stagetest.West, 200)
		stagetest.Within(t, "the northing", p.Shape.(orb.Point).Y(), stagetest.South, 200)
	}
}

func TestOnlyPlantsThatStoodInTheYearCount(t *testing.T) {
	for cells, counts := range map[string]bool{
		"2009,": true, "2009-12-31,": true, ",": true, "1928,operating": true,
		"2010,": false, "2010-01-01,": false, "1928,Closed": false,
	} {
		table := "easting,northing,commissioned,status\n301000,300500," + cells
		c := envtest.Must(constraintsOf(t, "plants: a.csv", "discovery: {plants_as_of_year: 2009}", envtest.Files{"a.csv": table}))(t)
		if excluded := c.Probe().At(east(1000), 0).Excluded != ""; excluded != counts {
			t.Errorf("a plant with %q counts: %t", cells, excluded)
		}
	}
}

func TestUnusablePlantsAreNamedWithTheirRow(t *testing.T) {
	for cells, want := range map[string]string{
		"301000,,5,":            "only one of its two coordinates",
		",,5,":                  "cannot be placed",
		"301000,300500,5,never": "not a date",
	} {
		table := "easting,northing,capacity_kw,commissioned\n301000,300500,5,2000\n" + cells
		_, err := constraintsOf(t, "plants: a.csv", "discovery: {plants_as_of_year: 2009}", envtest.Files{"a.csv": table})
		stagetest.Says(t, cells, err, want)
		stagetest.Says(t, cells, err, "row 3")
	}
}

// A layer that gave only positions before its figures were read must still open.
func TestAFigureThatCannotBeReadIsUnknown(t *testing.T) {
	for _, cell := range []string{"-999", "<100"} {
		files := envtest.Files{"a.csv": "easting,northing,capacity_kw\n301000,300500,5\n301000,300600," + cell}
		r := input.NewReader(envtest.Survey(t, "crs: EPSG:27700\ninputs: {plants: a.csv}", files))
		plants := envtest.Must(readPlants(r))(t).plants
		if site.Known(plants[1].CapacityKW) {
			t.Errorf("%s is read as %g kW", cell, plants[1].CapacityKW)
		}
		stagetest.Says(t, cell, r.Notices, "row 3, capacity_kw")
		stagetest.Says(t, "a survey of listed sites", r.Notices, "only a search infers the rivers of plants")
	}
}

func TestListedSitesGetTheirLicenceZoneAndDesignations(t *testing.T) {
	c := envtest.Must(constraintsOf(t, `licence_zones: zones.csv,
  penalties: [{path: wild.csv, name: wild land, cost_factor: 1.1}, {path: park.csv, name: park, cost_factor: 1.2}]`, "", envtest.Files{
		"zones.csv": "zone,wkt\nWest," + stagetest.Box(0, 0, 1000, 1000) + "\nEast," + stagetest.Box(1000, 0, 2000, 1000),
		"wild.csv":  "id,wkt\n1," + stagetest.Box(0, 0, 1600, 1000),
		"park.csv":  "id,wkt\n1," + stagetest.Box(0, 0, 600, 1000),
	}))(t)
	for _, k := range []struct {
		eastM       float64
		given, want string
	}{
		{500, "", "[West] [park; wild land]"},
		{1500, "", "[East] [wild land]"},
		{2500, "", "[] []"},
		{500, "own", "[own] [own]"},
	} {
		sites := []site.Site{site.New("A")}
		s := &sites[0]
		s.Easting = east(k.eastM).X()
		s.Northing = east(k.eastM).Y()
		s.LicenceZone = k.given
		s.Designations = k.given
		c.Apply(sites)
		stagetest.Says(t, fmt.Sprint(k.eastM, " m east"), fmt.Sprintf("[%s] [%s]", s.LicenceZone, s.Designations), k.want)
	}
}
