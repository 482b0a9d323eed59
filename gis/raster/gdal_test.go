package raster

import (
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster/internal/source"
)

// randomGrid writes a grid of many blocks, and returns its path and itself.
func randomGrid(t *testing.T) (string, *Grid) {
	rng := rand.New(rand.NewPCG(1, 1))
	f := Frame{613, 331, -5.5, 54, 0.0078125, 0.0078125}
	values := make([]float32, f.Cols*f.Rows)
	for i := range values {
		if values[i] = float32(rng.IntN(4000)) / 4; rng.IntN(50) == 0 {
			values[i] = nan
		}
	}
	g, path := FromValues(f, crs.WGS84(), values), filepath.Join(t.TempDir(), "ours.tif")
	g.Units = "mm <a year>"
	if err := WriteGeoTIFF(path, g); err != nil {
		t.Fatal(err)
	}
	return path, g
}

func TestWrittenGridReadsBackThroughATinyCache(t *testing.T) {
	path, want := randomGrid(t)
	g := mustOpen(t, path, Options{})
	if g.Frame != want.Frame || !g.CRS.Equal(want.CRS) || g.Units != want.Units {
		t.Fatalf("got %+v in %s, %q", g.Frame, g.CRS, g.Units)
	}
	g.input.blocks = source.NewCache[blockKey, []float32](1)
	windows, got, errs := make([]Window, 8), make([][]float32, 8), make([]error, 8)
	var group sync.WaitGroup
	for i := range windows {
		windows[i] = Window{70*i - 20, 300 - 40*i, 300, 120}
		got[i] = make([]float32, windows[i].cells())
		group.Go(func() { errs[i] = g.ReadWindow(windows[i], got[i]) })
	}
	group.Wait()
	for i, w := range windows {
		if errs[i] != nil {
			t.Fatal(errs[i])
		}
		wantValues(t, got[i], mustRead(t, want, w), 0)
	}
}

// GDAL reads our file and writes it again, so both directions are tested.
func TestRoundTripsThroughGDAL(t *testing.T) {
	if _, err := exec.LookPath("gdal_translate"); err != nil {
		t.Skip("gdal_translate is not installed")
	}
	path, want := randomGrid(t)
	for name, options := range map[string]string{
		"strips.tif":    "-co COMPRESS=LZW -co PREDICTOR=3",
		"one-strip.tif": "-co BLOCKYSIZE=331 -co ENDIANNESS=BIG",
		"zstd.tif":      "-co COMPRESS=ZSTD -co BLOCKYSIZE=331 -ot Float64",
		"packbits.tif":  "-co COMPRESS=PACKBITS -co TILED=YES -co BIGTIFF=YES",
		"cog.tif":       "-of COG -co BLOCKSIZE=128",
		"window.vrt":    "-of VRT",
		"grid.asc":      "-of AAIGrid",
		"classic.nc":    "-of netCDF",
		"deflated.nc":   "-of netCDF -co FORMAT=NC4 -co COMPRESS=DEFLATE",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			out := filepath.Join(t.TempDir(), name)
			if text, err := exec.Command("gdal_translate", append(strings.Fields(options), path, out)...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, text)
			}
			g := mustOpen(t, out, Options{})
			wantFrame(t, g.Frame, want.Frame)
			if !g.CRS.Equal(want.CRS) {
				t.Errorf("CRS %s", g.CRS)
			}
			// The second window is large enough to bypass the cache.
			for _, w := range []Window{{100, 90, 400, 200}, {-300, -300, 1100, 1000}} {
				wantValues(t, mustRead(t, g, w), mustRead(t, want, w), 0)
			}
		})
	}
}

func TestSummarise(t *testing.T) {
	s, err := FromValues(Frame{Cols: 3, Rows: 2}, crs.CRS{}, []float32{0, 9, nan, 2, 3, 1}).Summarise(10)
	if want := (Summary{Cells: 6, DataCells: 5, ZeroCells: 1, Max: 9, Mean: 3, Median: 2, Whole: true}); err != nil || s != want {
		t.Errorf("got %+v, %v; want %+v", s, err, want)
	}
	path, _ := randomGrid(t)
	s, err = mustOpen(t, path, Options{}).Summarise(150_000)
	if err != nil || !s.Sampled || s.Cells > 150_000 || s.Whole || s.Median < 490 || s.Median > 510 {
		t.Errorf("a sample of values uniform up to 1000 gives %+v, %v", s, err)
	}
}
