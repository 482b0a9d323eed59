package zonal

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/raster"
)

// The oracle is the sweep, which a grid in memory always takes, and which
// TestCoverEqualsClippingEachCell checks.
func TestOutlineEqualsSweep(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	f := raster.Frame{Cols: 300, Rows: 200, West: 300000, North: 400000, CellWidth: 40, CellHeight: 50}
	values := make([]float32, f.Cols*f.Rows)
	for i := range values {
		if col, row := i%f.Cols, i/f.Cols; col < 200 || row < 130 { // the south-east is exactly 0
			values[i] = 1000 * rng.Float32()
		}
	}
	values[60*f.Cols+250], values[10*f.Cols+5] = nan, 1e18
	inMemory, path := raster.FromValues(f, mustCRS(t, 27700), values), filepath.Join(t.TempDir(), "grid.tif")
	if err := raster.WriteGeoTIFF(path, inMemory); err != nil {
		t.Fatal(err)
	}
	g, err := raster.Open(path, raster.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer g.Close()
	const trials = 1500
	byOutline := 0
	for i := range trials {
		centre, radius := orb.Point{f.West + 12000*rng.Float64(), f.North - 10000*rng.Float64()}, 600+1500*rng.Float64()
		p := orb.MultiPolygon{{star(rng, centre, radius*0.8, radius, 6+rng.IntN(300)), star(rng, centre, radius/8, radius/4, 5)}}
		switch i % 4 {
		case 1:
			p[0][0] = reversed(p[0][0])[1:]
		case 2: // every vertex on a corner of a cell
			for k, v := range p[0][0] {
				p[0][0][k] = orb.Point{40 * math.Round(v[0]/40), 50 * math.Round(v[1]/50)}
			}
		case 3:
			p[0][0] = box(centre[0]-radius, 50*math.Round((centre[1]-radius)/50), 40*math.Round((centre[0]+radius)/40), centre[1]+radius)
		}
		got, err := Mean(g, p)
		want, wantErr := Mean(inMemory, p)
		if err != nil || wantErr != nil || !near(got.Mean, want.Mean, 1e-11) || (got.Mean == 0) != (want.Mean == 0) || !near(got.DataShare, want.DataShare, 1e-12) {
			t.Fatalf("polygon %d: got %v (%v), want %v (%v)", i, got, err, want, wantErr)
		}
		k, _ := newWalker(p)
		if _, ok := k.meanByOutline(g); ok {
			byOutline++
		}
		k.release()
	}
	if byOutline < trials/5 || byOutline == trials {
		t.Errorf("%d of %d polygons went by the outline; want some of each kind", byOutline, trials)
	}
}
