package terrain

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/raster"
)

// Each cell's water is followed to the edge, which checks the directions, the
// river threshold and the areas against the definition.
func TestAreasEqualFollowingEveryDrop(t *testing.T) {
	for seed := range uint64(9) {
		r := route(t, rough(seed).grid(t, 0, 0, 110, 90))
		drops := map[cell]int{}
		for _, b := range r.blocks {
			for at, f := range b.flow {
				c := b.first | cell(at)
				for steps := 0; f.dir() != dry; steps++ {
					if drops[c]++; f.dir() == outlet {
						break
					}
					c = r.next(c, f.dir())
					if f = *r.flow(c); f.dir() > outlet || steps > 110*90 {
						t.Fatalf("seed %d: water from %v never leaves", seed, r.centre(b.first|cell(at)))
					}
				}
			}
		}
		for c, count := range drops {
			n := r.nodeAt(c)
			if (n >= 0) != (count >= 20) || n >= 0 && !near(r.AreaKM2(n), float64(count)*0.0025, 1e-6) {
				t.Fatalf("seed %d: %d cells drain through %v, node %d", seed, count, r.centre(c), n)
			}
		}
		for n := range Node(r.Nodes()) {
			if to := r.Down(n); to >= 0 && (to >= n || r.End(to) < r.End(n) || r.cells[to] != r.next(r.cells[n], r.flow(r.cells[n]).dir())) {
				t.Fatalf("seed %d: node %d is out of order", seed, n)
			}
		}
	}
}

func TestTilingAndWorkersDoNotMatter(t *testing.T) {
	g := rough(4)
	want := stored(t, route(t, g.grid(t, 0, 0, 330, 300)))
	for _, workers := range []int{1, 7} {
		// These overlap by a row and a column, as SRTM tiles do.
		r, err := tryRoute(t, Limits{Workers: workers}, tile("se", g.grid(t, 100, 150, 230, 150)),
			tile("n", g.grid(t, 0, 0, 330, 151)), tile("sw", g.grid(t, 0, 150, 101, 150)))
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(stored(t, r), want) {
			t.Errorf("three tiles on %d workers differ from one tile", workers)
		}
	}
}

// valley falls southwards by 1 m a cell along column 20.
func valley(col, row int) float64 { return 200 - float64(row) + 4*math.Abs(float64(col-20)) }

func TestEmbankmentIsCrossedAndGivesNoHead(t *testing.T) {
	r := route(t, ground(func(col, row int) float64 {
		if row == 40 {
			return max(valley(col, row), 175)
		}
		return valley(col, row)
	}).grid(t, 0, 0, 41, 80))
	if got := r.AreaKM2(nodeOf(t, r, 20, 79)); !near(got, 41*80*0.0025, 1e-6) {
		t.Errorf("%g km² reach the mouth", got)
	}
	crest := Node(0)
	for r.Profile(crest).GroundM != 175 {
		crest++
	}
	if p := r.Profile(crest); p.WaterM != 161 {
		t.Errorf("on the crest: %+v, want the water at 161 m", p)
	}
	if p := r.Profile(nodeOf(t, r, 20, 38)); p.GroundM != 162 || p.SpillM != 175 {
		t.Errorf("behind the bank: %+v, want ground at 162 m, unfilled", p)
	}
}

func TestFalsePitDoesNotLowerTheRiverBelowIt(t *testing.T) {
	for _, size := range []int{1, 5} {
		r := route(t, ground(func(col, row int) float64 {
			if row >= 30 && row < 30+size && col >= 20-size/2 && col <= 20+size/2 {
				return 0
			}
			return valley(col, row)
		}).grid(t, 0, 0, 41, 80))
		if p := r.Profile(nodeOf(t, r, 20, 45)); p.WaterM != 155 || len(r.Notices) != 1 || !strings.Contains(r.Notices[0], "undeclared void") {
			t.Errorf("below a pit of %d cells: %+v, notices %q", size, p, r.Notices)
		}
		if p := r.Profile(nodeOf(t, r, 20, 30)); !p.Interpolated {
			t.Errorf("in a pit of %d cells: %+v", size, p)
		}
	}
}

func TestRiverBelowAGentleDeepHollowIsReported(t *testing.T) {
	r := route(t, ground(func(col, row int) float64 {
		return valley(col, row) - max(0, 100-15*math.Hypot(float64(col-20), float64(row-30)))
	}).grid(t, 0, 0, 41, 80))
	if !strings.Contains(strings.Join(r.Notices, ""), "above a hollow upstream") {
		t.Errorf("notices %q", r.Notices)
	}
}

