package cache

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Step is a pure function of each site, and the key of all else that it reads.
// The key must cover the steps before.
type Step struct {
	Key Key
	Run func(sites []site.Site) (notice.List, error)
	// Cheap, if set, reports that running a batch costs less than caching it.
	Cheap func(sites []site.Site) bool
}

// Sites takes sites through a sequence of steps, and reuses what the cache holds
// site by site. A site is known by the hash of all that the locate stage said of it.
type Sites struct {
	cache  *Cache
	survey string
	steps  []*cachedStep

	mu   sync.Mutex
	seen [][]ID
}

type cachedStep struct {
	Step
	id       ID
	index    index
	computed atomic.Int64
}

// NewSites returns the steps of the named survey. With a nil cache they always run.
func NewSites(c *Cache, survey string, steps []Step) *Sites {
	ss := &Sites{cache: c, survey: survey}
	for _, step := range steps {
		st := &cachedStep{Step: step, id: step.Key.ID()}
		st.index.id = Sum([]byte("index"), []byte(survey), st.id[:])
		ss.steps = append(ss.steps, st)
	}
	return ss
}

// Run takes a batch through every step, and returns the notices of the steps,
// whether they ran now or before. It is safe for concurrent use.
func (ss *Sites) Run(sites []site.Site) (notice.List, error) {
	var ids []ID
	if ss.cache != nil && len(ss.steps) > 0 {
		ids = identify(sites)
		ss.mu.Lock()
		ss.seen = append(ss.seen, ids)
		ss.mu.Unlock()
	}
	return ss.through(len(ss.steps)-1, sites, ids)
}

// Finish records where the run's sites are, for the next run, and logs how many
// of them each step reused.
func (ss *Sites) Finish() {
	total := 0
	for _, ids := range ss.seen {
		total += len(ids)
	}
	for _, st := range ss.steps {
		st.index.write(ss.cache, ss.seen)
		computed := int(st.computed.Load())
		ss.cache.logReuse(ss.survey, st.Key, total-computed, computed)
	}
}

// through brings sites from the locate stage to the end of step n.
func (ss *Sites) through(n int, sites []site.Site, ids []ID) (notice.List, error) {
	if n < 0 {
		return nil, nil
	}
	st := ss.steps[n]
	if ss.cache == nil || (st.Cheap != nil && st.Cheap(sites)) {
		return ss.compute(n, sites, ids)
	}
	missing, reusedNotices := ss.reuse(st, sites, ids)
	if len(missing) == 0 {
		return reusedNotices, nil
	}
	rest := sites
	restIDs := ids
	if len(missing) < len(sites) {
		rest = pick(sites, missing)
		restIDs = pick(ids, missing)
	}
	notices, err := ss.addEntry(n, rest, restIDs)
	if err != nil {
		return nil, err
	}
	for k, i := range missing {
		sites[i] = rest[k]
	}
	return notice.Merge(reusedNotices, notices), nil
}

// addEntry brings sites that the index lacks to the end of step n, as one new entry.
func (ss *Sites) addEntry(n int, sites []site.Site, ids []ID) (notice.List, error) {
	st := ss.steps[n]
	e := newEntry(st.id, ids)
	// A run that was killed left its entries but no index.
	if found, notices := ss.load(e); found != nil {
		for i := range found {
			restore(&sites[i], &found[i])
		}
		st.index.add(e)
		return notices, nil
	}
	notices, err := ss.compute(n, sites, ids)
	if err != nil {
		return nil, err
	}
	ss.cache.Put(e.ID, func(w io.Writer) error {
		return cmp.Or(WriteValue(w, notices), store.Encode(sites).Save(w))
	})
	st.index.add(e)
	return notices, nil
}

// compute runs step n itself, after whatever the steps before it need.
func (ss *Sites) compute(n int, sites []site.Site, ids []ID) (notice.List, error) {
	earlier, err := ss.through(n-1, sites, ids)
	if err != nil {
		return nil, err
	}
	own, err := ss.steps[n].Run(sites)
	ss.steps[n].computed.Add(int64(len(sites)))
	return notice.Merge(earlier, own), err
}

// maxRowsRead bounds the sites decoded for one batch. Without it, sorting a
// large table differently would have every batch read every entry.
const maxRowsRead = 8192

// reuse fills in the sites that the step's index knows, and returns the indices of the others.
func (ss *Sites) reuse(st *cachedStep, sites []site.Site, ids []ID) (missing []int, notices notice.List) {
	x := &st.index
	x.read(ss.cache)
	wanted := map[int32][]int{} // the sites that each entry holds
	for i, id := range ids {
		if p, ok := x.at[id]; ok {
			wanted[p.entry] = append(wanted[p.entry], i)
		} else {
			missing = append(missing, i)
		}
	}
	mostWantedFirst := func(a, b int32) int { return cmp.Or(len(wanted[b])-len(wanted[a]), int(a-b)) }
	rowsRead := 0
	for _, k := range slices.SortedFunc(maps.Keys(wanted), mostWantedFirst) {
		var found []site.Site
		var given notice.List
		rowsRead += x.old[k].count()
		if rowsRead <= maxRowsRead {
			found, given = ss.load(x.old[k])
		}
		if found == nil {
			missing = append(missing, wanted[k]...)
			continue
		}
		notices.Add(given...)
		for _, i := range wanted[k] {
			restore(&sites[i], &found[x.at[ids[i]].row])
		}
	}
	slices.Sort(missing)
	return missing, notices
}

// load returns the sites of an entry with their notices, or nil if it cannot be read.
func (ss *Sites) load(e entry) (sites []site.Site, notices notice.List) {
	ok := ss.cache.Get(e.ID, func(r io.Reader) error {
		if err := ReadValue(r, &notices); err != nil {
			return err
		}
		b, err := store.Load(r)
		if err != nil {
			return err
		}
		if sites, err = b.Decode(); err != nil {
			return err
		}
		if len(sites) != e.count() {
			return errors.New("it holds the wrong number of sites")
		}
		return nil
	})
	if !ok {
		return nil, nil
	}
	return sites, notices
}

// restore replaces a located site by the cached one, and keeps its polygon, which is not cached.
func restore(s, cached *site.Site) {
	cached.Polygon = s.Polygon
	cached.PolygonCRS = s.PolygonCRS
	cached.PolygonFault = s.PolygonFault
	*s = *cached
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = all[i]
	}
	return picked
}
