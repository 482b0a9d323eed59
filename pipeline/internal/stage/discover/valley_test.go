package discover

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/hydrology/plant"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/stage/stagetest"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// A valley is a survey of the made-up valley, on which 0.1 m³/s runs off each km².
type valley struct {
	riverM   func(row int) float64 // falls evenly if nil
	inputs   string
	settings string
	layers   envtest.Files
}

func (v valley) open(t *testing.T) (env.Env, Request) {
	if v.riverM == nil {
		v.riverM = stagetest.EvenFall
	}
	files := envtest.Files{"dem.asc": stagetest.Valley(v.riverM), "runoff.asc": stagetest.Strips(3155.76)}
	maps.Copy(files, v.layers)
	const common = "preset: uk-1987\ncrs: EPSG:27700\ndiscover: true\nhydrology: {method: runoff_grid}\n"
	return requestFor(t, envtest.Survey(t, common+"inputs: {dem: dem.asc, runoff: runoff.asc, "+v.inputs+"}\n"+v.settings, files))
}

func (v valley) search(t *testing.T) *Found {
	e, req := v.open(t)
	return envtest.Must(Search(t.Context(), e, req))(t)
}

// basin returns the valley's river, ready to be walked. Station i is in row i. It
// has no tables of value, which are slow to make.
func (v valley) basin(t *testing.T) *basin {
	e, req := v.open(t)
	b := &basin{search: &search{Request: req, env: e, rainfall: -1}}
	layers := []terrain.Layer{{Grid: req.Describe.Runoff.Grid}}
	b.Accumulated = envtest.Must(req.Rivers.Accumulate(t.Context(), layers, locate.Limits(e.Machine)))(t)
	envtest.Check(t, b.load(req.Rivers.Systems[0]))
	return b
}

// layoutsFrom returns the layouts of an intake, by the row of their powerhouse.
func layoutsFrom(b *basin, intakeRow int32) map[int]layout {
	layouts := map[int]layout{}
	b.walk(intakeRow, func(l *layout) { layouts[int(l.foot)-1] = *l })
	return layouts
}

func meanM3S(row int) float64 { return 0.1 * stagetest.AreaKM2(row) }

// across returns a layer with one area, which covers the valley from one row to another.
func across(firstRow, lastRow int) string {
	return "name,wkt\nArea," + stagetest.Box(0, 50*firstRow+10, 1050, 50*lastRow+40)
}

// withHeights returns the even fall, with other heights in some rows.
func withHeights(heightsM map[int]float64) func(int) float64 {
	return func(row int) float64 {
		if m, changed := heightsM[row]; changed {
			return m
		}
		return stagetest.EvenFall(row)
	}
}

// spans words a set of rows, such as "0-29 32-58".
func spans(rows []int) string {
	var words []string
	for i := 0; i < len(rows); i++ {
		first := rows[i]
		for i+1 < len(rows) && rows[i+1] == rows[i]+1 {
			i++
		}
		words = append(words, fmt.Sprintf("%d-%d", first, rows[i]))
	}
	return strings.Join(words, " ")
}