func TestLakeDrainsToItsOutlet(t *testing.T) {
	for _, sillM := range []float64{0, 2} {
		r := route(t, ground(func(col, row int) float64 {
			switch {
			case row >= 10 && row < 30 && col >= 10 && col <= 30:
				return 170
			case row == 30 && col == 20:
				return 170 + sillM
			}
			return valley(col, row)
		}).grid(t, 0, 0, 41, 60))
		if s := r.Shape(0); len(r.Basins()) != 1 || !near(s.LevelShare, 18*19/(41*60.0), 1e-6) {
			t.Errorf("sill of %g m: %d basins, shape %+v", sillM, len(r.Basins()), s)
		}
		if course := r.Course(nodeOf(t, r, 20, 9), 0); planar.Length(course) > 1.05*50*50 {
			t.Errorf("sill of %g m: the river wanders across the lake: %v", sillM, course)
		}
	}
}

func TestRiversEndAtTheSeaButNotInAPolder(t *testing.T) {
	r := route(t, ground(func(col, row int) float64 {
		switch {
		case row >= 60:
			return -1.4
		case row >= 30 && row < 34 && col >= 18 && col <= 22:
			return -3
		}
		return valley(col, row) - 135
	}).grid(t, 0, 0, 41, 80))
	if mouth := nodeOf(t, r, 20, 59); r.Down(mouth) != -1 || nodeOf(t, r, 20, 10) >= r.End(mouth) || nodeOf(t, r, 20, 10) < mouth {
		t.Errorf("the river does not run through the polder to the shore")
	}
}

func TestOnlyCatchmentsOnTheEdgeAreCut(t *testing.T) {
	island := ground(func(col, row int) float64 {
		return 300 - 5*math.Hypot(float64(col-70), float64(row-70)) + 8*math.Sin(float64(col)/2)
	})
	cut := func(r *Routing) (n int) {
		for _, b := range r.Basins() {
			if r.Shape(b.Mouth).Cut {
				n++
			}
		}
		return n
	}
	if whole := route(t, island.grid(t, 0, 0, 140, 140)); cut(whole) != 0 {
		t.Errorf("%d catchments of a whole island are cut", cut(whole))
	}
	if half := route(t, island.grid(t, 0, 80, 140, 60)); cut(half) == 0 || cut(half) == len(half.Basins()) {
		t.Errorf("%d of %d catchments of half an island are cut", cut(half), len(half.Basins()))
	}
}

func TestVoids(t *testing.T) {
	holed := func(size int, fill float64) *Routing {
		return route(t, ground(func(col, row int) float64 {
			if row >= 30 && row < 30+size && col >= 20-size/2 && col <= 20+size/2 {
				return fill
			}
			return valley(col, row)
		}).grid(t, 0, 0, 41, 80))
	}
	for _, fill := range []float64{math.NaN(), -32768} {
		r := holed(4, fill)
		if !near(r.AreaKM2(0), 41*80*0.0025, 1e-6) || !strings.Contains(r.Notices[0], "filled") {
			t.Errorf("small void: %g km², notices %q", r.AreaKM2(0), r.Notices)
		}
		if !slices.ContainsFunc(r.cells, func(c cell) bool { return r.Profile(r.nodeAt(c)).Interpolated }) {
			t.Error("no river cell is marked as interpolated")
		}
	}
	r := holed(20, math.NaN())
	if r.Down(nodeOf(t, r, 20, 29)) != -1 || !strings.Contains(r.Notices[0], "max_void_km2") {
		t.Errorf("large void: notices %q", r.Notices)
	}
}

// On a sphere of the authalic radius, a band has the area R² Δλ (sin φ₂ − sin φ₁).
// The ellipsoid differs from that by under 1% in area and in length.
func TestGeographicCellsHaveTheirTrueSize(t *testing.T) {
	g := ground(valley).grid(t, 0, 0, 41, 80)
	g.CRS, g.West, g.North, g.CellWidth, g.CellHeight = mustCRS(t, 4326), 8, 62, 0.01, 0.01
	r := route(t, g)
	const radiusKM, degree = 6371.007, math.Pi / 180
	if want := radiusKM * radiusKM * 0.41 * degree * (math.Sin(62*degree) - math.Sin(61.2*degree)); !near(r.AreaKM2(0), want, 0.01) {
		t.Errorf("area %g km², want %g", r.AreaKM2(0), want)
	}
	if want := radiusKM * 1e3 * 0.01 * degree; !near(r.DistanceM(1), want, 0.01) {
		t.Errorf("step %g m, want %g", r.DistanceM(1), want)
	}
	if s, ok := r.Snap(orb.Point{8.207, 61.505}, 300, 0); !ok || !near(s.DistanceM, radiusKM*1e3*0.002*degree*math.Cos(61.505*degree), 0.01) {
		t.Errorf("snap %+v", s)
	}
}

