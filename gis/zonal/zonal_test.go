package zonal

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
)

var nan = float32(math.NaN())

func box(west, south, east, north float64) orb.Ring {
	return orb.Ring{{west, south}, {east, south}, {east, north}, {west, north}, {west, south}}
}

func reversed(r orb.Ring) orb.Ring {
	r = r.Clone()
	slices.Reverse(r)
	return r
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want)) || (math.IsNaN(got) && math.IsNaN(want))
}

func mustCRS(t testing.TB, code int) crs.CRS {
	c, err := crs.FromEPSG(code)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// star returns a simple ring whose radius varies from inner to outer.
func star(rng *rand.Rand, centre orb.Point, inner, outer float64, vertices int) orb.Ring {
	var r orb.Ring
	for i := range vertices {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(vertices))
		radius := inner + (outer-inner)*rng.Float64()
		r = append(r, orb.Point{centre[0] + radius*cos, centre[1] + radius*sin})
	}
	return append(r, r[0])
}

// The expected values are worked by hand on this grid of 10 m cells.
func TestMeanOfHardPolygons(t *testing.T) {
	g := raster.FromValues(raster.Frame{Cols: 3, Rows: 3, North: 30, CellWidth: 10, CellHeight: 10}, crs.CRS{}, []float32{
		1, 2, 3,
		4, 5, 6,
		7, 8, nan,
	})
	for _, c := range []struct {
		name        string
		polygon     orb.MultiPolygon
		mean, share float64
	}{
		{"along grid lines", orb.MultiPolygon{{box(0, 10, 20, 30)}}, 3, 1},
		{"clockwise", orb.MultiPolygon{{reversed(box(0, 10, 20, 30))}}, 3, 1},
		{"unclosed", orb.MultiPolygon{{box(0, 10, 20, 30)[:4]}}, 3, 1},
		{"the whole grid", orb.MultiPolygon{{box(0, 0, 30, 30)}}, 4.5, 8.0 / 9},
		{"smaller than a cell", orb.MultiPolygon{{box(11, 11, 11.00001, 11.00001)}}, 5, 1},
		{"small, on a corner", orb.MultiPolygon{{box(9.999, 19.999, 10.003, 20.001)}}, 3.25, 1},
		{"diagonal through corners", orb.MultiPolygon{{{{0, 10}, {20, 30}, {0, 30}}}}, (1 + 2*0.5 + 4*0.5) / 2, 1},
		{"hole wound like its outline", orb.MultiPolygon{{box(0, 10, 30, 30), box(2, 22, 7, 26)}}, (21 - 0.2) / 5.8, 1},
		{"hole wound against it", orb.MultiPolygon{{box(0, 10, 30, 30), reversed(box(2, 22, 7, 26))}}, (21 - 0.2) / 5.8, 1},
		{"two parts", orb.MultiPolygon{{box(0, 20, 10, 30)}, {box(10, 0, 15, 10)}}, 5 / 1.5, 1},
		{"half off the west", orb.MultiPolygon{{box(-10, 20, 10, 30)}}, 1, 0.5},
		{"round the whole grid", orb.MultiPolygon{{box(-30, -30, 60, 60)}}, 4.5, 8.0 / 81},
		{"touching the edge only", orb.MultiPolygon{{box(30, 0, 40, 30)}}, math.NaN(), 0},
		{"on nodata, beside data", orb.MultiPolygon{{box(20, 0, 30, 10)}}, math.NaN(), 0},
		{"the grid inside a hole", orb.MultiPolygon{{box(-9, -9, 40, 40), box(-1, -1, 31, 31)}}, math.NaN(), 0},
	} {
		got, err := Mean(g, c.polygon)
		if err != nil || !near(got.Mean, c.mean, 1e-9) || !near(got.DataShare, c.share, 1e-12) {
			t.Errorf("%s: got %+v, %v; want %g over %g", c.name, got, err, c.mean, c.share)
		}
	}
	for _, p := range []orb.MultiPolygon{nil, {{}}, {{{{0, 0}, {5, 5}, {10, 10}}}}, {{box(0, 0, math.NaN(), 5)}}, {{box(0, 0, math.Inf(1), 5)}}} {
		if _, err := Mean(g, p); !errors.Is(err, ErrNoArea) || AreaM2(p, crs.CRS{}) != 0 {
			t.Errorf("%v: got %v, want no area", p, err)
		}
	}
}

func randomPolygon(rng *rand.Rand, f raster.Frame) orb.MultiPolygon {
	b := f.Bound()
	centre := orb.Point{b.Min[0] + rng.Float64()*(b.Max[0]-b.Min[0]), b.Min[1] + rng.Float64()*(b.Max[1]-b.Min[1])}
	radius := (b.Max[0] - b.Min[0]) * math.Pow(10, -3*rng.Float64())
	outline := star(rng, centre, radius/2, radius, 8+rng.IntN(40))
	if rng.IntN(2) == 0 {
		outline = reversed(outline)
	}
	return orb.MultiPolygon{{outline, star(rng, centre, radius/8, radius/4, 5)}}
}