// The intake is in row 60, where the mean flow is 0.21 m³/s. Each row down is
// 50 m further and 2.5 m lower.
func TestEachLimitOnWhereAPowerhouseMayStand(t *testing.T) {
	withVoid := func(voidRow int) string {
		return stagetest.Grid(stagetest.ValleyCols, stagetest.ValleyRows, stagetest.CellM, func(col, row int) float64 {
			if row == voidRow && col == stagetest.ValleyCols/2 {
				return stagetest.NoData
			}
			return stagetest.EvenFall(row) + stagetest.BankM(col)
		})
	}
	for why, c := range map[string]struct {
		valley
		want string
	}{
		"the presets allow 5 m of head and 3 km":       {valley{}, "0-58"},
		"discovery.max_reach_m":                        {valley{settings: "discovery: {max_reach_m: 1000}"}, "40-58"},
		"discovery.min_head_m":                         {valley{settings: "discovery: {min_head_m: 25}"}, "0-50"},
		"screening.min_virgin_head_m":                  {valley{settings: "screening: {min_virgin_head_m: 30}"}, "0-48"},
		"screening.min_head_m":                         {valley{settings: "screening: {min_head_m: 30}"}, "0-48"},
		"300 kW needs 48.5 m at thrice the mean flow":  {valley{settings: "screening: {min_capacity_kw: 300, min_remote_capacity_kw: 300}"}, "0-40"},
		"discovery.min_catchment_km2":                  {valley{settings: "discovery: {min_catchment_km2: 2.11}"}, ""},
		"discovery.min_gradient, under the river's":    {valley{settings: "discovery: {min_gradient: 0.049}"}, "0-58"},
		"discovery.min_gradient, over the river's":     {valley{settings: "discovery: {min_gradient: 0.051}"}, ""},
		"a mapped lake ends the reach":                 {valley{inputs: "lakes: a.csv", layers: envtest.Files{"a.csv": across(30, 35)}}, "35-58"},
		"no water may be taken":                        {valley{settings: "reserved_flow: {rule: fixed, flow_m3s: 1000}"}, ""},
		"an intake in a void":                          {valley{layers: envtest.Files{"dem.asc": withVoid(60)}}, ""},
		"an intake in a lake":                          {valley{inputs: "lakes: a.csv", layers: envtest.Files{"a.csv": across(60, 60)}}, ""},
		"a hollow of 4 m, over discovery.max_hollow_m": {valley{riverM: withHeights(map[int]float64{30: stagetest.EvenFall(29) - 4})}, "0-29 31-58"},
		"a hollow of 4 m, under discovery.max_hollow_m": {
			valley{riverM: withHeights(map[int]float64{30: stagetest.EvenFall(29) - 4}), settings: "discovery: {max_hollow_m: 5}"}, "0-58",
		},
		"a void has no height to trust": {valley{layers: envtest.Files{"dem.asc": withVoid(30)}, settings: "discovery: {max_hollow_m: 50}"}, "0-29 31-58"},
	} {
		if got := spans(slices.Sorted(maps.Keys(layoutsFrom(c.basin(t), 60)))); got != c.want {
			t.Errorf("%s: powerhouses may stand in rows %q, want %q", why, got, c.want)
		}
	}
}

func TestHeadIsMeasuredToTheGroundOrTheTide(t *testing.T) {
	layouts := layoutsFrom(valley{settings: "terrain: {sea_level_m: 3}\ndiscovery: {high_tide_m: 17}"}.basin(t), 60)
	stagetest.Near(t, "the head to row 20", layouts[20].headM, 100)
	stagetest.Near(t, "the pipe to row 20", layouts[20].pipelineM, math.Hypot(2000, 100))
	stagetest.Near(t, "the head to the mouth, under a tide 17 m above a sea at 3 m", layouts[0].headM, stagetest.EvenFall(60)-20)
}

func TestLayoutTakesTheConstraintsOfItsWholeReach(t *testing.T) {
	b := valley{
		inputs: "exclusions: [park.csv], penalties: [{path: bog.csv, cost_factor: 1.5}, {path: hill.csv, cost_factor: 1.2}]",
		// The park lies between the middles of rows 19 and 20, and nearer to the second.
		layers: envtest.Files{"park.csv": "id,wkt\n1," + stagetest.Box(0, 1005, 1050, 1010), "bog.csv": across(40, 41), "hill.csv": across(60, 60)},
	}.basin(t)
	layouts := layoutsFrom(b, 60)
	for row, want := range map[int]string{42: "1.2 false", 41: "1.5 false", 21: "1.5 false", 20: "1.5 true", 5: "1.5 true"} {
		stagetest.Says(t, fmt.Sprint("the cost factor and exclusion down to row ", row), fmt.Sprint(layouts[row].costFactor, layouts[row].excluded != ""), want)
	}
}

