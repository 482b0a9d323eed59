package cluster

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// randomStores writes the stores of some shards, in batches of any size. A shard
// may be empty. The id of each site is its place among them all.
func randomStores(t *testing.T, rng *rand.Rand) (dirs []string, count int) {
	for range 1 + rng.IntN(4) {
		dir := t.TempDir()
		w := envtest.Must(store.Create(dir, []string{"owner"}))(t)
		for range rng.IntN(4) {
			sites := make([]site.Site, 1+rng.IntN(9))
			for i := range sites {
				sites[i] = site.New(strconv.Itoa(count))
				sites[i].Options = []site.Option{{CapacityKW: float64(count)}}
				count++
			}
			envtest.Check(t, w.Write(store.Encode(sites)))
		}
		envtest.Check(t, w.Close())
		dirs = append(dirs, dir)
	}
	return dirs, count
}

func TestStoresGiveEverySiteHoweverTheyAreCut(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		dirs, count := randomStores(t, rng)
		s := envtest.Must(openStores(dirs))(t)
		defer s.close()
		src := s.source()
		if src.Count != count || !slices.Equal(src.Carried, []string{"owner"}) {
			t.Fatalf("%d sites carrying %q, want %d carrying the owner", src.Count, src.Carried, count)
		}

		size := 1 + rng.IntN(12)
		order := rng.Perm(src.Batches(size))
		envtest.Check(t, parallel.Each(t.Context(), 3, len(order), func(k int) error {
			first := order[k] * size
			sites, err := src.Batch(order[k], size)
			if want := min(size, count-first); len(sites) != want {
				t.Errorf("the batch from %d has %d sites, want %d", first, len(sites), want)
			}
			for i, got := range sites {
				place := first + i
				if got.ID != strconv.Itoa(place) || src.ID(place) != got.ID || got.Options[0].CapacityKW != float64(place) {
					t.Errorf("place %d holds site %s with the options %v", place, got.ID, got.Options)
				}
			}
			return err
		}))
		for _, b := range s.batches {
			if b.sites != nil {
				t.Errorf("the batch from %d stays in memory after all of it was read", b.first)
			}
		}
	}
}