// The oracle clips the polygon to each cell with orb's Sutherland-Hodgman.
func TestCoverEqualsClippingEachCell(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	f := raster.Frame{Cols: 70, Rows: 9, West: -300, North: 50, CellWidth: 7, CellHeight: 30}
	var s sweep
	for range 100 {
		p := randomPolygon(rng, f)
		var sh shape
		sh.measure(p)
		w, _ := sh.window(f)
		got := make([]float64, f.Cols*f.Rows)
		s.cover(f, w, &sh, func(row, col int, changes []float64) {
			cover := 0.0
			for i, change := range changes {
				cover += change
				got[row*f.Cols+col+i] = cover
			}
		})
		for i, cover := range got {
			west, north := f.West+float64(i%f.Cols)*f.CellWidth, f.North-float64(i/f.Cols)*f.CellHeight
			cell := box(west, north-f.CellHeight, west+f.CellWidth, north).Bound()
			part := func(r orb.Ring) float64 { return math.Abs(planar.Area(clip.Ring(cell, r.Clone()))) }
			if want := (part(p[0][0]) - part(p[0][1])) / (f.CellWidth * f.CellHeight); !near(cover, want, 1e-9) {
				t.Fatalf("cell %d: cover %g, want %g, for %v", i, cover, want, p)
			}
		}
	}
}

func TestCoverSumsToPolygonArea(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	// Large enough to be swept in several bands.
	f := raster.Frame{Cols: 3000, Rows: 3000, West: 200000, North: 400000, CellWidth: 50, CellHeight: 50}
	inner := raster.Frame{Cols: 900, Rows: 900, West: 252500, North: 347500, CellWidth: 50, CellHeight: 50}
	var s sweep
	for i := range 300 {
		p := randomPolygon(rng, inner)
		if i%3 == 0 { // put the outline's vertices on grid lines
			p[0] = p[0][:1]
			for j, pt := range p[0][0] {
				p[0][0][j] = orb.Point{math.Round(pt[0]/50) * 50, math.Round(pt[1]/50) * 50}
			}
		}
		var sh shape
		if !sh.measure(p) {
			continue
		}
		w, _ := sh.window(f)
		total := 0.0
		s.cover(f, w, &sh, func(_, _ int, changes []float64) {
			cover := 0.0
			for _, change := range changes {
				cover += change
				total += cover * 2500
			}
		})
		if want := planar.Area(p); !near(total, want, 1e-7) {
			t.Fatalf("cover sums to %g, and orb's area is %g", total, want)
		}
	}
}

// zoneM2 is the area between the equator and a latitude over one degree of
// longitude on WGS 84 (Snyder 1987, equation 3-12).
func zoneM2(latitude float64) float64 {
	const a, e2 = 6378137, 0.00669437999014
	e, sin := math.Sqrt(e2), math.Sin(latitude*math.Pi/180)
	return a * a * (1 - e2) * (sin/(1-e2*sin*sin) + math.Atanh(e*sin)/e) / 2 * math.Pi / 180
}

func TestGeographicAreasAreTrue(t *testing.T) {
	wgs84 := mustCRS(t, 4326)
	for _, span := range []float64{0.01, 1, 10} {
		got, want := AreaM2(orb.MultiPolygon{{box(3, 50, 5, 50+span)}}, wgs84), 2*(zoneM2(50+span)-zoneM2(50))
		if !near(got, want, 1e-6) {
			t.Errorf("%g° tall: %g m², want %g", span, got, want)
		}
	}
	values := make([]float32, 40)
	for row := range 20 {
		values[row] = 1
	}
	g := raster.FromValues(raster.Frame{Cols: 1, Rows: 40, North: 70, CellWidth: 1, CellHeight: 0.5}, wgs84, values)
	got, err := Mean(g, orb.MultiPolygon{{box(0, 50, 1, 70)}})
	if want := (zoneM2(70) - zoneM2(60)) / (zoneM2(70) - zoneM2(50)); err != nil || !near(got.Mean, want, 1e-6) {
		t.Errorf("the northern half has %g of the area (%v), want %g", got.Mean, err, want)
	}
}

func TestShares(t *testing.T) {
	g := raster.FromValues(raster.Frame{Cols: 6, Rows: 1, North: 1, CellWidth: 1, CellHeight: 1}, crs.CRS{}, []float32{1, 3, 3, 0, nan, 2.5})
	shares, share, err := Shares(g, orb.MultiPolygon{{box(0.5, 0, 5, 1)}}, 3)
	if err != nil || !slices.Equal(shares, []float64{0.2, 0, 0.8}) || !near(share, 2.5/4.5, 1e-12) {
		t.Errorf("got %v over %g, %v", shares, share, err)
	}
	for east, want := range map[float64]ClassError{6: {2.5, 3}, 2: {3, 2}} {
		_, _, err = Shares(g, orb.MultiPolygon{{box(0, 0, east, 1)}}, want.Classes)
		if got, ok := errors.AsType[*ClassError](err); !ok || *got != want {
			t.Errorf("got %v, want %v", err, &want)
		}
	}
}

// BenchmarkMean takes polygons of 500 vertices and about 7,000 cells.
func BenchmarkMean(b *testing.B) {
	rng := rand.New(rand.NewPCG(5, 6))
	f := raster.Frame{Cols: 2000, Rows: 2000, West: 300000, North: 400000, CellWidth: 50, CellHeight: 50}
	values := make([]float32, f.Cols*f.Rows)
	for i := range values {
		values[i] = 1000 * rng.Float32()
	}
	path := b.TempDir() + "/grid.tif"
	if err := raster.WriteGeoTIFF(path, raster.FromValues(f, mustCRS(b, 27700), values)); err != nil {
		b.Fatal(err)
	}
	g, err := raster.Open(path, raster.Options{})
	if err != nil {
		b.Fatal(err)
	}
	defer g.Close()
	polygons := make([]orb.MultiPolygon, 1000)
	for i := range polygons {
		centre := orb.Point{303000 + 94000*rng.Float64(), 303000 + 94000*rng.Float64()}
		polygons[i] = orb.MultiPolygon{{star(rng, centre, 2300, 2420, 500)}}
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		p := polygons[i%len(polygons)]
		if _, err := Mean(g, p); err != nil || AreaM2(p, g.CRS) == 0 {
			b.Fatal(err)
		}
	}
}
