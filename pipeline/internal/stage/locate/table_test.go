package locate

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// open writes files, given as names and contents by turns, and locates the survey's sites.
func open(t *testing.T, survey string, files ...string) (*Stage, []site.Site, error) {
	t.Helper()
	inputs := envtest.Files{}
	for pair := range slices.Chunk(files, 2) {
		inputs[pair[0]] = pair[1]
	}
	s := envtest.Survey(t, "preset: uk-1987\n"+survey, inputs)
	st, err := Open(s, env.Quiet(), Positions)
	if err != nil {
		return st, nil, err
	}
	sites, err := st.Sites.Read(0, st.Sites.Count)
	return st, sites, err
}

const (
	onGrid        = "crs: EPSG:27700\n"
	sitesOnly     = "inputs: {sites: s.csv}"
	withPolygons  = "inputs: {sites: s.csv, catchments: c.json}"
	bowTie        = `[[[265000,351000],[266000,352000],[266000,351000],[265000,352000],[265000,351000]]]`
	nearSnowdon   = `[[[265000,351000],[266000,351000],[266000,352000],[265000,351000]]]`
	nearInDegrees = `[[[-4.02,53.04],[-4.01,53.04],[-4.01,53.05],[-4.02,53.04]]]`
)

// polygons returns GeoJSON from properties and coordinates by turns.
func polygons(code int, features ...string) string {
	var list []string
	for i := 0; i < len(features); i += 2 {
		list = append(list, fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"Polygon","coordinates":%s}}`, features[i], features[i+1]))
	}
	return fmt.Sprintf(`{"type":"FeatureCollection","crs":{"properties":{"name":"EPSG:%d"}},"features":[%s]}`, code, strings.Join(list, ","))
}

// The degrees are what gdaltransform gives for SH 652 513.
func TestEveryFormOfPosition(t *testing.T) {
	for name, c := range map[string][]string{
		"eastings":       {onGrid + sitesOnly, "s.csv", "site_id,easting,northing\nA,265200,351300"},
		"x and y":        {onGrid + sitesOnly, "s.csv", "X,Y,site_id\n265200,351300,A"},
		"grid reference": {sitesOnly, "s.csv", "site_id,NGR\nA,SH 652 513"},
		"degrees":        {onGrid + sitesOnly, "s.csv", "site_id,Latitude,Longitude\nA,53.04192883,-4.01208511"},
		"its own system": {onGrid + "inputs: {sites: {path: s.csv, crs: EPSG:4326}}", "s.csv", "site_id,easting,northing\nA,-4.01208511,53.04192883"},
		"WKT":            {onGrid + sitesOnly, "s.csv", "site_id,wkt\nA,POINT (265200 351300)"},
		"a point": {onGrid + "inputs: {sites: s.json}", "s.json",
			`{"type":"Feature","properties":{"site_id":"A","easting":1,"northing":2},"geometry":{"type":"MultiPoint","coordinates":[[-4.01208511,53.04192883]]}}`},
		"the catchments' system": {withPolygons, "s.csv", "site_id,easting,northing\nA,265200,351300", "c.json", polygons(27700, `"site_id":"A"`, nearSnowdon)},
	} {
		st, sites, err := open(t, c[0], c[1:]...)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if s := sites[0]; st.CRS.EPSG() != 27700 || !(math.Hypot(s.Easting-265200, s.Northing-351300) < 0.02) || s.Status != site.OK || s.Warnings != "" {
			t.Errorf("%s: got %.2f, %.2f in %s; %s %s", name, s.Easting, s.Northing, st.CRS, s.Detail, s.Warnings)
		}
	}
}

func TestEachSiteGetsItsPolygonOrTheCause(t *testing.T) {
	st, sites, err := open(t, onGrid+withPolygons,
		"s.csv", "site_id,easting,northing\n027072,265200,351300\nfar,365200,351300\nhalf,265200,\ntie,,\ntwin,,\nnone,,",
		"c.json", polygons(27700, `"Site ID":27072`, nearSnowdon, `"Site ID":"far"`, nearSnowdon, `"Site ID":"half"`, nearSnowdon,
			`"Site ID":"tie"`, bowTie, `"Site ID":"twin"`, nearSnowdon, `"Site ID":"twin"`, nearSnowdon))
	envtest.Check(t, err)
	for i, want := range []string{
		"027072 ok true", "far ok true its position is over 5 km", "half failed true only one of its two",
		`tie ok false c.json: line 1, feature 4 (Site ID "tie"): the polygon crosses`, "twin ok false features 5 and 6", "none ok false c.json has no feature",
	} {
		s := sites[i]
		if got := fmt.Sprintf("%s %s %t %s", s.ID, s.Status, s.Polygon != nil, s.Warnings+s.Detail+s.PolygonFault); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if notices := strings.Join(st.Inputs.Notices, "\n"); !strings.Contains(notices, `"027072" with "27072"`) {
		t.Errorf("got the notices %q", notices)
	}
}

func TestOtherWaysToNameCatchments(t *testing.T) {
	for name, c := range map[string][]string{
		"files":      {"inputs: {sites: s.csv, catchments: c}", "c/7.json", polygons(27700, `"id":1`, nearSnowdon), "c/8.json", polygons(27700, `"id":1`, bowTie)},
		"one file":   {"inputs: {sites: s.csv, catchments: c}", "c/7.json", polygons(27700, `"id":1`, nearSnowdon)},
		"a setting":  {"inputs: {sites: s.csv, catchments: {path: c.json, columns: {site_id: Station}}}", "c.json", polygons(27700, `"id":8,"STATION":7`, nearSnowdon)},
		"a plain id": {withPolygons, "c.json", polygons(27700, `"ID":7`, nearSnowdon)},
		"WKT":        {onGrid + "inputs: {sites: s.csv, catchments: c.csv}", "c.csv", "site_id,wkt\n7,\"POLYGON((0 0,900 0,900 900,0 0))\""},
		"no table":   {"inputs: {catchments: c.json}", "c.json", polygons(27700, `"site_id":"007"`, nearSnowdon)},
	} {
		if _, sites, err := open(t, c[0], append(c[1:], "s.csv", "site_id\n007")...); err != nil || sites[0].ID != "007" || sites[0].Polygon == nil {
			t.Errorf("%s: got %v, and %d sites without the polygon", name, err, len(sites))
		}
	}
}

func TestCatchmentDoesNotGoTheLongWayRoundTheGlobe(t *testing.T) {
	_, sites, err := open(t, "inputs: {catchments: c.json}", "c.json", polygons(4326, `"site_id":"A"`, `[[[179.9,-16.9],[-179.9,-16.9],[-179.9,-16.8],[179.9,-16.9]]]`))
	if err != nil || sites[0].Polygon != nil || !strings.Contains(sites[0].PolygonFault, "180th meridian") {
		t.Errorf("got %v, %v", sites, err)
	}
}

func TestFeet(t *testing.T) {
	_, sites, err := open(t, "inputs: {sites: {path: s.csv, units: ft}}", "s.csv", "site_id,gross_head_m,pipeline_m,saar_mm\nA,100,50 m,900")
	envtest.Check(t, err)
	if s := sites[0]; s.GrossHeadM != 30.48 || s.PipelineM != 50 || s.SAARMM != 900 {
		t.Errorf("got %g m, %g m and %g mm", s.GrossHeadM, s.PipelineM, s.SAARMM)
	}
}

func TestFaultsOfTheWholeInput(t *testing.T) {
	const table = "site_id,easting,northing\nA,265200,351300"
	for want, c := range map[string][]string{
		"far from their catchments, but":  {onGrid + withPolygons, "s.csv", "site_id,northing,easting\nA,265200,351300", "c.json", polygons(27700, `"site_id":"A"`, nearSnowdon)},
		"outside the area of EPSG:27700":  {onGrid + sitesOnly, "s.csv", "site_id,lon,lat\nA,53.04,-4.01"},
		"positions look like degrees":     {onGrid + sitesOnly, "s.csv", "site_id,easting,northing\nA,-4.01,53.04"},
		"coordinates look like degrees":   {onGrid + withPolygons, "s.csv", table, "c.json", polygons(27700, `"site_id":"A"`, nearInDegrees)},
		"the other inputs do not show it": {withPolygons, "s.csv", table, "c.json", polygons(4326, `"site_id":"A"`, nearInDegrees)},
		"row 2, grid_ref":                 {sitesOnly, "s.csv", "site_id,grid_ref\nA,SH 652 51"},
		"catchments.columns.site_id":      {onGrid + withPolygons, "s.csv", table, "c.json", polygons(27700, `"code":"A"`, nearSnowdon, `"code":"B"`, nearSnowdon)},
		"there are no polygons":           {onGrid + withPolygons, "s.csv", table, "c.json", `{"type":"Point","coordinates":[265200,351300]}`},
		"use m or ft":                     {"inputs: {sites: {path: s.csv, units: yd}}", "s.csv", table},
		"is also the id of row 2":         {sitesOnly, "s.csv", table + "\nA,1,2"},
	} {
		if _, _, err := open(t, c[0], c[1:]...); !errors.Is(err, env.ErrInput) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
