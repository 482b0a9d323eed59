package raster

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/headrace/headrace/gis/internal/units"
	"github.com/headrace/headrace/gis/raster/internal/hgt"
)

// fuzzFile opens and reads damaged copies of the fixtures that match a pattern,
// as the file called name. Nothing may panic, and memory must stay within what
// the bytes could expand to. Where input is not name, name is one of its sidecars.
func fuzzFile(f *testing.F, pattern, name, input string, keep func(seed []byte) bool) {
	seeds, err := filepath.Glob("testdata/*/" + pattern)
	if err != nil || len(seeds) == 0 {
		f.Fatalf("no seeds: %v", err)
	}
	for _, path := range seeds {
		if b, err := os.ReadFile(path); err == nil && (keep == nil || keep(b)) {
			f.Add(b)
		}
	}
	dir := f.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "tiles"), os.DirFS("testdata/same/tiles")); err != nil {
		f.Fatal(err)
	}
	if b, err := os.ReadFile("testdata/refused/nowhere.tif"); err != nil || os.WriteFile(filepath.Join(dir, "bare.tif"), b, 0o666) != nil {
		f.Fatal("cannot copy a fixture")
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		if mayStray(string(b)) {
			t.Skip()
		}
		if err := os.WriteFile(filepath.Join(dir, name), b, 0o666); err != nil {
			t.Fatal(err)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		readCorners(t, filepath.Join(dir, input))
		runtime.ReadMemStats(&after)
		if grown, most := after.TotalAlloc-before.TotalAlloc, uint64(160<<20+len(b)<<15); grown > most {
			t.Fatalf("%d bytes of input took %d MiB", len(b), grown>>20)
		}
	})
}

// mayStray reports whether a VRT could name a file outside the test's folder.
func mayStray(text string) bool {
	const within = `SourceFilename relativeToVRT="1">tiles/`
	named := strings.Count(text, "SourceFilename") - strings.Count(text, "</SourceFilename")
	return strings.Contains(text, "VRTDataset") &&
		(named != strings.Count(text, within) || strings.ContainsAny(text, "&!") || strings.Contains(text, ".."))
}

func readCorners(t *testing.T, path string) {
	g, err := Open(path, Options{Quantity: WaterDepth})
	if err != nil {
		if g, err = Open(path, Options{Band: 1, Variable: "v1"}); err != nil {
			return
		}
	}
	defer g.Close()
	if b := g.Bound(); !finite(b.Min[0], b.Min[1], b.Max[0], b.Max[1]) || !(g.CellWidth > 0 && g.CellHeight > 0) {
		t.Fatalf("frame %+v", g.Frame)
	}
	values := make([]float32, 4)
	for _, w := range []Window{{0, 0, 2, 2}, {g.Cols - 1, g.Rows - 1, 2, 2}} {
		if g.ReadWindow(w, values) == nil && math.IsInf(float64(values[0]), 0) {
			t.Fatal("an infinite value")
		}
	}
}

func FuzzGeoTIFF(f *testing.F)   { fuzzFile(f, "*.tif", "grid.tif", "grid.tif", nil) }
func FuzzASCII(f *testing.F)     { fuzzFile(f, "*.asc", "grid.asc", "grid.asc", nil) }
func FuzzVRT(f *testing.F)       { fuzzFile(f, "*.vrt", "grid.vrt", "grid.vrt", nil) }
func FuzzArchive(f *testing.F)   { fuzzFile(f, "*z*.[gz][zi]*", "grid.zip", "grid.zip", nil) }
func FuzzWorldFile(f *testing.F) { fuzzFile(f, "*.tfw", "bare.tfw", "bare.tif", nil) }
func FuzzAuxiliary(f *testing.F) { fuzzFile(f, "*.xml", "bare.tif.aux.xml", "bare.tif", nil) }

func FuzzNetCDFClassic(f *testing.F) {
	fuzzFile(f, "*.nc", "grid.nc", "grid.nc", func(b []byte) bool { return b[0] == 'C' })
}

func FuzzNetCDF4(f *testing.F) {
	fuzzFile(f, "*.nc", "grid.nc", "grid.nc", func(b []byte) bool { return b[0] != 'C' })
}

func FuzzSRTM(f *testing.F) {
	f.Add("N53W004.hgt", make([]byte, 2*3*3))
	f.Fuzz(func(t *testing.T, name string, b []byte) {
		if im, err := hgt.Decode(bytes.NewReader(b), name); err == nil {
			if err := im.ReadRect(0, 0, 0, im.Cols, im.Rows, make([]float32, len(b)/2)); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzUnits(f *testing.F) {
	f.Add("kg m-2 s-1")
	f.Add("0.1 mm/day")
	f.Fuzz(func(t *testing.T, text string) {
		if u, ok := units.Parse(text); ok && !(u.Factor > 0 && finite(u.Factor, u.Offset)) {
			t.Fatalf("%q gives %+v", text, u)
		}
	})
}
