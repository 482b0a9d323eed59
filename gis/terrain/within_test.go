package terrain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// The reference measures the distance to every node.
func TestWithinFindsEveryNodeInReach(t *testing.T) {
	r := route(t, rough(1).grid(t, 0, 0, 90, 90))
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		centre := r.Point(Node(random.IntN(r.Nodes())))
		p := orb.Point{centre.X() + 300*random.NormFloat64(), centre.Y() + 300*random.NormFloat64()}
		radiusM := 2000 * random.Float64()
		minKM2 := random.Float64() / 2
		var want []Node
		for n := range Node(r.Nodes()) {
			if r.AreaKM2(n) >= minKM2 && planar.Distance(p, r.Point(n)) <= radiusM {
				want = append(want, n)
			}
		}
		if got := r.Within(p, radiusM, minKM2); !slices.Equal(got, want) {
			t.Fatalf("within %g m of %v: got %d nodes, want %d", radiusM, p, len(got), len(want))
		}
	}
}
