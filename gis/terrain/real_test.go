package terrain

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

var britishSettings = Settings{RiverKM2: 0.25, MaxHeightM: 1400, MaxVoidKM2: 1, OverlapToleranceM: 1}

// britain returns the folder of the real data for Great Britain, and its terrain.
func britain(t testing.TB) (string, *Mosaic) {
	dir := filepath.Join(cmp.Or(os.Getenv("HEADRACE_DATA"), "../../../shared/data"), "gb")
	paths, _ := filepath.Glob(filepath.Join(dir, "dem", "*.tif"))
	if len(paths) == 0 {
		t.Skipf("no real data at %s; set HEADRACE_DATA", dir)
	}
	var tiles []Tile
	for _, path := range paths {
		tiles = append(tiles, Tile{path, func() (*raster.Grid, error) { return raster.Open(path, raster.Options{Quantity: raster.Elevation}) }})
	}
	m, err := NewMosaic(tiles)
	if err != nil {
		t.Fatal(err)
	}
	return dir, m
}

// missCause sorts a gauge whose area is not met by what the routing shows there.
func missCause(r *Routing, p orb.Point, areaKM2, bfi float64) string {
	if s, found := r.Snap(p, 1000, areaKM2); found && math.Abs(r.AreaKM2(s.Node)/areaKM2-1) <= areasAgree {
		if near, found := r.Snap(p, 300, areaKM2); !found || math.Abs(math.Log(r.AreaKM2(near.Node)/areaKM2)) > math.Ln2 {
			return "the river runs 0.3 to 1 km from the gauge"
		}
		return "a confluence is up to 1 km out of place"
	}
	switch s, found := r.Snap(p, 300, areaKM2); {
	case !found || math.Abs(math.Log(r.AreaKM2(s.Node)/areaKM2)) > math.Ln2:
		return "the river takes another course"
	case bfi >= 0.75:
		return "another divide, on permeable rock (BFI 0.75 or more)"
	case r.Shape(s.Node).MeanSlope < 0.06:
		return "another divide, in low relief (mean slope under 0.06)"
	}
	return "another divide, in hills"
}

// The published areas are those of CAMELS-GB. The aim is 90% within 5%, and is
// not met; the test holds the routing to the 85% of a plain priority flood.
func TestAreasOfBritishGauges(t *testing.T) {
	if os.Getenv("HEADRACE_NATIONAL") != "1" {
		t.Skip("routes all of Great Britain; set HEADRACE_NATIONAL=1")
	}
	dir, m := britain(t)
	r, err := m.Route(t.Context(), britishSettings, Limits{})
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, "gauges.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	agree, unguided, misses := 0, 0, map[string][]string{}
	var errs, moves []float64
	for _, row := range rows[1:] {
		number := func(column string) float64 {
			v, _ := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
			return v
		}
		p, areaKM2 := orb.Point{number("easting"), number("northing")}, number("published_area_km2")
		off := func(s Snap, found bool) float64 {
			if !found || s.DistanceM > 300 {
				return 1
			}
			return math.Abs(r.AreaKM2(s.Node)/areaKM2 - 1)
		}
		if off(r.Snap(p, 300, 0)) <= 0.05 {
			unguided++
		}
		s, found := r.Snap(p, 300, areaKM2)
		if errs = append(errs, off(s, found)); off(s, found) <= 0.05 {
			agree, moves = agree+1, append(moves, s.DistanceM)
		} else {
			cause := missCause(r, p, areaKM2, number("observed_bfi"))
			misses[cause] = append(misses[cause], row[0])
		}
	}
	slices.Sort(errs)
	slices.Sort(moves)
	share := func(n int) string {
		return fmt.Sprintf("%d of %d (%.1f%%)", n, len(errs), 100*float64(n)/float64(len(errs)))
	}
	t.Logf("within 5%%: %s, or %s without the published area; median error %.2f%%, median move %.0f m", share(agree), share(unguided), 100*errs[len(errs)/2], moves[len(moves)/2])
	for _, cause := range slices.Sorted(maps.Keys(misses)) {
		t.Logf("%s, %d: %s", cause, len(misses[cause]), strings.Join(misses[cause], " "))
	}
	if float64(agree) <= 0.85*float64(len(errs)) {
		t.Errorf("only %s are within 5%%", share(agree))
	}
}

// BenchmarkNationalRouting reads, routes and accumulates all of Great Britain.
func BenchmarkNationalRouting(b *testing.B) {
	dir, m := britain(b)
	var layers []Layer
	for name, classes := range map[string]int{"rainfall.tif": 0, "evaporation.tif": 0, "soil.tif": 5} {
		g, err := raster.Open(filepath.Join(dir, name), raster.Options{})
		if err != nil {
			b.Fatal(err)
		}
		defer g.Close()
		layers = append(layers, Layer{g, classes})
	}
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			for b.Loop() {
				r, err := m.Route(b.Context(), britishSettings, Limits{Workers: workers})
				if err == nil {
					_, err = r.Accumulate(b.Context(), layers, Limits{Workers: workers})
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkRoutingBySize shows how time grows with ten times the cells.
func BenchmarkRoutingBySize(b *testing.B) {
	for _, rows := range []int{1000, 10_000} {
		dem := rough(0).grid(b, 0, 0, 1000, rows)
		b.Run(fmt.Sprint("cells=", 1000*rows), func(b *testing.B) {
			for b.Loop() {
				route(b, dem)
			}
		})
	}
}
