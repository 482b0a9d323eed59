package discover

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/paulmach/orb"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/data/batch"
	"github.com/headrace/headrace/econ/cost"
	"github.com/headrace/headrace/econ/network"
	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/describe"
	"github.com/headrace/headrace/pipeline/internal/stage/design"
	"github.com/headrace/headrace/pipeline/internal/stage/flows"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// open routes dem.tif in dir, under the grids in climate.
func open(t testing.TB, dir, climate, settings string) (env.Env, Request) {
	inputs := fmt.Sprintf("discover: true\ninputs: {dem: %q, rainfall: %q, evaporation: %q, soil: %q}\n", filepath.Join(dir, "dem.tif"),
		filepath.Join(climate, "rainfall.tif"), filepath.Join(climate, "evaporation.tif"), filepath.Join(climate, "soil.tif"))
	return requestFor(t, envtest.Survey(t, inputs+settings, nil))
}

// requestFor opens the stages that a search needs, and routes the terrain.
func requestFor(t testing.TB, s *configs.Survey) (env.Env, Request) {
	located := envtest.Must(locate.Open(s, env.Quiet(), locate.Positions))(t)
	t.Cleanup(located.Inputs.Close)
	e := env.Env{Survey: s, CRS: located.CRS, Machine: env.Quiet()}
	grids := envtest.Must(describe.Open(e))(t)
	t.Cleanup(grids.Inputs.Close)
	estimator, _, err := envtest.Must(flows.Open(e))(t).Stage(t.Context(), nil)
	envtest.Check(t, err)
	rivers := riversOf(t, e, envtest.Must(located.Terrain.Route(t.Context(), e.Machine))(t))
	return e, Request{Rivers: rivers, Constraints: located.Constraints, Describe: grids, Flows: estimator, Design: envtest.Must(design.New(s))(t)}
}

func riversOf(t testing.TB, e env.Env, routing *terrain.Routing) *locate.Rivers {
	rivers, _, err := locate.NewRivers(e, routing)
	envtest.Check(t, err)
	return rivers
}

// island writes a wet cone with six glens, 9 km across.
func island(t testing.TB) (dir string) {
	dir = t.TempDir()
	write := func(name string, cells int, value func(x, y float64) float64) {
		values := make([]float32, cells*cells)
		for i := range values {
			values[i] = float32(value((float64(i%cells)+0.5)/float64(cells)*2-1, (float64(i/cells)+0.5)/float64(cells)*2-1))
		}
		f := raster.Frame{Cols: cells, Rows: cells, West: 200_000, North: 309_000, CellWidth: 9000 / float64(cells), CellHeight: 9000 / float64(cells)}
		envtest.Check(t, raster.WriteGeoTIFF(filepath.Join(dir, name), raster.FromValues(f, envtest.Must(crs.FromEPSG(27700))(t), values)))
	}
	write("dem.tif", 180, func(x, y float64) float64 {
		r := math.Hypot(x, y)
		return (0.95 - r) * (600 + 900*r*math.Abs(math.Sin(3*math.Atan2(y, x)+0.3)) + 50*math.Sin(19*r))
	})
	write("rainfall.tif", 7, func(x, _ float64) float64 { return 2800 - 600*x })
	write("evaporation.tif", 7, func(_, _ float64) float64 { return 450 })
	write("soil.tif", 11, func(_, y float64) float64 { return math.Round(4 + y) })
	return dir
}

func TestBasinsSearchedApartGiveTheWholeResult(t *testing.T) {
	dir := island(t)
	e, req := open(t, dir, dir, "preset: uk-1987")
	e.Workers = 3
	whole := envtest.Must(Search(t.Context(), e, req))(t)
	if len(whole.Sites) < 6 {
		t.Fatalf("only %d candidates in six glens", len(whole.Sites))
	}
	e.Workers = 1
	var parts []Found
	for _, basins := range Split(req.Rivers.Routing, 3) {
		part := req
		part.Rivers = riversOf(t, e, req.Rivers.Subset(basins))
		parts = append(parts, *envtest.Must(Search(t.Context(), e, part))(t))
	}
	joined := Join(parts)
	if !array.RecordEqual(batch.Encode(joined.Sites), batch.Encode(whole.Sites)) || !array.RecordEqual(batch.Encode(joined.Potential), batch.Encode(whole.Potential)) {
		t.Error("three parts differ from the whole")
	}
}

