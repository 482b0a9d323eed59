package flows

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/hydrology/regional"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

const secondsPerYear = 365.25 * 86400

// newStage returns the stage of a survey on the British grid, and every notice.
func newStage(t *testing.T, settings string, files envtest.Files) (*Stage, notice.List, error) {
	m, err := Open(envtest.Env(t, "crs: EPSG:27700\n"+settings, files))
	t.Cleanup(m.Inputs.Close)
	if err != nil {
		return nil, nil, err
	}
	st, notices, err := m.Stage(t.Context(), m.Gauges.Sites())
	return st, notice.Merge(m.Inputs.Notices, notices), err
}

// upland returns 50 km² of Wales on soil of class 5, where 1500 mm run off.
func upland() site.Site {
	s := site.New("a")
	s.Easting = stagetest.West + 5000
	s.Northing = stagetest.South + 5000
	s.AreaKM2 = 50
	s.SAARMM = 2000
	s.PETMM = 500
	s.Soil = [5]float64{4: 1}
	return s
}

// estimated returns the site with its flows, and the stage's notices.
func estimated(t *testing.T, settings string, files envtest.Files, s site.Site) (site.Site, notice.List) {
	t.Helper()
	st, notices, err := newStage(t, settings, files)
	envtest.Check(t, err)
	sites := []site.Site{s}
	envtest.Check(t, st.Run(sites))
	return sites[0], notices
}

// Jones (1988), §2.3.1 and §2.3.2.2, with the coefficients of the preset.
func TestJonesFlows(t *testing.T) {
	s, notices := estimated(t, "preset: uk-1987", nil, upland())
	const meanM3S = 1.5 * 50e6 / secondsPerYear
	stagetest.Within(t, "the mean flow", s.MeanFlowM3S, meanM3S, 0.002)
	stagetest.Within(t, "the mean of the curve", s.Curve.Mean(), meanM3S, 0.002)
	stagetest.Near(t, "the base flow index", s.BFI, 0.6-0.2)
	stagetest.Near(t, "Q95", s.Q95M3S, s.MeanFlowM3S*0.396*math.Pow(0.4, 1.17))
	stagetest.Near(t, "Q50", s.Q50M3S, s.Curve[slices.Index(flow.Exceedances[:], 0.5)])
	stagetest.Near(t, "Q10", s.Q10M3S, s.Curve[slices.Index(flow.Exceedances[:], 0.1)])
	stagetest.Near(t, "the factor at P90", s.FlowFactors[0], math.Exp(-0.37))
	stagetest.Near(t, "the factor at P10", s.FlowFactors[1], math.Exp(0.37))
	stagetest.Within(t, "the longitude", s.Centre[0], -3.4, 0.05)
	stagetest.Within(t, "the latitude", s.Centre[1], 52.63, 0.05)
	stagetest.Says(t, "the method", s.FlowMethod, "jones")
	stagetest.Says(t, "the warnings", s.Warnings, "")
	stagetest.Says(t, "the notices", notices, "")
	if s.Seasons == nil {
		t.Error("there are no seasons")
	}
}

func TestEveryDescriptorIsPassedOn(t *testing.T) {
	s := site.New("a")
	s.Easting = -4
	s.Northing = 53
	s.Catchment = site.Catchment{AreaKM2: 1, SAARMM: 2, PETMM: 3, Soil: [5]float64{4, 5, 6, 7, 8}, ChalkShare: 9, ClayShare: 10, GravelShare: 11}
	s.Flows = site.Flows{RunoffMM: 12, BFI: 13, MeanFlowM3S: 14, Q95M3S: 15}
	s.Terrain = site.Terrain{
		CellM: 16, MeanHeightM: 17, ReliefM: 18, MeanSlope: 19, LevelShare: 20, GentleShare: 21, Texture: 22,
		Basin: 23, Top: 24, TopEnd: 25, CentroidX: -5, CentroidY: 54,
	}
	s.Polygon = orb.MultiPolygon{orb.Bound{Min: orb.Point{-3, 55}, Max: orb.Point{-1, 57}}.ToPolygon()}
	s.PolygonCRS = crs.WGS84()
	want := regional.Catchment{
		ID: "a", AreaKM2: 1, SAARMM: 2, PETMM: 3, Soil: [5]float64{4, 5, 6, 7, 8}, Chalk: 9, Clay: 10, Gravel: 11,
		RunoffMM: 12, BFI: 13, MeanFlowM3S: 14, Q95M3S: 15,
		Outlet:   regional.Position{Lon: -4, Lat: 53},
		Centroid: regional.Position{Lon: -5, Lat: 54},
		Terrain: regional.Terrain{
			CellM: 16, MeanHeightM: 17, ReliefM: 18, MeanSlope: 19, LakeShare: 20, GentleShare: 21, Texture: 22,
			Basin: 23, Top: 24, TopEnd: 25,
		},
	}
	positions := newPositions(crs.WGS84())
	if got := positions.catchment(&s); got != want {
		t.Errorf("the flow model is given\n%+v, want\n%+v", got, want)
	}
	s.CentroidX = math.NaN()
	centroid := positions.catchment(&s).Centroid
	stagetest.Near(t, "the longitude of the polygon's centroid", centroid.Lon, -2)
	stagetest.Near(t, "the latitude of the polygon's centroid", centroid.Lat, 56)
}