func TestCandidateRecordsItsLayout(t *testing.T) {
	b := valley{
		inputs: "grid_lines: line.csv, roads: road.csv, demand: town.csv, lakes: lake.csv, regions: top.csv, " +
			"exclusions: [top.csv], penalties: [{path: top.csv, cost_factor: 1.5}]",
		layers: envtest.Files{
			"line.csv": "id,wkt\n1," + stagetest.Point(1325, 1025), "road.csv": "id,wkt\n1," + stagetest.Point(125, 1025),
			"town.csv": across(20, 20), "lake.csv": across(66, 70), "top.csv": across(60, 99),
		},
	}.basin(t)
	s := envtest.Must(b.candidate(layoutsFrom(b, 60)[20]))(t)
	stagetest.Says(t, "the site", fmt.Sprintln(s.ID, s.Region, s.Excluded, s.Discovered, s.OnSiteDemand), "E300525N303025 Area in an exclusion area true true")
	for _, c := range []struct {
		what      string
		got, want float64
	}{
		{"the easting", s.Easting, stagetest.RiverEasting},
		{"the northing", s.Northing, stagetest.Northing(60)},
		{"the powerhouse's easting", s.PowerhouseEasting, stagetest.RiverEasting},
		{"the powerhouse's northing", s.PowerhouseNorthing, stagetest.Northing(20)},
		{"the powerhouse's height", s.AltitudeM, stagetest.EvenFall(20)},
		{"the intake's height", s.OutletM, stagetest.EvenFall(60)},
		{"the head", s.GrossHeadM, 100},
		{"the pipe", s.PipelineM, 2002},
		{"the leat", s.LeatM, 0},
		{"the line, 1.25 times 800 m", s.TransmissionM, 1000},
		{"the road, 1.25 times 400 m", s.AccessRoadM, 500},
		{"the cost factor", s.CostFactor, 1.5},
		{"the area", s.AreaKM2, stagetest.AreaKM2(60)},
		{"the runoff", s.RunoffMM, 3155.76},
		{"the reach", s.IntakeM - s.PowerhouseM, 2000},
	} {
		stagetest.Near(t, c.what, c.got, c.want)
	}
	if s.Reach() != b.reach(60, 21) || s.Outline == nil || s.Course == nil || !s.Cut {
		t.Errorf("the reach is %+v, and the catchment is cut: %t; or a shape is missing", s.Reach(), s.Cut)
	}
	stagetest.Says(t, "300 m below a lake", s.Warnings, "outlet of a lake")

	for powerhouseRow, wantLow := range map[int]bool{56: true, 55: false} {
		s = envtest.Must(b.candidate(layoutsFrom(b, 59)[powerhouseRow]))(t)
		if strings.Contains(s.Warnings, "so low a head") != wantLow || strings.Contains(s.Warnings, "lake") || site.Known(s.CostFactor) {
			t.Errorf("%g m of head, 350 m below a lake, has a cost factor of %g and the warnings %q", s.GrossHeadM, s.CostFactor, s.Warnings)
		}
	}
	b.env.Survey.Search.Outlines = false
	if envtest.Must(b.candidate(layoutsFrom(b, 60)[20]))(t).Outline != nil {
		t.Error("discovery.outlines is ignored")
	}
}

// At one price, the candidates are the one best set.
func TestSearchLeavesRoomBetweenSchemes(t *testing.T) {
	for spacingM, wantRoom := range map[int]bool{0: false, 400: true} {
		sites := valley{settings: fmt.Sprintf("discovery: {worth_multiples: [5], max_reach_m: 800, min_spacing_m: %d}", spacingM)}.search(t).Sites
		if len(sites) < 2 {
			t.Fatalf("only %d candidates", len(sites))
		}
		leastGapM := math.Inf(1)
		for i := 1; i < len(sites); i++ {
			leastGapM = min(leastGapM, sites[i].PowerhouseM-sites[i-1].IntakeM)
		}
		if leastGapM < 0 || (leastGapM >= 400) != wantRoom {
			t.Errorf("with discovery.min_spacing_m of %d, the search leaves %g m between two schemes", spacingM, leastGapM)
		}
	}
}

func TestSearchKeepsTheBestSetsWithAndWithoutExclusions(t *testing.T) {
	found := valley{inputs: "exclusions: [a.csv]", settings: "discovery: {worth_multiples: [5]}", layers: envtest.Files{"a.csv": across(20, 20)}}.search(t)
	var excluded, above, below bool
	for _, s := range found.Sites {
		excluded = excluded || s.Excluded != ""
		above = above || s.PowerhouseNorthing == stagetest.Northing(21)
		below = below || s.Northing < stagetest.Northing(20)
	}
	if !excluded || !above || !below {
		t.Errorf("a candidate crosses the park: %t; stops just above it: %t; starts below it: %t", excluded, above, below)
	}
}

func TestPruningLosesLittleInTheValley(t *testing.T) {
	e, req := valley{settings: "discovery: {max_reach_m: 1500}", riverM: func(row int) float64 {
		return 10 + 8*float64(row) + 40*math.Sin(float64(row)/6)
	}}.open(t)
	checkLoss(t, e, req, 0.01)
}

