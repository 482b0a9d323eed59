package terrain

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/raster"
	"github.com/headrace/headrace/gis/zonal"
)

// speckled covers most of a test terrain with classes 1 to 3 and gaps, on cells
// that are out of line with the terrain's.
func speckled(dem *raster.Grid, cellM float64) *raster.Grid {
	rng := rand.New(rand.NewPCG(5, 5))
	f := raster.Frame{Cols: int(5000 / cellM), Rows: int(6000 / cellM), West: dem.West + 217, North: dem.North + 133, CellWidth: cellM, CellHeight: cellM}
	values := make([]float32, f.Cols*f.Rows)
	for i := range values {
		values[i] = []float32{1, 2, 2, 3, 3, 3, float32(math.NaN())}[rng.IntN(7)]
	}
	return raster.FromValues(f, dem.CRS, values)
}

func accumulate(t testing.TB, r *Routing, layers ...Layer) []Totals {
	totals, err := r.Accumulate(t.Context(), layers, Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return totals
}

func TestAccumulatingEqualsAveragingOverTheOutline(t *testing.T) {
	for seed := range uint64(6) {
		dem := rough(seed).grid(t, 0, 0, 110, 90)
		r, g := route(t, dem), speckled(dem, []float64{37, 333}[seed%2])
		totals := accumulate(t, r, Layer{Grid: g}, Layer{g, 3})
		for n := Node(0); int(n) < r.Nodes(); n += 7 {
			outline := r.Catchment(n)
			checkRings(t, outline)
			if area := zonal.AreaM2(outline, r.CRS()) / 1e6; !near(r.AreaKM2(n), area, 1e-6) {
				t.Fatalf("seed %d, node %d: %g km², but its outline has %g", seed, n, r.AreaKM2(n), area)
			}
			mean, _ := zonal.Mean(g, outline)
			if !near(totals[0].DataShare(n), mean.DataShare, 1e-6) || mean.DataShare > 0 && !near(totals[0].Mean(n), mean.Mean, 1e-6) {
				t.Fatalf("seed %d, node %d: mean %g over %g, want %+v", seed, n, totals[0].Mean(n), totals[0].DataShare(n), mean)
			}
			shares, dataShare, _ := zonal.Shares(g, outline, 3)
			for k, want := range shares {
				if got := totals[1].Share(n, k+1); dataShare > 0 && !near(got, want, 1e-6) {
					t.Fatalf("seed %d, node %d: class %d has %g, want %g", seed, n, k+1, got, want)
				}
			}
		}
	}
}

func checkRings(t *testing.T, outline orb.MultiPolygon) {
	for _, polygon := range outline {
		for i, ring := range polygon {
			seen := map[orb.Point]bool{}
			for _, p := range ring[1:] {
				seen[p] = true
			}
			if !ring.Closed() || len(seen) != len(ring)-1 || (ring.Orientation() == orb.CCW) != (i == 0) {
				t.Fatalf("ring %d is open, touches itself or runs the wrong way: %v", i, ring)
			}
		}
	}
}

func TestRingThatClosesAtACornerHasAHole(t *testing.T) {
	m := mask{cols: 5}
	for _, c := range "....." + ".##.." + ".#.#." + ".###." + "....." {
		m.in = append(m.in, c == '#')
	}
	if loops := m.loops(); len(loops) != 2 || len(loops[0])+len(loops[1]) != 5+7 {
		t.Errorf("got %v, want a square hole in a shell of six corners", loops)
	}
}

// A grid that holds its own latitude must give the latitude of the centroid.
func TestGridInAnotherCRS(t *testing.T) {
	r := route(t, ground(valley).grid(t, 0, 0, 41, 80))
	toDegrees, err := crs.NewTransform(r.CRS(), mustCRS(t, 4326))
	if err != nil {
		t.Fatal(err)
	}
	centroid, _ := toDegrees.Point(r.Shape(0).Centroid)
	f := raster.Frame{Cols: 200, Rows: 200, West: centroid[0] - 0.1, North: centroid[1] + 0.07, CellWidth: 0.001, CellHeight: 0.001}
	values := make([]float32, 200*200)
	for i := range values {
		values[i] = float32(f.North - (float64(i/200)+0.5)*0.001)
	}
	total := accumulate(t, r, Layer{Grid: raster.FromValues(f, mustCRS(t, 4326), values)})[0]
	if math.Abs(total.Mean(0)-centroid[1]) > 1e-4 || !near(total.DataShare(0), 1, 1e-6) {
		t.Errorf("mean %g over %g of the catchment, want %g", total.Mean(0), total.DataShare(0), centroid[1])
	}
}

func TestStoredSubsetGivesTheSameNumbers(t *testing.T) {
	dem := rough(3).grid(t, 0, 0, 330, 90)
	whole, layer := route(t, dem), Layer{Grid: speckled(dem, 333)}
	want := accumulate(t, whole, layer)[0]
	for parity := range 2 {
		var basins []Basin
		for i, b := range whole.Basins() {
			if i%2 == parity {
				basins = append(basins, b)
			}
		}
		part, err := Read(bytes.NewReader(stored(t, whole.Subset(basins))))
		if err != nil {
			t.Fatal(err)
		}
		got := accumulate(t, part, layer)[0]
		for i, b := range part.Basins() {
			for n := b.Mouth; n < part.End(b.Mouth); n++ {
				m := n - b.Mouth + basins[i].Mouth
				if b.ID != basins[i].ID || part.Shape(n) != whole.Shape(m) || part.Profile(n) != whole.Profile(m) || part.Point(n) != whole.Point(m) ||
					got.channels[1][n] != want.channels[1][m] || n > b.Mouth && n-part.Down(n) != m-whole.Down(m) {
					t.Fatalf("node %d of the subset differs from node %d of the whole", n, m)
				}
			}
			if !part.Catchment(b.Mouth).Equal(whole.Catchment(basins[i].Mouth)) {
				t.Fatalf("basin %d has another outline in the subset", b.ID)
			}
		}
	}
}

func TestDamagedStoreIsDetected(t *testing.T) {
	data := stored(t, route(t, ground(valley).grid(t, 0, 0, 41, 80)))
	if r, err := Read(bytes.NewReader(data)); err != nil || !bytes.Equal(stored(t, r), data) {
		t.Fatalf("the round trip fails: %v", err)
	}
	for at := 3; at < len(data); at += len(data) / 23 {
		damaged := slices.Clone(data)
		damaged[at] ^= 1
		for _, d := range [][]byte{damaged, data[:at]} {
			if _, err := Read(bytes.NewReader(d)); err == nil {
				t.Errorf("damage at byte %d went unseen", at)
			}
		}
	}
}
