package pipeline

import (
	"cmp"
	"context"
	"errors"

	"github.com/headrace/headrace/configs"
	"github.com/headrace/headrace/pipeline/internal/design"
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
	locate   locator
	chain    *chain
	appraise appraiser
}

// openRun returns every fault that can be found before any work.
func openRun(j *job.Job, k *keys.Keys, until stage) (*run, error) {
	r := &run{job: j, keys: k}
	var faults [3]error
	r.locate, faults[0] = openLocator(j, until)
	r.chain, faults[1] = openChain(j, until)
	if until >= appraiseStage {
		r.appraise, faults[2] = openAppraiser(j, until)
	}
	return r, job.BadInput(errors.Join(faults[:]...))
}

func (r *run) work(ctx context.Context) error {
	if err := r.chain.prepare(ctx); err != nil {
		return err
	}
	src, err := r.locate(ctx, r.chain)
	if err != nil {
		return err
	}
	r.locate = nil // lets go of the terrain model
	sites, err := publish.Create(r.job, src, publish.Parts{Curves: r.chain.until >= flowsStage, Store: r.chain.until >= designStage})
	if err != nil {
		return err
	}
	if err := cmp.Or(r.stream(ctx, src, sites), sites.Close()); err != nil {
		return err
	}
	return r.finish(ctx)
}

// stream takes every site through the chain, batch by batch, to the writer.
func (r *run) stream(ctx context.Context, src *site.Source, to *publish.Writer) error {
	stages := r.chain.stages(r.keys)
	m := memo.New(r.job.Cache, surveyName(r.job), stages)
	advance := r.job.Progress(min(r.chain.until, designStage).String(), src.Count)
	size := batchSize(src.Count)
	err := pool.Ordered(ctx, r.job.Workers, (src.Count+size-1)/size, func(i int) (publish.Rows, error) {
		sites, err := src.Read(i*size, min((i+1)*size, src.Count))
		if err == nil {
			design.ReadSchedules(sites)
			err = m.Run(sites)
		}
		if err != nil {
			return publish.Rows{}, err
		}
		advance(len(sites))
		return to.Prepare(sites), nil
	}, to.Write)
	if err != nil {
		return err
	}
	m.Close()
	for n, s := range stages {
		logReuse(r.job, s.Key, src.Count-m.Computed(n), m.Computed(n))
	}
	return nil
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
