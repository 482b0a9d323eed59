package raster

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"testing"
)

func realData(t testing.TB, name string) string {
	data := cmp.Or(os.Getenv("HEADRACE_DATA"), "../../../shared/data")
	if _, err := os.Stat(data); err != nil {
		t.Skipf("no real data (set HEADRACE_DATA): %v", err)
	}
	return filepath.Join(data, name)
}

func mustOpen(t testing.TB, path string, o Options) *Grid {
	t.Helper()
	g, err := Open(path, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { g.Close() })
	return g
}

func mustRead(t testing.TB, g *Grid, w Window) []float32 {
	t.Helper()
	values := make([]float32, w.cells())
	if err := g.ReadWindow(w, values); err != nil {
		t.Fatal(err)
	}
	return values
}

func TestZippedTerrainEqualsTheGeoTIFF(t *testing.T) {
	zipped := mustOpen(t, realData(t, "formats/terrain50"), Options{Quantity: Elevation})
	dem := mustOpen(t, realData(t, "gb/dem/*.tif"), Options{Quantity: Elevation})
	if want := (Frame{400, 400, 260000, 360000, 50, 50}); zipped.Frame != want || !zipped.CRS.Equal(dem.CRS) {
		t.Fatalf("got %+v in %s, want %+v in %s", zipped.Frame, zipped.CRS, want, dem.CRS)
	}
	want := mustRead(t, dem, zipped.all().shift(int((zipped.West-dem.West)/50), int((dem.North-zipped.North)/50)))
	for i, got := range mustRead(t, zipped, zipped.all()) {
		if got != want[i] {
			t.Fatalf("cell %d: %g m, want %g", i, got, want[i])
		}
	}
}

// BenchmarkReadNationalTerrain reads each tile of Great Britain whole.
func BenchmarkReadNationalTerrain(b *testing.B) {
	paths, err := Files(realData(b, "gb/dem"))
	if err != nil {
		b.Fatal(err)
	}
	values := make([]float32, 2000*2000)
	for b.Loop() {
		for _, path := range paths {
			g := mustOpen(b, path, Options{Quantity: Elevation})
			if err := g.ReadWindow(g.all(), values); err != nil {
				b.Fatal(err)
			}
		}
	}
}

func TestHadUKGridEqualsTheGeoTIFF(t *testing.T) {
	o := Options{Quantity: WaterDepth}
	nc, tif := mustOpen(t, realData(t, "formats/rainfall_hadukgrid_uk_5km_ann-30y.nc"), o), mustOpen(t, realData(t, "gb/rainfall.tif"), o)
	if nc.Frame != tif.Frame || !nc.CRS.Equal(tif.CRS) || len(nc.Notices) > 0 {
		t.Fatalf("got %+v in %s with %q, want %+v in %s", nc.Frame, nc.CRS, nc.Notices, tif.Frame, tif.CRS)
	}
	wantValues(t, mustRead(t, nc, nc.all()), mustRead(t, tif, tif.all()), 0)
}

func wantValues(t testing.TB, got, want []float32, tolerance float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d cells, want %d", len(got), len(want))
	}
	for i := range got {
		g, w := float64(got[i]), float64(want[i])
		if !(math.Abs(g-w) <= tolerance*math.Abs(w)) && !(math.IsNaN(g) && math.IsNaN(w)) {
			t.Fatalf("cell %d: %g, want %g", i, g, w)
		}
	}
}
