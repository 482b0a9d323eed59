package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/constraints"
	"github.com/headrace/headrace/pipeline/internal/discover"
	"github.com/headrace/headrace/pipeline/internal/ground"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/keys"
	"github.com/headrace/headrace/pipeline/internal/parcel"
	"github.com/headrace/headrace/pipeline/internal/publish"
	"github.com/headrace/headrace/pipeline/internal/shards"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Shard runs one shard of the plan in planDir, counted from 0, as far as the
// design stage. It can be run again at any time. o.OutDir is not used.
func Shard(ctx context.Context, planDir string, index int, o Options) (*Result, error) {
	p, err := shards.Read(planDir)
	if err != nil {
		return nil, job.BadInput(err)
	}
	if index < 0 || index >= len(p.Shards) {
		return nil, job.BadInput(fmt.Errorf("%s: the plan has shards 0 to %d, and no shard %d", planDir, len(p.Shards)-1, index))
	}
	o.OutDir = p.ShardDir(index)
	return produce(ctx, p.Survey, o, shards.ShardKind, func(j *job.Job) error {
		j.Manifest.Fingerprint = p.Fingerprint(index)
		if holdsResult(ctx, j, o.OutDir) {
			return errUnchanged
		}
		r, err := openShard(ctx, j, p)
		if err != nil {
			return err
		}
		if err := r.shard(ctx, p, index); err != nil {
			return err
		}
		// The inputs must have been the plan's from start to end.
		if _, err = shards.Read(planDir); err != nil {
			j.Cache.Retract()
		}
		return err
	})
}

// adoptPlan gives a job what the plan learnt of the inputs.
func adoptPlan(j *job.Job, p *shards.Plan) (err error) {
	j.Manifest.Inputs = p.Manifest.Inputs
	j.Notices(p.Manifest.Notices)
	if p.Manifest.CRS != "" {
		j.CRS, err = crs.Parse(p.Manifest.CRS)
	}
	return err
}

// openShard opens the stages, but neither the terrain model nor the table of sites.
func openShard(ctx context.Context, j *job.Job, p *shards.Plan) (r *run, err error) {
	r = &run{job: j}
	if err := adoptPlan(j, p); err != nil {
		return nil, err
	}
	if r.keys, err = keys.New(j.Survey, p.Manifest.Inputs); err != nil {
		return nil, err
	}
	if r.chain, err = openChain(j, designStage); err != nil {
		return nil, err
	}
	gauges, err := shards.ReadPart(p, shards.GaugesPart, parcel.ReadSites)
	if err != nil {
		return nil, job.BadInput(err)
	}
	return r, r.chain.prepare(ctx, func(sites []site.Site) error {
		for i := range sites {
			k, found := slices.BinarySearchFunc(gauges, sites[i].ID, func(g site.Site, id string) int { return cmp.Compare(g.ID, id) })
			if !found {
				return fmt.Errorf("the plan has no gauge %q; plan again", sites[i].ID)
			}
			sites[i] = gauges[k]
		}
		return nil
	})
}

func (r *run) shard(ctx context.Context, p *shards.Plan, index int) error {
	j := r.job
	sites, err := shards.ReadPart(p, shards.SitesPart(index), parcel.ReadSites)
	if err != nil {
		return job.BadInput(err)
	}
	listed := site.FromSlice(sites)
	listed.Carried = p.Carried
	found := &discover.Found{}
	if p.Shards[index].Basins > 0 {
		key := r.keys.Search()
		key.Parts["the shard"] = fmt.Sprint(index, len(p.Shards))
		if found, err = cached(j, key, readFound, writeFound, func() (*discover.Found, error) { return r.searchPart(ctx, p, index) }); err != nil {
			return err
		}
	}
	for i, src := range []*site.Source{listed, site.FromSlice(found.Sites)} {
		folder := [...]string{shards.ListedFolder, shards.FoundFolder}[i]
		name := fmt.Sprint(surveyName(j), folder, index)
		if err := inFolder(j, folder, func() error { return r.stream(ctx, name, src, publish.Parts{Store: true}) }); err != nil {
			return err
		}
	}
	found.Sites = nil
	return shards.WriteFile(j.Dir, shards.FindingsFile, func(w io.Writer) error { return writeFound(found, w) })
}

func (r *run) searchPart(ctx context.Context, p *shards.Plan, index int) (*discover.Found, error) {
	routing, err := shards.ReadPart(p, shards.RiversPart(index), terrain.Read)
	if err != nil {
		return nil, job.BadInput(err)
	}
	rivers, err := ground.NewRivers(r.job, routing)
	if err != nil {
		return nil, err
	}
	limits, err := constraints.Open(r.job)
	if err != nil {
		return nil, err
	}
	return search(ctx, r.job, rivers, limits, r.chain)
}
