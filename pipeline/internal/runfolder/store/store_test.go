package store

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/headrace/headrace/hydrology/flow"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/env/envtest"
)

// randomSites have from none to three options, and one of two seasons or none.
func randomSites(rng *rand.Rand, n int) []site.Site {
	var wetJanuary flow.Seasons
	wetJanuary[0][0] = 1
	copied := wetJanuary
	seasons := []*flow.Seasons{nil, flow.EvenSeasons(), &wetJanuary, &copied}
	sites := make([]site.Site, n)
	for i := range sites {
		s := site.New(fmt.Sprint("site ", rng.Int()))
		s.Easting = rng.Float64()
		s.Curve[3] = rng.Float64()
		s.Carried = []string{fmt.Sprint(i)}
		s.Seasons = seasons[rng.IntN(len(seasons))]
		for range rng.IntN(4) {
			s.Options = append(s.Options, site.Option{Turbine: "turgo", EnergyMWh: rng.Float64(), MonthShares: [12]float32{5: 1}})
		}
		sites[i] = s
	}
	return sites
}

// checkSame compares the sites as text, in which NaN equals NaN.
func checkSame(t *testing.T, what string, got, want []site.Site) {
	t.Helper()
	text := func(s site.Site) string {
		seasons := s.Seasons
		s.Seasons = nil
		return fmt.Sprint(s, seasons)
	}
	if !slices.EqualFunc(got, want, func(a, b site.Site) bool { return text(a) == text(b) }) {
		t.Errorf("%s: the %d sites that came back differ from the %d that went in", what, len(got), len(want))
	}
}

func writeStore(t *testing.T, batches ...[]site.Site) string {
	dir := t.TempDir()
	w := envtest.Must(Create(dir, []string{"owner"}))(t)
	for _, sites := range batches {
		envtest.Check(t, w.Write(Encode(sites)))
	}
	envtest.Check(t, w.Close())
	return dir
}

func TestSitesComeBackFromAStore(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	batches := [][]site.Site{randomSites(rng, 30), randomSites(rng, 2), randomSites(rng, 17)}
	r := envtest.Must(Open(writeStore(t, batches...)))(t)
	defer r.Close()
	if r.Batches() != len(batches) || !slices.Equal(r.Carried, []string{"owner"}) {
		t.Fatalf("the store has %d batches and carries %q", r.Batches(), r.Carried)
	}
	// All are read before any is compared, as the reader uses its memory again.
	var read [][]site.Site
	var places [][]Place
	for i := range batches {
		read = append(read, envtest.Must(r.Sites(i))(t))
		places = append(places, envtest.Must(r.Places(i))(t))
	}
	for i, want := range batches {
		checkSame(t, "a whole batch", read[i], want)
		second := want[1]
		second.Options = nil
		checkSame(t, "one row", envtest.Must(r.Rows(i, []int{1}))(t), []site.Site{second})
		if p := places[i][1]; p.ID != second.ID || p.Easting != second.Easting {
			t.Errorf("%s is at %g, but its place is %+v", second.ID, second.Easting, p)
		}
	}
}

func TestSitesComeBackFromAStream(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	batches := [][]site.Site{randomSites(rng, 20), {site.New("blank")}, randomSites(rng, 3)}
	var stream bytes.Buffer
	for _, sites := range batches {
		envtest.Check(t, Encode(sites).Save(&stream))
	}
	for _, want := range batches {
		b := envtest.Must(Load(&stream))(t)
		checkSame(t, "a stream", envtest.Must(b.Decode())(t), want)
	}
}

func TestEqualSeasonsAreStoredOnce(t *testing.T) {
	b := Encode(randomSites(rand.New(rand.NewPCG(5, 6)), 100))
	if got := int(b.Seasons.NumRows()); got != 2*bands {
		t.Errorf("two distinct seasons take %d rows, want %d", got, 2*bands)
	}
}

func TestDamagedStoreIsRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	options := filepath.Join(Folder, "options.arrow")
	optionsOf := func(batches ...[]site.Site) []byte {
		return envtest.Must(os.ReadFile(filepath.Join(writeStore(t, batches...), options)))(t)
	}
	sites := randomSites(rng, 20)
	whole := optionsOf(sites)
	for name, content := range map[string][]byte{
		"a file cut short": whole[:len(whole)/2],
		"too few options":  optionsOf(sites[:5]),
		"too many options": optionsOf(slices.Concat(sites, sites)),
		"too many batches": optionsOf(sites, sites),
	} {
		dir := writeStore(t, sites)
		envtest.Files{options: string(content)}.Write(t, dir)
		r, err := Open(dir)
		if err == nil {
			_, err = r.Sites(0)
			r.Close()
		}
		if err == nil || !strings.Contains(err.Error(), filepath.Join(dir, Folder)+": the store is incomplete or damaged") {
			t.Errorf("%s gives %v, want the store named as damaged", name, err)
		}
	}
}
