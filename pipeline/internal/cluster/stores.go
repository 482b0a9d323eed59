package cluster

import (
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// stores reads the stores of several shards as one run of sites.
type stores struct {
	readers []*store.Reader
	batches []*storedBatch
	ids     []string
}

// storedBatch is one batch of one store. The merge cuts its batches in other
// places, so this one stays decoded until all of its sites have been read.
type storedBatch struct {
	store *store.Reader
	index int
	first int // the place of its first site among all

	mu     sync.Mutex
	sites  []site.Site
	unread int
}

// openStores opens the store in each of the folders.
func openStores(dirs []string) (*stores, error) {
	s := &stores{}
	for _, dir := range dirs {
		if err := s.add(dir); err != nil {
			s.close()
			return nil, err
		}
	}
	return s, nil
}

func (s *stores) add(dir string) error {
	r, err := store.Open(dir)
	if err != nil {
		return err
	}
	s.readers = append(s.readers, r)
	for i := range r.Batches() {
		places, err := r.Places(i)
		if err != nil {
			return err
		}
		s.batches = append(s.batches, &storedBatch{store: r, index: i, first: len(s.ids)})
		for _, p := range places {
			s.ids = append(s.ids, strings.Clone(p.ID))
		}
	}
	return nil
}

func (s *stores) close() {
	for _, r := range s.readers {
		r.Close()
	}
}

func (s *stores) source() *site.Source {
	return &site.Source{
		Count:   len(s.ids),
		Carried: s.readers[0].Carried,
		ID:      func(i int) string { return s.ids[i] },
		Read:    s.read,
	}
}

func (s *stores) read(from, to int) (all []site.Site, err error) {
	k := sort.Search(len(s.batches), func(k int) bool { return s.batches[k].first > from }) - 1
	for ; from < to; k++ {
		b := s.batches[k]
		sites, err := b.take(from-b.first, to-b.first)
		if err != nil {
			return nil, err
		}
		all = slices.Concat(all, sites)
		from += len(sites)
	}
	return all, nil
}

// take returns the batch's sites from from to to-1, or to its end.
func (b *storedBatch) take(from, to int) (taken []site.Site, err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.sites == nil {
		if b.sites, err = b.store.Sites(b.index); err != nil {
			return nil, err
		}
		b.unread = len(b.sites)
	}
	taken = b.sites[from:min(to, len(b.sites))]
	b.unread -= len(taken)
	if b.unread <= 0 {
		b.sites = nil
	}
	return taken, nil
}
