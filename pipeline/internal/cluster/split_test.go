package cluster

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// A site goes to the run that holds the middle of its work, so no cut is more
// than half a site from its even place.
func TestSplitSitesCutsNearEvenShares(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		sites := make([]site.Site, rng.IntN(40))
		workBefore := []float64{0}
		heaviest := 0.0
		for i := range sites {
			vertices := rng.IntN(2) * rng.IntN(2000)
			sites[i].Polygon = orb.MultiPolygon{{make(orb.Ring, vertices)}}
			work := float64(verticesPerSite + vertices)
			workBefore = append(workBefore, workBefore[i]+work)
			heaviest = max(heaviest, work)
		}
		n := 1 + rng.IntN(12)
		bounds := envtest.Must(splitSites(site.FromSlice(sites), n))(t)
		if len(bounds) != n+1 || bounds[0] != 0 || bounds[n] != len(sites) || !slices.IsSorted(bounds) {
			t.Fatalf("the bounds %v do not put each of %d sites in one of %d runs", bounds, len(sites), n)
		}
		for i, bound := range bounds {
			even := workBefore[len(sites)] * float64(i) / float64(n)
			if off := math.Abs(workBefore[bound] - even); off > heaviest/2+1 {
				t.Fatalf("cut %d of %d is %g from even, and the heaviest site is %g", i, n, off, heaviest)
			}
		}
	}
}
