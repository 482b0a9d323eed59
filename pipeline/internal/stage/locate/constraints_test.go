package locate

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// constraintsOf opens the layers of a survey that has a table of one site.
func constraintsOf(t *testing.T, inputs, settings string, layers envtest.Files) (*Constraints, error) {
	layers["s.csv"] = "site_id\nA"
	return OpenConstraints(envtest.Env(t, "preset: uk-1987\n"+onGrid+"inputs: {sites: s.csv, "+inputs+"}\n"+settings, layers))
}

// east returns a point that many metres east of the grids' corner, and 500 m north of it.
func east(m float64) orb.Point { return orb.Point{stagetest.West + m, stagetest.South + 500} }

func TestEachAreaAndItsBuffer(t *testing.T) {
	c := envtest.Must(constraintsOf(t, `exclusions: [{path: park.csv, name: park, buffer_m: 100}, {path: wood.csv}], plants: plant.csv,
  penalties: [{path: bog.csv, cost_factor: 1.5, buffer_m: 30}, {path: hill.csv, cost_factor: 1.2}], lakes: lake.csv, regions: regions.csv`,
		"discovery: {plant_buffer_m: 200}", envtest.Files{
			"park.csv":    "id,wkt\n1," + stagetest.Box(0, 0, 1000, 1000),
			"wood.csv":    "id,wkt\n1," + stagetest.Box(900, 0, 950, 1000) + "\n2," + stagetest.Box(2000, 0, 2100, 1000),
			"plant.csv":   "id,wkt\n1," + stagetest.Point(3000, 500),
			"bog.csv":     "id,wkt\n1," + stagetest.Box(4000, 0, 4100, 1000),
			"hill.csv":    "id,wkt\n1," + stagetest.Box(4000, 0, 4500, 1000),
			"lake.csv":    "id,wkt\n1," + stagetest.Box(5000, 0, 5100, 1000),
			"regions.csv": "Name,wkt\nPowys," + stagetest.Box(6000, 0, 7000, 1000) + "\nGwent," + stagetest.Box(7000, 0, 8000, 1000),
		}))(t)
	probe := c.Probe()
	for _, k := range []struct {
		eastM, reachM float64
		want          Land
	}{
		{920, 0, Land{CostFactor: 1, Excluded: "in an exclusion area: park"}},
		{1099, 0, Land{CostFactor: 1, Excluded: "in an exclusion area: park"}},
		{1101, 25, Land{CostFactor: 1}},
		{2120, 0, Land{CostFactor: 1}},
		{2120, 25, Land{CostFactor: 1, Excluded: "in an exclusion area"}},
		{3199, 0, Land{CostFactor: 1, Excluded: "at an existing plant"}},
		{3201, 0, Land{CostFactor: 1}},
		{4129, 0, Land{CostFactor: 1.5}},
		{4131, 0, Land{CostFactor: 1.2}},
		{4520, 25, Land{CostFactor: 1.2}},
		{5050, 0, Land{CostFactor: 1, Lake: true}},
		{5110, 25, Land{CostFactor: 1}},
		{6500, 0, Land{CostFactor: 1, Region: "Powys"}},
		{7500, 0, Land{CostFactor: 1, Region: "Gwent"}},
	} {
		if got := probe.At(east(k.eastM), k.reachM); got != k.want {
			t.Errorf("within %g m of %g m east: got %+v, want %+v", k.reachM, k.eastM, got, k.want)
		}
	}
}

func TestAnyOneLayerIsNoticed(t *testing.T) {
	for input, want := range map[string]string{
		"exclusions: [a.csv]": "areas", "plants: a.csv": "areas", "regions: a.csv": "areas",
		"penalties: [{path: a.csv, cost_factor: 2}]": "areas", "lakes: a.csv": "areas lakes",
		"grid_lines: a.csv": "access", "roads: a.csv": "access", "demand: a.csv": "access demand",
	} {
		c := envtest.Must(constraintsOf(t, input, "", envtest.Files{"a.csv": "name,wkt\nA," + stagetest.Box(0, 0, 1000, 1000)}))(t)
		for kind, has := range map[string]bool{"areas": c.HasAreas(), "lakes": c.HasLakes(), "access": c.HasAccess(), "demand": c.HasDemand()} {
			if has != strings.Contains(want, kind) {
				t.Errorf("with %s, having %s is %t", input, kind, has)
			}
		}
	}
}

func TestLayersFillOnlyWhatASiteLeftBlank(t *testing.T) {
	c := envtest.Must(constraintsOf(t, `grid_lines: line.csv, roads: road.csv, demand: town.csv, exclusions: [all.csv],
  regions: {path: all.csv, columns: {region: county}}, penalties: [{path: all.csv, cost_factor: 1.5}]`,
		"discovery: {route_factor: 1.5, demand_within_m: 300}", envtest.Files{
			"line.csv": "id,wkt\n1," + stagetest.Meridian(0),
			"road.csv": "id,wkt\n1," + stagetest.Meridian(1200),
			"town.csv": "id,wkt\n1," + stagetest.Box(1300, 0, 2300, 1000),
			"all.csv":  "county,name,wkt\nPowys,other," + stagetest.Box(0, 0, 1500, 1000),
		}))(t)
	var sites []site.Site
	for _, eastM := range []float64{1000, 998, 1800, 900, math.NaN()} {
		s := site.New("")
		s.Easting = east(eastM).X()
		s.Northing = east(eastM).Y()
		sites = append(sites, s)
	}
	own := &sites[3]
	own.Region = "Gwent"
	own.CostFactor = 1.1
	own.TransmissionM = 7
	own.AccessRoadM = 8
	own.OnSiteDemand = true
	c.Apply(sites)
	for i, want := range []string{
		"line 1500, road 300, demand true, factor 1.5, Powys, excluded true",
		"line 1497, road 303, demand false, factor 1.5, Powys, excluded true",
		"line 2700, road 900, demand true, factor NaN, , excluded false",
		"line 7, road 8, demand true, factor 1.1, Gwent, excluded true",
		"line NaN, road NaN, demand false, factor NaN, , excluded false",
	} {
		s := sites[i]
		got := fmt.Sprintf("line %g, road %g, demand %t, factor %g, %s, excluded %t", s.TransmissionM, s.AccessRoadM, s.OnSiteDemand, s.CostFactor, s.Region, s.Excluded != "")
		stagetest.Says(t, fmt.Sprint("site ", i), got, want)
	}
}

func TestUnusableLayersAreRefused(t *testing.T) {
	for _, c := range []struct{ input, layer, want string }{
		{"lakes: a.csv", "id,wkt\n1," + stagetest.Point(0, 0), "give polygons"},
		{"regions: a.csv", "id,wkt\n1," + stagetest.Box(0, 0, 900, 900), "has no column region or name"},
		{"regions: a.csv", "name,wkt\n," + stagetest.Box(0, 0, 900, 900), "name every region"},
		{"roads: a.csv", "id,wkt\n1," + stagetest.Point(0, 0) + "\n2,", "feature 2 cannot be placed"},
		{"roads: a.json", `{"type":"FeatureCollection","features":[]}`, "no features"},
	} {
		_, err := constraintsOf(t, c.input, "", envtest.Files{"a.csv": c.layer, "a.json": c.layer})
		stagetest.Says(t, c.input, err, c.want)
	}
}
