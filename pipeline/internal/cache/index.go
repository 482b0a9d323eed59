package cache

import (
	"encoding/gob"
	"io"
	"slices"
	"sync"
)

// entry lists the sites in one cache entry, in order, by their identities.
type entry struct {
	ID    ID
	Sites []byte
}

const idBytes = len(ID{})

func (e entry) count() int    { return len(e.Sites) / idBytes }
func (e entry) site(i int) ID { return ID(e.Sites[i*idBytes:]) }

func newEntry(stage ID, sites []ID) entry {
	e := entry{Sites: make([]byte, 0, len(sites)*idBytes)}
	for _, id := range sites {
		e.Sites = append(e.Sites, id[:]...)
	}
	e.ID = Sum(stage[:], e.Sites)
	return e
}

// position is where a site is among the entries of an index.
type position struct{ entry, row int32 }

// index says which entry of a stage holds each site of the survey's last run.
type index struct {
	id   ID
	load sync.Once
	old  []entry         // those of the last run
	at   map[ID]position // in old

	mu    sync.Mutex
	fresh []entry // those of this run
}

// read loads the index when a stage is first asked for a site.
func (x *index) read(c *Cache) {
	x.load.Do(func() {
		if !c.Get(x.id, func(r io.Reader) error { return gob.NewDecoder(r).Decode(&x.old) }) {
			x.old = nil
		}
		x.at = map[ID]position{}
		for k, e := range x.old {
			for row := range e.count() {
				x.at[e.site(row)] = position{entry: int32(k), row: int32(row)}
			}
		}
	})
}

func (x *index) add(e entry) {
	x.mu.Lock()
	defer x.mu.Unlock()
	x.fresh = append(x.fresh, e)
}

// write stores the fresh entries, and the old ones that hold any of the sites.
func (x *index) write(c *Cache, sites [][]ID) {
	if len(x.fresh) == 0 {
		return
	}
	used := make([]bool, len(x.old))
	for _, batch := range sites {
		for _, id := range batch {
			if p, ok := x.at[id]; ok {
				used[p.entry] = true
			}
		}
	}
	var kept []entry
	for k, e := range x.old {
		if used[k] {
			kept = append(kept, e)
		}
	}
	c.Put(x.id, func(w io.Writer) error { return gob.NewEncoder(w).Encode(slices.Concat(kept, x.fresh)) })
}
