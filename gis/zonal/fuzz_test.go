package zonal

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
)

var sevens = raster.FromValues(raster.Frame{Cols: 3, Rows: 2, North: 0.2, CellWidth: 0.1, CellHeight: 0.1}, crs.CRS{}, []float32{7, 7, 7, 7, 7, 7})

// Over a constant grid, any triangle at all has that constant for its mean.
func checkTriangle(t *testing.T, ax, ay, bx, by, cx, cy float64) {
	triangle := orb.Ring{{ax, ay}, {bx, by}, {cx, cy}}
	got, err := Mean(sevens, orb.MultiPolygon{{triangle}})
	if err == nil && got.DataShare != 0 && !(near(got.Mean, 7, 1e-3) && got.DataShare > 0 && got.DataShare <= 1) {
		t.Fatalf("%v: got %+v", triangle, got)
	}
}

func FuzzTriangle(f *testing.F) {
	f.Add(0.0, 0.0, 0.3, 0.0, 0.3, 0.2)
	f.Add(-1e13, 0.1, 1e13, 0.1, 0.0, 0.10001)
	f.Add(0.0, 5e-324, 0.3, 0.0, 0.1, 0.1)
	f.Fuzz(checkTriangle)
}

func TestVerticesWithinRoundingOfGridLines(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	v := func() float64 {
		line := float64(rng.IntN(6)-1) / 10
		return []float64{line, math.Nextafter(line, 1), math.Nextafter(line, -1), line + rng.Float64()/10, line * 1e9}[rng.IntN(5)]
	}
	for range 100_000 {
		checkTriangle(t, v(), v(), v(), v(), v(), v())
	}
}