// The reference is a full design of the layout, with its own line, road and penalty.
func TestTableValuesALayoutAsItsDesignDoes(t *testing.T) {
	layers := envtest.Files{"line.csv": "id,wkt\n1," + stagetest.Meridian(3000), "road.csv": "id,wkt\n1," + stagetest.Meridian(1500), "all.csv": across(0, 99)}
	for _, inputs := range []string{"", "grid_lines: line.csv", "roads: road.csv", "penalties: [{path: all.csv, cost_factor: 1.4}]", "demand: all.csv"} {
		v := valley{inputs: inputs, layers: layers, settings: "discovery: {max_reach_m: 1500, worth_multiples: [4, 6]}\nscreening: {min_capacity_kw: 5, min_remote_capacity_kw: 60}"}
		b := v.basin(t)
		b.search = envtest.Must(newSearch(t.Context(), b.env, b.Request))(t)
		l := layoutsFrom(b, 30)[5]
		if strings.HasPrefix(inputs, "demand") {
			l = layoutsFrom(b, 30)[26] // About 25 kW, which only demand on site allows.
		}
		sites := []site.Site{envtest.Must(b.candidate(l))(t)}
		envtest.Check(t, b.Flows.Run(sites))
		b.Design.Run(sites)
		values := b.value(new(interpolator), &l)
		if len(values) != 2 {
			t.Fatalf("with %q the layout has the values %v", inputs, values)
		}
		stagetest.Near(t, "the ratio of the prices", b.remote.prices[1]/b.remote.prices[0], 1.5)
		for k, price := range b.remote.prices {
			best := slices.MaxFunc(sites[0].Options, func(p, q site.Option) int {
				return cmp.Compare(price*p.EnergyMWh-p.CapitalCost, price*q.EnergyMWh-q.CapitalCost)
			})
			stagetest.Within(t, "the value with "+inputs, float64(values[k]), price*best.EnergyMWh-best.CapitalCost, 0.05*best.CapitalCost)
		}
	}
}

// leastCostPerMWh designs a site like the reference one, with ten metres of pipe
// for each metre of head.
func leastCostPerMWh(t *testing.T, b *basin, meanM3S, headM float64) float64 {
	sites := []site.Site{site.New("")}
	s := &sites[0]
	s.MeanFlowM3S = meanM3S
	s.Q95M3S = meanM3S / 10
	s.GrossHeadM = headM
	s.PipelineM = 10 * headM
	envtest.Check(t, b.Flows.Run(sites))
	b.Design.Run(sites)
	least := math.Inf(1)
	for _, o := range s.Options {
		least = min(least, o.CapitalCost/o.EnergyMWh)
	}
	return least
}

// At a multiple of 1, the reference site's energy just pays for it.
func TestPricesAreScaledByTheReferenceSite(t *testing.T) {
	b := valley{settings: "discovery: {worth_multiples: [1, 3, 2]}"}.basin(t)
	table := new(valueTable)
	envtest.Check(t, b.scale(table))
	want := leastCostPerMWh(t, b, 1, 100)
	stagetest.Near(t, "the first price", table.prices[0], want)
	stagetest.Near(t, "the highest price", table.prices[table.highestPrice], 3*want)
}

func TestInterpolationIsExactForATrilinearValue(t *testing.T) {
	value := func(water, head, length float64) float64 { return 7*water*head - length + water*length }
	table := &valueTable{waters: axis{1, 2, 4}, heads: axis{10, 20, 50}, lengths: axis{100, 300}, prices: []float64{1}}
	const typicalCost = 50
	for _, water := range table.waters {
		for _, head := range table.heads {
			for _, length := range table.lengths {
				table.knots = append(table.knots, float32(value(water, head, length)), typicalCost)
			}
		}
	}
	var v interpolator
	at := func(water, head, length, costFactor float64) float64 {
		return float64(v.values(table, water, &layout{headM: head, pipelineM: length, costFactor: costFactor}, 10)[0])
	}
	stagetest.Near(t, "between knots", at(3.5, 26, 150, 1), value(3.5, 26, 150)-10)
	stagetest.Near(t, "with a penalty", at(1.25, 12, 250, 1.5), value(1.25, 12, 250)-10-0.5*(typicalCost+10))
	stagetest.Near(t, "past the ends", at(9, 5, 400, 1), value(4, 10, 300)-10)
	if got := v.values(table, 1, &layout{headM: 10, pipelineM: 100}, 71); got != nil {
		t.Errorf("a layout that cannot pay has the values %v", got)
	}
}

// Flow follows the rain that falls on a catchment, between the few stations at
// which the flow model runs. Here the upper half of the valley has twice the rain.
func TestFlowsFollowTheRain(t *testing.T) {
	rain := stagetest.Grid(1, 2, 2500, func(_, row int) float64 { return 1500 * float64(1+row) })
	b := valley{inputs: "rainfall: rain.asc", layers: envtest.Files{"rain.asc": rain, "runoff.asc": rain}}
	e, req := b.open(t)
	river := &basin{search: envtest.Must(newSearch(t.Context(), e, req))(t)}
	envtest.Check(t, river.load(req.Rivers.Systems[0]))
	for _, row := range []int{0, 25, 49, 70} {
		wetKM2 := stagetest.AreaKM2(max(row, 50))
		wantM3S := (1500*stagetest.AreaKM2(row) + 1500*wetKM2) * 1000 / (365.25 * 86400)
		stagetest.Within(t, fmt.Sprint("the mean flow in row ", row), float64(river.stations[row].meanM3S), wantM3S, 0.001*wantM3S)
	}
}

