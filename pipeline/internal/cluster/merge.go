package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/headrace/headrace/pipeline/internal/parallel"
	"github.com/headrace/headrace/pipeline/internal/runfolder"
	"github.com/headrace/headrace/pipeline/internal/runfolder/tables"
	"github.com/headrace/headrace/pipeline/internal/site"
	"github.com/headrace/headrace/pipeline/internal/stage/appraise"
	"github.com/headrace/headrace/pipeline/internal/stage/discover"
	"github.com/headrace/headrace/pipeline/internal/survey"
	"github.com/headrace/headrace/pipeline/internal/survey/env"
	"github.com/headrace/headrace/pipeline/internal/survey/notice"
)

// Merge joins the finished shards of the plan in planDir, and publishes the run
// folder that one process would have.
func Merge(ctx context.Context, o survey.Options, planDir string) (*survey.Published, error) {
	p, err := openPlan(planDir)
	if err != nil {
		return nil, env.BadInput(err)
	}
	o.OutDir = cmp.Or(o.OutDir, filepath.Join(planDir, resultFolder))
	req := p.request(runfolder.KindRun, p.manifest.Fingerprint)
	return survey.Publish(ctx, o, req, func(w survey.Workspace) (*survey.Outcome, error) {
		d, err := p.gather(ctx, w)
		if err != nil {
			return nil, err
		}
		return survey.Finish(ctx, d, w.Dir, survey.Render)
	})
}

// gather writes all that a run holds before appraisal.
func (p *planFolder) gather(ctx context.Context, w survey.Workspace) (*survey.Designed, error) {
	shardNotices, err := p.checkShards(ctx, w.Workers)
	if err != nil {
		return nil, env.BadInput(err)
	}
	e, scenarios, err := p.environment(w.Machine)
	if err != nil {
		return nil, err
	}
	if err := p.copyCommon(w.Dir); err != nil {
		return nil, err
	}
	years, err := tables.GaugeYears.ReadIfPresent(ctx, filepath.Join(p.dir, commonFolder))
	if err != nil {
		return nil, err
	}
	found, err := p.findings()
	if err != nil {
		return nil, err
	}
	search, err := survey.SumUpSearch(e.Survey, found)
	if err != nil {
		return nil, err
	}
	written, err := p.writeSites(ctx, e, w.Dir)
	if err != nil {
		return nil, err
	}
	return &survey.Designed{
		Env:        e,
		Plan:       scenarios,
		Candidates: appraise.Candidates{RunDir: w.Dir, GaugeYears: years},
		Summary:    search.AddTo(written.Summary),
		Funnel:     search.Funnel,
		Notices:    notice.Merge(p.manifest.Notices, shardNotices, search.Notices, written.Notices),
	}, nil
}

// checkShards returns the notices of every shard, or an error that names each
// one that is missing, stale or damaged.
func (p *planFolder) checkShards(ctx context.Context, workers int) (notice.List, error) {
	notices := make([]notice.List, len(p.Shards))
	faults := make([]error, len(p.Shards))
	err := parallel.Each(ctx, workers, len(p.Shards), func(i int) error {
		var state string
		notices[i], state = p.checkShard(ctx, i)
		if state != "" {
			faults[i] = fmt.Errorf("shard %d is %s; run: headrace shard %s %d", i, state, p.dir, i)
		}
		return nil
	})
	return notice.Merge(notices...), errors.Join(append(faults, err)...)
}

// checkShard returns the notices of a shard, or what is wrong with it.
func (p *planFolder) checkShard(ctx context.Context, i int) (notices notice.List, state string) {
	dir := p.shardDir(i)
	if _, err := os.Stat(dir); err != nil {
		return nil, "missing"
	}
	m, err := runfolder.ReadManifest(dir)
	switch {
	case err == nil && m.Fingerprint != p.shardFingerprint(i):
		return nil, "stale: it belongs to an earlier plan"
	case err != nil || runfolder.Verify(ctx, 1, dir, m.Outputs) != nil:
		return nil, "damaged"
	}
	return m.Notices, ""
}

// copyCommon copies the files that belong to no shard into the run folder dir.
func (p *planFolder) copyCommon(dir string) error {
	for _, f := range p.manifest.Outputs {
		name, isCommon := strings.CutPrefix(f.Path, commonFolder+"/")
		if !isCommon {
			continue
		}
		path, err := p.checkedPath(f.Path)
		if err != nil {
			return err
		}
		if err := runfolder.CopyFile(path, dir, name); err != nil {
			return err
		}
	}
	return nil
}

// findings returns what the searches of all the shards found, but for the sites.
func (p *planFolder) findings() (*discover.Found, error) {
	parts := make([]discover.Found, len(p.Shards))
	for i := range parts {
		part, err := readFile(filepath.Join(p.shardDir(i), findingsFile), survey.FoundCodec.Read)
		if err != nil {
			return nil, err
		}
		parts[i] = *part
	}
	return discover.Join(parts), nil
}

// writeSites writes the listed sites of every shard, and then the found ones.
func (p *planFolder) writeSites(ctx context.Context, e env.Env, dir string) (*survey.Written, error) {
	var sources []*site.Source
	for _, folder := range []string{listedFolder, foundFolder} {
		var dirs []string
		for i := range p.Shards {
			dirs = append(dirs, filepath.Join(p.shardDir(i), folder))
		}
		stores, err := openStores(dirs)
		if err != nil {
			return nil, err
		}
		defer stores.close()
		sources = append(sources, stores.source())
	}
	all, err := site.Join(sources[0], sources[1])
	if err != nil {
		return nil, env.BadInput(err)
	}
	return survey.WriteDesigned(ctx, e, "merge", all, tables.NewFolder(dir, e))
}
