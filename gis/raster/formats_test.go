package raster

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/gis/crs"
)

var nan = float32(math.NaN())

// fixtures lists the inputs in a folder of testdata, which make.py wrote.
func fixtures(t testing.TB, folder string) []string {
	paths, err := filepath.Glob(filepath.Join("testdata", folder, "*"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no fixtures in %s: %v", folder, err)
	}
	return slices.DeleteFunc(paths, func(path string) bool {
		return slices.Contains([]string{".prj", ".tfw", ".xml", ".msk"}, filepath.Ext(path))
	})
}

// sameValues is the formula of make.py, over any window.
func sameValues(w Window) (values []float32) {
	for row := w.Row; row < w.Row+w.Rows; row++ {
		for col := w.Col; col < w.Col+w.Cols; col++ {
			v := float32((7*col+13*row)%97 + 1)
			if col < 0 || row < 0 || col >= 21 || row >= 19 || (col+row)%11 == 0 || (col >= 16 && row >= 16) {
				v = nan
			}
			values = append(values, v)
		}
	}
	return values
}

func wantFrame(t *testing.T, got, want Frame) {
	t.Helper()
	off := math.Abs(got.West-want.West) + math.Abs(got.North-want.North) + math.Abs(got.CellWidth-want.CellWidth) + math.Abs(got.CellHeight-want.CellHeight)
	if got.Cols != want.Cols || got.Rows != want.Rows || !(off < 1e-8*want.CellWidth) {
		t.Fatalf("frame %+v, want %+v", got, want)
	}
}

func TestEveryEncodingGivesTheSameGrid(t *testing.T) {
	for _, path := range fixtures(t, "same") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			g := mustOpen(t, path, Options{Quantity: Elevation})
			wantFrame(t, g.Frame, Frame{21, 19, 300000, 400000, 100, 100})
			if g.CRS.EPSG() != 27700 {
				t.Errorf("CRS %s", g.CRS)
			}
			for _, w := range []Window{g.all(), {-2, -3, 30, 25}, {15, 14, 3, 4}, {40, 0, 2, 2}} {
				wantValues(t, mustRead(t, g, w), sameValues(w), 1e-6)
			}
			b, err := g.Block(17, 3)
			if err != nil {
				t.Fatal(err)
			}
			wantValues(t, b.row(3, Window{17, 3, 1, 1}), sameValues(Window{17, 3, 1, 1}), 1e-6)
			if undeclared := strings.Contains(path, "undeclared") || strings.Contains(path, "int64") || strings.Contains(path, "world"); undeclared != (len(g.Fills()) == 1) {
				t.Errorf("fills %v", g.Fills())
			}
		})
	}
}

func TestRefusalsNameTheCauseAndTheCure(t *testing.T) {
	for name, words := range map[string][]string{
		"refused/jpeg.tif":       {"JPEG compression", "gdal_translate -co COMPRESS=DEFLATE -co TILED=YES testdata/refused/jpeg.tif"},
		"refused/lerc.tif":       {"LERC compression", "gdal_translate"},
		"refused/complex.tif":    {"sample format 5", "-ot Float32"},
		"refused/rotated.tif":    {"rotated", "gdalwarp"},
		"refused/nowhere.tif":    {"where it lies", "world file"},
		"refused/resampled.vrt":  {"resamples", "gdal_translate"},
		"refused/hdf5-1.10.nc":   {"HDF5 1.10", "nccopy"},
		"refused/uneven.nc":      {"x is not evenly spaced", "gdalwarp"},
		"refused/summer.nc":      {"nothing for January", "whole years"},
		"refused/one-january.nc": {"nothing for February"},
		"refused/ensemble.nc":    {"12 layers along member", "`band`"},
		"other/variables.nc":     {"several grids", "`variable`", "v12"},
		"other/kelvin.nc":        {`"K"`, "units: mm/year"},
		"same/byte-p*.tif":       {"cover the same cells"},
		"make.py":                {"not GeoTIFF", "gdal_translate"},
		"absent.tif":             {"does not exist"},
		"absent/*.tif":           {"no file matches"},
	} {
		_, err := Open("testdata/"+name, Options{Quantity: WaterDepth})
		wantError(t, err, append(words, strings.Split(name, "*")[0])...)
	}
}

func wantError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(filepath.ToSlash(err.Error()), word) {
			t.Errorf("got %v, want an error with %q", err, word)
		}
	}
}

func TestTruncatedFilesAreNeverMisread(t *testing.T) {
	for _, name := range []string{"byte-plain.tif", "cog.tif", "ascii.asc", "gdal.nc", "chunked.nc", "zipped.zip", "gzipped.tif.gz"} {
		b, err := os.ReadFile("testdata/same/" + name)
		if err != nil {
			t.Fatal(err)
		}
		for _, n := range []int{0, 3, 20, len(b) / 2, len(b) - 20} {
			wantError(t, readAll(writeFile(t, name, string(b[:n])), Options{}), name)
		}
	}
}

func readAll(path string, o Options) error {
	g, err := Open(path, o)
	if err != nil {
		return err
	}
	defer g.Close()
	_, err = g.Summarise(1 << 16)
	return err
}

