package vector

import (
	"cmp"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/paulmach/orb"
)

func welsh(t testing.TB, name string) string {
	path := filepath.Join(cmp.Or(os.Getenv("HEADRACE_DATA"), "../../../shared/data"), "wales", name)
	if _, err := os.Stat(path); err != nil {
		t.Skip("the Welsh data is absent; set HEADRACE_DATA")
	}
	return path
}

// signedArea trusts the winding, as a caller may.
func signedArea(parts orb.MultiPolygon) (area float64) {
	for _, r := range slices.Concat(parts...) {
		for i := 1; i < len(r); i++ {
			area += (r[i-1][0] - r[i][0]) * (r[i-1][1] + r[i][1] - 2*r[0][1]) / 2
		}
	}
	return area
}

// welshAreas returns the areas in m² that exactextract gave.
func welshAreas(t *testing.T) map[string]float64 {
	f, err := os.Open(welsh(t, "expected.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	areas := map[string]float64{}
	for _, row := range rows[1:] {
		km2, _ := strconv.ParseFloat(row[slices.Index(rows[0], "area_km2")], 64)
		areas[row[0]] = km2 * 1e6
	}
	return areas
}

func TestWelshCatchments(t *testing.T) {
	want := welshAreas(t)
	l, err := Read(welsh(t, "catchments.geojson"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if l.CRS.EPSG() != 27700 || len(l.Features) != 500 {
		t.Fatalf("got %d features in %s", len(l.Features), l.CRS)
	}
	t.Log(l.Notices)
	for _, f := range l.Features {
		id := f.Properties["site_id"]
		if got := signedArea(f.Polygons()); !(math.Abs(got/want[id]-1) < 1e-9) {
			t.Errorf("%s: area %g, want %g (%v)", id, got, want[id], f.Problem)
		}
	}
}

func BenchmarkWelshGeoJSON(b *testing.B) {
	path := welsh(b, "catchments.geojson")
	for b.Loop() {
		if _, err := Read(path, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