func TestBadTilesAreRefusedByName(t *testing.T) {
	scaled := func(by, plus float64) ground {
		return func(col, row int) float64 { return valley(col, row)*by + plus }
	}
	south := func(change func(*raster.Grid)) *raster.Grid {
		g := ground(valley).grid(t, 0, 40, 41, 40)
		change(g)
		return g
	}
	for want, second := range map[string]*raster.Grid{
		"a.tif and b.tif overlap and disagree": scaled(1, 3).grid(t, 0, 30, 41, 40),
		"b.tif seems to be in feet":            scaled(1/0.3048, 0).grid(t, 0, 40, 41, 40),
		"vertical datum":                       scaled(1, 50).grid(t, 0, 40, 41, 40),
		"b.tif: the height":                    scaled(1, 9000).grid(t, 0, 40, 41, 40),
		"b.tif: its cells are 25 by 50":        south(func(g *raster.Grid) { g.CellWidth = 25 }),
		"b.tif: its cells are out of line":     south(func(g *raster.Grid) { g.West += 20 }),
		"b.tif: the tile is in":                south(func(g *raster.Grid) { g.CRS = mustCRS(t, 4326) }),
		`b.tif: heights are in "K"`:            south(func(g *raster.Grid) { g.Units = "K" }),
	} {
		_, err := tryRoute(t, Limits{}, tile("a.tif", ground(valley).grid(t, 0, 0, 41, 40)), tile("b.tif", second))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	feet := scaled(1/0.3048, 0).grid(t, 0, 40, 41, 40)
	feet.Units = "ft"
	if !bytes.Equal(stored(t, route(t, ground(valley).grid(t, 0, 0, 41, 40), feet)), stored(t, route(t, ground(valley).grid(t, 0, 0, 41, 80)))) {
		t.Error("a tile that states feet is not converted")
	}
}

func TestTilesOfSea(t *testing.T) {
	for _, z := range []float64{math.NaN(), 0} {
		water := tile("sea.tif", ground(func(int, int) float64 { return z }).grid(t, 0, 500, 41, 40))
		if _, err := tryRoute(t, Limits{}, water); err == nil || !strings.Contains(err.Error(), "sea.tif: no land") {
			t.Errorf("only sea: %v", err)
		}
		r, err := tryRoute(t, Limits{}, water, tile("land.tif", ground(valley).grid(t, 0, 0, 41, 40)))
		if err != nil || !strings.Contains(r.Notices[0], "sea.tif") || !near(r.AreaKM2(0), 41*40*0.0025, 1e-6) {
			t.Errorf("sea beside land: %v", err)
		}
	}
}

func TestTooLargeIsRefusedBeforeReading(t *testing.T) {
	huge := &raster.Grid{Frame: raster.Frame{Cols: 40_000, Rows: 40_000, CellWidth: 10, CellHeight: 10}, CRS: mustCRS(t, 27700)}
	_, err := tryRoute(t, Limits{MemoryBytes: 4e9}, tile("huge.tif", huge))
	if err == nil || !strings.Contains(err.Error(), "1600.0 million cells and needs about") {
		t.Errorf("got %v", err)
	}
}

func TestSnap(t *testing.T) {
	r := route(t, ground(valley).grid(t, 0, 0, 41, 80))
	main := nodeOf(t, r, 20, 50)
	at := r.Point(main)
	if s, ok := r.Snap(orb.Point{at[0] + 60, at[1]}, 300, math.NaN()); !ok || s.Node != main || s.DistanceM != 60 {
		t.Errorf("without an area: %+v", s)
	}
	if s, _ := r.Snap(at, 300, r.AreaKM2(main+3)); s.Node != main+3 || s.DistanceM != 150 {
		t.Errorf("with an area: %+v", s)
	}
	for _, p := range []orb.Point{{at[0] + 500, at[1]}, {1e300, 0}, {math.NaN(), 0}} {
		if s, ok := r.Snap(p, 300, 0); ok {
			t.Errorf("%v snapped: %+v", p, s)
		}
	}
}

func TestLinksCoverEachRiverOnce(t *testing.T) {
	r := route(t, rough(1).grid(t, 0, 0, 110, 90))
	seen := make([]int, r.Nodes())
	for _, l := range r.Links(0.2) {
		for n := l.Top; n != r.Down(l.Foot); n = r.Down(n) {
			seen[n]++
		}
	}
	for n, count := range seen {
		if large := r.AreaKM2(Node(n)) >= 0.2; large && count != 1 || !large && count != 0 {
			t.Fatalf("node %d of %g km² is in %d links", n, r.AreaKM2(Node(n)), count)
		}
	}
}
