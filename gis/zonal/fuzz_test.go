package zonal

import (
	"math"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
)

// Over a constant grid, any triangle at all has that constant for its mean.
func FuzzTriangle(f *testing.F) {
	f.Add(0.0, 0.0, 3.0, 0.0, 3.0, 2.0)
	f.Add(1.0, 0.0, math.Nextafter(1, 0), 2.0, 2.5, math.Nextafter(2, 0))
	f.Add(-1e14, 1.0, 1e14, 1.0, 0.0, 1.0001)
	f.Add(0.0, 5e-324, 3.0, 0.0, 1.0, 1.0)
	g := raster.FromValues(raster.Frame{Cols: 3, Rows: 2, North: 2, CellWidth: 1, CellHeight: 1}, crs.CRS{}, []float32{7, 7, 7, 7, 7, 7})
	f.Fuzz(func(t *testing.T, ax, ay, bx, by, cx, cy float64) {
		got, err := Mean(g, orb.MultiPolygon{{{{ax, ay}, {bx, by}, {cx, cy}}}})
		if err == nil && got.DataShare != 0 && !(near(got.Mean, 7, 1e-3) && got.DataShare > 0 && got.DataShare <= 1) {
			t.Fatalf("got %+v", got)
		}
	})
}
