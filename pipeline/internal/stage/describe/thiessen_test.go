package describe

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/raster"
)

// The reference is brute force. Gauges lie on a lattice, so many share a column.
func TestNearestValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	f := raster.Frame{Cols: 30, Rows: 20, North: 20, CellWidth: 1, CellHeight: 1}
	for range 100 {
		gauges, at := make([]rainGauge, 1+rng.IntN(20)), map[float32]orb.Point{}
		for i := range gauges {
			gauges[i] = rainGauge{orb.Point{3 * float64(rng.IntN(10)), 2 * float64(rng.IntN(10))}, float64(i)}
			at[float32(i)] = gauges[i].at
		}
		for i, value := range nearestValues(f, gauges) {
			p, least := orb.Point{float64(i%30) + 0.5, 20 - float64(i/30) - 0.5}, math.Inf(1)
			for _, g := range gauges {
				least = min(least, planar.Distance(p, g.at))
			}
			if planar.Distance(p, at[value]) > least+1e-9 {
				t.Fatalf("cell %v takes the gauge at %v", p, at[value])
			}
		}
	}
}