func TestIDsNameTheIntakeAlone(t *testing.T) {
	for want, got := range map[string]string{
		"E265125N351275":  positionID(orb.Point{265125, 351275}, 50),
		"E10.5S7.5":       positionID(orb.Point{10.5, -7.5}, 1),
		"W3.9871N53.0421": positionID(orb.Point{-3.98708, 53.04208}, 1.0/3600),
		"W3.9868N53.0421": positionID(orb.Point{-3.98708 + 1.0/3600, 53.04208}, 1.0/3600),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// offers are layouts with the value of their best design at each price.
type offers struct {
	reaches []network.Reach
	values  [][]float64
}

func (o *offers) add(s *site.Site, reach network.Reach, designs *cost.Search, in *design.Inputs, limits *design.Screen, prices []float64) {
	options, capital, _ := designs.Totals(&in.Site, &in.Works)
	o.reaches = append(o.reaches, reach)
	if o.values == nil {
		o.values = make([][]float64, len(prices))
	}
	for k, price := range prices {
		best := 0.0
		for i := range options {
			if limits.CapacityReason(s, options[i].CapacityKW) == "" {
				best = max(best, price*options[i].EnergyMWh-capital[i])
			}
		}
		o.values[k] = append(o.values[k], best)
	}
}

// best fills the rivers at each price from first to last, and returns the value
// of all the schemes at the last.
func (o *offers) best(t testing.TB, spacingM float64, first, last int) (total float64) {
	tree := envtest.Must(network.NewTree(o.reaches, spacingM))(t)
	for i, round := range tree.Fill(last-first+1, func(round int, dst []float64) { copy(dst, o.values[first+round]) }) {
		if round >= 0 {
			total += o.values[last][i]
		}
	}
	return total
}

// checkLoss designs every layout in full, each on its own flows, and compares
// the best set of all with the best set of the search's candidates. The prices
// lie between those that the search uses.
func checkLoss(t *testing.T, e env.Env, req Request, mostLoss float64) {
	s := envtest.Must(newSearch(t.Context(), e, req))(t)
	multiples := []float64{0.8, 0.93, 1.1, 1.3, 1.8, 2.6, 4.2}
	var prices []float64
	for _, m := range multiples {
		prices = append(prices, m*s.remote.prices[0]/e.Survey.Search.WorthMultiples[0])
	}
	designs, limits := cost.NewSearch(req.Design.Designer, req.Design.Costs), design.NewScreen(e.Survey.Screening)
	water := func(one []site.Site) (design.Inputs, bool) {
		envtest.Check(t, req.Flows.Run(one))
		in, err := req.Design.Inputs(&one[0])
		return in, one[0].Live() && err == nil && designs.SetWater(&in.Site) == nil
	}
	var all, kept offers
	var found Found
	b := &basin{search: s}
	for _, system := range req.Rivers.Systems {
		b.searched = nil
		envtest.Check(t, b.searchOne(t.Context(), system, &found))
		for _, top := range b.searched {
			one := []site.Site{b.described(top)}
			one[0].GrossHeadM = 1
			if in, usable := water(one); usable {
				b.walk(top, func(l *layout) {
					in.Site.GrossHeadM, in.Site.PipelineM, in.Works.PipelineM = l.headM, math.Round(l.pipelineM), math.Round(l.pipelineM)
					all.add(&one[0], b.reach(l.top, l.foot), designs, &in, limits, prices)
				})
			}
		}
	}
	for i := range found.Sites {
		if in, usable := water(found.Sites[i : i+1]); usable {
			kept.add(&found.Sites[i], found.Sites[i].Reach(), designs, &in, limits, prices)
		}
	}
	t.Logf("%d candidates of %d layouts", len(kept.reaches), len(all.reaches))
	for k, m := range multiples {
		want, got := all.best(t, e.Survey.Search.MinSpacingM, k, k), kept.best(t, e.Survey.Search.MinSpacingM, k, k)
		t.Logf("price %.2f (%.0f a yearly MWh): best total %.4g, %.2f%% lost", m, prices[k], want, 100*(1-got/want))
		if got > want*1.001 || got < want*(1-mostLoss) {
			t.Errorf("at price %g the candidates give %.4g, and all layouts %.4g", m, got, want)
		}
	}
	const first, last = 2, 5
	want, got := all.best(t, e.Survey.Search.MinSpacingM, first, last), kept.best(t, e.Survey.Search.MinSpacingM, first, last)
	t.Logf("filled from price %.2f to %.2f: total %.4g, %.2f%% lost", multiples[first], multiples[last], want, 100*(1-got/want))
	if got < want*(1-2*mostLoss) {
		t.Errorf("filling with the candidates gives %.4g, and with all layouts %.4g", got, want)
	}
}

func TestPruningLosesLittleInSnowdonia(t *testing.T) {
	if testing.Short() {
		t.Skip("it designs every layout of 900 km² in full")
	}
	data := envtest.RealData(t, "gb")
	tile := envtest.Must(raster.Open(filepath.Join(data, "dem", "e2n03.tif"), raster.Options{}))(t)
	defer tile.Close()
	w := raster.Window{Col: 1100, Row: 600, Cols: 600, Rows: 600}
	heights := make([]float32, w.Cols*w.Rows)
	envtest.Check(t, tile.ReadWindow(w, heights))
	dir := t.TempDir()
	f := raster.Frame{Cols: w.Cols, Rows: w.Rows, West: 255_000, North: 370_000, CellWidth: 50, CellHeight: 50}
	envtest.Check(t, raster.WriteGeoTIFF(filepath.Join(dir, "dem.tif"), raster.FromValues(f, tile.CRS, heights)))
	e, req := open(t, dir, data, "preset: gb-2025")
	checkLoss(t, e, req, 0.0125) // the greatest loss in docs/evidence/terrain.md
}
