package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/appraise"
	"github.com/headrace/headrace/pipeline/internal/funnel"
	"github.com/headrace/headrace/pipeline/internal/job"
	"github.com/headrace/headrace/pipeline/internal/uncertainty"
)

// appraiser appraises and selects from the store in j.Dir, and writes the schemes and curves.
type appraiser func(ctx context.Context) error

// openAppraiser checks the survey's scenarios before any work.
func openAppraiser(j *job.Job, _ stage) (appraiser, error) {
	plan, err := appraise.Open(j)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context) error { return appraiseStore(ctx, j, plan, j.Dir) }, nil
}

// appraiseStore carries out a plan on the store of the run folder dir. A run
// and a later scenario both come this way.
func appraiseStore(ctx context.Context, j *job.Job, plan *appraise.Plan, dir string) error {
	columns, err := uncertainty.Open(ctx, j, dir)
	if err != nil {
		return err
	}
	potential, err := funnel.Open(dir)
	if err != nil {
		return err
	} else if potential == nil {
		return plan.Run(ctx, dir, appraise.Hooks{Columns: columns})
	}
	if err := plan.Run(ctx, dir, appraise.Hooks{Candidate: potential.Candidate, Columns: columns}); err != nil {
		return err
	}
	return potential.Write(j)
}