// The searched river is rows 0 to 90, and rows 50 and up have no runoff data.
func TestRiverWithoutFlowsIsCounted(t *testing.T) {
	southOnly := stagetest.Grid(1, 2, 2500, func(_, row int) float64 { return []float64{3000, stagetest.NoData}[row] })
	v := valley{settings: "screening: {min_data_share: 0.01}", layers: envtest.Files{"runoff.asc": southOnly}}
	b := v.basin(t)
	coverage := envtest.Must((&Found{Gaps: b.gaps}).Coverage(b.env.Survey))(t)
	stagetest.Near(t, "the river, in km", coverage.RiverKM, 4.5)
	stagetest.Near(t, "the part that was not searched, in km", coverage.UnsearchedKM, 2)
	stagetest.Says(t, "the notices", coverage.Notices, "Not searched, because catchment is off the runoff grid: 2.0 km")
	stagetest.Says(t, "the notices", coverage.Notices, "every scheme is given 500 m of line")
	stagetest.Says(t, "the notices", coverage.Notices, "is remote, and needs 50 kW")
	if len(layoutsFrom(b, 60)) > 0 {
		t.Error("an intake with no flows has layouts")
	}

	_, err := new(Found).Coverage(b.env.Survey)
	stagetest.Says(t, "with no river", err, "drains discovery.min_catchment_km2 (0.5 km²)")
	_, err = (&Found{Gaps: []Gap{{Reason: "no runoff", RiverM: 1500}}}).Coverage(b.env.Survey)
	stagetest.Says(t, "with only dry rivers", err, "no river could be searched: no runoff (1.5 km)")
}

func TestLevelGroundIsALakeUnlessLakesAreMapped(t *testing.T) {
	withLake := stagetest.Grid(stagetest.ValleyCols, stagetest.ValleyRows, stagetest.CellM, func(col, row int) float64 {
		bankM := stagetest.BankM(col)
		if row >= 30 && row <= 40 && bankM <= 125 {
			return stagetest.EvenFall(30)
		}
		return stagetest.EvenFall(row) + bankM
	})
	for inputs, wantPasses := range map[string]bool{"": false, "lakes: elsewhere.csv": true} {
		b := valley{inputs: inputs, layers: envtest.Files{"dem.asc": withLake, "elsewhere.csv": across(95, 96)}}.basin(t)
		lowestM := math.Inf(1)
		b.walk(b.stationAt(60), func(l *layout) { lowestM = min(lowestM, stagetest.EvenFall(60)-l.headM) })
		if passes := lowestM < stagetest.EvenFall(30); passes != wantPasses || math.IsInf(lowestM, 1) {
			t.Errorf("with %q, a scheme from above the level ground at 85 m reaches down to %g m", inputs, lowestM)
		}
	}
}

// stationAt returns the station of the main river in a row, where it has tributaries.
func (b *basin) stationAt(row int) int32 {
	return b.searched[slices.IndexFunc(b.searched, func(i int32) bool { return b.Rivers.Position(b.Mouth+i).Y() == stagetest.Northing(row) })]
}

// Only a crossflow turbine is left, which cannot work at the reference site's 100 m.
// The first stand-in that it suits has 5 m³/s and 20 m.
func TestAnotherSiteStandsInForTheReferenceSite(t *testing.T) {
	const noOthers = "pelton: {enabled: false}, turgo: {enabled: false}, francis: {enabled: false}"
	b := valley{settings: "design: {turbines: {" + noOthers + "}}"}.basin(t)
	table := new(valueTable)
	envtest.Check(t, b.scale(table))
	stagetest.Near(t, "the first price", table.prices[0], leastCostPerMWh(t, b, 5, 20))
}

func TestDesignOutsideTheLimitsOfCapacityIsWorthNothing(t *testing.T) {
	table := &valueTable{prices: []float64{10, 1}}
	options := []plant.Option{{CapacityKW: 49, EnergyMWh: 900}, {CapacityKW: 50, EnergyMWh: 100}, {CapacityKW: 501, EnergyMWh: 900}}
	knot := make([]float32, 3)
	table.fillKnot(knot, options, []float64{1, 300, 2}, 50, 500)
	if want := []float32{10*100 - 300, 0, 300}; !slices.Equal(knot, want) {
		t.Errorf("the two values and the cost are %v, want %v", knot, want)
	}
}