func writeFile(t testing.TB, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestASCIIAsPeopleSaveIt(t *testing.T) {
	const header = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\n"
	for name, text := range map[string]string{
		"windows":        "\ufeffNCOLS 3\r\nNROWS\t2\r\nXLLCENTER 11\r\nYLLCENTER 21\r\nCELLSIZE 2\r\nNODATA_VALUE 0\r\n1.5 -2 0\r\n4e1 +5 .25\r\n\x1a",
		"decimal commas": "ncols 3\nnrows 2\nxllcorner 10,0\nyllcorner 20\ndx 2\ndy 2\n1,5 -2 -9999\n40 5 0,25",
		"wrapped lines":  header + "NODATA_value nan\n1.5 -2\nnan 40\n\n5 0.2500000000000000000\n",
		"UTF-16":         "\xff\xfe" + strings.Join(strings.Split(header+"1.5 -2 NA 40 5 0.25", ""), "\x00") + "\x00",
		"from R":         header + "NODATA_value -3.4e+38\n1.5 -2 NA\n40 5 0.25\n",
	} {
		t.Run(name, func(t *testing.T) {
			g := mustOpen(t, writeFile(t, "grid.txt", text), Options{})
			wantFrame(t, g.Frame, Frame{3, 2, 10, 24, 2, 2})
			wantValues(t, mustRead(t, g, g.all()), []float32{1.5, -2, nan, 40, 5, 0.25}, 0)
		})
	}
	for text, word := range map[string]string{
		header + "1 2 3\n4 five 6\n":                      `line 7: "five"`,
		header + "1 2 3\n4 5 6 7\n":                       "promises 6 values and the file holds 7",
		"ncols 3\nnrows 2\n1 2 3 4 5 6":                   "no xllcorner",
		strings.Replace(header, "3", "3000000", 1) + "1":  "cannot hold",
		strings.Replace(header, "3", "30000000", 1) + "1": "past the limit",
	} {
		wantError(t, readAll(writeFile(t, "grid.asc", text), Options{}), word)
	}
}

func TestSRTMIsPlacedByItsName(t *testing.T) {
	g := mustOpen(t, "testdata/other/srtm.zip", Options{})
	wantFrame(t, g.Frame, Frame{1201, 1201, -4 - 1.0/2400, 54 + 1.0/2400, 1.0 / 1200, 1.0 / 1200})
	wantValues(t, mustRead(t, g, Window{1198, 1200, 3, 1}), []float32{1, 258, nan}, 0)
}

func TestLongitudesFrom0To360AreWrapped(t *testing.T) {
	g := mustOpen(t, "testdata/other/global.nc", Options{})
	wantFrame(t, g.Frame, Frame{5, 2, -225, 90, 90, 90})
	wantValues(t, mustRead(t, g, g.all()), []float32{3, 4, 1, 2, 3, 7, 8, 5, 6, 7}, 0)
	if g.CRS.EPSG() != 4326 {
		t.Errorf("CRS %s", g.CRS)
	}
}

func TestWhichCRSWins(t *testing.T) {
	want, err := crs.Parse("+proj=tmerc +lon_0=-3 +k=0.9996 +x_0=100000 +datum=WGS84")
	if err != nil {
		t.Fatal(err)
	}
	if g := mustOpen(t, "testdata/other/user-defined.tif", Options{CRS: crs.WGS84()}); !g.CRS.Equal(want) {
		t.Errorf("user-defined keys give %s", g.CRS.WKT())
	}
	if g := mustOpen(t, "testdata/same/cog.tif", Options{CRS: want, OverrideCRS: true}); !g.CRS.Equal(want) || len(g.Notices) != 1 {
		t.Errorf("an override gives %s and %q", g.CRS, g.Notices)
	}
	bare := writeFile(t, "grid.asc", "ncols 1 nrows 1 xllcorner 0 yllcorner 0 cellsize 1 7")
	if g := mustOpen(t, bare, Options{CRS: want}); !g.CRS.Equal(want) {
		t.Errorf("a file that states none gives %s", g.CRS)
	}
	// A system that is stated and not understood must not become the default.
	if err := os.WriteFile(strings.TrimSuffix(bare, "asc")+"prj", []byte("Projection POLYCONIC"), 0o666); err != nil {
		t.Fatal(err)
	}
	wantError(t, readAll(bare, Options{CRS: want}), "coordinate system", "gdalwarp")
}

func TestTilesMustShareALattice(t *testing.T) {
	tile := func(west, size string) string {
		return writeFile(t, "tile.asc", "ncols 1 nrows 1 yllcorner 0 xllcorner "+west+" cellsize "+size+" 7")
	}
	_, err := openAll([]string{tile("0", "1"), tile("1.5", "1")}, Options{})
	wantError(t, err, "do not line up", "gdalwarp")
	_, err = openAll([]string{tile("0", "1"), tile("2", "2")}, Options{})
	wantError(t, err, "cells are 2 by 2")
	_, err = openAll([]string{tile("0", "1"), tile("1e9", "1")}, Options{})
	wantError(t, err, "past the limit")
}

func TestFilesListsSidecarsAndSources(t *testing.T) {
	for name, want := range map[string]int{"world-file.tif": 3, "mosaic.vrt": 4, "nested.zip": 1} {
		if g := mustOpen(t, "testdata/same/"+name, Options{}); len(g.Files) != want {
			t.Errorf("%s: %q", name, g.Files)
		}
	}
}
