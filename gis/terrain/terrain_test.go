package terrain

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
)

var testSettings = Settings{RiverKM2: 0.05, MaxHeightM: 8900, MaxVoidKM2: 0.5, OverlapToleranceM: 1}

// ground gives the height of a cell of 50 m, by column and row.
type ground func(col, row int) float64

func mustCRS(t testing.TB, code int) crs.CRS {
	c, err := crs.FromEPSG(code)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// grid cuts a window out of the ground. Cell (0, 0) lies a little north-west of
// the corner of a block, so that even small terrains span four.
func (g ground) grid(t testing.TB, col, row, cols, rows int) *raster.Grid {
	values := make([]float32, cols*rows)
	for i := range values {
		values[i] = float32(g(col+i%cols, row+i/cols))
	}
	frame := raster.Frame{Cols: cols, Rows: rows, West: float64(30*side-20+col) * 50, North: float64(30*side+20-row) * 50, CellWidth: 50, CellHeight: 50}
	return raster.FromValues(frame, mustCRS(t, 27700), values)
}

func tile(name string, g *raster.Grid) Tile {
	return Tile{name, func() (*raster.Grid, error) { return g, nil }}
}

func tryRoute(t testing.TB, limits Limits, tiles ...Tile) (*Routing, error) {
	m, err := NewMosaic(tiles)
	if err != nil {
		return nil, err
	}
	return m.Route(t.Context(), testSettings, limits)
}

func route(t testing.TB, grids ...*raster.Grid) *Routing {
	t.Helper()
	var tiles []Tile
	for _, g := range grids {
		tiles = append(tiles, tile("dem.tif", g))
	}
	r, err := tryRoute(t, Limits{}, tiles...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// rough is hilly ground, rounded so that it is full of pits and flats, with a
// coast and a few voids.
func rough(seed uint64) ground {
	rng := rand.New(rand.NewPCG(seed, 0))
	a, b, step := rng.Float64()*6, rng.Float64()*6, []float64{0.1, 2, 10}[seed%3]
	return func(col, row int) float64 {
		noise := rand.NewPCG(seed, uint64(col)<<20+uint64(row)).Uint64()
		if noise%997 == 0 {
			return math.NaN()
		}
		x, y := float64(col), float64(row)
		return step * math.Round((0.8*x+25*math.Sin(x/11+a)*math.Cos(y/13+b)+float64(noise%600)/100)/step)
	}
}

func stored(t testing.TB, r *Routing) []byte {
	var buf bytes.Buffer
	if err := r.Write(&buf); err != nil {
		t.Fatal(err)
	}
	return buf.Bytes()
}

// nodeOf returns the river cell at a position of a test ground.
func nodeOf(t testing.TB, r *Routing, col, row int) Node {
	t.Helper()
	n := r.nodeAt(r.cellAt(30*side-20+col, -30*side-20+row))
	if n < 0 {
		t.Fatalf("no river at column %d, row %d", col, row)
	}
	return n
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}
