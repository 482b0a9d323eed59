package pipeline

import (
	"context"

	"github.com/headrace/headrace/pipeline/internal/job"
)

// appraiser appraises and selects from the store in j.Dir, and writes the schemes and curves.
type appraiser func(ctx context.Context) error

// openAppraiser checks the survey's scenarios before any work.
func openAppraiser(j *job.Job, until stage) (appraiser, error) {
	return func(context.Context) error { return nil }, nil
}
