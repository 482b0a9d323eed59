package shards

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/store"
)

// The stores in a shard's folder, and the rest of what its search found.
const (
	ListedFolder = "listed"
	FoundFolder  = "found"
	FindingsFile = "findings"
)

// Finished returns the manifest of every shard, or an error that names each one
// that is missing, stale or damaged.
func (p *Plan) Finished(ctx context.Context, workers int) ([]*manifest.Manifest, error) {
	manifests := make([]*manifest.Manifest, len(p.Shards))
	faults := make([]error, len(p.Shards))
	err := pool.Each(ctx, workers, len(p.Shards), func(i int) error {
		m, err := manifest.Read(p.ShardDir(i))
		state := ""
		if _, absent := os.Stat(p.ShardDir(i)); absent != nil {
			state = "missing"
		} else if err == nil && m.Fingerprint != p.Fingerprint(i) {
			state = "stale: it belongs to an earlier plan"
		} else if err != nil || m.Verify(ctx, 1, p.ShardDir(i)) != nil {
			state = "damaged"
		}
		manifests[i] = m
		if state != "" {
			faults[i] = fmt.Errorf("shard %d is %s; run: headrace shard %s %d", i, state, p.Dir, i)
		}
		return nil
	})
	return manifests, errors.Join(append(faults, err)...)
}

// span is one batch of one shard's store.
type span struct {
	store       *store.Reader
	batch, from int // from is the place of its first site among all
}

// Gather returns the sites in one of the two stores of every shard, in order.
func (p *Plan) Gather(folder string, closeLater func(func())) (*site.Source, error) {
	var spans []span
	src := &site.Source{}
	for i := range p.Shards {
		r, err := store.Open(filepath.Join(p.ShardDir(i), folder))
		if err != nil {
			return nil, err
		}
		closeLater(r.Close)
		src.Carried = r.Carried
		for n := range r.Batches() {
			b, err := r.Batch(n, false)
			if err != nil {
				return nil, err
			}
			spans = append(spans, span{store: r, batch: n, from: src.Count})
			src.Count += int(b.Sites.NumRows())
		}
	}
	src.Read = func(from, to int) (all []site.Site, err error) {
		for k := sort.Search(len(spans), func(k int) bool { return spans[k].from > from }) - 1; from < to; k++ {
			sites, err := spans[k].store.Sites(spans[k].batch)
			if err != nil {
				return nil, err
			}
			sites = sites[from-spans[k].from : min(to-spans[k].from, len(sites))]
			all = slices.Concat(all, sites)
			from = from + len(sites)
		}
		return all, nil
	}
	return src, nil
}

// CopyCommon copies the files that belong to no shard into the run folder dir.
func (p *Plan) CopyCommon(dir string) error {
	for _, f := range p.Manifest.Outputs {
		if name, common := strings.CutPrefix(f.Path, CommonFolder+"/"); common {
			from, err := p.Open(f.Path)
			if err != nil {
				return err
			}
			err = WriteFile(dir, name, func(w io.Writer) error {
				_, err := io.Copy(w, from)
				return err
			})
			if from.Close(); err != nil {
				return err
			}
		}
	}
	return nil
}
