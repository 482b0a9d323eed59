package pipeline

import (
	"cmp"
	"context"
	"errors"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/discover"
	"github.com/headrace/headrace/pipeline/internal/ground"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/keys"
	"github.com/headrace/headrace/pipeline/internal/manifest"
	"github.com/headrace/headrace/pipeline/internal/memo"
	"github.com/headrace/headrace/pipeline/internal/pool"
	"github.com/headrace/headrace/pipeline/internal/publish"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// runKind is the kind, in its manifest, of a run folder.
const runKind = "run"

// RunOptions are the options of [Run].
type RunOptions struct {
	Options
	// Until names the last of the [Stages] to run; "" runs them all.
	Until string
}

// Run carries out a survey and publishes its run folder. A site that cannot be
// appraised gets a row with the reason, and is no error.
func Run(ctx context.Context, s *configs.Survey, o RunOptions) (*Result, error) {
	until, err := stageNamed(o.Until)
	if err != nil {
		return nil, err
	}
	inputs, err := manifest.FindInputs(s)
	if err != nil {
		return nil, job.BadInput(err)
	}
	return produce(ctx, s, o.Options, runKind, func(j *job.Job) error {
		if until < publishStage {
			j.Manifest.Until = until.String()
		}
		k, err := identify(ctx, j, inputs)
		if err != nil {
			return err
		}
		if holdsResult(ctx, j, o.OutDir) {
			return errUnchanged
		}
		r, err := openRun(j, k, until)
		if err != nil {
			return err
		}
		return r.work(ctx)
	})
}

// run is a survey whose inputs are open and checked.
type run struct {
	job      *job.Job
	keys     *keys.Keys
	origins  *origins
	chain    *chain
	appraise appraiser
}

// openRun returns every fault that can be found before any work.
func openRun(j *job.Job, k *keys.Keys, until stage) (*run, error) {
	r := &run{job: j, keys: k}
	var faults [3]error
	r.origins, faults[0] = openOrigins(j, until)
	r.chain, faults[1] = openChain(j, until)
	if until >= appraiseStage {
		r.appraise, faults[2] = openAppraiser(j, until)
	}
	return r, job.BadInput(errors.Join(faults[:]...))
}

func (r *run) work(ctx context.Context) error {
	src, err := r.locate(ctx)
	if err != nil {
		return err
	}
	until := r.chain.until
	parts := publish.Parts{Sites: true, Curves: until >= flowsStage, Store: until >= designStage}
	if err := r.stream(ctx, surveyName(r.job), src, parts); err != nil {
		return err
	}
	r.origins = nil // lets go of the table of sites
	return r.finish(ctx)
}

// locate returns the listed sites, and then those found in the terrain.
func (r *run) locate(ctx context.Context) (*site.Source, error) {
	rivers, err := r.origins.rivers(ctx, r.keys)
	if err != nil {
		return nil, err
	}
	if err := r.prepare(ctx, rivers, measurer(rivers, r.chain)); err != nil {
		return nil, err
	}
	listed := r.origins.placed(rivers)
	if !r.job.Survey.Discover {
		return listed, nil
	}
	found, err := cached(r.job, r.keys.Search(), readFound, writeFound, func() (*discover.Found, error) {
		return search(ctx, r.job, rivers, r.origins.constraints, r.chain)
	})
	if err != nil {
		return nil, err
	}
	if err := found.Report(r.job); err != nil {
		return nil, err
	}
	all, err := site.Join(listed, site.FromSlice(found.Sites))
	return all, job.BadInput(err)
}

// prepare does the work that all sites share, and writes the files that are of no one site.
func (r *run) prepare(ctx context.Context, rivers *ground.Rivers, measure func([]site.Site) error) error {
	if rivers != nil {
		if err := rivers.WriteFiles(); err != nil {
			return err
		}
	}
	return r.chain.prepare(ctx, measure)
}

// stream takes every site through the chain and writes it. The cache knows this
// run of sites by name.
func (r *run) stream(ctx context.Context, name string, src *site.Source, parts publish.Parts) error {
	stages := r.chain.stages(r.keys)
	m := memo.New(r.job, name, stages)
	if err := writeSites(ctx, r.job, min(r.chain.until, designStage).String(), src.With(m.Run), parts); err != nil {
		return err
	}
	m.Close()
	for n, s := range stages {
		logReuse(r.job, s.Key, src.Count-m.Computed(n), m.Computed(n))
	}
	return nil
}

// writeSites reads a source batch by batch on the pool, as the named step, and
// writes it in order.
func writeSites(ctx context.Context, j *job.Job, step string, src *site.Source, parts publish.Parts) error {
	w, err := publish.Create(j, src, parts)
	if err != nil {
		return err
	}
	advance := j.Progress(step, src.Count)
	size := batchSize(src.Count)
	err = pool.Ordered(ctx, j.Workers, (src.Count+size-1)/size, func(i int) (publish.Rows, error) {
		sites, err := src.Read(i*size, min((i+1)*size, src.Count))
		if err != nil {
			return publish.Rows{}, err
		}
		advance(len(sites))
		return w.Prepare(sites), nil
	}, w.Write)
	return cmp.Or(err, w.Close())
}

// batchSize gives a small survey enough batches to share out, and a large one
// batches big enough to be cheap. It must not depend on the workers.
func batchSize(sites int) int { return min(max(sites/32, 32), 1024) }

// finish runs the stages that follow design.
func (r *run) finish(ctx context.Context) error {
	if r.appraise == nil {
		return nil
	}
	if err := r.appraise(ctx); err != nil {
		return err
	}
	if err := publish.TotalScenarios(r.job); err != nil || r.chain.until < publishStage {
		return err
	}
	if err := export(ctx, r.job); err != nil {
		return err
	}
	return present(ctx, r.job)
}