func TestWhatTheStageSaysOfASite(t *testing.T) {
	const jones, regionalModel = "preset: uk-1987", "preset: gb-2025"
	for _, c := range []struct {
		settings string
		change   func(*site.Site)
		want     string
	}{
		{jones, func(s *site.Site) { s.FlowSchedule = "1" }, "ok schedule"},
		{jones, func(s *site.Site) { s.Reject("earlier", "") }, "rejected  earlier"},
		{jones, func(s *site.Site) { s.MeanFlowM3S, s.Q95M3S = 2, 0.2 }, "ok given"},
		{jones, func(s *site.Site) { s.SAARMM = 300 }, "rejected jones no runoff"},
		{jones, func(s *site.Site) { s.SAARMM = math.NaN() }, "failed  flows cannot be estimated"},
		{jones + "\ninputs: {soil: unread.tif}", func(s *site.Site) { s.SAARMM = math.NaN() }, "failed  no catchment polygon"},
		{
			jones + "\nreserved_flow: {rule: specific_flow, litres_per_s_km2: 5}",
			func(s *site.Site) { s.MeanFlowM3S, s.AreaKM2 = 2, math.NaN() }, "no area for the reserved flow",
		},
		{jones, func(s *site.Site) { s.MeanFlowM3S = 4.8 }, "far more than the rain"},
		{regionalModel, func(s *site.Site) { s.Easting = math.NaN() }, "needs a position in a known CRS"},
		{regionalModel, func(s *site.Site) { s.PETMM = math.NaN() }, "reads evaporation and soil only together"},
		{regionalModel, func(s *site.Site) { s.SAARMM = 9000 }, "outside the flow model's fitted range"},
	} {
		s := upland()
		c.change(&s)
		s, _ = estimated(t, c.settings, nil, s)
		stagetest.Says(t, c.settings, fmt.Sprintf("%s %s %s %s", s.Status, s.FlowMethod, s.Reason, s.Warnings), c.want)
	}

	// One and a half times the rain is 4.75 m³/s.
	s := upland()
	s.MeanFlowM3S = 4.7
	s, _ = estimated(t, jones, nil, s)
	stagetest.Says(t, "a flow just under the limit of doubt", s.Warnings, "")
}

func TestSeasonsFollowMonthlyRainfall(t *testing.T) {
	files := envtest.Files{}
	for month := 1; month <= 12; month++ {
		mm := 50.0
		if month == 7 {
			mm = 1450
		}
		files[fmt.Sprintf("rain_%02d.asc", month)] = stagetest.Strips(mm, stagetest.NoData)
	}
	const settings = "preset: generic\ninputs: {rainfall: rain_*.asc}"
	s, notices := estimated(t, settings, files, upland())
	stagetest.Says(t, "the notices", notices, "follow monthly rainfall")
	if floods := s.Seasons[1]; slices.Index(floods[:], slices.Max(floods[:])) != 6 {
		t.Errorf("the floods fall in the months as %v, and the rain in July", floods)
	}

	s = upland()
	s.Easting += 10_000
	s, _ = estimated(t, settings, files, s)
	stagetest.Says(t, "a site off the grid", s.Warnings, "no monthly rainfall")
	_, notices = estimated(t, "preset: generic", nil, upland())
	stagetest.Says(t, "with no months", notices, "Every month has the same flows")

	const wetJanuary = "\nhydrology: {curve: {monthly_flows: [9, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]}}"
	s, notices = estimated(t, settings+wetJanuary, files, upland())
	if floods := s.Seasons[1]; slices.Max(floods[:]) != floods[0] || strings.Contains(fmt.Sprint(notices), "follow monthly rainfall") {
		t.Errorf("monthly_flows must replace the rainfall's seasons: the floods fall as %v, with the notices %v", floods, notices)
	}
}

func TestInputsThatDoNotSuitTheMethod(t *testing.T) {
	for settings, want := range map[string]string{
		"inputs: {runoff: a.json}":                                   "read only by method runoff_grid",
		"inputs: {runoff: a.json}\nhydrology: {method: runoff_grid}": "",
		"inputs: {flows: a.json}":                                    "needs inputs.gauges",
		"hydrology: {method: regional, model: a.json}":               "hydrology.model",
		"hydrology: {method: regional, model: .}":                    "is not a flow model",
	} {
		_, _, err := newStage(t, "preset: uk-1987\n"+settings, envtest.Files{"a.json": "{}"})
		stagetest.Says(t, settings, err, want)
	}
	_, notices := estimated(t, "preset: gb-2025\ninputs: {geology: unread.tif}", nil, upland())
	stagetest.Says(t, "geology", notices, "does not use inputs.geology")
}

func TestAccuracyIsThatOfTheBestMethodThatTheInputsAllow(t *testing.T) {
	for _, c := range []struct{ preset, inputs, want string }{
		{"gb-2025", "dem: a, rainfall: a, soil: a, evaporation: a", "regional-full"},
		{"gb-2025", "rainfall: a, soil: a, temperature: a", "regional-maps"},
		{"gb-2025", "dem: a, rainfall: a, soil: a", "regional-open"},
		{"gb-2025", "rainfall: a, evaporation: a", "regional-rainfall"},
		{"gb-2025", "dem: a", ""},
		{"uk-1987", "rainfall: a, soil: a, evaporation: a", "jones"},
		{"uk-1987", "rainfall: a", ""},
		{"generic", "rainfall: a, soil: a, evaporation: a", ""},
	} {
		st, _, err := newStage(t, "preset: "+c.preset+"\ninputs: {"+c.inputs+"}", nil)
		envtest.Check(t, err)
		var methods []string
		for _, row := range envtest.Must(st.Accuracy())(t) {
			methods = append(methods, row.Method)
		}
		stagetest.Says(t, c.preset+" with "+c.inputs, methods, c.want)
	}
}
