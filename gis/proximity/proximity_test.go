package proximity_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/proximity"
)

func Example() {
	grid, err := crs.FromEPSG(27700)
	if err != nil {
		log.Fatal(err)
	}
	road := orb.LineString{{300_000, 300_000}, {302_000, 300_000}}
	park := orb.Bound{Min: orb.Point{300_000, 300_100}, Max: orb.Point{305_000, 305_000}}
	index := proximity.NewIndex([]orb.Geometry{road, park}, grid)
	fmt.Println(index.Nearest(orb.Point{301_000, 299_750}))
	fmt.Println(index.Holder(orb.Point{301_000, 301_000}))
	// Output:
	// 0 250
	// 1
}

// The expected values come from orb/planar, feature by feature.
func TestAgreesWithTryingEveryFeature(t *testing.T) {
	grid, _ := crs.FromEPSG(27700)
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		point := func() orb.Point { return orb.Point{3e5 + 5e3*rng.Float64(), 3e5 + 5e3*rng.Float64()} }
		star := func(c orb.Point, radius float64) (ring orb.Ring) {
			for k := range 12 {
				r := radius * (1 + rng.Float64())
				ring = append(ring, orb.Point{c[0] + r*math.Cos(float64(k)*math.Pi/6), c[1] + r*math.Sin(float64(k)*math.Pi/6)})
			}
			return append(ring, ring[0])
		}
		var features []orb.Geometry
		for range seed {
			c := point()
			features = append(features, []orb.Geometry{c, orb.LineString{c, point(), point()},
				orb.MultiPolygon{{star(c, 400), star(c, 100)}, {star(point(), 300)}}}[rng.IntN(3)])
		}
		index := proximity.NewIndex(features, grid)
		cursor, p := index.Cursor(), point()
		for range 300 {
			p = orb.Point{p[0] + 60*rng.NormFloat64(), p[1] + 60*rng.NormFloat64()}
			holder, nearest, leastM := -1, -1, math.Inf(1)
			for i, f := range features {
				if polygons, ok := f.(orb.MultiPolygon); ok && holder < 0 && planar.MultiPolygonContains(polygons, p) {
					holder = i
				}
				if d := planar.DistanceFrom(f, p); d < leastM {
					nearest, leastM = i, d
				}
			}
			if got, gotM := index.Nearest(p); got != nearest || math.Abs(gotM-leastM) > 1e-6 {
				t.Fatalf("seed %d: nearest is %d at %g m, want %d at %g m", seed, got, gotM, nearest, leastM)
			}
			touching := holder
			if holder < 0 && leastM <= 80 {
				touching = nearest
			}
			if got := [2]int{index.Holder(p), cursor.Touching(p, 80)}; got != [2]int{holder, touching} {
				t.Fatalf("seed %d: holder and touching are %v, want %d and %d", seed, got, holder, touching)
			}
		}
	}
}

// A degree of longitude at 60° is 55.80 km on WGS 84, and one of latitude 111.41 km.
func TestDistanceInDegrees(t *testing.T) {
	index := proximity.NewIndex([]orb.Geometry{orb.Point{10, 60.01}, orb.Point{10.015, 60}}, crs.WGS84())
	if feature, m := index.Nearest(orb.Point{10, 60}); feature != 1 || math.Abs(m-837) > 1 {
		t.Errorf("feature %d at %g m, want 1 at 837 m", feature, m)
	}
}
