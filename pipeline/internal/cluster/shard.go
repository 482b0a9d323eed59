package cluster

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/headrace/headrace/gis/terrain"
	"github.com/headrace/headrace/pipeline/internal/cache"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/discover"
	"github.com/headrace/headrace/pipeline/internal/stage/locate"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Shard runs one shard of the plan in planDir as far as the design stage, and
// publishes its stores in the plan folder.
func Shard(ctx context.Context, o survey.Options, planDir string, index int) (*survey.Published, error) {
	p, err := openPlan(planDir)
	if err != nil {
		return nil, env.BadInput(err)
	}
	if index < 0 || index >= len(p.Shards) {
		return nil, env.BadInput(fmt.Errorf("%s: the plan has shards 0 to %d, and no shard %d", planDir, len(p.Shards)-1, index))
	}
	o.OutDir = p.shardDir(index)
	req := p.request(runfolder.KindShard, p.shardFingerprint(index))
	req.Reusable = true
	return survey.Publish(ctx, o, req, func(w survey.Workspace) (*survey.Outcome, error) {
		outcome, err := p.runShard(ctx, w, index)
		if err != nil {
			return nil, err
		}
		// The inputs must have been the plan's from start to end.
		if _, err := openPlan(planDir); err != nil {
			w.Cache.Retract()
			return nil, err
		}
		return outcome, nil
	})
}

// runShard opens the models, but neither the terrain model nor the table of sites.
func (p *planFolder) runShard(ctx context.Context, w survey.Workspace, index int) (*survey.Outcome, error) {
	e, _, err := p.environment(w.Machine)
	if err != nil {
		return nil, err
	}
	models, err := survey.OpenModels(e, survey.Design)
	if err != nil {
		models.Close()
		return nil, err
	}
	defer models.Close()
	gauges, err := readPart(p, gaugesPart, cache.ReadSites)
	if err != nil {
		return nil, err
	}
	// The plan has already given the notices of the models and the gauges.
	chain, _, err := models.Chain(ctx, w, gauges)
	if err != nil {
		return nil, err
	}
	sites, err := readPart(p, sitesPart(index), cache.ReadSites)
	if err != nil {
		return nil, err
	}
	listed := site.FromSlice(sites)
	listed.Carried = p.Carried
	found, err := p.search(ctx, e, chain, index)
	if err != nil {
		return nil, err
	}

	outcome := &survey.Outcome{Env: e, Notices: notice.Merge(p.manifest.Notices, found.Notices)}
	design := func(folder string, src *site.Source) error {
		out := tables.NewFolder(filepath.Join(w.Dir, folder), e)
		written, err := chain.Write(ctx, fmt.Sprint(folder, index), src, out, survey.Files{Store: true})
		if err != nil {
			return err
		}
		runfolder.AddCounts(&outcome.Summary, written.Summary)
		outcome.Notices.Add(written.Notices...)
		return nil
	}
	if err := design(listedFolder, listed); err != nil {
		return nil, err
	}
	if err := design(foundFolder, site.FromSlice(found.Sites)); err != nil {
		return nil, err
	}
	found.Sites = nil // They are in the store.
	return outcome, runfolder.WriteFile(w.Dir, findingsFile, func(w io.Writer) error { return survey.FoundCodec.Write(found, w) })
}

// search finds the candidates on a shard's own rivers.
func (p *planFolder) search(ctx context.Context, e env.Env, chain *survey.Chain, index int) (*discover.Found, error) {
	if p.Shards[index].Basins == 0 {
		return &discover.Found{}, nil
	}
	// The plan has already given the notices of the rivers and the layers.
	area := func() (a survey.Area, err error) {
		routing, err := readPart(p, riversPart(index), terrain.Read)
		if err != nil {
			return a, err
		}
		if a.Rivers, _, err = locate.NewRivers(e, routing); err != nil {
			return a, err
		}
		used, err := readPart(p, plantsPart, survey.UsedRiversCodec.Read)
		if err != nil {
			return a, err
		}
		layers, err := locate.OpenConstraints(e)
		if err != nil {
			return a, err
		}
		a.Constraints, err = layers.WithUsedRivers(used.Plants, e.CRS)
		return a, err
	}
	return chain.Search(ctx, fmt.Sprint(index, len(p.Shards)), area)
}
