// Package memo takes sites through a sequence of stages, and reuses what the
// cache holds site by site: a site is known by the hash of all that the locate
// stage said of it, and each stage by its key, which covers the stages before.
package memo

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/parcel"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/store"
)

// Stage is a pure function of each site, and the key of all else that it reads.
type Stage struct {
	Key cache.Key
	Run func(sites []site.Site) error
	// Trivial, if set, reports that running a batch costs less than caching it.
	Trivial func(sites []site.Site) bool
}

// Memo runs stages. Its Run is safe for concurrent use.
type Memo struct {
	job     *job.Job
	notices func() []string // those that the stages have given
	stages  []*stage

	mu   sync.Mutex
	seen [][]cache.ID
}

type stage struct {
	Stage
	id       cache.ID
	index    index
	computed atomic.Int64
}

// New returns a memo for the named survey. In a job with no cache it runs everything.
func New(j *job.Job, survey string, stages []Stage) *Memo {
	m := &Memo{job: j, notices: j.Watch()}
	for _, s := range stages {
		st := &stage{Stage: s, id: s.Key.ID()}
		st.index.id = cache.Sum([]byte("index"), []byte(survey), st.id[:])
		m.stages = append(m.stages, st)
	}
	return m
}

// Run takes a batch through every stage.
func (m *Memo) Run(sites []site.Site) error {
	if m.job.Cache == nil || len(m.stages) == 0 {
		for _, st := range m.stages {
			if err := st.Run(sites); err != nil {
				return err
			}
		}
		return nil
	}
	ids := identify(sites)
	m.mu.Lock()
	m.seen = append(m.seen, ids)
	m.mu.Unlock()
	return m.through(len(m.stages)-1, sites, ids)
}

// Computed returns the number of sites that stage n could not take from the cache.
func (m *Memo) Computed(n int) int { return int(m.stages[n].computed.Load()) }

// Close records where the run's sites are, for the next run.
func (m *Memo) Close() {
	for _, st := range m.stages {
		st.index.write(m.job.Cache, m.seen)
	}
}

// through brings sites from the locate stage to the end of stage n.
func (m *Memo) through(n int, sites []site.Site, ids []cache.ID) error {
	if n < 0 {
		return nil
	}
	st := m.stages[n]
	if st.Trivial != nil && st.Trivial(sites) {
		st.computed.Add(int64(len(sites)))
		if err := m.through(n-1, sites, ids); err != nil {
			return err
		}
		return st.Run(sites)
	}
	missing := m.reuse(st, sites, ids)
	if len(missing) == 0 {
		return nil
	}
	rest := sites
	restIDs := ids
	if len(missing) < len(sites) {
		rest = pick(sites, missing)
		restIDs = pick(ids, missing)
	}
	// A run that was killed left its entries but no index.
	e := newEntry(st.id, restIDs)
	if found := m.load(e); found != nil {
		for i := range rest {
			restore(&rest[i], &found[i])
		}
	} else {
		if err := m.through(n-1, rest, restIDs); err != nil {
			return err
		}
		if err := st.Run(rest); err != nil {
			return err
		}
		st.computed.Add(int64(len(rest)))
		m.job.Cache.Put(e.ID, func(w io.Writer) error {
			return cmp.Or(parcel.WriteValue(w, m.notices()), store.Encode(rest).Save(w))
		})
	}
	st.index.add(e)
	for k, i := range missing {
		sites[i] = rest[k]
	}
	return nil
}

// maxRowsRead bounds the sites decoded for one batch. Without it, sorting a
// large table differently would have every batch read every entry.
const maxRowsRead = 8192

// reuse fills in the sites that the stage's index knows, and returns the others.
func (m *Memo) reuse(st *stage, sites []site.Site, ids []cache.ID) (missing []int) {
	x := &st.index
	x.read(m.job.Cache)
	wanted := map[int32][]int{}
	for i, id := range ids {
		if p, ok := x.at[id]; ok {
			wanted[p.entry] = append(wanted[p.entry], i)
		} else {
			missing = append(missing, i)
		}
	}
	rowsRead := 0
	for _, k := range slices.SortedFunc(maps.Keys(wanted), func(a, b int32) int {
		return cmp.Or(len(wanted[b])-len(wanted[a]), int(a-b))
	}) {
		var found []site.Site
		rowsRead += x.old[k].count()
		if rowsRead <= maxRowsRead {
			found = m.load(x.old[k])
		}
		if found == nil {
			missing = append(missing, wanted[k]...)
			continue
		}
		for _, i := range wanted[k] {
			restore(&sites[i], &found[x.at[ids[i]].row])
		}
	}
	slices.Sort(missing)
	return missing
}

func (m *Memo) load(e entry) (sites []site.Site) {
	var notices []string
	ok := m.job.Cache.Get(e.ID, func(r io.Reader) error {
		if err := parcel.ReadValue(r, &notices); err != nil {
			return err
		}
		b, err := store.Load(r)
		if err == nil {
			sites, err = b.Decode()
		}
		if err == nil && len(sites) != e.count() {
			err = errors.New("it holds the wrong number of sites")
		}
		return err
	})
	if !ok {
		return nil
	}
	m.job.Notices(notices)
	return sites
}

// restore replaces a located site by its cached self, which lacks only the polygon.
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
