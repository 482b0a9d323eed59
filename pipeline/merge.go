package pipeline

import (
	"bytes"
	"context"
	"os"
	"path/filepath"

	"github.com/headrace/headrace/pipeline/internal/discover"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/publish"
	"github.com/headrace/headrace/pipeline/internal/shards"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// Merge joins the finished shards of the plan in planDir, appraises and selects
// across them all, and publishes the same run folder as [Run] would. That is
// o.OutDir, or the folder "result" in planDir if o.OutDir is empty. Its error
// names every shard that is missing, stale or damaged.
func Merge(ctx context.Context, planDir string, o Options) (*Result, error) {
	p, err := shards.Read(planDir)
	if err != nil {
		return nil, job.BadInput(err)
	}
	if o.OutDir == "" {
		o.OutDir = filepath.Join(planDir, shards.ResultFolder)
	}
	return produce(ctx, p.Survey, o, runKind, func(j *job.Job) error {
		finished, err := p.Finished(ctx, j.Workers)
		if err != nil {
			return job.BadInput(err)
		}
		for _, m := range finished {
			j.Notices(m.Notices)
		}
		if err := adoptPlan(j, p); err != nil {
			return err
		}
		j.Manifest.Fingerprint = p.Manifest.Fingerprint
		r := &run{job: j, chain: &chain{until: publishStage}}
		if r.appraise, err = openAppraiser(j, publishStage); err != nil {
			return err
		}
		if err := gather(ctx, j, p); err != nil {
			return err
		}
		return r.finish(ctx)
	})
}

// gather writes all that a run holds before appraisal.
func gather(ctx context.Context, j *job.Job, p *shards.Plan) error {
	if err := p.CopyCommon(j.Dir); err != nil {
		return err
	}
	if j.Survey.Discover {
		parts := make([]discover.Found, len(p.Shards))
		for i := range parts {
			text, err := os.ReadFile(filepath.Join(p.ShardDir(i), shards.FindingsFile))
			if err != nil {
				return err
			}
			part, err := readFound(bytes.NewReader(text))
			if err != nil {
				return err
			}
			parts[i] = *part
		}
		if err := discover.Join(parts).Report(j); err != nil {
			return err
		}
	}
	listed, err := p.Gather(shards.ListedFolder, j.Defer)
	if err != nil {
		return err
	}
	found, err := p.Gather(shards.FoundFolder, j.Defer)
	if err != nil {
		return err
	}
	all, err := site.Join(listed, found)
	if err != nil {
		return job.BadInput(err)
	}
	return writeSites(ctx, j, "merge", all, publish.Parts{Sites: true, Curves: true, Store: true})
}
